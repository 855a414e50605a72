"""Reading a length and a position out of a known index, by Boolean checks: O(log N) for each."""

from collections.abc import Callable
from dataclasses import replace

from qsubstr.circuits.questions import Palindromes, Question, Shape, Shifts, Starts

Check = Callable[[Question, int], bool]


def reaching(shape: Shape, length: int) -> Shifts | Palindromes:
    """The question "has a site of this batch a match of `length` symbols or more?"."""
    if shape.paired:
        return Shifts(length, batch=shape.batch)
    return Palindromes(length, centred=True, batch=shape.batch)


def longest(check: Check, shape: Shape, index: int, known: int) -> int:
    """The length of the batch's longest match: double the step until it fails, then bisect."""
    too_long, step = min(shape.sizes) + 1, 1
    while too_long - known > 1:
        length = known + min(step, (too_long - known) // 2)
        if check(reaching(shape, length), index):
            known, step = length, 2 * step
        else:
            too_long = length
    return known


def site_of(check: Check, question: Question, index: int) -> int:
    """A site of a marked batch that is marked itself: bisect the batch."""
    while not isinstance(question, Starts) and question.batch > 1:
        question = replace(question, batch=question.batch // 2)
        index = 2 * index + (not check(question, 2 * index))
    return index


def locate(check: Check, shape: Shape, index: int, length: int) -> tuple[int, ...]:
    """Where the batch's match of `length` symbols starts: for LCS, bisect the range of starts."""
    if length == 0:
        return (0,) * len(shape.sizes)
    site = site_of(check, reaching(shape, length), index)
    if not shape.paired:
        return (site - (length - 1) // 2,)
    starts = Shifts(length).within(shape)
    while len(starts) > 1:
        lower, upper = starts[: len(starts) // 2], starts[len(starts) // 2 :]
        starts = lower if check(Shifts(length, lower), site) else upper
    return Starts(length, site).positions(shape, starts[0])
