"""Measuring two commits side by side for the dashboard, which asv cannot do.

Timing the two alternately cancels the drift in a machine's speed.
"""

import sys
from collections.abc import Sequence
from statistics import median

from benchmarks.common.catalogue import Key
from benchmarks.common.commits import checked_out
from benchmarks.common.context import current
from benchmarks.dashboard.history import Stored
from benchmarks.dashboard.steps import Step
from benchmarks.regress.comparison import compare, started
from benchmarks.regress.side import Tree
from benchmarks.regress.timing import Samples, trial


def pair(stored: Stored, keys: Sequence[Key], reference: str, python: str) -> None:
    """Time benchmark cases alternately on a commit and on the commit `reference`, and log both.

    `stored` holds the first commit's results, and the times go into the log beside them. `keys`
    lists the (benchmark name, case) pairs, and `python` is the interpreter to use. A case that
    cannot be timed on both commits is timed on the first alone, if possible.
    """
    commit = stored.result.commit_hash
    print(f"Timing {commit[:8]} in turns with {reference[:8]}.", file=sys.stderr, flush=True)
    times: dict[Key, tuple[float, float | None] | None] = {}
    with started([_tree(commit, python), _tree(reference, python)]) as (ours, theirs):
        for key in keys:
            samples = trial(key, ours, [theirs], Samples.narrow).get(theirs)
            if samples and not samples.fault:
                times[key] = median(samples.theirs) * samples.ratio, median(samples.theirs)
            else:  # the case is newer than the reference, or fails here
                alone = [ours.seconds(key, seed) for seed in range(5)]
                own = [seconds for seconds in alone if isinstance(seconds, float)]
                times[key] = (median(own), None) if own else None
    stored.journal.add("paired", current(python), times, reference=reference)


def confirm(steps: Sequence[Step], python: str) -> None:
    """Measure suspected regressions again, with the old and the new commit side by side.

    All `steps` must lie between the same two commits. Both use the interpreter `python`, so only
    their code differs. The results go into the journal (the log beside asv's results) of the newer
    one.
    """
    old, new, keys = steps[0].old, steps[0].new, [step.line.key for step in steps]
    message = f"Confirming {len(keys)} figures from {old.commit[:8]} to {new.commit[:8]}."
    print(message, file=sys.stderr, flush=True)
    (pairs,) = compare(_tree(new.commit, python), [_tree(old.commit, python)], keys)
    found = {key: pairs.get(key) for key in keys}
    new.stored.journal.add("confirmed", current(python), found, against=old.commit)


def _tree(commit: str, python: str) -> Tree:
    """Unpack a commit, and return it as a version of qsubstr to benchmark with that `python`."""
    return Tree(checked_out(commit), commit[:8], python)
