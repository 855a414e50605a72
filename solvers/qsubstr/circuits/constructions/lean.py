"""The `lean` circuits: `shallow` on O(N) qubits, for about a quarter more depth.

Each rotation control is copied just in time, and long windows are found by halving.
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
