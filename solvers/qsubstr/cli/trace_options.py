"""This module handles the options `--trace`, `--step` and `--out` of `qsubstr lcs` and `lps`.

A run's *trace* lists the circuits that it executed, and each of those is a *step*. `--trace` prints
that list, and `--step` writes one of its circuits to the file `--out`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from rich.text import Text

from qsubstr.cli.console import show, table
from qsubstr.cli.exports import WRITERS, export, implied
from qsubstr.cli.signature import Option
from qsubstr.core.errors import Error, whole
from qsubstr.core.resources import HEADLINE_FIGURES
from qsubstr.core.solver import Solver
from qsubstr.core.wording import count, plural
from qsubstr.dispatch import registry
from qsubstr.outputs.trace import Step, outcome_of, totals_of

_ENDINGS = ", ".join(ending for ending, *_ in WRITERS.values())
_ROUNDS = (
    "A search cannot know how many indices are marked, so it tries several counts of iterations, "
    "0 among them. It gives a length up only after many tries, which is what bounds its error."
)
_CENTRES = (
    "A centre is a palindrome's middle symbol, or the left of two. A guess may be past the end."
)
_SURVEY = "A survey measures several numbers at once, and shows their bits as one."

TraceFlag = Annotated[
    bool, Option("--trace", help="List what each quantum run asked and measured.")
]
StepNumber = Annotated[
    int | None, Option("--step", metavar="N", help="Write that step's circuit to --out.")
]
StepFile = Annotated[
    Path | None, Option("--out", metavar="FILE", help=f"For --step. Ends in {_ENDINGS}.")
]


@dataclass(frozen=True)
class Tracing:
    """The user's request to list a run's circuits (`--trace`), or to save one (`--step`)."""

    listed: bool  # whether --trace was given
    step: int | None  # the number, from 1, of the circuit to save
    out: Path | None  # the file to save it in

    def check(self, named: Sequence[Solver]) -> None:
        """Raise an `Error` unless `--step` and `--out` are both absent, or can be carried out.

        They save one circuit of a run to a file. That takes a valid number, a known file ending,
        and exactly one of the `named` solvers that runs circuits. The check comes before the run,
        so that no time is wasted.
        """
        if self.step is None and self.out is None:
            return
        if self.step is None or self.out is None:
            raise Error("--step and --out go together.\nGive a step's number and a file for it.")
        whole("--step", self.step, 1)
        self._format()
        if sum(bool(s.circuit) or registry.traits(s.name).counted for s in named) != 1:
            raise Error("--step is a step of one run.\nName one quantum solver, or network.")

    def write_step(self, trace: Sequence[Step]) -> None:
        """Write the run's circuit number `--step` to the file `--out`, if that was asked for."""
        if self.step is None:
            return
        if self.step > len(trace):
            raise Error(
                f"this run has {plural(len(trace), 'step')}, and so no step {self.step:,}.\n"
                "List them with --trace, and repeat the run with its --seed."
            )
        export(trace[self.step - 1].circuit(), self._format(), self.out)

    def _format(self) -> str:
        """Return the export format that the ending of the file `--out` implies."""
        return implied(self.out, f"End its name in one of: {_ENDINGS}.")


def show_trace(label: str, seed: int | None, trace: Sequence[Step]) -> None:
    """Print a table of the circuits that a run executed, with each one's outcome and cost.

    A last row gives the cost of the whole run. `label` names the solver in the title.
    """
    totals = totals_of(trace)
    rows = [
        [
            f"{number:,}",
            step.kind,
            step.question,
            f"{step.iterations:,}" if step.kind in ("search", "verification") else "",
            outcome_of(step),
            *(count(getattr(step, name) or 0) for name in totals),
        ]
        for number, step in enumerate(trace, 1)
    ]
    rows.append(["", "whole run", "", "", "", *map(count, totals.values())])
    labels = (HEADLINE_FIGURES[name].label for name in totals)
    headings = "step", "kind", "question", "iterations", "measured", *labels
    show("", Text(f"trace of {label}, seed {seed}", "bold"), table(headings, rows, left=(1, 2)))
    if any(step.kind == "search" and not step.iterations for step in trace):
        show(_ROUNDS)
    if any(step.kind == "search" and "centre" in step.question for step in trace):
        show(_CENTRES)
    if any(step.kind == "survey" for step in trace):
        show(_SURVEY)
