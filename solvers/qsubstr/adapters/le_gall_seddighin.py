"""The solver `le-gall-seddighin`, which emulates quantum algorithms that are counted in queries."""

import numpy as np

from qsubstr.adapters.base import Adapter
from qsubstr.adapters.traits import Traits
from qsubstr.core.gaps import (
    Spaced,
    from_interleaved,
    from_strands,
    is_plain,
    plain_sizes,
    plain_strings,
)
from qsubstr.core.resources import Resources
from qsubstr.core.solver import Match
from qsubstr.core.task import Task
from qsubstr.system.memory import shortfall

MOST_SYMBOLS = (1 << 23) - 1
_BYTES_A_SYMBOL = 150


class LeGallSeddighinAdapter(Adapter):
    """The solver that emulates Le Gall and Seddighin's query algorithms, as we reconstruct them.

    It simulates no gates, so all figures of its resources but `queries` are 0.
    """

    name = "le-gall-seddighin"
    traits = Traits(kind="emulated", title="emulated quantum queries", takes=("error",))
    summary = "our reconstruction of quantum query algorithms, with outcomes drawn from their laws"
    limit = f"{MOST_SYMBOLS:,} symbols an input"

    def refuse(self, task: Task) -> str | None:
        if max(task.sizes) > MOST_SYMBOLS:
            return f"takes at most {MOST_SYMBOLS:,} symbols an input, not {max(task.sizes):,}"
        return shortfall(_BYTES_A_SYMBOL * _symbols(task))

    def seconds(self, task: Task) -> float:
        return 0.1 + 3e-6 * _symbols(task)

    def warm(self) -> None:
        self.solve(Task("lcs", ("abab", "ba")))

    def solve(self, task: Task) -> Match:
        """Emulate a run, and return the longest of its matches that the inputs really have.

        A routine that fails can accept a false match. Dropping that one makes the run miss.
        """
        from qsubstr.emulation.whole_run import emulate

        interleaved = task.problem == "lps" and not is_plain(task)
        inputs = (Spaced(task).interleaved(),) if interleaved else plain_strings(task)
        plain = Task(task.problem, inputs[: len(task.inputs)])
        found, queries = emulate(plain.inputs, task.error, np.random.default_rng(task.seed))
        length = max((d for d, starts in found.items() if plain.holds(d, starts)), default=0)
        used = Resources(0, 0, 0, 0, 0, task.error, queries=queries)
        match = Match(length, found.get(length, (0,) * len(task.inputs)), used)
        match = from_interleaved(match) if interleaved else match
        return from_strands(task, match, task.sizes[0] + 1)


def _symbols(task: Task) -> int:
    """Return the total length of the task's inputs, once their strands and gaps are encoded."""
    return sum(plain_sizes(task)) * (3 if task.problem == "lps" and not is_plain(task) else 1)
