"""The chance that a search measures a marked index on a user's sampler."""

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
    """One job on a sampler of that SDK, compiled and checked for its chip if it has one."""
    goal, jobs = Goal(circuit), _jobs(sampler, sdk)
    if jobs.chip:
        program = compile_for(circuit, jobs.chip, compiler, toffolis).program
    else:
        program = jobs.fitted(circuit, 0)
    return goal.sampled(jobs.shots([(circuit, program)], shots or SAMPLER_SHOTS)[0])


def _jobs(sampler: object, sdk: str) -> Any:
    backend: Any = FOR_SAMPLERS[sdk].start(Settings(sampler=sampler), np.random.default_rng(0))
    return backend.jobs
