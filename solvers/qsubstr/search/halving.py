"""The `paper` and `bisect` searches: binary search on the length, with a quantum test for each."""

from collections.abc import Callable

from qsubstr.circuits.questions import Question, Starts
from qsubstr.core import progress
from qsubstr.core.task import Match
from qsubstr.search.bracket import TRIES, Bracket, bisect_schedule, opening
from qsubstr.search.device import Device
from qsubstr.search.readout import site_of
from qsubstr.search.schedule import fixed_iterations

# The index that a phase hands on, if any. The flag says whether the phase is a test's last.
Phase = Callable[[Question, bool], int | None]


def paper(device: Device, error: float) -> Match:
    """The paper's algorithm: π/4·√N iterations per phase. It cannot promise `error`."""

    def phase(question: Question, last: bool) -> int | None:
        index = device.search(question, fixed_iterations(device.shape.indices(question)))
        return index if not last or device.check(question, index) else None

    return _halve(device, phase, TRIES, None)


def bisect(device: Device, error: float) -> Match:
    """The paper's phases with a schedule that finds any number of marked indices."""
    shape = device.shape

    def phase(question: Question, last: bool) -> int | None:
        return device.amplify(question, bisect_schedule(shape, error, question).rounds)

    kinds: list[Question] = [opening(shape, 1), *[Starts(1, 0)] * shape.paired]
    return _halve(
        device, phase, 1, max(bisect_schedule(shape, error, k).error_bound for k in kinds)
    )


def _halve(device: Device, phase: Phase, tries: int, bound: float | None) -> Match:
    shape = device.shape

    def test(length: int) -> tuple[int, ...] | None:
        question = opening(shape, length)
        if (index := phase(question, not shape.paired)) is None:
            return None
        site = site_of(device.check, question, index)
        if not shape.paired:
            return (site,)
        start = phase(Starts(length, site), True)
        return None if start is None else Starts(length, site).positions(shape, start)

    bracket, positions = Bracket.whole(shape), (0,) * len(shape.sizes)
    while bracket.open:
        progress.searching(bracket.best, bracket.length)
        found = next(filter(None, (test(bracket.length) for _ in range(tries))), None)
        positions, bracket = found or positions, bracket.after(found is not None)
    return Match(bracket.best, positions, device.spent(bound))
