"""This module estimates how often a whole run calls each oracle, without running any circuit.

The text is taken to be random but for one longest match, whose length is called `optimum`. A
*question* says what an oracle marks, such as each shift of one string against the other that lines
up 5 equal symbols. A *check* is one oracle call on a known index, which measures whether that index
is marked.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

from qsubstr.circuits.questions import Pairs, Question, Shape, Shifts, Starts
from qsubstr.search.climb import Climb
from qsubstr.search.definition import Confirm, Search
from qsubstr.search.readout import reaching
from qsubstr.search.schedule import round_miss


@dataclass(frozen=True)
class Calls:
    """The expected numbers of Grover searches, iterations and index tests that use one oracle.

    They are totals over a whole run. An index test (`checks`) is one oracle call that measures
    whether a given index is marked.
    """

    question: Question  # what the oracle marks
    searches: float = 0  # the number of search circuits
    iterations: float = 0  # the Grover iterations in all of them together
    checks: float = 0  # single oracle calls, each of which tests whether a known index is marked

    def plus(self, more: "Calls", times: float = 1) -> "Calls":
        """Return these counts of oracle use, each increased by `times` times that of `more`."""
        return Calls(
            self.question,
            self.searches + times * more.searches,
            self.iterations + times * more.iterations,
            self.checks + times * more.checks,
        )


def typical_length(shape: Shape) -> int:
    """Return the usual length of the longest match in random text of that size and alphabet.

    For both LCS and LPS it is about 2 log n, where n is the shortest input's length and the
    logarithm's base is the number of letters.
    """
    symbols = min(shape.sizes)
    if shape.alphabet == 1:
        return symbols
    return max(1, min(symbols, round(2 * math.log(symbols, shape.alphabet))))


def expected_calls(search: Search, optimum: int) -> list[Calls]:
    """Estimate how often a search calls each of its oracles, if it makes no mistake.

    The text is taken to be random, with a longest match of `optimum` symbols.
    """
    # A binary search then tests one fixed sequence of lengths, so its own code is run on a model of
    # the text. The `climb` search can take many routes, and `_climb` averages over them.
    if isinstance(search, Climb):
        return list(_climb(search, optimum))
    model, state = _Model(search.shape, optimum), search.start()
    while (length := state.length) is not None:
        found = search.test(model, length)
        state = state.after(found.length if found else None)
    return list(model.calls.values())


def final_step(search: Search, optimum: int) -> Calls:
    """Estimate the oracle calls with which `climb` shows that no match is longer than `optimum`.

    It needs none if that match covers a whole input.
    """
    assert isinstance(search, Climb)
    shape, limit = search.shape, min(search.shape.sizes)
    last = reaching(shape, min(optimum + 1, limit))
    return (
        _amplify(shape, last, search.schedule(last).rounds, 0) if optimum < limit else Calls(last)
    )


class _Model:
    """A stand-in for a quantum computer that counts a search's oracle calls and runs nothing."""

    # It implements `Computer`, and answers with index 0 wherever there is a match to find.

    confirm: Confirm | None = None

    def __init__(self, shape: Shape, optimum: int) -> None:
        self.calls: dict[Question, Calls] = {}
        self._shape, self._optimum = shape, optimum

    def measure(self, question: Question, iterations: int) -> int:
        self._add(Calls(question, self._shape.indices(question) > 1, iterations))
        return 0

    def check(self, question: Question, index: int) -> bool:
        self._add(Calls(question, checks=1))
        return True

    def amplify(self, question: Question, rounds: Sequence[range]) -> Iterator[int]:
        marked = _marked(self._shape, question, self._optimum)
        self._add(_amplify(self._shape, question, rounds, marked))
        if marked:
            yield 0

    def _add(self, more: Calls) -> None:
        """Add more Grover searches, iterations and checks to the running totals for one oracle."""
        self.calls[more.question] = self.calls.get(more.question, Calls(more.question)).plus(more)


def _climb(search: Climb, optimum: int) -> Iterator[Calls]:
    """Yield the expected oracle calls of a search that keeps asking for a longer match.

    The text is taken to be random, with a longest match of `optimum` symbols.
    """
    # There is one `Calls` for each use of an oracle. The counts cover all the Grover searches, and
    # the checks that read out the best match's length and position.
    shape, limit = search.shape, min(search.shape.sizes)
    total = final_step(search, optimum)
    last, rounds = total.question, search.schedule(total.question).rounds
    # The climb stops at a match of exactly `best` symbols with a chance equal to the share of such
    # indices among all that have `best` symbols or more.
    best, as_good = 0, math.inf
    while best < optimum and as_good > 1:
        better = _marked(shape, reaching(shape, best + 1), optimum)
        chance, more = 1 - better / as_good, _amplify(shape, last, rounds, better)
        total = total.plus(replace(more, checks=more.checks + 3), chance)
        best, as_good = best + 1, better
    yield replace(total, checks=total.checks + 2 * math.log2(optimum - best + 1))
    # Narrowing the batch takes one check to pick a half, or 2.25 on average to pick a quarter.
    each = 2.25 if isinstance(last, Pairs) else 1
    for level in range(1, shape.batch.bit_length()):
        yield Calls(replace(reaching(shape, optimum), batch=shape.batch >> level), checks=each)
    if isinstance(last, Shifts) and optimum < limit:
        # Bisecting the range of starts compares all of y once in total, in log N shallow checks.
        yield Calls(Shifts(optimum), checks=1)
        starts = limit - optimum + 1
        yield Calls(Shifts(optimum, range(math.isqrt(starts))), checks=math.log2(starts) - 1)


def _marked(shape: Shape, question: Question, optimum: int) -> float:
    """Estimate how many indices the oracle for `question` marks on random text.

    The text's longest match has `optimum` symbols, so none is marked for a greater length.
    """
    if question.length > optimum:
        return 0
    if isinstance(question, Starts):
        return 1
    length, batch = question.length, question.batch
    windows, letter = min(shape.sizes) - length + 1, 1 / shape.alphabet
    if isinstance(question, Shifts | Pairs):
        sites = min(shape.size, 2 * windows - 1)
        batches = max(1.0, (windows / batch) ** 2 if isinstance(question, Pairs) else sites / batch)
        matches = windows**2 * letter**length * (1 - letter or 1)
        return max(1.0, batches * -math.expm1(-matches / batches))
    share = min(1.0, letter ** (length // 2) + question.centred * letter ** ((length + 1) // 2))
    planted = question.centred or (optimum - length) % 2 == 0
    expected = windows / batch * (1.0 if share == 1 else -math.expm1(batch * math.log1p(-share)))
    return max(1.0, expected) if planted or windows * share >= 1 else 0


def _amplify(shape: Shape, question: Question, rounds: Sequence[range], marked: float) -> Calls:
    """Estimate the oracle calls needed to retry Grover's search until it finds a marked index.

    `marked` is the number of marked indices. `rounds` lists the allowed tries, each as a range from
    which its number of iterations is drawn.
    """
    # Each try's result is checked, and the search gives up after the last.
    size, reached, made, iterations = shape.indices(question), 1.0, 0.0, 0.0
    miss = cache(lambda choices: float(round_miss(choices, min(marked, size - 0.5), size)))
    for choices in rounds:
        made, iterations = made + reached, iterations + reached * (choices[0] + choices[-1]) / 2
        if marked:
            reached *= miss(choices)
    return Calls(question, made * (size > 1), iterations, made)
