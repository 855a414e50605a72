"""The cost of a circuit on a chip, and its chance of success there."""

from dataclasses import dataclass, field
from typing import Literal

_CLEAR = 0.1  # the share of the ideal's lead over a guess that must be left, to beat the guess


@dataclass(frozen=True)
class DeviceCost:
    """A compiled circuit's size. The SDKs' one-qubit gates differ, so compare two-qubit figures."""

    qubits: int  # the chip's
    depth: int
    gates: int
    two_qubit_gates: int
    two_qubit_depth: int
    seconds: float = field(compare=False)  # measured, for compiling alone
    checked: bool  # it was simulated, and gave the right distribution


@dataclass(frozen=True)
class ChipSuccess:
    """The chance that one shot of a search gives a marked index."""

    marked: float  # on the chip
    ideal: float  # without noise
    guess: float  # with no circuit at all
    interval: tuple[float, float] | None  # Wilson's at 95% for a sample; None for an estimate
    kind: Literal["exact", "sampled", "estimated"]
    shots: int | None = None

    @property
    def beats_guess(self) -> bool:
        """Whether a tenth of the ideal's lead over a guess is surely left, so not by estimate."""
        lead = self.ideal - self.guess
        return lead > 1e-9 and bool(self.interval and self.interval[0] > self.guess + _CLEAR * lead)

    def __str__(self) -> str:
        how: str = self.kind
        if self.shots and self.interval:
            how += f", {self.shots:,} shots, {self.interval[0]:.3f} to {self.interval[1]:.3f}"
        return f"{self.marked:.3f} ({how})"
