"""Benchmarks of qsubstr itself: its circuits' costs, its success rates, its time and its memory.

None of them runs in `make test`. The folders are:

    tracked/    the asv (airspeed velocity) suites, whose results are followed commit by commit
    regress/    `make regress`, the regression check: the working tree against earlier commits;
                and `make versions`: one version of a dependency against another
    dashboard/  `make dashboard`: measures recent commits, and plots the stored history
    sharing/    `make history-pull` and `history-push`: merges that history with a git branch
    mutants/    `make mutants`: plants random faults, and counts those that the check catches
    published/  the scripts behind docs/results.md: `make targets`, `peers`, `million`, `release`
    local/      `make compare`: all solvers timed side by side, with pytest-benchmark
    common/     code that regress/, dashboard/ and mutants/ share

`accepted.toml` lists the regressions that were made on purpose. Start with `tracked/__init__.py`,
which explains how a benchmark's cases are written, and with docs/tracking.md.
"""
