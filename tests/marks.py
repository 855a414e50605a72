"""Mark some of a test's parameters as slow, which leaves them to `make test-slow`."""

import pytest


def slow(*values):
    """Return one set of parameters, marked as slow."""
    return pytest.param(*values, marks=pytest.mark.slow)


def slow_but(quick, every):
    """Return the parameters `every`, all marked as slow except those in the list `quick`."""
    every = list(every)
    assert all(each in every for each in quick)
    return [
        each if each in quick else slow(*each) if isinstance(each, tuple) else slow(each)
        for each in every
    ]
