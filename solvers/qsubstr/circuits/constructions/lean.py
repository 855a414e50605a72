"""The `lean` construction: a way to build the oracles in depth O(log N) on O(N) qubits.

N is the power of two that the inputs are padded to. Like the construction `shallow`, it uses the
oracles of `logarithmic.py`, which are made from `rot.py`, `sfc.py`, `fpm.py` and `inverse_match.py`
in `operators/`. It differs in two choices that save qubits, for about a quarter more depth. Each
qubit that controls the rotation of a string is copied only just before it is needed
(`controlled_swaps.staggered`). Long runs of matching symbols are found by joining neighbours in
pairs, which halves the problem at each step (`windows.by_halving`).
"""

from qsubstr.circuits.blueprint import Blueprint, Limits
from qsubstr.circuits.constructions.logarithmic import Style
from qsubstr.circuits.operators import controlled_swaps, windows

CONSTRUCTION = Blueprint(
    name="lean",
    build=Style(controlled_swaps.staggered, windows.by_halving).build,
    supports=("lcs", "lps", "centres", "strands", "complement", "gaps", "batch"),
    limits=Limits(
        bitslice=1 << 18,
        noisy_bitslice=1 << 14,
        sdk_object=1 << 12,
        aer=16,
        oracle_gates=250_000_000,
    ),
    direct_checks=True,
)
