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
    """The answer of `lcs` or `lps`: a match that was checked against the inputs.

    Jupyter shows it as a table. Making one raises no errors of its own.

    Attributes:
        length: The number of symbols in the match, or 0 if none was found.
        substring: The match as it stands in x, as a str or as bytes like the input.
        positions: Where it starts in each input, counted from 0. In an input of records, the
            position counts from the start of the record that `records` names.
        solver: The name of the solver that found it.
        quantum: The `Resources` of the circuits that ran, or the queries of an emulated solver.
            Otherwise it is None.
        strand: "forward", or "reverse" if y has the reverse complement of `substring`.
        records: For each input, the name of the record that holds the match, or None for plain
            text. It is None itself if no input had records.
        trace: One `Step` for each shot of the run, or none if no circuit of qsubstr's ran. It is no
            field, so `==`, `asdict` and `replace` leave it out.

    Examples:
        >>> import qsubstr
        >>> result = qsubstr.lcs("banana", "ananas", solver="bitslice", seed=1)
        >>> result.length, result.substring, result.positions, result.solver
        (5, 'anana', (1, 0), 'bitslice')
        >>> sum(step.depth for step in result.trace) == result.quantum.depth
        True
    """

    length: int
    substring: Text
    positions: tuple[int, ...]
    solver: str
    quantum: Resources | None
    strand: str = "forward"
    records: tuple[str | None, ...] | None = None
    trace: ClassVar[tuple[Step, ...]]

    def _repr_html_(self) -> str:
        """Return the result as an HTML table of one row, which Jupyter shows."""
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
        if (used := self.quantum) and used.queries is not None and not used.qubits:
            cells["queries, emulated"] = used.queries
        elif used:
            said = "" if self.trace or not used.gates else ", claimed"
            for name, figure in CIRCUIT_FIGURES.items():
                if (value := getattr(used, name)) is not None:
                    cells[figure.label + said] = value
        return html_table(list(cells), [list(cells.values())])
