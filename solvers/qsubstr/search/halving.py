"""The `paper` and `bisect` searches: binary search on the length, with a quantum test per length."""

from collections.abc import Callable
from dataclasses import dataclass

from qsubstr.circuits.questions import Palindromes, Shape, Shifts, Starts
from qsubstr.search.device import Device
from qsubstr.search.schedule import Schedule, fixed_iterations, for_tests
from qsubstr.task import Match

TRIES = 3  # how often the `paper` search repeats a test that fails

Positions = tuple[int, ...]


@dataclass(frozen=True)
class Bracket:
    """The longest length confirmed, and the longer ones still open, one range per binary search."""

    best: int
    open: tuple[range, ...]

    @staticmethod
    def whole(shape: Shape) -> "Bracket":
        """All lengths. Palindromes shrink two symbols at a time, so odd and even go apart."""
        stop = min(shape.sizes) + 1
        spans = [range(1, stop)] if shape.paired else [range(1, stop, 2), range(2, stop, 2)]
        return Bracket(0, tuple(filter(None, spans)))

    @property
    def length(self) -> int:
        """The length to test next: the midpoint, rounded up."""
        return self.open[0][(len(self.open[0]) - 1) // 2]

    def after(self, passed: bool) -> "Bracket":
        """What remains once the test of `length` has passed or failed."""
        length, (first, *later) = self.length, self.open
        if passed:
            spans = [span[len(range(span.start, length + 1, span.step)) :] for span in self.open]
        else:
            spans = [range(first.start, length, first.step), *later]
        return Bracket(length if passed else self.best, tuple(filter(None, spans)))


def paper(device: Device, error: float) -> Match:
    """The paper's algorithm: π/4·√N iterations per phase. It cannot promise `error`."""
    iterations = fixed_iterations(device.shape.size)

    def test(length: int) -> Positions | None:
        for _ in range(TRIES):
            last: Starts | Palindromes = Palindromes(length)
            if device.shape.paired:
                last = Starts(length, device.search(Shifts(length), iterations))
            start = device.search(last, iterations)
            if device.check(last, start):
                return last.positions(device.shape, start)
        return None

    return _halve(device, test, None)


def bisect(device: Device, error: float) -> Match:
    """The paper's phases with a schedule that finds any number of marked indices."""
    schedule = bisect_schedule(device.shape, error)

    def test(length: int) -> Positions | None:
        last: Starts | Palindromes = Palindromes(length)
        if device.shape.paired:
            shift = device.amplify(Shifts(length), schedule.rounds)
            if shift is None:
                return None
            last = Starts(length, shift)
        start = device.amplify(last, schedule.rounds)
        return None if start is None else last.positions(device.shape, start)

    return _halve(device, test, schedule.error_bound)


def bisect_schedule(shape: Shape, error: float) -> Schedule:
    """Shares `error` among the most tests that the binary search can make, and their phases."""
    tests = sum(len(span).bit_length() for span in Bracket.whole(shape).open)
    return for_tests(shape.size, error, tests * len(shape.sizes))


def _halve(device: Device, test: Callable[[int], Positions | None], bound: float | None) -> Match:
    bracket, positions = Bracket.whole(device.shape), (0,) * len(device.shape.sizes)
    while bracket.open:
        found = test(bracket.length)
        positions, bracket = found or positions, bracket.after(found is not None)
    return Match(bracket.best, positions, device.spent(bound))
