"""Benchmarks that check a run's reported resources, since a bug may also make them too good.

Each result is the size of a difference, so it rises whether a figure is too high or too low.
"""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import qsubstr

from .cases import (
    BITSLICE,
    ON_SDK_SIMULATORS,
    READ_BACK,
    cases,
    listed,
    methods,
    require_trace,
    solving,
)
from .data import only
from .declared import CIRCUITS
from .inside import inner, watching
from .suite import Figures, _Suite, tracked

Size = tuple[int, int, Counter[int]]  # a circuit's qubits, its depth, and its gates by their width
_NOISY_SHOT = "qsubstr.simulator.trajectories.Trajectories.shot"
_SDK_RUNS = {"qiskit": "qiskit_aer.AerSimulator.run", "cirq": "cirq.Simulator.run"}


class Recount(_Suite):
    """Measures how far one real run's resources are from a recount of its gates, which should be 0.

    The recount shares no code with qsubstr's own counting. It exports the circuit of each step of
    the trace, and asks Qiskit for its size, or Cirq for a solver that uses Cirq. Under noise, the
    shots that the simulator was asked for are the reference, so a shot that the trace lacks shows.
    Queries are no gates, so they are recounted by a closed form.
    """

    params = listed(
        cases(["random-2-7"], [*methods(CIRCUITS), *READ_BACK, "network"]),
        cases(["random-2-7"], [f"{BITSLICE[0]} batch=2", f"{BITSLICE[0]} noise=0.002 herald=true"]),
        cases(["random-4-15"], [f"{BITSLICE[0]} strand=both", "network strand=both"], ["lcs"]),
        cases(["random-2-7"], ["bitslice lookup+climb batch=4", "cirq-bitslice lookup+climb"]),
        cases(["random-2-3"], ON_SDK_SIMULATORS, ["lcs"]),
        cases(["random-2-3"], [f"{line} noise=0.001" for line in ON_SDK_SIMULATORS], ["lps"]),
    )
    track_qubits_error = tracked("qubits_error", "qubits")
    track_depth_error = tracked("depth_error", "layers")
    track_gates_error = tracked("gates_error", "gates")
    track_toffolis_error = tracked("toffolis_error", "Toffolis")
    track_queries_error = tracked("queries_error", "symbols")
    track_shots_error = tracked("shots_error", "shots and oracle calls")

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        require_trace()
        solver = case.split()[2]
        result, circuits, calls, lost = _run(case)
        run = result.quantum
        sizes = _sizes(circuits, _by_cirq if solver.startswith("cirq") else _by_qiskit)
        recount = {
            "qubits": max(qubits for qubits, _, _ in sizes),
            "depth": sum(depth for _, depth, _ in sizes),
            "gates": sum(widths.total() for _, _, widths in sizes),
            "toffolis": sum(widths[3] for _, _, widths in sizes),
        }
        if "lookup" in case:
            recount["queries"] = sum(_queries(s, len(only(case).inputs[0])) for s in result.trace)
        errors = {f"{name}_error": abs(getattr(run, name) - n) for name, n in recount.items()}
        return errors | {"shots_error": lost + abs(run.oracle_calls - calls)}


def _run(case: str) -> tuple[Any, list[qsubstr.Circuit], int, int]:
    """Run a benchmark case, and return its result and what it really executed.

    The four values are the `Result`, the circuit of each shot, the true number of oracle
    calls, and the number of shots that the run's own accounts get wrong. Those accounts are its
    list of executed circuits (the trace) and its count of dropped shots.
    """
    (problem, _, solver, *_), inputs = case.split(), only(case).inputs
    solve = solving(problem, case, seed=0, error=0.1)
    if "noise=" not in case:
        result, lost = solve(*inputs), 0
    elif solver in _SDK_RUNS:  # each call of its simulator is one shot
        with watching(_SDK_RUNS[solver], lambda *_: 1) as asked:
            result = solve(*inputs)
        lost = abs(len(asked) - len(result.trace))
    else:
        with watching(_NOISY_SHOT, lambda value, _, circuit: (circuit, value)) as shots:
            result = solve(*inputs)
        # A dropped shot's value is the bitwise NOT of the iterations that it ran.
        ran = [replace(each, repeats=~value) if value < 0 else each for each, value in shots]
        dropped = sum(value < 0 for _, value in shots)
        lost = abs(len(shots) - len(result.trace)) + abs(dropped - result.quantum.dropped_shots)
        return result, [*map(qsubstr.Circuit, ran)], sum(c.repeats for c in ran), lost
    calls = sum(step.iterations + (step.kind == "check") for step in result.trace)
    built = {(step.question, step.iterations): step for step in result.trace}
    circuits = {key: step.circuit() for key, step in built.items()}
    return result, [circuits[s.question, s.iterations] for s in result.trace], calls, lost


def _queries(step: Any, size: int) -> int:
    """Return how many symbols one step of a run with look-ups reads, on inputs of `size` symbols.

    A check loads its blocks once. A Grover iteration fetches them, and reads them again to undo it.
    """
    question = inner("qsubstr.outputs.trace.asked_in")(step).question
    block, length = question.batch, question.length
    if hasattr(question, "centred"):  # a centre is tested for this length, and for the next
        symbols = block + length - 1 + (question.centred and (length < size or length % 2 == 0))
    else:
        symbols = (block + length - 1) + (2 * block + length - 2)
    return int(symbols * (1 if step.kind == "check" else 2 * step.iterations))


def _sizes(circuits: Iterable[qsubstr.Circuit], count: Callable[[Any], Size]) -> list[Size]:
    """Return `count(circuit)` for each circuit, calling it only once for one that is repeated."""
    circuits = list(circuits)
    known = {id(each): count(each) for each in {id(each): each for each in circuits}.values()}
    return [known[id(each)] for each in circuits]


def _by_qiskit(circuit: qsubstr.Circuit) -> Size:
    """Return a circuit's qubits, depth and gate counts by width, as Qiskit counts them."""
    exported = circuit.to_qiskit()
    exported.data = [each for each in exported.data if each.name not in ("measure", "barrier")]
    return exported.num_qubits, exported.depth(), Counter(len(g.qubits) for g in exported.data)


def _by_cirq(circuit: qsubstr.Circuit) -> Size:
    """Return a circuit's qubits, depth and gate counts by width, as Cirq counts them."""
    import cirq

    exported = circuit.to_cirq()
    gates = [each for each in exported.all_operations() if not cirq.is_measurement(each)]
    widths = Counter(len(gate.qubits) for gate in gates)
    return len(exported.all_qubits()), len(cirq.Circuit(gates)), widths
