"""Measuring how often a Grover circuit gives a marked index on a user's sampler."""

from typing import Any

import numpy as np

from qsubstr.backends.platforms import FOR_SAMPLERS
from qsubstr.chips.checked_compilation import compile_for
from qsubstr.chips.chip_figures import ChipSuccess
from qsubstr.chips.compilers import Compiler
from qsubstr.chips.success import Goal
from qsubstr.circuits.gates import GateCircuit
from qsubstr.core.settings import Settings

SAMPLER_SHOTS = 1000


def on_sampler(
    circuit: GateCircuit,
    sampler: object,
    sdk: str,
    compiler: Compiler,
    toffolis: str,
    shots: int | None,
) -> ChipSuccess:
    """Run a Grover circuit on a user's sampler, and return how often it gave a marked index.

    All shots go in one job, `SAMPLER_SHOTS` of them unless `shots` is given. `sdk` is the sampler's
    SDK. If the sampler has a known chip, `compiler` first compiles the circuit for it, with "exact"
    or "relative" `toffolis`, and the result is checked.
    """
    goal, jobs = Goal(circuit), _jobs(sampler, sdk)
    if jobs.chip:
        program = compile_for(circuit, jobs.chip, compiler, toffolis).program
    else:
        program = jobs.fitted(circuit, 0)
    return goal.sampled(jobs.shots([(circuit, program)], shots or SAMPLER_SHOTS)[0])


def _jobs(sampler: object, sdk: str) -> Any:
    """Return the `QiskitJobs` or `CirqJobs` that sends circuits to this sampler of that SDK."""
    backend: Any = FOR_SAMPLERS[sdk].start(Settings(sampler=sampler), np.random.default_rng(0))
    return backend.jobs
