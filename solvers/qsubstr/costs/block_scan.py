"""The cost of the *block scan*, a classical circuit for any width, on random text.

The scan shows that no match has d symbols. It loads a block of short *words* with X gates, tests
all pairs of them at once (`circuits/network/words.py`), and goes on to the next block. For LPS, a
pair is the q symbols on each side of a centre. For LCS, it is q symbols of x and q of y, and only
every (d - q + 1)-th word of y is needed, since each match covers one of those.

Short words sometimes agree by chance. The block is then halved until the pair is found, and that
place is tested, either at the full length or one symbol at a time until two differ. That choice,
the length q and the size of a block are tuned for the figure that is asked for. Repetitive text
would have far more such hits.

For LCS, the scan can also compare whole *diagonals*, each of which is x against y at one shift. It
lays them end to end, and looks for d equal pairs in a row in one block after another. That has no
chance hits, which gives it the least depth if there are about as many bits as pairs of positions.
For LPS, it can also compare one symbol at a time with a fixed one, as `sieve.py` explains.
"""

from collections.abc import Iterator
from functools import cache

from qsubstr.circuits.questions import Shape
from qsubstr.costs.sieve import comparisons_with_sieve
from qsubstr.costs.word_costs import (
    Figures,
    comparing,
    comparing_in_steps,
    least,
    symbols_until_different,
)

_RARE_BITS = 28  # longer words are never worth their gates
_UNIQUE_BITS = 64  # such words hardly ever agree by chance, which can be worth it for the depth


def block_scan(
    shape: Shape, optimum: int, qubits: float, *, combining: bool = True
) -> dict[str, float] | None:
    """Estimate the cost of a classical circuit that compares short substrings, a batch at a time.

    The circuit has at most `qubits` bits, and shows that no match is longer than `optimum`. The
    result has its qubits, depth, Toffolis and gates, loading included, and it is tuned anew for
    each of the four. Return None if no such circuit fits. Without `combining`, the host may not
    draw a conclusion from two answers together, which the sieve needs.
    """
    length = min(optimum + 1, *shape.sizes)
    costs = [*_scans(shape, length, qubits)]
    if shape.paired:
        costs += _diagonal_scans(shape, length, qubits)
    elif combining and shape.pairs is None:  # the sieve knows nothing of complements
        steps = shape.sizes[0] * comparisons_with_sieve(shape.alphabet, length)
        costs.append(comparing_in_steps(shape.symbol_bits(marks=0), steps, steps))
    return least(cost for cost in costs if cost[0] <= qubits)


def places(shape: Shape, length: int, word: int) -> int:
    """Return how many pairs of substrings must be compared to rule out a match of `length`.

    Each substring has `word` symbols.
    """
    if not shape.paired:
        return 2 * shape.sizes[0]  # each symbol is a centre, and so is the space after it
    return (shape.sizes[0] - word + 1) * ((shape.sizes[1] - word + 1) // (length - word + 1))


def diagonal_pairs(shape: Shape, length: int) -> int:
    """Return how many pairs of symbols the diagonals have, if they are laid end to end.

    Only diagonals with room for a match of `length` count. One unequal pair parts each from the
    next.
    """
    across, down = (size - length + 1 for size in shape.sizes)
    return across * down + (across + down - 1) * length - 1


def _diagonal_scans(shape: Shape, length: int, qubits: float) -> Iterator[Figures]:
    """Yield the cost of scanning the diagonals in as few blocks as `qubits` bits allow, if any."""
    bits, starts = shape.symbol_bits(marks=0), diagonal_pairs(shape, length) - length + 1
    most = min(starts, int(qubits / bits))  # the starts in one block
    while most > 0:
        blocks = -(-starts // most)
        # Neighbouring blocks overlap, so that each match lies within one.
        block = comparing(1, -(-starts // blocks) + length - 1, bits, length)
        if block[0] <= qubits:
            yield block * (1, blocks, blocks, blocks)
            return
        most = min(most - 1, int(-(-starts // blocks) * qubits / block[0]))


def _scans(shape: Shape, length: int, qubits: float) -> Iterator[Figures]:
    """Yield the cost of a classical scan for each choice of settings that fits in `qubits` bits.

    The settings are the length of the compared substrings, how many pairs of them are compared at
    once, and how a pair that agrees is followed up.
    """
    bits = shape.symbol_bits(marks=0)
    longest = length if shape.paired else max(1, length // 2)
    # Going on in each direction ends at the first difference, which soon comes.
    steps = len(shape.sizes) * symbols_until_different(shape.alphabet, longest)
    in_steps = comparing_in_steps(bits, steps, steps)
    rare, unique = (min(longest, max(1, most // bits)) for most in (_RARE_BITS, _UNIQUE_BITS))
    for word in {*range(1, rare + 1), unique}:
        in_full = comparing(1, 2 * longest - word if shape.paired else longest, bits, longest)
        tests = max(1, places(shape, length, word))
        hits = tests * float(shape.alphabet) ** -word * (word < longest)
        # A pair of words takes 2k bits for k bits of text, with its share of the OR.
        most = min(tests, max(1, int(qubits / (2 * word * bits + 0.01))))
        for count in {most, *(1 << power for power in range(most.bit_length()))}:
            block = comparing(count, word, bits, word)
            finding = _finding((count - 1).bit_length(), word, bits)
            for exact in (in_full, in_steps):
                total = -(-tests // count) * block + hits * (finding + exact)
                total[0] = max(block[0], exact[0] * bool(hits))
                if total[0] <= qubits:
                    yield total


@cache
def _finding(halvings: int, word: int, bits: int) -> Figures | float:
    """Return the cost of finding which of 2^`halvings` pairs of substrings agrees, by halving.

    Each substring has `word` symbols of `bits` bits.
    """
    # The first half is tested, and the second too if the first has the hit.
    return sum(1.5 * comparing(1 << level, word, bits, word) for level in range(halvings))
