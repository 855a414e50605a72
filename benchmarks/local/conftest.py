"""Adds to the tables of `make compare` what a reader must know of their times."""


def pytest_terminal_summary(terminalreporter):
    """Print the notes below pytest-benchmark's tables."""
    terminalreporter.write_line(
        "A circuit's time is simulation time. The time of suffix-tree includes about 5 ms in which "
        "the suffix-trees package lists its terminal symbols."
    )
