"""The `lean` circuits: `shallow` on O(N) qubits, for about a quarter more depth.

Each rotation control is copied just in time, and long windows are found by halving.
"""

from qsubstr.circuits import control, windows
from qsubstr.circuits.construction import Construction, Limits
from qsubstr.circuits.logarithmic import Style

CONSTRUCTION = Construction(
    name="lean",
    build=Style(control.staggered, windows.by_halving).build,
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
