"""The two problems as functions."""

from qsubstr.core import no_effect
from qsubstr.core.plugins import UserConstruction
from qsubstr.core.resources import Resources
from qsubstr.core.sequences import Input, as_text
from qsubstr.core.settings import DEFAULT_ERROR
from qsubstr.core.task import Task
from qsubstr.core.wording import plural
from qsubstr.dispatch import admission, registry, solving, unused_settings
from qsubstr.outputs.result import Result


def lcs(
    x: Input,
    y: Input,
    *,
    solver: str | None = None,
    circuit: str | UserConstruction | None = None,
    search: str = "climb",
    seed: int | None = None,
    error: float = DEFAULT_ERROR,
    noise: float | None = None,
    sampler: object | None = None,
    strand: str = "forward",
    mask: str = "",
    batch: int = 1,
    herald: bool | None = None,
) -> Result:
    """Find a longest common substring of `x` and `y`.

    Without `solver`, the fastest exact classical one runs. A quantum solver returns a real match
    that is shorter than the optimum with probability at most `error`. `bitslice`, `qiskit` and
    `cirq` also take `noise`, a depolarising probability, and the last two a `sampler` of their SDK.
    Such a run returns the longest match that the host confirmed. `herald` retries shots that show a
    fault, as `bitslice` does by default under noise.

    An input is text, bytes, a record, or a list of records, of which any may match any of the other
    input. `strand="reverse"` or `"both"` matches against the reverse complement. The letters of
    `mask` match nothing.

    A setting that has no effect, such as `circuit` with a classical solver, gets a warning.
    """
    task = Task(
        "lcs",
        (as_text(x), as_text(y)),
        circuit=circuit,
        search=search,
        seed=seed,
        error=error,
        noise=noise,
        sampler=sampler,
        strand=strand,
        mask=mask,
        batch=batch,
        herald=herald,
    )
    return _solved(task, solver)


def lps(
    x: Input,
    *,
    solver: str | None = None,
    circuit: str | UserConstruction | None = None,
    search: str = "climb",
    seed: int | None = None,
    error: float = DEFAULT_ERROR,
    noise: float | None = None,
    sampler: object | None = None,
    complement: bool = False,
    mask: str = "",
    batch: int = 1,
    herald: bool | None = None,
) -> Result:
    """Find a longest substring of `x` that equals its reversal, or its reverse `complement`.

    The other settings are those of `lcs`.
    """
    task = Task(
        "lps",
        (as_text(x),),
        circuit=circuit,
        search=search,
        seed=seed,
        error=error,
        noise=noise,
        sampler=sampler,
        complement=complement,
        mask=mask,
        batch=batch,
        herald=herald,
    )
    return _solved(task, solver)


def _solved(task: Task, name: str | None) -> Result:
    solver = registry.fastest(task) if name is None else registry.find(name, task.problem)
    admission.admit(solver, task)
    no_effect.warn(
        unused_settings.unused_by_solver(solver, task) | unused_settings.unused_on_inputs(task)
    )
    result = solving.run(solver, task)
    if words := all_dropped(result.length, result.quantum):
        no_effect.at_caller(UserWarning(words))
    return result


def all_dropped(length: int | None, used: Resources | None) -> str | None:
    """The warning for a run that found nothing while the heralds dropped its shots."""
    if length != 0 or used is None or not used.dropped_shots:
        return None
    return (
        f"the heralds dropped {plural(used.dropped_shots, 'shot')}, and the run confirmed no "
        "match. Length 0 does not show that there is none. Use less noise or shorter inputs."
    )
