"""The `lookup` construction: oracles that look up one block of the text, on about √n qubits.

The other constructions hold a whole input of n symbols in qubits. Here it is written into the
circuit as a table of CX gates (`operators/look_up.py`). An index names one *block* of neighbouring
positions for LPS, and a pair of blocks for LCS. The oracle fetches those blocks, and compares
symbols within them. That takes far fewer qubits and Toffolis, and far more depth.

`block_pairs.py` has the oracle for LCS, and `block_palindromes.py` that for LPS. There is no
verification oracle, since checks of ever smaller blocks find where a match starts.
"""

from qsubstr.circuits.blueprint import Blueprint, Fold, Limits, Wiring
from qsubstr.circuits.builder import Builder, Register
from qsubstr.circuits.constructions.lookup.block_pairs import pairs
from qsubstr.circuits.constructions.lookup.block_palindromes import palindromes
from qsubstr.circuits.questions import Pairs, Palindromes, Question, Shape

_FEWEST_BLOCKS = 16  # of a palindrome's input, so that a short text still gets a real search


def build(
    builder: Builder, index: Register, shape: Shape, question: Question, fold: Fold
) -> Wiring:
    """Add the gates that compute whether an oracle marks `index`, with the text in a table.

    `question` says which oracle it is. The caller adds the gates that uncompute.
    """
    if isinstance(question, Pairs):
        return pairs(builder, index, shape, question)
    assert isinstance(question, Palindromes)
    return palindromes(builder, index, shape, question)


def block(shape: Shape) -> int:
    """Choose how many neighbouring positions one oracle call tests, from the inputs' lengths."""
    # A larger block means fewer oracle calls, so less depth and fewer CX gates. It also makes each
    # call compare more. These sizes let comparing take one to three times the Toffolis of looking
    # up, which is close to the fewest Toffolis in all.
    bits = shape.index_bits
    if shape.paired:
        shortest = 1 << min(shape.sizes).bit_length()
        return max(1, min(1 << _pair_bits(bits), shortest // 4))
    size = (1 << (bits + 1) // 2 + 2) // bits
    return max(1, min(max(8, 1 << size.bit_length() - 1), shape.size // _FEWEST_BLOCKS))


def _pair_bits(bits: int) -> int:
    """Return log2 of how many positions of each input one LCS oracle call tests.

    The inputs are padded to 2^`bits` symbols.
    """
    # Up to 2^10 blocks in each input, the simulator holds all pairs with ease.
    return max(bits // 4, min(5, bits - 10))


CONSTRUCTION = Blueprint(
    name="lookup",
    build=build,
    supports=("lcs", "lps", "centres", "strands", "complement", "gaps", "batch"),
    limits=Limits(
        bitslice=1 << 23,
        noisy_bitslice=1 << 10,
        sdk_object=1 << 10,
        aer=8,
        aer_lps=128,
        oracle_gates=250_000_000,
    ),
    direct_checks=True,
    block=block,
)
