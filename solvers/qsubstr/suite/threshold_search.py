"""This module finds a noise threshold: the error rate at which half of all runs are optimal.

It runs the solver many times at error rates that are powers of two, and interpolates between the
two rates on either side of a half. docs/noise.md describes the method.
"""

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
_FIRST_FAULTS = 100  # the first error rate tried gives a run about this many faults
_DRAWS = 4000  # random draws for the threshold's confidence interval


class _Sample:
    """A growing sample of runs at one error rate, which counts how many find a longest match.

    If `shuffled`, each run gets the inputs' letters in a fresh random order.
    """

    def __init__(
        self, solver: Solver, task: Task, shuffled: bool, random: "np.random.Generator"
    ) -> None:
        self._solver, self._task, self._shuffled, self._random = solver, task, shuffled, random
        self._costs: list[Resources] = []
        self.rate = Rate(0, 0)

    def extend(self, *, until_narrow: bool = False) -> None:
        """Run the solver until it is clear whether over half of its runs find a longest match.

        It is clear once the confidence interval excludes a half. The sample never grows past
        `_NARROW` runs. With `until_narrow`, go on to that many in any case, which makes that
        interval narrow.
        """
        while self.rate.trials < _NARROW:
            if self.rate.trials and not until_narrow:
                low, high = self.rate.interval
                if not low <= 0.5 <= high:
                    return
            successes = sum(self._run() for _ in range(_BATCH))
            self.rate = Rate(self.rate.successes + successes, self.rate.trials + _BATCH)

    def point(self) -> ThresholdPoint:
        """Return the error rate, number of successes and mean costs of these runs, for storing."""
        means = (
            fmean([getattr(cost, name) for cost in self._costs] or [0])
            for name in ("depth", "gates", "dropped_shots")
        )
        return ThresholdPoint(
            self._task.noise or 0.0, self.rate.successes, self.rate.trials, *means
        )

    def _run(self) -> bool:
        """Run the solver once with a fresh seed, keep its cost, and tell whether it was optimal."""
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
    """Return a benchmark result with its noise threshold added, if the case asks for one.

    The threshold is the error rate at which half of all runs find a longest match. If the input is
    too large for noisy runs, the record gets a `reason` instead. If they pass the memory limit, an
    error record is returned.
    """
    if case.threshold is None:
        return record
    solver, memory = registry.solvers()[case.solver], PeakMemory()
    try:
        found = threshold(solver, case.task, shuffled=case.threshold == "shuffled")
    except TooLarge as refusal:
        return record.with_reason(f"no threshold: {str(refusal).splitlines()[0]}")
    return past_memory_limit(case, memory.rise()) or replace(record, threshold=found)


def past_memory_limit(case: Case, memory: int) -> Record | None:
    """Return an error record if finding a noise threshold took too much memory, and else None.

    `memory` is the bytes that it took, and the limit is the case's.
    """
    if memory <= case.memory_limit:
        return None
    reason = f"finding the threshold passed the memory limit of {case.memory_limit / 2**30:g} GiB."
    return case.record("error", reason=reason, peak_memory=memory)


def threshold(solver: Solver, task: Task, *, shuffled: bool) -> Threshold:
    """Estimate the error rate at which half of the solver's runs on this task are optimal.

    The rate is doubled or halved until two neighbouring rates, each with a full sample of runs, lie
    on either side of a half. If `shuffled`, each run gets the inputs' letters in a fresh random
    order.
    """
    from qsubstr.search.running import ATTEMPTS

    admission.admit(solver, replace(task, noise=0.1))
    random = np.random.default_rng(task.seed)
    samples: dict[float, _Sample] = {}

    def passes(noise: float, *, narrow: bool = False) -> bool:
        """Return whether at least half of the runs at this error rate are optimal."""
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
    """Return the error rate at which half of all runs succeed, then the ends of its 95% interval.

    `below` counts the successes at the rate `noise`, and `above` at twice that rate. Their log-odds
    are interpolated to where they cross 0. The interval comes from drawing both success rates from
    their Jeffreys posteriors.
    """
    odds = []
    for rate in (below, above):
        wins, losses = rate.successes + 0.5, rate.trials - rate.successes + 0.5
        shares = np.append(wins / (wins + losses), random.beta(wins, losses, _DRAWS))
        odds.append(np.log(shares / (1 - shares)))
    octaves = np.clip(odds[0] / np.maximum(odds[0] - odds[1], 1e-9), -2, 3)
    return [float(noise * 2**x) for x in (octaves[0], *np.quantile(octaves[1:], [0.025, 0.975]))]
