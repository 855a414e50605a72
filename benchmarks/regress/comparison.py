"""Running the same benchmarks on several versions of qsubstr, and pairing up their results.

A *tree* is a folder with one version. `ours` is the version under test, and the *rivals* are those
that it is compared with.
"""

import sys
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager, nullcontext
from itertools import product

from benchmarks.common.catalogue import Key, kind_of
from benchmarks.common.verdicts import Pair, is_clocked, is_exact, verdict
from benchmarks.regress.side import Answer, Side, Tree
from benchmarks.regress.timing import compare_times

Pairs = dict[Key, Pair]


def compare(ours: Tree, rivals: Sequence[Tree], keys: Sequence[Key]) -> list[Pairs]:
    """Benchmark the version `ours` against each rival version, and return the paired results.

    There is one dict for each rival, with the cases of `keys` that the rival can run. The first
    rival gets every benchmark. Later rivals are older, and get only the benchmarks with a
    tolerance, whose results could creep up unseen. Any rise in an exact result already shows
    against the first.
    """
    trees = [ours, *rivals]
    times = [key for key in keys if kind_of(key[0]) == "time"]
    clocked = [key for key in keys if is_clocked(key[0]) and key not in times]
    steady = [key for key in keys if not is_clocked(key[0])]
    loose = [key for key in steady if not is_exact(key)]
    with started(trees) as sides, _threads(len(trees)) as each_side, _threads(2) as pool:
        _say(f"Computing {len(steady)} figures.", steady)
        own, *theirs = each_side.map(_figures, sides, [steady, steady, *[loose] * len(rivals)])
        found = [_paired(each, own) for each in theirs]
        _say(f"Measuring memory and threads in {len(clocked)} cases.", clocked)
        for pairs, more in zip(found, _in_new_processes(trees, clocked, pool), strict=True):
            pairs |= more
        _say(f"Timing {len(times)} cases, each side in turn.", times)
        timed = compare_times(times, lambda trial: started(trees) if trial else nullcontext(sides))
    return [pairs | more for pairs, more in zip(found, timed, strict=True)]


@contextmanager
def started(trees: Sequence[Tree]) -> Iterator[list[Side]]:
    """Provide a fresh benchmark process for each version of the package, and end them on exit."""
    with ExitStack() as stack:
        yield [stack.enter_context(closing(Side(tree))) for tree in trees]


@contextmanager
def _threads(count: int) -> Iterator[ThreadPoolExecutor]:
    """Provide a thread pool that cancels its waiting jobs on exit, as after Ctrl-C or an error."""
    pool = ThreadPoolExecutor(count)
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


def _figures(side: Side, keys: Sequence[Key]) -> dict[Key, Answer]:
    return {key: side.figure(key) for key in keys}


def _paired(before: Mapping[Key, Answer], after: Mapping[Key, Answer]) -> Pairs:
    """Pair each number in `before` with the result of the same benchmark case in `after`."""
    return {
        key: Pair(value, "skipped" if (now := after[key]) is None else now)
        for key, value in before.items()
        if isinstance(value, float)
    }


def _in_new_processes(
    trees: Sequence[Tree], keys: Sequence[Key], pool: ThreadPoolExecutor
) -> list[Pairs]:
    """Measure memory and thread use on each version, with a new process for every measurement.

    A process's peak memory never falls, so processes cannot be reused. A result that moved is
    measured twice more, and must move each time, since the first measurement may have had to
    compile. Return the paired results for each tree after the first.
    """

    def once(tree: Tree, key: Key) -> Answer:
        with closing(Side(tree)) as side:
            return side.figure(key)

    found: list[Pairs] = [{} for _ in trees[1:]]
    for _ in range(3):
        jobs = {job: pool.submit(once, *job) for job in product(trees, keys)}
        own, *theirs = ({key: jobs[tree, key].result() for key in keys} for tree in trees)
        for pairs, each in zip(found, theirs, strict=True):
            settled = {key for key in pairs if verdict(key, pairs[key]) == "same"}
            pairs |= {key: pair for key, pair in _paired(each, own).items() if key not in settled}
        keys = [k for k in keys if any(k in p and verdict(k, p[k]) != "same" for p in found)]
    return found


def _say(message: str, keys: Sequence[Key]) -> None:
    """Print a progress message, unless `keys` is empty and so there is nothing to do."""
    if keys:
        print(message, file=sys.stderr, flush=True)
