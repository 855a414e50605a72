"""The regression check, `make regress`: it benchmarks the working tree against a commit."""
