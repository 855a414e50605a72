"""Estimating a run's physical qubits and time under error correction, with Microsoft's `qdk.qre`.

That estimator charges only for Toffolis, and runs them one after another. It would therefore take
a table of billions of CX gates for free. So `cycles` adds time for the other gates and for the
depth, and the estimator is given that time as steps in which all qubits must stay correct.

The estimator also has two limits, which this file works around. A test checks that the results stay
within 0.1% of a direct estimate.

First, its 64-bit counters overflow on large runs. So a run is cut into equal slices, which share
the allowed chance of failure, and one slice is estimated.

Second, it lists qubits one by one, which is slow. So it is given at most 1,000, each with its error
rate raised to stand for its share of all the qubits.
"""

import math
import os
import warnings
from dataclasses import dataclass, field
from typing import Any

from qsubstr.core.dependencies import explaining_imports, import_extra
from qsubstr.core.errors import Error, TooLarge
from qsubstr.costs.logical import Estimate
from qsubstr.costs.pieces import Cost

# Times are in nanoseconds. The first kind of hardware gives `Physical` its own figures.
HARDWARE: dict[str, dict[str, float]] = {
    "superconducting": {"gate_time": 50, "measurement_time": 100, "error_rate": 1e-4},
    "trapped-ion": {"gate_time": 100_000, "measurement_time": 100_000, "error_rate": 1e-3},
}
ERROR_BUDGET = 0.01
ASSUMPTIONS = (
    f"Physical figures: surface code, and {ERROR_BUDGET:.0%} failure for the whole run.",
    "Superconducting: 50 ns gates, 100 ns measurements, error rate 1e-4. Trapped ions: 100 µs for "
    "both, error rate 1e-3.",
    "Time, in cycles of the code: 3 for each Toffoli, one after another; 2 for each other gate, of "
    "which √qubits run at once; and 2 for each layer of depth.",
)
_TOFFOLI_CYCLES, _CX_CYCLES = 3, 2  # the first is the estimator's own figure
_SLICE = 100_000  # Toffolis; on whole runs the estimator's 64-bit counters would wrap around
_SAMPLE = 1000  # logical qubits; it lists them one by one, and takes a minute for a million
_DISTANCES = list(range(3, 100, 2))
_FACTORY_DISTANCES = [3, 5, 7, 9, 13, 17, 21, 27, 35, 45, 55, 69]
_SLOWDOWNS = [1.0, 2.0, 4.0, 8.0]  # a slower run needs fewer factories of T states


@dataclass(frozen=True)
class Machine:
    """The size and speed of one error-corrected quantum computer that could do a whole run.

    Attributes:
        qubits: Its physical qubits.
        seconds: The time that the run takes on it.
        code_distance: The distance of its surface code.
    """

    qubits: int
    seconds: float
    code_distance: int


@dataclass(frozen=True)
class Physical(Machine):
    """The error-corrected machines that could do a whole run, as `estimate_physical` returns them.

    Attributes:
        qubits: The physical qubits of the fastest superconducting machine.
        seconds: The time that the run takes on that machine.
        code_distance: The distance of that machine's surface code.
        frontiers: The machines worth choosing, for "superconducting" and for "trapped-ion"
            hardware. They go from the fastest to the smallest, and none beats another in both time
            and size. Each has the three fields above.
    """

    frontiers: dict[str, tuple[Machine, ...]] = field(hash=False)


@explaining_imports
def estimate_physical(estimate: Estimate) -> Physical:
    """Estimate the physical qubits and the time of a whole run on a surface code.

    The run may fail with a probability of 1%. The figures come from Microsoft's resource estimator,
    which the extra `physical` installs. Its telemetry is switched off through environment
    variables. The time counts the Toffolis, the other gates and the depth, as docs/costs.md
    explains.

    Args:
        estimate: The logical resources, as the function `estimate` returns them.

    Returns:
        A `Physical` with the `qubits`, `seconds` and `code_distance` of the fastest superconducting
        machine. Its `frontiers` have slower and smaller ones too, and those of trapped ions.

    Raises:
        Error: The package qdk is not installed, or the estimate is of an emulated solver.
        TooLarge: The estimator finds no code that is good enough for the run.

    Examples:
        >>> import qsubstr
        >>> logical = qsubstr.estimate("lps", 15)
        >>> physical = qsubstr.estimate_physical(logical)
        >>> physical.qubits > logical.run.qubits
        True
        >>> sorted(physical.frontiers)
        ['superconducting', 'trapped-ion']
    """
    if estimate.prices:
        raise Error("an emulated solver has no gates to correct.\nEstimate one that has circuits.")
    for switch in ("QDK_PYTHON_TELEMETRY", "QSHARP_PYTHON_TELEMETRY"):
        os.environ[switch] = "none"
    qre = import_extra("qdk.qre", "physical", "a physical estimate")
    frontiers = {name: _frontier(qre, estimate, name) for name in HARDWARE}
    return Physical(**vars(frontiers["superconducting"][0]), frontiers=frontiers)


def cycles(run: Cost) -> float:
    """Return how many cycles of a surface code a run takes, where a cycle is one logical step.

    Toffolis run one after another. Every other gate counts as a CX by lattice surgery, which needs
    a free path across a square chip, so that about √qubits of them run at once. Each layer of depth
    adds one more CX, since a layer's last gates leave paths unused.
    """
    others = (run.gates - run.toffolis) / math.sqrt(run.qubits)
    return _TOFFOLI_CYCLES * run.toffolis + _CX_CYCLES * (others + run.depth)


def _frontier(qre: Any, estimate: Estimate, hardware: str) -> tuple[Machine, ...]:
    """Return the error-corrected machines for a run that best trade time against physical qubits.

    They use the qubit technology `hardware`, and go from the fastest to the smallest. `qre` is
    Microsoft's resource estimator.
    """
    # A long run is estimated as equal slices, each with its share of the error budget. A wide run
    # is estimated on a sample of its qubits, each of which fails as often as all those that it
    # stands for. The other qubits' patches of surface code are added afterwards.
    from qdk.qre.instruction_ids import CCX, LATTICE_SURGERY, MEAS_Z
    from qdk.qre.models import GateBased, RoundBasedFactory, SurfaceCode

    run = estimate.run
    sample = max(3, min(run.qubits, _SAMPLE))
    patches, sampled = _patches(max(3, run.qubits)), _patches(sample)
    toffolis = min(run.toffolis, _SLICE)
    slices = max(1.0, run.toffolis / _SLICE)
    waiting = round(cycles(run) / slices) - _TOFFOLI_CYCLES * toffolis

    class Slice(qre.Application):
        """A stand-in program of Toffolis, which is given to the resource estimator.

        It represents one of several equal parts of the run, since a whole run can overflow the
        estimator's counters.
        """

        def get_trace(self, parameters: None = None) -> Any:
            trace = qre.Trace(sample)
            trace.add_block(repetitions=max(1, toffolis)).add_operation(CCX, [0, 1, 2])
            # A measurement takes the estimator one cycle, and so stands for the other gates' time.
            trace.add_block(repetitions=max(1, waiting)).add_operation(MEAS_Z, [0])
            return trace

    prefactor = SurfaceCode().crossing_prefactor * patches / sampled
    factories = RoundBasedFactory.q(
        code_query=SurfaceCode.q(distance=_FACTORY_DISTANCES), use_cache=False
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # that there is no result, which the error below says
        table = qre.estimate(
            Slice(),
            GateBased(**HARDWARE[hardware]),
            SurfaceCode.q(distance=_DISTANCES, crossing_prefactor=prefactor) * factories,
            qre.PSSPC.q(num_ts_per_rotation=[20])
            * qre.LatticeSurgery.q(slow_down_factor=_SLOWDOWNS),
            max_error=ERROR_BUDGET / slices,
        )
    if not table:
        raise TooLarge(f"the resource estimator finds no code for this run on {hardware} qubits.")
    machines = []
    for row in table:
        distance = row.source[LATTICE_SURGERY].transform.distance
        qubits = row.qubits + (patches - sampled) * (2 * distance**2 - 1)
        machines.append(Machine(qubits, row.runtime * 1e-9 * slices, distance))
    frontier: list[Machine] = []
    for machine in sorted(machines, key=lambda each: (each.seconds, each.qubits)):
        if not frontier or machine.qubits < frontier[-1].qubits:
            frontier.append(machine)
    return tuple(frontier)


def _patches(qubits: int) -> int:
    """Return how many patches of surface code the estimator lays out for so many logical qubits.

    For lattice surgery it puts a spare patch beside each qubit's own, and adds a border.
    """
    return 2 * qubits + math.ceil(math.sqrt(8 * qubits)) + 1
