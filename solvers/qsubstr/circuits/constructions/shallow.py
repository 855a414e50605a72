"""The `shallow` construction: the way to build the oracles that has the least depth, O(log N).

N is the power of two that the inputs are padded to. It uses the oracles of `logarithmic.py`, which
are made from `rot.py`, `sfc.py`, `fpm.py` and `inverse_match.py` in `operators/`. Those oracles
leave two choices between depth and qubits. This file chooses less depth both times, and so takes
Θ(N log N) qubits. All qubits that control the rotation of a string are copied at once, one copy for
each swap (`controlled_swaps.at_once`). Runs of matching symbols are found by doubling their length
step by step (`windows.by_doubling`).
"""

from qsubstr.circuits.blueprint import Blueprint, Limits
from qsubstr.circuits.constructions.logarithmic import Style
from qsubstr.circuits.operators import controlled_swaps, windows

CONSTRUCTION = Blueprint(
    name="shallow",
    build=Style(controlled_swaps.at_once, windows.by_doubling).build,
    supports=("lcs", "lps", "centres", "strands", "complement", "gaps", "batch"),
    limits=Limits(
        bitslice=1 << 21,
        noisy_bitslice=1 << 14,
        sdk_object=1 << 12,
        aer=16,
        oracle_gates=250_000_000,
    ),
    direct_checks=True,
)
