"""The `lean` construction: oracles of depth O(log N) on O(N) qubits, for padded length N.

It builds the oracles of `logarithmic.py` from `rot.py`, `sfc.py`, `fpm.py` and `inverse_match.py`
in `operators/`, as `shallow` does. Two choices save qubits, for about a quarter more depth. Each
control of the rotation is copied just before it is needed (`controlled_swaps.staggered`), and long
runs of matching symbols are found by halving (`windows.by_halving`).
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
