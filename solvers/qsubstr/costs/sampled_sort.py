"""The cost of the *sampled sort*, a classical circuit for LCS that keeps words in its own bits.

It shows that no match has d symbols, on random text. A *word* is a substring of d - ab + 1
symbols, where the *steps* a and b are settings. The circuit takes the word at every a-th position
of x, and at the first a of every ab positions of y. Each match then covers a word of x and an equal
one of y, and sorting the words makes those two neighbours.

A narrow circuit has *slots* for only a few words, so it takes one *bucket* after another. A bucket
is all words that begin with the same p symbols. For each bucket it does this:

1. It compares the start of every word with those p symbols, many words at once. Each word has its
   own answer. Or it tests one symbol at a time, and skips the words that an answer rules out
   (`skipping.py`).
2. X gates load each word that passes into a free slot, with its position. Those of x come first.
3. When the slots are full, Batcher's network sorts them, and neighbours are compared. A pair that
   agrees by chance is tested, either at the full length or one symbol at a time until two differ.
   The slots with words of y are then free again.

The slots keep their values while the host reads answers and positions. Clearing a slot or a
comparator's work bits takes gates. One comparator and one test are counted from their gates, and
multiplied. If a bucket of x is too large, x can be cut into parts, each of which meets all of y.
The steps, p and the numbers of slots and of parts are tuned for each figure.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from qsubstr.circuits.network.layers import merge_exchange_size
from qsubstr.circuits.questions import Shape
from qsubstr.costs.skipping import comparisons_with_skipping
from qsubstr.costs.word_costs import (
    Figures,
    comparing,
    comparing_in_steps,
    least,
    ordering,
    symbols_until_different,
)

_MOST_SKIPPED = 32  # the largest ab that is tried
_MOST_PARTS = 3  # about how many parts of x are worth trying
# A bucket has room for this many standard deviations more than its mean. One that is fuller takes a
# second turn, which is too rare to count.
_SPARE = 4


class Sampling(NamedTuple):
    """The settings of a classical circuit that sorts sampled substrings (*words*) of x and y.

    Sorting brings equal words together. If no equal pair extends to `length` symbols, the inputs
    have no common substring of that length.
    """

    shape: Shape
    length: int
    steps: tuple[int, int]  # a and b
    prefix: int  # p

    @property
    def word(self) -> int:
        """The length of the substrings that are sorted."""
        return self.length - math.prod(self.steps) + 1

    @property
    def symbol_bits(self) -> int:
        """The number of bits that hold one symbol."""
        return self.shape.symbol_bits(marks=0)

    @property
    def words(self) -> list[int]:
        """Two numbers: how many substrings are taken from x to be sorted, and how many from y."""
        return [-(-size // step) for size, step in zip(self.shape.sizes, self.steps, strict=True)]

    @property
    def buckets(self) -> float:
        """The number of groups that are sorted one after another, each with its own prefix."""
        return float(self.shape.alphabet) ** self.prefix

    @property
    def in_bucket(self) -> list[int]:
        """How many substrings of x, and of y, a group with one prefix must have room for."""
        means = (each / self.buckets for each in self.words)
        return [math.ceil(mean + _SPARE * math.sqrt(mean) * bool(self.prefix)) for mean in means]

    @property
    def chance_pairs(self) -> float:
        """The expected number of pairs of sampled substrings of x and y that are equal."""
        return math.prod(self.words) * float(self.shape.alphabet) ** -self.word

    @property
    def slot(self) -> tuple[int, int]:
        """Two numbers: the bits of a substring that are compared, and those of its position."""
        bits = (self.word - self.prefix) * self.symbol_bits
        return bits, 1 + (max(self.words) - 1).bit_length()


def sampled_sort(
    shape: Shape, optimum: int, qubits: float, *, combining: bool = True
) -> dict[str, float] | None:
    """Estimate the cost of a classical LCS circuit that sorts sampled substrings of both inputs.

    The circuit has at most `qubits` bits, and shows that no common substring is longer than
    `optimum`. The result has its qubits, depth, Toffolis and gates, loading included, and it is
    tuned anew for each of the four. Return None if no such circuit fits. Without `combining`, the
    host may not draw a conclusion from two answers together, so all words are in one bucket.
    """
    length = min(optimum + 1, *shape.sizes)
    most = min(length, _MOST_SKIPPED)
    steps = ((a, b) for a in range(1, most + 1) for b in range(1, min(a, most // a) + 1))
    firsts = (Sampling(shape, length, pair, 0) for pair in steps)
    return least(cost for first in firsts for cost in _sorts(first, qubits, combining))


def _sorts(first: Sampling, qubits: float, combining: bool) -> Iterator[Figures]:
    """Yield the cost of sorting the substrings that `first` samples, for each way to group them.

    A group is all substrings with the same prefix. Each useful length of that prefix is tried, or
    only 0 without `combining`. As far as `qubits` bits allow, the circuit has room either for a
    whole group, or for twice as many substrings as the group has from x. With less room, x is also
    tried in parts.
    """
    if _full_test(first)[0] > qubits:
        return
    for prefix in range(first.word if combining else 1):
        plan = first._replace(prefix=prefix)
        of_x, of_y = plan.in_bucket
        if plan.buckets > plan.words[0]:  # most would be empty
            return
        fitting = 2 * int(qubits // ordering(*plan.slot)[0])
        for slots in {min(fitting, each) for each in (2 * of_x, of_x + of_y)}:
            if slots > of_x:
                yield from _costs(plan, slots, qubits)
        # Many parts cost more than a longer prefix, if the host may use one.
        if 0 < fitting < 2 * of_x and (of_x < _MOST_PARTS * fitting or not combining):
            yield from _in_parts(plan, fitting, qubits)


def _in_parts(plan: Sampling, slots: int, qubits: float) -> Iterator[Figures]:
    """Yield the cost of sorting one part of x after another with all of y, in `slots` slots.

    The parts are so short that their words fill half of the slots, or three quarters.
    """
    (x, y), of_x = plan.shape.sizes, plan.in_bucket[0]
    for parts in {math.ceil(of_x / slots / share) for share in (0.5, 0.75)} - {1}:
        # Neighbouring parts overlap, so that each match lies within one.
        part = plan._replace(shape=replace(plan.shape, sizes=(-(-x // parts) + plan.length - 1, y)))
        if slots > part.in_bucket[0]:
            yield from (cost * (1, parts, parts, parts) for cost in _costs(part, slots, qubits))


def _costs(plan: Sampling, slots: int, qubits: float) -> Iterator[Figures]:
    """Yield the qubits, depth, Toffolis and gates of sorting the substrings that `plan` samples.

    The circuit holds `slots` substrings at a time, and may use `qubits` bits in all. There is
    one cost for each way to select substrings and to test the pairs that agree by chance, or none
    if the circuit needs more bits.
    """
    (of_x, of_y), (compared, carried) = plan.in_bucket, plan.slot
    sorts = plan.buckets * -(-of_y // (slots - of_x))
    work = qubits - slots * (compared + carried)
    # Each layer of comparators is followed by one that clears its work bits. Two more layers
    # compare neighbours, and the slots are cleared and loaded.
    layers, comparators = merge_exchange_size(slots)
    _, depth, toffolis, gates = ordering(compared, carried)
    sorting = sorts * np.array(
        [
            0,
            (layers + 2) * (depth + 1) + 2,
            (comparators + slots) * toffolis,
            (comparators + slots) * (gates + compared + 1) + 1.5 * slots * (compared + carried),
        ]
    )
    # A pair that agrees by chance is tested on the work bits, which must hold at least one test.
    full, pairs = _full_test(plan), plan.chance_pairs
    width = slots * (compared + carried) + max(full[0], slots // 2 * (compared + 1))
    if width > qubits:
        return
    # Going on in each direction, symbol by symbol, ends at the first difference. Tests that run at
    # once wait for the slowest, which may take the whole length.
    steps = 2 * symbols_until_different(plan.shape.alphabet, plan.length)
    in_steps = comparing_in_steps(plan.symbol_bits, plan.length, steps)
    following = [
        test * (0, pairs / max(1, work // test[0]) + min(pairs, sorts), pairs, pairs)
        for test in (full, in_steps)
    ]
    for selecting, testing in product(_selections(plan, slots, sorts, work), following):
        total = sorting + selecting + testing
        total[0] = width
        yield total


def _selections(plan: Sampling, slots: int, sorts: float, work: float) -> Iterator[Figures]:
    """Yield the cost of finding which sampled substrings have each prefix, for each way to do so.

    This selecting may use `work` bits. It pauses `sorts` times, while `slots` substrings are
    sorted.
    """
    # A word's prefix is tested symbol by symbol, until one differs. The words that are tested at
    # once wait for the slowest, and are tested again if a sort needs their work bits.
    alphabet, bits, words = plan.shape.alphabet, plan.symbol_bits, sum(plan.words)
    each = symbols_until_different(alphabet, plan.prefix)
    at_once = min(words, work // comparing(1, 1, bits, 1)[0])
    rounds = (plan.buckets * -(-words // at_once) + sorts) * plan.prefix
    yield comparing_in_steps(
        bits, rounds, each * (plan.buckets * words + sorts * min(at_once, slots))
    )
    # If every position of an input starts a word, one test after another can skip many of them.
    if plan.prefix > 1 and 1 in plan.steps:
        skipping = comparisons_with_skipping(alphabet, plan.prefix)
        sides = zip(plan.words, plan.steps, strict=True)
        tests = plan.buckets * sum(own * (each if step > 1 else skipping) for own, step in sides)
        yield comparing_in_steps(bits, tests, tests)


def _full_test(plan: Sampling) -> Figures:
    """Return the cost of testing whether two equal short substrings extend to a whole match."""
    symbols, bits = 2 * plan.length - plan.word, plan.symbol_bits
    return comparing(1, symbols, bits, plan.length)
