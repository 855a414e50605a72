"""Finding a short string in a text with fewer comparisons than the text has symbols.

The sampled sort (`sampled_sort.py`) must find each position at which a given prefix starts. It may
only ask a circuit whether two symbols are equal. One answer says something about every start whose
prefix would cover that symbol, so many starts need no comparison of their own. As in the search of
Boyer and Moore, the prefix is compared from its end, where an answer rules out the most.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

_PREFIXES, _POSITIONS = 48, 400  # a sample of this size gives the mean to within a few percent


def find_by_skipping(prefix: Sequence[int], text: Sequence[int]) -> tuple[list[int], int]:
    """Return the positions at which `prefix` starts in `text`, and how many symbols were compared.

    Between two comparisons it remembers only its position and two bits for each symbol of `prefix`.
    """
    # In each mask, bit j is about the position j places after the present start. `ruled_out` has
    # the positions that are no start, and `agreed` those whose symbol is known. `alike[k]` has the
    # starts that would put a symbol equal to prefix[k] where the present start puts that symbol.
    ends = range(len(prefix) - 1, -1, -1)
    alike = {k: sum((prefix[k - j] == prefix[k]) << j for j in range(k + 1)) for k in ends}
    starts, comparisons, ruled_out, agreed = [], 0, 0, 0
    for start in range(len(text) - len(prefix) + 1):
        for k in ends:
            if ruled_out & 1:
                break
            if not agreed >> k & 1:
                comparisons += 1
                equal = text[start + k] == prefix[k]
                agreed |= equal << k
                ruled_out |= alike[k] ^ (2 << k) - 1 if equal else alike[k]
        if not ruled_out & 1:
            starts.append(start)
        ruled_out, agreed = ruled_out >> 1, agreed >> 1
    return starts, comparisons


@cache
def comparisons_with_skipping(alphabet: int, symbols: int) -> float:
    """Return how many comparisons `find_by_skipping` makes for each position of a random text.

    The prefix has `symbols` random symbols. The result is the mean of a seeded sample.
    """
    rows = np.random.default_rng(0).integers(
        alphabet, size=(_PREFIXES, 2 * symbols + _POSITIONS - 1)
    )
    made = sum(find_by_skipping(row[:symbols], row[symbols:])[1] for row in rows.tolist())
    return made / (_PREFIXES * _POSITIONS)
