"""Running the same benchmarks on several versions of qsubstr, and pairing up their results.

A *tree* is a folder with one version. `ours` is the version under test, and the *rivals* are those
that it is compared with.
"""

import sys
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager, nullcontext
from itertools import groupby, product
from queue import SimpleQueue

from benchmarks.common.catalogue import Key, kind_of
from benchmarks.common.commits import lend_compiled_code
from benchmarks.common.verdicts import Pair, is_clocked, is_exact, verdict
from benchmarks.regress.kept import Kept
from benchmarks.regress.side import Answer, Side, Tree
from benchmarks.regress.timing import compare_times

Pairs = dict[Key, Pair]

_WORTH_SHARING = 4  # cases; for fewer, a second process's imports take longer than it saves


def compare(
    ours: Tree,
    rivals: Sequence[Tree],
    keys: Sequence[Key],
    *,
    time_all: bool = True,
    keep: bool = False,
) -> list[Pairs]:
    """Benchmark the version `ours` against each rival version, and return the paired results.

    There is one dict for each rival, with the cases of `keys` that the rival can run. The first
    rival gets every benchmark. Later rivals are older, and get only the benchmarks with a
    tolerance, whose results could creep up unseen. Any rise in an exact result already shows
    against the first. Without `time_all`, only the first rival's times and memory are measured.
    With `keep`, repeatable results are stored on disk and reused.
    """
    trees = [ours, *rivals]
    timed = trees if time_all else trees[:2]
    times = [key for key in keys if kind_of(key[0]) == "time"]
    clocked = [key for key in keys if is_clocked(key[0]) and key not in times]
    steady = [key for key in keys if not is_clocked(key[0])]
    with started(trees) as sides, _threads(2) as pool:
        _say(f"Computing {len(steady)} figures.", steady)
        found = _repeatable(sides, steady, pool, keep=keep)
        _say(f"Measuring memory and threads in {len(clocked)} cases.", clocked)
        for pairs, more in zip(found, _in_new_processes(timed, clocked, pool), strict=False):
            pairs |= more
        _say(f"Timing {len(times)} cases, each side in turn.", times)
        warm = nullcontext(sides[: len(timed)])
        paired = compare_times(times, lambda trial: started(timed) if trial else warm)
        for pairs, more in zip(found, paired, strict=False):
            pairs |= more
    return found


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


def _repeatable(
    sides: Sequence[Side], keys: Sequence[Key], pool: ThreadPoolExecutor, *, keep: bool
) -> list[Pairs]:
    """Compute the repeatable benchmark results, such as gate counts, on several qsubstr versions.

    `sides` has a process for each version, with the one under test first. For each other version,
    return its results paired with the first's. With `keep`, another version's cached result is used
    if it equals the first's. Any other is computed afresh, so a stale one cannot raise a false
    alarm.
    """
    stores = [Kept(side.tree) if keep and keys else None for side in sides]
    found: list[dict[Key, Answer]] = []
    for number, (side, store) in enumerate(zip(sides, stores, strict=True)):
        if store and number:  # ours may have been compiled only just now
            lend_compiled_code(side.tree.folder)
        wanted = [key for key in keys if number < 2 or not is_exact(key)]
        stored = store.figures if store and number else {}
        same = {
            key: stored[key] for key in wanted if key in stored and stored[key] == found[0][key]
        }
        answers = same | _figures(side, [key for key in wanted if key not in same], pool)
        found.append({key: answers[key] for key in wanted})
        if store:
            store.add(answers)
    return [_paired(each, found[0]) for each in found[1:]]


def _figures(side: Side, keys: Sequence[Key], pool: ThreadPoolExecutor) -> dict[Key, Answer]:
    """Run the untimed benchmark cases `keys` on one version of qsubstr, and return their results.

    `side` is a process with that version. If there are many cases, a second process shares them.
    The benchmarks of one class share their measurement of a case, so they go to the same process.
    """
    groups = [list(own) for _, own in groupby(keys, lambda k: (k[0].rpartition(".")[0], k[1]))]
    with closing(Side(side.tree)) as second:
        idle: SimpleQueue[Side] = SimpleQueue()
        for each in [side, second] if len(groups) >= _WORTH_SHARING else [side]:
            idle.put(each)

        def computed(group: list[Key]) -> dict[Key, Answer]:
            worker = idle.get()
            try:
                return {key: worker.figure(key) for key in group}
            finally:
                idle.put(worker)

        return {key: value for each in pool.map(computed, groups) for key, value in each.items()}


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
