"""Benchmarks. None of them runs in `make test`."""
