"""How the solver `network` finds the longest match, by choosing which classical circuits to run.

A *site* is a place where a match may lie. For LCS it is an amount by which one string is shifted
against the other, and for LPS it is a palindrome's centre. There are three kinds of circuit.

A `Survey` runs first. It finds the longest match up to a small cap on the length, which settles
nearly all random inputs.

If the match reaches the cap, a `Probe` compares hashes of substrings to find a site with a longer
match than the best so far. That is repeated until there is no such site.

A `Streak` compares the symbols themselves at a site that a `Survey` or a `Probe` has reported, and
gives the match's exact length. So a hash collision only costs time, and the answer is always a
longest match.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from qsubstr.circuits.network.assembly import Answer
from qsubstr.circuits.network.network_questions import (
    NetworkQuestion,
    Streak,
    facing,
    probe,
    survey,
)
from qsubstr.circuits.questions import Shape
from qsubstr.core.errors import Error

_MOST_COLLISIONS = 24  # in a row. Sound circuits get that far with a chance below 10^-100.

Ask = Callable[[NetworkQuestion], Answer]


class Longest(NamedTuple):
    """A match that the solver `network` has found: its length, and its start in each input."""

    length: int
    positions: tuple[int, ...]


Test = Callable[[int], Longest | None]  # a match of so many symbols or more, if there is one


def longest_by_network(shape: Shape, ask: Ask, random: "np.random.Generator") -> Longest:
    """Find the longest match by running a series of classical circuits.

    `ask` runs one circuit and returns its answer. `random` seeds the hashes of substrings.
    """
    # Only the circuits' answers are used, never the input itself.
    best, most = Longest(0, (0,) * len(shape.sizes)), min(shape.sizes)
    if most == 0:
        return best
    first = survey(shape)
    length, site = ask(first)
    if length == 0:
        return best
    if (length if shape.paired else (length + 1) // 2) < first.steps:
        most = length
    if shape.paired:
        best = _climb(partial(_on_site, shape, ask, site), best, most, first=length)
    elif length == most:
        return Longest(length, ((site + 1 - length) // 2,))
    else:
        best = _on_site(shape, ask, site, length) or best
    return _climb(partial(_anywhere, shape, ask, random, most), best, most)


def _climb(test: Test, best: Longest, most: int, first: int | None = None) -> Longest:
    """Find the longest match by calling `test` with one length after another.

    `test(length)` returns a match at least that long, or None. The search starts from the known
    match `best`, and tries no length above `most`.
    """
    # The length `first`, if given, is tested first. Then it asks for one symbol more than the best,
    # since what is found is often far longer. It turns to bisecting after log `most` such tests, or
    # sooner if they find no more than they ask for, as in repeats. So no input takes more than 2
    # log `most` tests.
    patience = most.bit_length()
    while best.length < most:
        length = first or (best.length + 1 if patience > 0 else (best.length + most + 1) // 2)
        if found := test(length):
            best = found
        else:
            most = length - 1
        first, patience = None, patience // 3 if best.length == length else patience - 1
    return best


def _anywhere(
    shape: Shape, ask: Ask, random: "np.random.Generator", most: int, length: int
) -> Longest | None:
    """Find a match of `length` symbols or more anywhere in the input, by comparing hashes.

    Return None if there is no such match.
    """
    # The hashes name a shift or centre, and the longest match there, of up to `most` symbols, is
    # returned. If they have collided, it tries again, and raises an error if that keeps happening.
    for collisions in range(_MOST_COLLISIONS):
        found, site = ask(probe(shape, length, collisions, int(random.integers(1 << 62))))
        if not found:
            return None
        test = partial(_on_site, shape, ask, site)
        if match := test(length):
            return _climb(test, match, most) if shape.paired else match
    raise Error(
        "the network's circuits keep naming matches that are not there.\n"
        "It corrects no errors, so it needs a sampler without noise."
    )


def _on_site(shape: Shape, ask: Ask, site: int, length: int) -> Longest | None:
    """Return the first match of `length` symbols or more at one place, or None if there is none.

    The place is given by `site`: a shift of one string against the other for LCS, or twice the
    centre of a palindrome for LPS. `ask` runs the classical circuit that compares the symbols
    there.
    """
    ones, others = facing(shape, site)
    odd = 1 - site % 2
    steps = length if shape.paired else (length + odd + 1) // 2
    if steps > len(ones):
        return None
    found, start = ask(Streak(steps, site))
    if found < steps or start + found > len(ones):
        return None
    if shape.paired:
        return Longest(found, (ones[start], others[start]))
    return None if start else Longest(2 * found - odd, (others[found - 1],))
