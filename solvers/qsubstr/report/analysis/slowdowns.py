"""This module finds the times that rose beyond noise between an old and a new folder of results.

The two folders were timed at different moments, and a shared machine's speed drifts by up to a
factor of two. So the margins are wide, and they widen further if the folders' own times scatter.
"""

from collections.abc import Iterator, Sequence
from statistics import median, quantiles

from qsubstr.report.analysis.selection import grouped
from qsubstr.suite.records import Record

Pair = tuple[Record, Record]  # the old and the new record of one case

# A case is slower if even its fastest new timing is a margin times the old median.
LEAST_MARGIN, _MOST_MARGIN = 2.5, 6.0
_LEAST_SECONDS = 0.01  # one pause of the process can add this much to any time
# Many cases of one solver vary far less than one does. So the solver is slower if all but a tenth
# of its cases are slower by this factor, beyond any slowing that the other solvers share.
_SOLVER_MARGIN, _MANY_CASES = 1.6, 8
_UNSEEN_DRIFT = 1.25  # the slowing of the machine that is assumed if no other solvers show it


def unlike_timing(was: Record, now: Record) -> str | None:
    """Return why the times of two benchmark results cannot be compared, or None if they can."""
    hardware = [
        [each.machine.get(key) for key in ("system", "cpu", "cores")] for each in (was, now)
    ]
    if hardware[0] != hardware[1]:
        return "the times are from different machines"
    return "the times are from different numbers of jobs" if was.jobs != now.jobs else None


def timed(pairs: Sequence[Pair]) -> list[Pair]:
    """Return the pairs of an old and a new record whose times can be compared."""
    answered = ((was, now) for was, now in pairs if was.answered and now.answered)
    return [(a, b) for a, b in answered if a.seconds and b.seconds and not unlike_timing(a, b)]


def case_margin(pairs: Sequence[Pair]) -> float:
    """Return the factor by which a benchmark case's time must rise to count as slower.

    `pairs` holds the old and the new result of each case. Timing noise is estimated from how far
    each ratio of new to old time strays from its solver's median ratio. Three cases in four stay
    within some factor, and the margin is its fourth power, kept within fixed limits. For log-normal
    noise that is 4.6 standard deviations.
    """
    strays = list[float]()
    for own in _by_solver(pairs).values():
        if len(own) >= _MANY_CASES:
            ratios = [*map(_ratio, own)]
            middle = median(ratios)
            strays += [max(ratio / middle, middle / ratio) for ratio in ratios]
    if not strays:
        return LEAST_MARGIN
    return min(max(quantiles(strays, n=4, method="inclusive")[2] ** 4, LEAST_MARGIN), _MOST_MARGIN)


def is_slower(was: Record, now: Record, margin: float) -> bool:
    """Return whether even the fastest timing in `now` exceeds `margin` times the time in `was`.

    A rise of under `_LEAST_SECONDS` never counts.
    """
    usual = was.seconds or 0.0
    return bool(usual) and _fastest(now) > max(margin * usual, usual + _LEAST_SECONDS)


def slower_solvers(pairs: Sequence[Pair]) -> Iterator[str]:
    """Yield a sentence for each solver that became slower on nearly all of its benchmark cases.

    `pairs` holds the old and the new result of each case. The rise must exceed any slowing that the
    other solvers share, which is put down to the machine.
    """
    for solver, own in _by_solver(pairs).items():
        others = [_ratio(pair) for pair in pairs if pair[1].solver != solver]
        drift = max(1, median(others)) if len(others) >= _MANY_CASES else _UNSEEN_DRIFT
        ratios = sorted(_fastest(now) / (was.seconds or 1) for was, now in own)
        margin = min(_SOLVER_MARGIN * drift, LEAST_MARGIN)
        if len(own) >= _MANY_CASES and ratios[len(own) // 10] > margin:
            cases = f"the median of {len(own):,} cases"
            yield f"{solver} takes {median(map(_ratio, own)):.1f} times as long ({cases})"


def _by_solver(pairs: Sequence[Pair]) -> dict[str, list[Pair]]:
    return grouped(pairs, lambda pair: pair[1].solver)


def _ratio(pair: Pair) -> float:
    """Return the new time divided by the old, for an (old, new) pair of benchmark results."""
    return (pair[1].seconds or 1) / (pair[0].seconds or 1)


def _fastest(record: Record) -> float:
    """Return a record's fastest timing, since a busy machine only ever adds time."""
    return record.spread.least if record.spread else record.seconds or 0.0
