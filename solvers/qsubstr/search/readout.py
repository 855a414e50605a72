"""Finding the length and the position of the match at an index that Grover's search has measured.

An index stands for one *site*, or for a *batch* of neighbouring sites. For LCS a site is an amount
by which one string is shifted against the other, and for LPS it is a palindrome's centre or start.
A *check* runs an oracle on a single index and says whether it is marked. Finding a length or a
position takes O(log N) checks, where N is the power of two that the inputs are padded to.
"""

from collections.abc import Callable
from dataclasses import replace

from qsubstr.circuits.questions import Pairs, Palindromes, Question, Shape, Shifts, Starts

Check = Callable[[Question, int], bool]


def reaching(shape: Shape, length: int) -> Shifts | Pairs | Palindromes:
    """Describe the oracle that marks the places with a match of `length` symbols or more.

    For LCS, a place is a shift of one string against the other. For LPS, it is the centre of a
    palindrome.
    """
    # One index stands for a batch of neighbouring places.
    if shape.paired:
        return shape.common(length)
    return Palindromes(length, centred=True, batch=shape.batch)


def longest(check: Check, shape: Shape, index: int, known: int) -> int:
    """Return the length of the longest match at an index that Grover's search has found.

    The match has at least `known` symbols. `check` asks an oracle whether a longer one is there.
    """
    # The step in length doubles until a check fails, and the remaining range is then bisected.
    too_long, step = min(shape.sizes) + 1, 1
    while too_long - known > 1:
        length = known + min(step, (too_long - known) // 2)
        if check(reaching(shape, length), index):
            known, step = length, 2 * step
        else:
            too_long = length
    return known


def site_of(check: Check, question: Question, index: int) -> int:
    """Narrow an index that Grover's search found down to the one place that has the match.

    A place is a shift of one string against the other for LCS, or a position in the string for LPS.
    One index can stand for a group of neighbouring places. Each call of `check`, which runs an
    oracle on one index, halves that group. Return the place that is left. With tables, a place of
    LCS is a pair of starts, and up to three checks pick a quarter of the group.
    """
    while isinstance(question, Pairs) and question.batch > 1:
        question, (*others, last) = question.quarters(index)
        index = next((each for each in others if check(question, each)), last)
    while not isinstance(question, Starts) and question.batch > 1:
        question = replace(question, batch=question.batch // 2)
        index = 2 * index + (not check(question, 2 * index))
    return index


def locate(check: Check, shape: Shape, index: int, length: int) -> tuple[int, ...]:
    """Return where a match starts in each input, from the index that Grover's search found.

    The match has `length` symbols. `check` runs an oracle on one index, to narrow the place down.
    """
    # The index is first narrowed to one shift or centre. For LCS, further checks then bisect the
    # range of possible starts.
    if length == 0:
        return (0,) * len(shape.sizes)
    site = site_of(check, question := reaching(shape, length), index)
    if isinstance(question, Pairs):
        return question.positions(shape, site)
    if not shape.paired:
        return (site - (length - 1) // 2,)
    starts = Shifts(length).within(shape)
    while len(starts) > 1:
        lower, upper = starts[: len(starts) // 2], starts[len(starts) // 2 :]
        starts = lower if check(Shifts(length, lower), site) else upper
    return Starts(length, site).positions(shape, starts[0])
