"""A whole run of Le Gall and Seddighin's algorithms: a binary search on the length of the match."""

from collections.abc import Callable

import numpy as np

from qsubstr.core import progress
from qsubstr.core.sequences import Text
from qsubstr.emulation.indexed_text import IndexedText
from qsubstr.emulation.length_tests import BlockSearch, Positions, WalkSearch, length_test


def emulate(
    inputs: tuple[Text, ...], error: float, random: np.random.Generator
) -> tuple[dict[int, Positions], int]:
    """Emulate a run on one input for LPS, or two for LCS, which fails with at most `error`.

    Return the starts of the match that it found for each length, and its queries. A match may be
    false if a routine failed. That no symbol repeats is a promise, so finding it out is free.
    """
    problem = "lcs" if inputs[1:] else "lps"
    text = IndexedText(inputs[0], inputs[1] if inputs[1:] else inputs[0][::-1])
    found: dict[int, Positions] = {}

    def passes(test: BlockSearch | WalkSearch, length: int) -> bool:
        progress.doing(f"emulating the test of length {length:,}")
        if (starts := test.run(text, random)) is not None:
            found[length] = starts
        return starts is not None

    spent = _bisect(problem, text.sizes, error, passes, distinct=text.repeats_no_symbol)
    return found, sum(spent.values())


def queries_by_length(
    problem: str, size: int, optimum: int, error: float, *, distinct: bool
) -> dict[int, int]:
    """Return the queries that a flawless run spends on each match length that it tests.

    The inputs have `size` symbols each, and a match of each length up to `optimum`. `distinct` says
    that neither input has a symbol twice.
    """
    return _bisect(problem, (size, size), error, lambda _, d: d <= optimum, distinct=distinct)


def _bisect(
    problem: str,
    sizes: tuple[int, int],
    error: float,
    passes: Callable[[BlockSearch | WalkSearch, int], bool],
    *,
    distinct: bool,
) -> dict[int, int]:
    """Find the longest match length by binary search, and return the queries spent on each length.

    `passes(test, length)` says whether the quantum test of that length finds a match.
    """
    # A palindrome contains shorter ones only of its own parity, so each parity is searched apart.
    step, limit = 2 if problem == "lps" else 1, min(sizes)
    each = error / max(1, step * (-(-limit // step)).bit_length())
    best, queries = 0, {}
    for parity in range(step):
        lengths = range(best + 1 + (best + parity) % step, limit + 1, step)
        while lengths:
            middle = len(lengths) // 2
            test = length_test(problem, sizes, lengths[middle], each, distinct=distinct)
            queries[lengths[middle]] = test.queries
            if passes(test, lengths[middle]):
                best, lengths = lengths[middle], lengths[middle + 1 :]
            else:
                lengths = lengths[:middle]
    return queries
