"""Mutation tests of the regression check: `make mutants` counts the random faults it catches."""
