"""The `shallow` construction: the oracles of least depth, O(log N) for padded length N.

It builds the oracles of `logarithmic.py` from `rot.py`, `sfc.py`, `fpm.py` and `inverse_match.py`
in `operators/`. It makes both choices that are left for depth, and so takes Θ(N log N) qubits. The
copies of all the rotation's controls are held at once (`controlled_swaps.at_once`), and runs of
matching symbols are found by doubling (`windows.by_doubling`).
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
