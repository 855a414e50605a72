"""This package estimates the algorithm's cost on inputs too large to build circuits for."""
