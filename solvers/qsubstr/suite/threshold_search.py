"""Finding a case's threshold by sampling error rates that are powers of two."""

import math
from contextlib import suppress
from dataclasses import replace
from statistics import fmean

import numpy as np

from qsubstr.core.errors import FalseMatch, TooLarge
from qsubstr.core.resources import Resources
from qsubstr.core.solver import Solver
from qsubstr.core.task import Task
from qsubstr.dispatch import admission, registry, solving
from qsubstr.stats.rate import Rate
from qsubstr.suite.case import Case
from qsubstr.suite.environment import PeakMemory
from qsubstr.suite.record_parts import Threshold, ThresholdPoint
from qsubstr.suite.records import Record

_BATCH = 10  # runs between two looks at the interval
_NARROW = 100  # runs after which Wilson's interval is within 0.1 of any rate
_FIRST_FAULTS = 100  # in a run, at the first error rate tried
_DRAWS = 4000


class _Sample:
    """The runs at one error rate so far."""

    def __init__(
        self, solver: Solver, task: Task, shuffled: bool, random: "np.random.Generator"
    ) -> None:
        self._solver, self._task, self._shuffled, self._random = solver, task, shuffled, random
        self._costs: list[Resources] = []
        self.rate = Rate(0, 0)

    def extend(self, *, until_narrow: bool = False) -> None:
        """Go on until the interval is narrow, or else clear of a half."""
        while self.rate.trials < _NARROW:
            if self.rate.trials and not until_narrow:
                low, high = self.rate.interval
                if not low <= 0.5 <= high:
                    return
            successes = sum(self._run() for _ in range(_BATCH))
            self.rate = Rate(self.rate.successes + successes, self.rate.trials + _BATCH)

    def point(self) -> ThresholdPoint:
        """What is stored of it."""
        means = (
            fmean([getattr(cost, name) for cost in self._costs] or [0])
            for name in ("depth", "gates", "dropped_shots")
        )
        return ThresholdPoint(
            self._task.noise or 0.0, self.rate.successes, self.rate.trials, *means
        )

    def _run(self) -> bool:
        task = replace(self._task, seed=int(self._random.integers(1 << 62)))
        if self._shuffled:
            orders = (self._random.permutation(list(str(text))) for text in task.inputs)
            task = replace(task, inputs=tuple(map("".join, orders)))
        with suppress(FalseMatch):
            found = solving.run(self._solver, task)
            assert found.quantum is not None
            self._costs.append(found.quantum)
            return found.length == solving.optimum(task)
        return False


def with_threshold(record: Record, case: Case) -> Record:
    """`record` with the error rate at which half of all runs are optimal, if the case asks."""
    if case.threshold is None:
        return record
    solver, memory = registry.solvers()[case.solver], PeakMemory()
    try:
        found = threshold(solver, case.task, shuffled=case.threshold == "shuffled")
    except TooLarge as refusal:
        return record.with_reason(f"no threshold: {str(refusal).splitlines()[0]}")
    return past_memory_limit(case, memory.rise()) or replace(record, threshold=found)


def past_memory_limit(case: Case, memory: int) -> Record | None:
    """The record of a case whose threshold has taken that many bytes, if they are too many."""
    if memory <= case.memory_limit:
        return None
    reason = f"finding the threshold passed the memory limit of {case.memory_limit / 2**30:g} GiB."
    return case.record("error", reason=reason, peak_memory=memory)


def threshold(solver: Solver, task: Task, *, shuffled: bool) -> Threshold:
    """Walk up or down until two neighbouring rates, both narrow, lie on either side of a half.

    If `shuffled`, each run gets the inputs' letters in a new order.
    """
    from qsubstr.search.running import ATTEMPTS

    admission.admit(solver, replace(task, noise=0.1))
    random = np.random.default_rng(task.seed)
    samples: dict[float, _Sample] = {}

    def passes(noise: float, *, narrow: bool = False) -> bool:
        if noise not in samples:
            samples[noise] = _Sample(solver, replace(task, noise=noise or None), shuffled, random)
        samples[noise].extend(until_narrow=narrow)
        return samples[noise].rate.rate >= 0.5

    found = interval = None
    if passes(0.0):
        gates = max(1.0, samples[0.0].point().gates)
        noise = 2.0 ** min(-2, round(math.log2(_FIRST_FAULTS / gates)))
        while found is None and 1e-3 / gates < noise < 0.5:
            if not passes(noise):
                noise /= 2
            elif passes(2 * noise):
                noise *= 2
            elif passes(noise, narrow=True) and not passes(2 * noise, narrow=True):
                found, *interval = _crossing(
                    noise, samples[noise].rate, samples[2 * noise].rate, random
                )
    return Threshold(found, interval, ATTEMPTS, [samples[at].point() for at in sorted(samples)])


def _crossing(noise: float, below: Rate, above: Rate, random: "np.random.Generator") -> list[float]:
    """Where the log-odds cross 0 between `noise` and twice that, and the ends of a 95% interval.

    The interval comes from drawing both rates from their Jeffreys posteriors.
    """
    odds = []
    for rate in (below, above):
        wins, losses = rate.successes + 0.5, rate.trials - rate.successes + 0.5
        shares = np.append(wins / (wins + losses), random.beta(wins, losses, _DRAWS))
        odds.append(np.log(shares / (1 - shares)))
    octaves = np.clip(odds[0] / np.maximum(odds[0] - odds[1], 1e-9), -2, 3)
    return [float(noise * 2**x) for x in (octaves[0], *np.quantile(octaves[1:], [0.025, 0.975]))]
