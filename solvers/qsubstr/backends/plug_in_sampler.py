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
    """Make a sampler of a plug-in's simulator with that `seed`, and return `run(sampler)`.

    An exception from the plug-in, other than `MemoryError`, becomes an `Error`, as does a sampler
    of the wrong SDK.
    """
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
