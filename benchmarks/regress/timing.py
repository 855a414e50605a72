"""Comparing the run times of versions of qsubstr reliably, on a machine whose speed drifts.

On a shared machine a time drifts by half within minutes, but the ratio of two neighbouring samples
does not. So our version and a *rival* version are timed alternately. A *trial* takes such pairs of
times until a confidence interval for their ratio lies on one side of the *margin*: the ratio that
counts as slower. One process can also be slower than another throughout, by where its memory
happens to lie. So a change counts only if trials in fresh processes show it again.
"""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from itertools import count
from statistics import median

from scipy.stats import trim_mean
from scipy.stats.mstats import trimmed_mean_ci

from benchmarks.common.catalogue import Key
from benchmarks.common.verdicts import LEAST_SECONDS, TIME_MARGIN, Pair
from benchmarks.regress.side import Side

_LEAST_TRIALS, _MOST_TRIALS = 3, 5  # for a change to count
_LEAST_PAIRS, _MOST_PAIRS = 5, 40
_GROSS_PAIRS = 3  # so few pairs are enough if each shows ours to take twice as long
_SECONDS = 4.0  # after this long, a trial that has its fewest pairs ends even if undecided
_ALPHA = 0.05  # the chance that the true ratio lies outside the interval
_TRIMMED = 0.2  # the share of samples dropped at either end, since any one can be stalled
_SEEDS_APART = 1000


@dataclass
class Samples:
    """Timings of one benchmark case, taken alternately on two versions of qsubstr.

    "Ours" is the version under test, and the "rival" is the one that it is compared with.
    """

    theirs: list[float] = field(default_factory=list)
    logs: list[float] = field(default_factory=list)  # of ours over theirs
    fault: str | None = None  # why ours failed

    @property
    def ratio(self) -> float:
        """The time of the version under test divided by that of the version it is compared with.

        It is a geometric mean over the pairs of timings, without the highest and the lowest fifth.
        """
        return math.exp(trim_mean(self.logs, _TRIMMED))

    @property
    def interval(self) -> tuple[float, float]:
        """The 95% confidence interval for the tested version's time divided by the other's."""
        if max(self.logs) == min(self.logs):
            return self.ratio, self.ratio
        low, high = trimmed_mean_ci(self.logs, (_TRIMMED, _TRIMMED), alpha=_ALPHA)
        return math.exp(low), math.exp(high)

    @property
    def margin(self) -> float:
        """The ratio of times above which the tested version counts as slower than the other.

        It is larger for very quick calls, so that a change below `LEAST_SECONDS` never counts.
        """
        return max(TIME_MARGIN, 1 + LEAST_SECONDS / median(self.theirs))

    def decided(self) -> bool:
        """Return whether there are enough timings to tell if our version is slower than the other.

        There are once the confidence interval for the ratio of the times lies wholly above or below
        `margin`, the ratio that counts as slower. If ours seems much faster, the interval must show
        that too.
        """
        low, high = self.interval
        gain = self.ratio < self.margin**-1.5
        return low > self.margin or high < (1 / self.margin if gain else self.margin)

    def narrow(self) -> bool:
        """Return whether the ratio of times is known well enough to plot, to about 15%."""
        low, high = self.interval
        return high < 1.15 * low


def trial(
    key: Key,
    ours: Side,
    rivals: Sequence[Side],
    enough: Callable[[Samples], bool] = Samples.decided,
    number: int = 0,
) -> dict[Side, Samples]:
    """Time one benchmark case alternately on several versions of qsubstr, and return the timings.

    `ours` runs the version under test, and `rivals` run those that it is compared with. Each rival
    is timed until `enough` accepts its timings, or a limit on time or on their number is reached.
    Rivals that cannot run the case are left out of the result. `number` counts the calls for this
    case, so that each gets its own seeds.
    """
    found = {rival: Samples() for rival in rivals}
    going, deadline = list(rivals), math.inf
    for turn in count():
        # Ours stands between the rivals, and the order flips, so that a drift favours nobody.
        order = [*going[:1], ours, *going[1:]][:: -1 if turn % 2 else 1]
        seed = (number * _MOST_PAIRS + turn) * _SEEDS_APART
        times = {side: side.seconds(key, seed) for side in order}
        deadline = min(deadline, time.monotonic() + _SECONDS)  # from when all have warmed up
        for rival in list(going):
            samples, theirs, own = found[rival], times[rival], times[ours]
            if not isinstance(theirs, float):
                del found[rival]
            elif not isinstance(own, float):
                samples.theirs.append(theirs)
                samples.fault = own or "skipped"
            else:
                samples.theirs.append(theirs)
                samples.logs.append(math.log(own / theirs))
                late = turn + 1 >= _MOST_PAIRS or time.monotonic() > deadline
                least = _GROSS_PAIRS if min(samples.logs) > math.log(2) else _LEAST_PAIRS
                if turn + 1 < least or not (late or enough(samples)):
                    continue
            going.remove(rival)
        if not going:
            break
    return found


def compare_times(
    keys: Sequence[Key], sides: Callable[[int], AbstractContextManager[Sequence[Side]]]
) -> list[dict[Key, Pair]]:
    """Time benchmark cases on several versions of qsubstr, and return before/after pairs of times.

    `sides(number)` provides a process for each version: first the one under test, then those that
    it is compared with. The result has a dict for each of the latter, without the cases that it
    cannot run. A case that seems to have changed is timed again with the next `number`, up to
    `_MOST_TRIALS` times in all.
    """
    trials: dict[tuple[Key, int], list[Samples]] = {}
    for number in range(_MOST_TRIALS):
        with sides(number) as (ours, *rivals):
            for key in keys:
                asked = [
                    rival
                    for at, rival in enumerate(rivals)
                    if number == 0 or _in_doubt(trials.get((key, at), []))
                ]
                found = trial(key, ours, asked, number=number) if asked else {}
                for rival, samples in found.items():
                    trials.setdefault((key, rivals.index(rival)), []).append(samples)
    return [
        {key: _pair(own) for (key, at), own in trials.items() if at == rival}
        for rival in range(len(rivals))
    ]


def _in_doubt(trials: list[Samples]) -> bool:
    """Return whether a benchmark needs more timing to tell if its speed really changed.

    `trials` has the timings so far of two versions of qsubstr, one set for each start of fresh
    processes. One set that shows no change settles that there is none.
    """
    if not trials or trials[-1].fault or not _lean_one_way(trials):
        return False
    every = _pooled(trials)
    return len(trials) < _LEAST_TRIALS or (every.ratio > 1 and not every.decided())


def _lean_one_way(trials: list[Samples]) -> bool:
    """Return whether every set of timings shows our version slower, or every set faster.

    The test for slower is lenient. Each set's ratio of times need only be half way to `margin`, the
    ratio that counts as a regression, with a confidence interval that reaches past it.
    """
    slower = all(t.interval[1] > t.margin and t.ratio > math.sqrt(t.margin) for t in trials)
    return slower or all(t.interval[1] < 1 / t.margin for t in trials)


def _pooled(trials: list[Samples]) -> Samples:
    """Merge several sets of timings of one benchmark case into a single set."""
    return Samples([x for t in trials for x in t.theirs], [x for t in trials for x in t.logs])


def _pair(trials: list[Samples]) -> Pair:
    """Reduce all timings of one benchmark on two versions of qsubstr to one before/after `Pair`.

    It has the other version's time, ours, and whether the difference is significant. That takes
    enough `trials` (sets of timings) that agree, and a confidence interval over all of them that
    shows it.
    """
    every = _pooled(trials)
    before = median(every.theirs)
    if trials[-1].fault:
        return Pair(before, trials[-1].fault)
    low, high = every.interval
    agree = len(trials) >= _LEAST_TRIALS and _lean_one_way(trials)
    return Pair(
        before, before * every.ratio, agree and (low > every.margin or high < 1 / every.margin)
    )
