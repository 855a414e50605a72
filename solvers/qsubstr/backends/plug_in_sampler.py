"""Running circuits on a simulator that another package has registered."""

from collections.abc import Callable
from typing import Any, TypeVar

from qsubstr.core.dependencies import load_failure
from qsubstr.core.errors import Error
from qsubstr.core.external_simulator import ExternalSimulator
from qsubstr.core.plugins import described
from qsubstr.sdk.detection import sampler_sdk

Value = TypeVar("Value")


def on_plug_in(simulator: ExternalSimulator, seed: int, run: Callable[[Any], Value]) -> Value:
    """Call `run` with a new sampler of the simulator, and turn its faults into an `Error`."""
    try:
        sampler = simulator.sampler(seed)
        if sampler_sdk(sampler) != simulator.sdk:
            kind = type(sampler).__name__
            raise Error(
                f"the simulator {simulator.name} made a {kind}, not a sampler of {simulator.sdk}."
            )
        return run(sampler)
    except (Error, MemoryError):
        raise
    except Exception as fault:
        failed = Error(f"the simulator {simulator.name} failed with {described(fault)}")
        raise load_failure(fault) or failed from fault
