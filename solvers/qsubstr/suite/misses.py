"""This module explains, in one line, why a quantum run failed to find the longest match."""

import math
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from qsubstr.api.exact_figures import marks_and_odds
from qsubstr.circuits.questions import Palindromes, Question
from qsubstr.core.errors import TooLarge
from qsubstr.core.task import Task
from qsubstr.core.wording import plural
from qsubstr.dispatch import registry
from qsubstr.outputs.result import Result
from qsubstr.outputs.trace import Step, asked_in, site_name
from qsubstr.search.by_name import SEARCH_CLASSES


def why_missed(result: Result, task: Task, optimum: int, patience: float) -> str | None:
    """Return a sentence on why a quantum run's match is shorter than `optimum`, or None.

    For our Grover circuits, it is None unless the run tested a length that exists and did not find
    it. `patience` is about how many seconds may go into computing the chance of that miss.
    """
    if registry.traits(result.solver).emulated and result.length < optimum:
        return f"a search was drawn to fail. An error of {task.error:g} allows such a miss."
    if not registry.traits(result.solver).platform or not (steps := _decisive(result, optimum)):
        return None
    searches = [step for step in steps if step.kind != "check"]
    opening = f"it missed length {steps[0].length:,}"
    if task.noise:
        dropped = sum(step.outcome is None for step in steps)
        heralds = f", and the heralds dropped {dropped:,} of them" * (dropped > 0)
        return f"{opening} under noise: {plural(len(steps), 'shot')} gave no true match{heralds}."
    cause = "no search measured a marked index"
    with suppress(TooLarge):
        cause = _cause(result.solver, replace(task, seed=None, herald=None), searches, patience)
    if SEARCH_CLASSES[task.search].promises:
        return f"{opening}: {cause}. An error of {task.error:g} allows such a miss."
    return f"{opening}: {cause}. A fixed count suits one marked index; use --search climb."


def _decisive(result: Result, optimum: int) -> list[Step]:
    """Return the steps of a run that tested the first match length that it wrongly ruled out.

    A step is one executed circuit in `result.trace`. A length was wrongly ruled out if the input
    has a match that long and the run's answer is shorter. `optimum` is the true longest length. The
    list is empty if the run tested no such length.
    """

    def loses(step: Step) -> bool:
        """Return whether this circuit looked for a match that the input has and the run missed.

        Its length must be above the run's answer and at most the true longest, `optimum`. Where odd
        and even palindromes are searched separately, it must also have the parity of `optimum`.
        """
        question = asked_in(step).question
        # The odd and the even lengths of palindromes are searched apart.
        apart = isinstance(question, Palindromes) and not question.centred
        return result.length < step.length <= optimum and not (
            apart and (optimum - step.length) % 2
        )

    lost = [step for step in result.trace if loses(step)]
    first = next((step for step in lost if step.kind != "check"), None) or next(iter(lost), None)
    return [step for step in lost if first and step.length == first.length]


def _cause(solver: str, task: Task, searches: Sequence[Step], patience: float) -> str:
    """Return a phrase for the user on how likely these Grover searches were to miss the match.

    It describes the oracle on which the most searches measured an unmarked index though marked ones
    exist. If there is no such oracle, it says that the circuits fail to mark the match.
    """
    odds = marks_and_odds(solver, task, [asked_in(step) for step in searches], patience)
    in_vain: defaultdict[Question, list[Step]] = defaultdict(list)
    for step in searches:
        marked, _ = odds[asked_in(step)]
        if marked.any() and not marked[step.outcome or 0]:
            in_vain[asked_in(step).question].append(step)
    if not in_vain:
        return "the circuits do not mark a match that is there"
    question, steps = max(in_vain.items(), key=lambda item: len(item[1]))
    marked, _ = odds[asked_in(steps[0])]
    chance = math.prod(1 - odds[asked_in(step)][1] for step in steps)
    fewest, most = (pick(step.iterations for step in steps) for pick in (min, max))
    counts = f"{fewest:,} to " * (fewest < most) + plural(most, "iteration")
    indices = "batches" if getattr(question, "batch", 1) > 1 else f"{site_name(question)}s"
    return (
        f"the oracle marks {marked.sum():,} of {len(marked):,} {indices}, and "
        f"{plural(len(steps), 'shot')} of {counts} measured none of them, which has a chance of "
        f"{chance:.2g}"
    )
