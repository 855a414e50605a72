"""This package runs benchmark suites: it plans them, runs them within limits, and stores results.

A *manifest* is the TOML file that describes a suite. A *case* is one solver on one input with one
choice of settings. A *record* is the result of a case. A *sweep* runs all cases of a suite.
"""
