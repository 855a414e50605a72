"""The classes that hold a circuit's cost on a chip, and its chance of success there."""

from dataclasses import dataclass, field
from typing import Literal

_CLEAR = 0.1  # the share of the ideal's lead over a guess that must be left, to beat the guess


@dataclass(frozen=True)
class DeviceCost:
    """The size of a circuit after it was compiled for a chip, as `Circuit.on_device` returns it.

    The SDKs' one-qubit gates differ, so compare compilers by the two-qubit figures.

    Attributes:
        qubits: The qubits that the chip has. The circuit may use fewer.
        depth: The compiled circuit's layers of gates.
        gates: Its gates.
        two_qubit_gates: Its gates on two qubits.
        two_qubit_depth: Its depth if only those gates count.
        seconds: The measured time of compiling alone. `==` ignores it.
        checked: True if the compiled circuit was simulated, and gave the right distribution. It is
            False if the circuit measures nothing, or is too large to simulate.
    """

    qubits: int
    depth: int
    gates: int
    two_qubit_gates: int
    two_qubit_depth: int
    seconds: float = field(compare=False)
    checked: bool


@dataclass(frozen=True)
class ChipSuccess:
    """The chance that one shot of a search measures a marked index, from `Circuit.success_on`.

    Attributes:
        marked: That chance on the chip, under its noise.
        ideal: The same chance without noise.
        guess: The chance that a random index is marked, which takes no circuit at all.
        interval: The range of `marked`: Wilson's 95% interval if it was sampled, the value twice if
            it is exact, and None if it is estimated.
        kind: How `marked` was found: "exact", "sampled", or "estimated" from the error rates.
        shots: The number of shots if it was sampled, and else None.
        beats_guess: True if the chip clearly does better than a random index.
    """

    marked: float
    ideal: float
    guess: float
    interval: tuple[float, float] | None
    kind: Literal["exact", "sampled", "estimated"]
    shots: int | None = None

    @property
    def beats_guess(self) -> bool:
        """True if the chip clearly does better than guessing an index at random.

        The whole `interval` must keep over a tenth of the noiseless circuit's lead over a guess. An
        estimate has no interval, so it never counts.
        """
        lead = self.ideal - self.guess
        return lead > 1e-9 and bool(self.interval and self.interval[0] > self.guess + _CLEAR * lead)

    def __str__(self) -> str:
        how: str = self.kind
        if self.shots and self.interval:
            how += f", {self.shots:,} shots, {self.interval[0]:.3f} to {self.interval[1]:.3f}"
        return f"{self.marked:.3f} ({how})"
