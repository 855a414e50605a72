"""The result that `lcs` and `lps` return."""

from dataclasses import dataclass
from typing import ClassVar

from qsubstr.core.resources import CIRCUIT_FIGURES, Resources
from qsubstr.core.sequences import Text
from qsubstr.core.traced import Traced
from qsubstr.core.wording import visible
from qsubstr.outputs.notebook import html_table
from qsubstr.outputs.trace import Step


@dataclass(frozen=True)
class Result(Traced):
    """A match that was checked against the inputs, with the solver that found it."""

    length: int
    substring: Text
    positions: tuple[int, ...]
    solver: str
    quantum: Resources | None
    strand: str = "forward"
    records: tuple[str | None, ...] | None = None  # the names of those that `positions` count in
    trace: ClassVar[tuple[Step, ...]]

    def _repr_html_(self) -> str:
        """For Jupyter."""
        text = (
            self.substring.decode("latin-1")
            if isinstance(self.substring, bytes)
            else self.substring
        )
        cells: dict[str, object] = {
            "solver": self.solver,
            "length": self.length,
            "substring": visible(text, 60),
            "positions": ", ".join(map(str, self.positions)),
        }
        cells |= {"records": ", ".join(map(str, self.records))} if self.records else {}
        cells |= {"strand": self.strand} if self.strand != "forward" else {}
        if used := self.quantum:
            said = "" if self.trace or not used.gates else ", claimed"
            for name, figure in CIRCUIT_FIGURES.items():
                if (value := getattr(used, name)) is not None:
                    cells[figure.label + said] = value
        return html_table(list(cells), [list(cells.values())])
