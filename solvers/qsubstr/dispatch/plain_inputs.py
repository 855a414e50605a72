"""Restating a task in plain strings for a plug-in's solver, and translating the answer back.

So no plug-in needs to know of masked letters, inputs with several records, or reverse strands.
"""

from dataclasses import replace

from qsubstr.core.gaps import Spaced, from_interleaved, from_strands, is_plain
from qsubstr.core.settings import DEFAULTS, QUESTION
from qsubstr.core.solver import Match
from qsubstr.core.task import Task


def plain_task(task: Task) -> Task:
    """Return an equivalent task on plain strings, with no masked letters, records or strands.

    `restore` turns its answer into the answer to `task`.
    """
    inputs = task.inputs
    if not is_plain(task):
        spaced = Spaced(task)
        inputs = spaced.common() if task.problem == "lcs" else (spaced.interleaved(),)
    return replace(task, inputs=inputs, **{name: DEFAULTS[name] for name in QUESTION})


def restore(task: Task, match: Match) -> Match:
    """Return the answer to `task`, given the `match` that a solver found for `plain_task(task)`."""
    if is_plain(task):
        return match
    if task.problem == "lps":
        return from_interleaved(match)
    return from_strands(task, match, task.sizes[0] + 1)
