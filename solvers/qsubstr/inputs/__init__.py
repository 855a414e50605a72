"""This package supplies the texts to solve, from files, generators and benchmark suites."""
