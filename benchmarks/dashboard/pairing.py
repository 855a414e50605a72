"""The measurements that asv cannot make: one commit in turns with another."""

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
    """Time the commit beside the reference, and note that in its journal."""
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
    """Measure the figures of these steps between two commits again, both in one context."""
    old, new, keys = steps[0].old, steps[0].new, [step.line.key for step in steps]
    message = f"Confirming {len(keys)} figures from {old.commit[:8]} to {new.commit[:8]}."
    print(message, file=sys.stderr, flush=True)
    (pairs,) = compare(_tree(new.commit, python), [_tree(old.commit, python)], keys)
    found = {key: pairs.get(key) for key in keys}
    new.stored.journal.add("confirmed", current(python), found, against=old.commit)


def _tree(commit: str, python: str) -> Tree:
    return Tree(checked_out(commit), commit[:8], python)
