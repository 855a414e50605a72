"""This module orders the commits to benchmark, so that the first few outline the whole history."""

from collections.abc import Collection, Sequence
from itertools import pairwise, takewhile


def next_commits(
    commits: Sequence[str], waiting: Sequence[str], shown: Collection[str], most: int
) -> list[str]:
    """Choose up to `most` of the `waiting` commits to measure, the most useful first.

    `commits` is the whole range, newest first, and `shown` holds those that have some results. The
    newest commit comes first, and then any others that are newer than all results. Commits that
    were begun are finished next. Then comes the oldest, and after it always the commit in the
    middle of the longest stretch without results.
    """
    new = [*takewhile(lambda commit: commit not in shown, commits)]
    first = [*commits[:1], *(new if len(new) < len(commits) else [])]
    first += [*(commit for commit in waiting if commit in shown), *commits[-1:]]
    chosen = [commit for commit in dict.fromkeys(first) if commit in waiting]
    while len(chosen) < most:
        done = [at for at, c in enumerate(commits) if c in chosen or c not in waiting]
        start, stop = max(pairwise(done), key=lambda ends: ends[1] - ends[0], default=(0, 0))
        if stop - start < 2:
            break
        chosen.append(commits[(start + stop) // 2])
    return chosen[:most]
