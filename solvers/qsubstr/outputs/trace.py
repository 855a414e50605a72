"""The trace of a run: one step for each shot, with what its circuit asked and what it measured."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, Self

from qsubstr.circuits.gates import GateCircuit
from qsubstr.circuits.grover.factory import CircuitFactory, CircuitKey
from qsubstr.circuits.questions import Pairs, Palindromes, Question, Shifts, Starts
from qsubstr.core.resources import HEADLINE_FIGURES, WithFigures, with_circuit_figures
from qsubstr.core.task import Task
from qsubstr.outputs.notebook import html_table

if TYPE_CHECKING:
    from qsubstr.outputs.circuit import Circuit
    from qsubstr.search.running import Shot

_SHOWN = 60  # the most steps that a notebook shows


@dataclass(frozen=True)
@with_circuit_figures
class Step(WithFigures):
    """One shot of one circuit in a run's trace. The steps of a run add up to its `Resources`.

    Attributes:
        kind: "search" (Grover's search for a shift or a palindrome), "verification" (its search for
            where the match on one shift starts) or "check" (the test of one index). The solver
            "network" has "survey", "probe" and "streak", which docs/algorithm.md explains.
        length: The match length that the circuit asks about.
        question: What the circuit asks, in words, such as "which shift has a match of 5?".
        iterations: The number of Grover iterations, which is 0 for a check. A shot that was dropped
            because it showed a fault has only the iterations that it ran.
        outcome: The measured index, or whether the check passed. It is None for a dropped shot. For
            "network" it is all measured bits as one number.
        qubits: The circuit's qubits, work qubits included.
        depth: Its layers of gates, if any qubit can reach any other.
        gates: Its gates, with those that load the input.
        toffolis: Its Toffolis and controlled swaps.
        oracle_calls: Its calls of the oracle: one for each iteration, or one for a check.
        queries: The symbols that it reads through a table, or None if the text sits in qubits.
    """

    kind: str
    length: int
    question: str
    iterations: int
    outcome: int | bool | None

    # Each step has its own, but they are no fields, so that `asdict` gives plain data. A step holds
    # a way to build its circuit and not the gates, which would keep a large run's memory.
    _asked: ClassVar[CircuitKey]  # only the steps of a quantum run have it
    _build: "ClassVar[partial[GateCircuit]]"

    def circuit(self) -> "Circuit":
        """Build the circuit that this step ran. This raises no errors of its own.

        Returns:
            The `Circuit`, built anew on each call. If the run had heralds (measurements of the work
            qubits that reveal faults), the circuit has them too.

        Examples:
            >>> import qsubstr
            >>> step = qsubstr.lps("xabbay", solver="bitslice", seed=1).trace[0]
            >>> step.circuit().gates == step.gates
            True
        """
        from qsubstr.outputs.circuit import Circuit

        return Circuit(self._build())

    def _built_by(self, build: "partial[GateCircuit]") -> Self:
        """Store the function that rebuilds this step's circuit, and return the step."""
        vars(self)["_build"] = build
        return self


class Trace(tuple[Step, ...]):
    """The shots of a run in their order, as a tuple of `Step` that Jupyter shows as a table.

    Attributes:
        It has none beyond a tuple's. An index gives a `Step`, and a slice gives another `Trace`.
    """

    def __getitem__(self, key: Any) -> Any:
        found = super().__getitem__(key)
        return Trace(found) if isinstance(key, slice) else found

    def _repr_html_(self) -> str:
        """Return the first steps as an HTML table, which Jupyter shows."""
        totals = totals_of(self)
        rows: list[list[object]] = [
            [
                s.kind,
                s.question,
                s.iterations or "",
                outcome_of(s),
                *(getattr(s, name) or 0 for name in totals),
            ]
            for s in self[:_SHOWN]
        ]
        rows += [["", f"and {len(self) - _SHOWN:,} more steps"]] * (len(self) > _SHOWN)
        headings = "kind", "question", "iterations", "measured"
        return html_table([*headings, *(HEADLINE_FIGURES[name].label for name in totals)], rows)


def totals_of(trace: Sequence[Step]) -> dict[str, int]:
    """Return the main figures of a whole run, such as its depth, without those that it lacks."""
    return {
        name: total
        for name, figure in HEADLINE_FIGURES.items()
        if (total := figure.add_up([getattr(step, name) for step in trace])) is not None
    }


def outcome_of(step: Step) -> str:
    """Return a step's outcome as text: the measured number, "yes", "no" or "dropped"."""
    if step.outcome is None:
        return "dropped"
    return ("no", "yes")[step.outcome] if step.kind == "check" else f"{step.outcome:,}"


def steps(shots: "Iterable[Shot]", task: Task) -> tuple[Step, ...]:
    """Turn the shots of a quantum run into its trace, with one `Step` for each.

    The steps rebuild their circuits from `task`, so its `circuit` and `herald` must be those that
    the run used, and not None for the solver's default.
    """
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
    """Rebuild one circuit of a finished run, so that a step of its trace can show it.

    `asked` identifies the circuit, and `task` holds the run's inputs and settings.
    """
    return replace(CircuitFactory(task, task.circuit).circuit(asked), herald=bool(task.herald))


def asked_in(step: Step) -> CircuitKey:
    """Return the key that identifies the circuit of one step (shot) in a quantum run's trace."""
    return step._asked


def in_words(asked: CircuitKey) -> str:
    """Return the question that a search or check circuit answers, as a sentence for a user.

    Two examples are "which shift has a match of 5?" and "is there a match of 5 at shift 3?".
    """
    question, index = asked.question, asked.checked
    site, batch = site_name(question), getattr(question, "batch", 1)
    what = f"a match of {question.length:,}"
    if isinstance(question, Pairs):
        return _of_pairs(question, index, what)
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


def _of_pairs(question: Pairs, index: int | None, what: str) -> str:
    """Return the sentence for a search over pairs of blocks, or for the check of one such `index`.

    `what` names the match.
    """
    size = question.batch
    if index is None:
        return f"which pair of {f'blocks of {size:,}' if size > 1 else 'starts'} has {what}?"
    strand, a, b = question.split(index)
    x, starts = "x reversed" if strand else "x", _span(range(b * size, (b + 1) * size))
    return (
        f"is there {what} from {starts} in y, {'near' if size > 1 else 'at'} {a * size:,} in {x}?"
    )


def site_name(question: Question) -> str:
    """Return the word for the places that an oracle tests, such as "shift" or "centre"."""
    if isinstance(question, Pairs):
        return "pair"
    if isinstance(question, Shifts):
        return "shift"
    return "centre" if isinstance(question, Palindromes) and question.centred else "start"


def _span(numbers: range) -> str:
    """Format a range as "3 to 7", or as "3" if it has one number."""
    return f"{numbers[0]:,}" + f" to {numbers[-1]:,}" * (len(numbers) > 1)
