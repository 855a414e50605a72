"""A run's trace: one step for each shot that it used."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, Self

from qsubstr.circuits.gates import GateCircuit
from qsubstr.circuits.grover.factory import CircuitFactory, CircuitKey
from qsubstr.circuits.questions import Palindromes, Shifts, Starts
from qsubstr.core.resources import HEADLINE_FIGURES, WithFigures, with_circuit_figures
from qsubstr.core.task import Task
from qsubstr.outputs.notebook import html_table

if TYPE_CHECKING:
    from qsubstr.outputs.circuit import Circuit
    from qsubstr.search.running import Shot

_SHOWN = 60  # steps, in a notebook


@dataclass(frozen=True)
@with_circuit_figures
class Step(WithFigures):
    """One shot of one circuit. The steps of a run add up to its `Resources`.

    A shot that the heralds dropped has no `outcome`, and only the iterations that it ran.
    """

    kind: str  # "search", "verification" or "check"; for `network` "survey", "probe" or "streak"
    length: int
    question: str  # in words
    iterations: int  # 0 for a check
    outcome: int | bool | None  # the measured index, or whether the check passed

    # Each step has its own, but they are no fields, so that `asdict` gives plain data. A step holds
    # a way to build its circuit and not the gates, which would keep a large run's memory.
    _asked: ClassVar[CircuitKey]  # of a quantum run
    _build: "ClassVar[partial[GateCircuit]]"

    def circuit(self) -> "Circuit":
        """The circuit that ran, built anew. It has the heralds if the run had them."""
        from qsubstr.outputs.circuit import Circuit

        return Circuit(self._build())

    def _built_by(self, build: "partial[GateCircuit]") -> Self:
        vars(self)["_build"] = build
        return self


class Trace(tuple[Step, ...]):
    """The steps of a run: a tuple that Jupyter shows as a table, and whose slices it does too."""

    def __getitem__(self, key: Any) -> Any:
        found = super().__getitem__(key)
        return Trace(found) if isinstance(key, slice) else found

    def _repr_html_(self) -> str:
        rows: list[list[object]] = [
            [
                s.kind,
                s.question,
                s.iterations or "",
                outcome_of(s),
                *(getattr(s, name) for name in HEADLINE_FIGURES),
            ]
            for s in self[:_SHOWN]
        ]
        rows += [["", f"and {len(self) - _SHOWN:,} more steps"]] * (len(self) > _SHOWN)
        headings = "kind", "question", "iterations", "measured"
        return html_table([*headings, *(each.label for each in HEADLINE_FIGURES.values())], rows)


def outcome_of(step: Step) -> str:
    """In words."""
    if step.outcome is None:
        return "dropped"
    return ("no", "yes")[step.outcome] if step.kind == "check" else f"{step.outcome:,}"


def steps(shots: "Iterable[Shot]", task: Task) -> tuple[Step, ...]:
    """The trace of a run. `task` must name the construction, and say whether it had heralds."""
    task = replace(task, sampler=None)  # a result can be pickled, and a sampler often cannot
    made = []
    for asked, figures, value in shots:
        question, checks = asked.question, asked.checked is not None
        step = Step(
            "check" if checks else "verification" if isinstance(question, Starts) else "search",
            question.length,
            in_words(asked),
            asked.iterations,
            bool(value) if checks and value is not None else value,
            **figures,
        )
        vars(step)["_asked"] = asked
        made.append(step._built_by(partial(_circuit, task, asked)))
    return Trace(made)


def _circuit(task: Task, asked: CircuitKey) -> GateCircuit:
    return replace(CircuitFactory(task, task.circuit).circuit(asked), herald=bool(task.herald))


def asked_in(step: Step) -> CircuitKey:
    """The name of a step's circuit."""
    return step._asked


def in_words(asked: CircuitKey) -> str:
    """Such as "which shift has a match of 5?" or "is there a match of 5 at shift 3?"."""
    question, index = asked.question, asked.checked
    site, batch = site_name(question), getattr(question, "batch", 1)
    what = f"a match of {question.length:,}"
    if isinstance(question, Starts):
        what += f" on shift {question.shift:,}"
    elif isinstance(question, Shifts) and (starts := question.starts):
        what += f" from {_span(starts)} in y"
    elif isinstance(question, Palindromes):
        what = f"a palindrome of {question.length:,}" + " or more" * question.centred
    if index is None:
        return f"which {f'batch of {batch:,} {site}s' if batch > 1 else site} has {what}?"
    sites = _span(range(index * batch, (index + 1) * batch))
    return f"is there {what} at {site}{'s' * (batch > 1)} {sites}?"


def site_name(question: Shifts | Starts | Palindromes) -> str:
    """What the question's index counts, batches apart."""
    if isinstance(question, Shifts):
        return "shift"
    return "centre" if isinstance(question, Palindromes) and question.centred else "start"


def _span(numbers: range) -> str:
    return f"{numbers[0]:,}" + f" to {numbers[-1]:,}" * (len(numbers) > 1)
