"""Serving plug-ins through their inputs, so that none needs to know masks, records or strands."""

from dataclasses import replace

from qsubstr.core.gaps import Spaced, from_interleaved, from_strands, is_plain
from qsubstr.core.settings import DEFAULTS, QUESTION
from qsubstr.core.solver import Match
from qsubstr.core.task import Task


def plain_task(task: Task) -> Task:
    """The plain problem whose answer gives that of `task`."""
    inputs = task.inputs
    if not is_plain(task):
        spaced = Spaced(task)
        inputs = spaced.common() if task.problem == "lcs" else (spaced.interleaved(),)
    return replace(task, inputs=inputs, **{name: DEFAULTS[name] for name in QUESTION})


def restore(task: Task, match: Match) -> Match:
    """The answer to `task`, from that to its `plain_task`."""
    if is_plain(task):
        return match
    if task.problem == "lps":
        return from_interleaved(match)
    return from_strands(task, match, task.sizes[0] + 1)
