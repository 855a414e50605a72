"""The `paper` and `bisect` searches: binary search on the length, with a quantum test for each."""

from collections.abc import Callable, Iterable, Iterator

from qsubstr.circuits.questions import Question, Starts
from qsubstr.core import progress
from qsubstr.core.task import Match
from qsubstr.search.bracket import TRIES, Bracket, bisect_schedule, opening
from qsubstr.search.device import Device
from qsubstr.search.readout import site_of
from qsubstr.search.schedule import fixed_iterations

# The indices that a phase hands on. The flag says whether the phase is a test's last.
Phase = Callable[[Question, bool], Iterable[int]]


def paper(device: Device, error: float) -> Match:
    """The paper's algorithm: π/4·√N iterations per phase. It cannot promise `error`."""

    def phase(question: Question, last: bool) -> Iterator[int]:
        index = device.search(question, fixed_iterations(device.shape.indices(question)))
        if index is not None and (not last or device.check(question, index)):
            yield index

    return _halve(device, phase, TRIES, None)


def bisect(device: Device, error: float) -> Match:
    """The paper's phases with a schedule that finds any number of marked indices."""
    shape = device.shape

    def phase(question: Question, last: bool) -> Iterator[int]:
        return device.amplify(question, bisect_schedule(shape, error, question).rounds)

    kinds: list[Question] = [opening(shape, 1), *[Starts(1, 0)] * shape.paired]
    return _halve(
        device, phase, 1, max(bisect_schedule(shape, error, k).error_bound for k in kinds)
    )


def _halve(device: Device, phase: Phase, tries: int, bound: float | None) -> Match:
    shape = device.shape

    def claims(length: int) -> Iterator[tuple[int, ...]]:
        question = opening(shape, length)
        for index in phase(question, not shape.paired):
            site = site_of(device.check, question, index)
            if not shape.paired:
                yield (site,)
                continue
            starts = Starts(length, site)
            yield from (starts.positions(shape, start) for start in phase(starts, True))

    def test(length: int) -> tuple[int, ...] | None:
        confirm = device.confirm
        return next((at for at in claims(length) if not confirm or confirm(length, at)), None)

    bracket, positions = Bracket.whole(shape), (0,) * len(shape.sizes)
    while bracket.open:
        progress.searching(bracket.best, bracket.length)
        found = next(filter(None, (test(bracket.length) for _ in range(tries))), None)
        positions, bracket = found or positions, bracket.after(found is not None)
    return Match(bracket.best, positions, device.spent(bound))
