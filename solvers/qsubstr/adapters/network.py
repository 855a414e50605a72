"""The `network` solver, which solves LCS and LPS with classical reversible circuits.

The circuits are made of the quantum solvers' gates, and their qubits, depth and gates are counted
in the same way. So they show what is possible with such gates and without Grover's search.
"""

import math
from collections import Counter
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from qsubstr.adapters.base import Adapter
from qsubstr.adapters.traits import Traits
from qsubstr.backends import platforms
from qsubstr.backends.job_queue import not_a_sampler
from qsubstr.circuits.gates import GateCircuit
from qsubstr.circuits.loading import as_two_texts
from qsubstr.circuits.network.assembly import Answer, network
from qsubstr.circuits.network.network_questions import NetworkQuestion, Probe, Survey, survey
from qsubstr.circuits.questions import Shape
from qsubstr.core.gaps import from_strands, plain_sizes
from qsubstr.core.resources import figures_of, resources_of
from qsubstr.core.solver import Match
from qsubstr.core.task import Task
from qsubstr.outputs.trace import Step, Trace
from qsubstr.sdk.detection import sdk_of
from qsubstr.search.network_search import longest_by_network
from qsubstr.system.memory import shortfall

if TYPE_CHECKING:
    from qsubstr.search.backend import Backend

MOST_SYMBOLS = {"lcs": (1 << 18) - 1, "lps": (1 << 21) - 1}
MOST_SAMPLER_GATES = 1_000_000  # the most that a run's first circuit may have, on a sampler
_BYTES_A_SYMBOL = {"lcs": 6000, "lps": 3000}


class NetworkAdapter(Adapter):
    """The `network` solver: it finds the match by running classical reversible circuits.

    They run on our simulator, or on a user's Qiskit or Cirq sampler if the task has one.
    """

    name = "network"
    traits = Traits(kind="classical", title="a classical circuit", counted=True, takes=("sampler",))
    summary = "a classical circuit of the same gates, simulated gate by gate"
    limit = "{lcs:,} symbols an input for LCS, {lps:,} for LPS".format(**MOST_SYMBOLS)

    def refuse(self, task: Task) -> str | None:
        sizes, most = plain_sizes(task), MOST_SYMBOLS[task.problem]
        if max(task.sizes) > most:
            return f"takes at most {most:,} symbols an input, not {max(task.sizes):,}"
        if task.sampler is not None and min(sizes):
            shape = Shape(sizes, task.alphabet)
            if (gates := network(shape, survey(shape)).circuit.gates) > MOST_SAMPLER_GATES:
                return f"sends a sampler at most {MOST_SAMPLER_GATES:,} gates, not {gates:,}"
        return shortfall(_BYTES_A_SYMBOL[task.problem] * sum(sizes))

    def seconds(self, task: Task) -> float:
        symbols = sum(plain_sizes(task))
        each = 6e-7 * math.log2(symbols + 1) ** 2 if task.problem == "lcs" else 2e-6
        return 0.9 + symbols * each

    def warm(self) -> None:
        self.solve(Task("lcs", ("ab", "b")))

    def solve(self, task: Task) -> Match:
        """Find the longest match by running a series of circuits, and add up their resources.

        The answer comes from the circuits' measurements alone.
        """
        ours, theirs = np.random.default_rng(task.seed).spawn(2)
        (shape, codes), backend = as_two_texts(task), _backend(task, theirs)
        steps: list[Step] = []
        spent: list[dict[str, int]] = []  # the resources of each circuit that has run
        stored = replace(task, sampler=None)  # a result can be pickled, and a sampler often cannot

        def ask(question: NetworkQuestion) -> Answer:
            """Run the circuit for one question, record the step, and return the answer."""
            built = network(shape, question, codes)
            program = backend.lower(built.circuit)
            (shots,) = backend.sample([(built.circuit, program)])
            ((value, _),) = Counter(shots).most_common(1)
            spent.append(figures_of(built.circuit, backend.count(program)))
            kind, length, words = _in_words(shape, question)
            step = Step(kind, length, words, 0, value, **spent[-1])
            steps.append(step._built_by(partial(_circuit, stored, question)))
            return built.read(value)

        length, positions = longest_by_network(shape, ask, ours)
        used = resources_of(
            spent,
            error_bound=None if backend.queued else 0.0,
            sampler_jobs=backend.sent(),
        )
        match = from_strands(task, Match(length, positions, used), task.sizes[0] + 1)
        return match._with_trace(Trace(steps))


def _backend(task: Task, random: "np.random.Generator") -> "Backend[Any]":
    """Start the backend that runs the task's circuits.

    That is our simulator, unless the task has a sampler. Then it is the backend of the sampler's
    SDK, Qiskit or Cirq.
    """
    if task.sampler is None:
        return platforms.BITSLICE.start(task, random)
    if (sdk := sdk_of(task.sampler)) is None:
        raise not_a_sampler(task.sampler, "network", "sampler of Qiskit or Cirq")
    return platforms.FOR_SAMPLERS[sdk].start(task, random)


def _circuit(task: Task, question: NetworkQuestion) -> GateCircuit:
    """Rebuild a classical circuit that a finished run used, so that its trace can show it.

    `question` says which circuit it is. The trace is the run's record of the circuits that it ran.
    """
    shape, codes = as_two_texts(task)
    return network(shape, question, codes).circuit


def _in_words(shape: Shape, question: NetworkQuestion) -> tuple[str, int, str]:
    """Describe what one classical circuit was asked, for the run's record of its circuits.

    Return the kind of circuit ("survey", "probe" or "streak"), the match length that it asks about,
    and the question in plain English.
    """
    site, what = ("shift", "match") if shape.paired else ("centre", "palindrome")
    if isinstance(question, Survey):
        length = min(question.steps * (1 if shape.paired else 2), *shape.sizes)
        return "survey", length, f"which {site} has the longest {what}, up to {length:,}?"
    if isinstance(question, Probe):
        words = f"which {site} has a {what} of {question.length:,} or more?"
        return "probe", question.length, words
    where = f"{question.site:,}" if shape.paired else f"{question.site / 2:,.1f}".removesuffix(".0")
    return "streak", question.length, f"where do {question.length:,} agree at {site} {where}?"
