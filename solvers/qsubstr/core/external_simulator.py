"""The simulators that the setting `simulator` can name: the SDKs' own, qsim, and plug-ins."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from qsubstr.core.errors import Error, choose, whole
from qsubstr.core.plugins import named, registered


@dataclass(frozen=True)
class ExternalSimulator:
    """A simulator from another package, which runs the circuits of the solver `qiskit` or `cirq`.

    Register one under the entry-point group `qsubstr.simulators`, and `simulator=` takes its name.

    Attributes:
        name: One word that names it in the setting, in tables and in records.
        sdk: "qiskit" or "cirq": the SDK whose circuits it runs, and so the solver it goes with.
        sampler: A function that takes a seed below 2³¹, and returns a `BaseSamplerV2` or a
            `cirq.Sampler` with the simulator's best settings. It should do the slow imports.
        amplitude_bytes: For a state vector, the bytes that it needs for each amplitude, with its
            buffers. A circuit that would not fit in memory is then refused, and is not tried.
        truncates: If it drops a part of the state, a few words on what it drops. Records and
            reports repeat them, and the classical computer tests each match that it claims.

    Raises:
        Error: The name is no single word, `sdk` is unknown, or `sampler` is no function.

    Examples:
        >>> import qsubstr
        >>> def sampler(seed):
        ...     from qiskit.primitives import StatevectorSampler
        ...     return StatevectorSampler(seed=seed)
        >>> qsubstr.ExternalSimulator("reference", "qiskit", sampler, amplitude_bytes=48).sdk
        'qiskit'
    """

    name: str
    sdk: str
    sampler: Callable[[int], Any]
    amplitude_bytes: int | None = None
    truncates: str | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not re.fullmatch(r"[\w.-]+", self.name):
            raise Error(f"a simulator's name must be one word, not {self.name!r}.")
        choose("SDK", self.sdk, ("qiskit", "cirq"))
        if not callable(self.sampler):
            raise Error("sampler must be a function that takes a seed, and returns a sampler.")
        if self.amplitude_bytes is not None:
            whole("amplitude_bytes", self.amplitude_bytes, 1)
        if not isinstance(self.truncates, str | None):
            raise Error('truncates must say in words what is dropped, as in "bonds beyond 64".')


@dataclass(frozen=True)
class BuiltInSimulator:
    """A simulator that qsubstr supports without a plug-in, such as Aer's state vector or qsim.

    qsubstr calls it directly and not through a sampler, and so can add noise and count its threads.
    `sdk` is "qiskit" or "cirq". `amplitude_bytes` is a state vector's memory for each amplitude,
    `truncates` says what part of the state it drops, if any, and `package` is an optional package
    that it needs.
    """

    name: str
    sdk: str
    amplitude_bytes: int | None = None
    truncates: str | None = None
    package: str | None = None


SIMULATORS = {
    each.name: each
    for each in (
        BuiltInSimulator("aer-statevector", "qiskit", 8),
        BuiltInSimulator("aer-mps", "qiskit", truncates="Schmidt weights that sum to below 1e-16"),
        BuiltInSimulator("cirq", "cirq", 32),
        BuiltInSimulator("qsim", "cirq", 8, package="qsimcirq"),
    )
}


def simulator_named(name: object) -> BuiltInSimulator | ExternalSimulator:
    """Return the simulator of that name, or raise an `Error` that lists the known ones."""
    if isinstance(name, str) and name in SIMULATORS:
        return SIMULATORS[name]
    return plug_in_simulators()[choose("simulator", name, [*SIMULATORS, *plug_in_simulators()])]


def plugged_in(name: str | None) -> ExternalSimulator | None:
    """Return the plug-in's simulator of that name, or None if no plug-in registers that name."""
    return None if name is None or name in SIMULATORS else plug_in_simulators().get(name)


@cache
def plug_in_simulators() -> dict[str, ExternalSimulator]:
    """Return the simulators that installed packages register, by name."""
    return registered("simulator", named(ExternalSimulator, "ExternalSimulator"), SIMULATORS)
