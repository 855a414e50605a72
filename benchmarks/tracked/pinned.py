"""Benchmarks of numbers that should stay as they are, so that a move either way counts as worse.

A change that is meant to move one needs an entry in `benchmarks/accepted.toml`.
"""

from dataclasses import asdict, replace
from functools import partial
from importlib.util import find_spec
from typing import Any

import numpy as np

import qsubstr

from .cases import (
    BITSLICE,
    READ_BACK,
    cases,
    listed,
    offered,
    require_circuit,
    require_trace,
    settings_of,
    solving,
)
from .data import only
from .declared import CIRCUITS
from .inside import inner, watching
from .suite import Figures, _Suite, rounded, tracked

_FAULTY_SHOTS = 1500


class Physical(_Suite):
    """Measures the estimated physical qubits and run time of error-corrected quantum computers.

    It takes the fastest machine of each kind, for a run of fixed size. That run has 100,000 qubits
    and 10⁹ Toffolis among 10¹⁰ gates, so a cheaper circuit does not move these figures. They need
    the package qdk, and are skipped without it.
    """

    params = listed(["lcs fixed-counts estimate"])
    track_qubits = tracked("qubits", "physical qubits", better="neither")
    track_run_time = tracked("run_time", "estimated seconds", better="neither")
    track_ion_qubits = tracked("ion_qubits", "physical qubits", better="neither")
    track_ion_run_time = tracked("ion_run_time", "estimated seconds", better="neither")

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        if not find_spec("qdk"):
            raise NotImplementedError("qdk is not installed")
        logical = offered(qsubstr, "estimate")("lcs", 15)
        run = replace(logical.run, qubits=10**5, toffolis=10**9, gates=10**10, depth=10**6)
        found = offered(qsubstr, "estimate_physical")(replace(logical, run=run))
        if not hasattr(found, "frontiers"):
            raise NotImplementedError("this commit estimates one kind of machine")
        ions = found.frontiers["trapped-ion"][0]
        return {
            "qubits": found.qubits,
            "run_time": rounded(found.seconds),
            "ion_qubits": ions.qubits,
            "ion_run_time": rounded(ions.seconds),
        }


class Estimates(_Suite):
    """Measures how well `qsubstr.estimate` agrees with the exact expected cost, on random text.

    Each result is the estimate divided by the exact cost. A cheaper circuit lowers both about
    equally, so the ratio leaves its margin only if the estimate goes wrong.
    """

    params = listed(
        cases(["random-4-63"], [*BITSLICE, "bitslice lean+bisect batch=2", "network"]),
        cases(["random-4-63"], ["bitslice lookup+climb"]),
    )
    track_depth_ratio = tracked("depth_ratio", "ratio", better="neither", margin=1.05)
    track_qubits_ratio = tracked("qubits_ratio", "ratio", better="neither", margin=1.05)
    track_gates_ratio = tracked("gates_ratio", "ratio", better="neither", margin=1.05)
    track_toffolis_ratio = tracked("toffolis_ratio", "ratio", better="neither", margin=1.05)
    track_queries_ratio = tracked("queries_ratio", "ratio", better="neither", margin=1.05)

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        problem, (inputs, optimum) = case.split()[0], only(case)
        estimate = solving("estimate", case, length=optimum)(problem, len(inputs[0])).run
        return _ratios(estimate, case)


class Extrapolations(_Suite):
    """Measures `qsubstr.estimate` on inputs that are too long for an exact cost to check it.

    Each result is the estimate divided by the exact cost of a run on a small input. A cheaper
    circuit or search lowers both, and so hardly moves that ratio.
    """

    params = listed(
        *(
            cases([f"bases-{size}"], [f"{line} alphabet={letters}" for line in lines])
            for size, letters, lines in (
                (300, 26, ["bitslice narrow+bisect", "bitslice shallow+climb batch=4", "network"]),
                (20_000, 2, ["bitslice paper+climb", "bitslice shallow+bisect batch=2"]),
                (500_000, 26, ["bitslice lean+paper", "bitslice narrow+climb"]),
                (3_000_000, 4, ["bitslice lookup+climb"]),
                (80_000_000, 4, ["bitslice lean+climb", "bitslice paper+bisect", "network"]),
            )
        )
    )
    track_depth_ratio = tracked("depth_ratio", "ratio", better="neither", margin=1.07)
    track_qubits_ratio = tracked("qubits_ratio", "ratio", better="neither", margin=1.07)
    track_gates_ratio = tracked("gates_ratio", "ratio", better="neither", margin=1.07)
    track_toffolis_ratio = tracked("toffolis_ratio", "ratio", better="neither", margin=1.07)
    track_oracle_calls_ratio = tracked("oracle_calls_ratio", "ratio", better="neither", margin=1.07)

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        problem, size, *line, _ = case.split()
        estimate = solving("estimate", case)(problem, int(size.partition("-")[2])).run
        return _ratios(estimate, " ".join([problem, "random-4-15", *line]))


class Rivals(_Suite):
    """Measures the estimated Toffolis, gates and depth of the classical rivals of `lookup`.

    Each figure is the geometric mean of a narrow circuit's and a wide one's.
    """

    params = listed(cases(["bases-100000"], ["estimate"]))
    track_scan_depth = tracked("scan_depth", "layers", better="neither")
    track_scan_toffolis = tracked("scan_toffolis", "Toffolis", better="neither")
    track_scan_gates = tracked("scan_gates", "gates", better="neither")
    track_sort_depth = tracked("sort_depth", "layers", better="neither")
    track_sort_toffolis = tracked("sort_toffolis", "Toffolis", better="neither")
    track_sort_gates = tracked("sort_gates", "gates", better="neither")

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        paired, size = case.startswith("lcs"), int(case.split()[1].partition("-")[2])
        shape = inner("qsubstr.circuits.questions.Shape")((size,) * (1 + paired), 4)
        rivals = {"scan": inner("qsubstr.costs.block_scan.block_scan")}
        rivals |= {"sort": inner("qsubstr.costs.sampled_sort.sampled_sort")} if paired else {}
        found = {
            k: [rival(shape, 17, bits) for bits in (1000, 10**7)] for k, rival in rivals.items()
        }
        return {
            f"{kind}_{name}": rounded((narrow[name] * wide[name]) ** 0.5)
            for kind, (narrow, wide) in found.items()
            for name in narrow
        }


class Limits(_Suite):
    """Tracks the longest input that each way of building the oracles allows on each simulator.

    These limits are declared in the code, and count symbols after padding to a power of two.
    """

    params = listed([f"lcs limits bitslice {circuit}" for circuit in CIRCUITS])
    track_bitslice = tracked("bitslice", "symbols", better="neither")
    track_noisy_bitslice = tracked("noisy_bitslice", "symbols", better="neither")
    track_sdk_object = tracked("sdk_object", "symbols", better="neither")
    track_aer = tracked("aer", "symbols", better="neither")

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        require_circuit(name := case.split()[3])
        return asdict(inner("qsubstr.circuits.constructions.blueprint_of")(name).limits)


class Heralds(_Suite):
    """Measures the share of faults that are caught by heralds (measurements of the work qubits).

    A shot is dropped if a herald shows a fault. For Qiskit and Cirq the results are exact.
    `flips_caught` flips each work qubit, one at a time, and counts it if the SDK's circuit measures
    it and that reading drops the shot. `iterations_counted` is the Grover iterations that dropped
    shots are charged for.

    On qsubstr's simulator, `searches_dropped` and `checks_dropped` are the shares of faulty shots
    that search and verification circuits drop, in a sample. A third of the faults only change a
    sign, so these shares are well below 1.
    """

    params = listed(cases(["random-2-7"], [f"{line} herald=true" for line in READ_BACK], ["lps"]))
    params[0].append(f"lps random-2-7 {BITSLICE[0]} noise=0.000000000001 herald=true")
    track_flips_caught = tracked("flips_caught", "share", better="neither")
    track_iterations_counted = tracked("iterations_counted", "iterations", better="neither")
    track_searches_dropped = tracked(
        "searches_dropped", "sampled rate", better="neither", trials=_FAULTY_SHOTS
    )
    track_checks_dropped = tracked(
        "checks_dropped", "sampled rate", better="neither", trials=_FAULTY_SHOTS
    )

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        require_trace()
        trace = solving("lps", case, seed=0, error=0.1)(*only(case).inputs).trace
        check = next(step.circuit() for step in trace if step.kind == "check")
        (inputs, length), circuit = only(case), settings_of(case)["circuit"]
        searching = partial(qsubstr.search_circuit, "lps", *inputs, length=length, circuit=circuit)
        if "noise=" not in case:
            return {
                "flips_caught": _flips_caught(check, case.split()[2]),
                "iterations_counted": _iterations_counted(searching(iterations=3)),
            }
        search = searching(iterations=1)
        return {"searches_dropped": _dropped(search), "checks_dropped": _dropped(check)}


def _ratios(estimate: object, case: str) -> dict[str, float]:
    """Return each resource of an `estimate`, such as depth, divided by its true value on a case."""
    problem, inputs = case.split()[0], only(case).inputs
    if "circuit" in settings_of(case):
        real = solving("expected_cost", case)(problem, *inputs)
    else:
        real = solving(problem, case, seed=0)(*inputs).quantum
    return {
        f"{name}_ratio": rounded(getattr(estimate, name) / getattr(real, name))
        for name in ("depth", "qubits", "gates", "toffolis", "oracle_calls", "queries")
        if getattr(real, name, None)
    }


def _iterations_counted(search: qsubstr.Circuit) -> float:
    """Return how many Grover iterations are counted for shots that a fault ends early.

    The circuit measures its work qubits at several checkpoints, and a wrong reading drops the shot.
    The total is over one made-up shot for each checkpoint, with a wrong reading there.
    """
    heralds, gates = inner("qsubstr.circuits.heralds"), replace(search._circuit, herald=True)
    checkpoints = len(heralds.between_checkpoints(gates)) - 1
    shots = np.tile(heralds.loaded(gates)[heralds.watched(gates)], (checkpoints, checkpoints, 1))
    shots[range(checkpoints), range(checkpoints), 0] ^= 1
    return float(sum(~value for value in heralds.judged(gates, [0] * checkpoints, shots)))


def _flips_caught(check: qsubstr.Circuit, solver: str) -> float:
    """Return the share of a verification circuit's work qubits on which a bit flip is detected.

    The flip comes at the circuit's end. It is detected if the circuit, as exported to the SDK of
    `solver`, measures that qubit, and the reading makes qsubstr drop the shot.
    """
    heralds, gates = inner("qsubstr.circuits.heralds"), check._circuit
    if solver.startswith("qiskit"):
        exported = check.to_qiskit()
        read = [exported.find_bit(g.qubits[0]).index for g in exported.data if g.name == "measure"]
    else:
        import cirq

        numbers = {
            f"{name}_{at}": qubit
            for name, span in gates.registers.items()
            for at, qubit in enumerate(span)
        }
        measurements = filter(cirq.is_measurement, check.to_cirq().all_operations())
        read = [numbers[str(qubit)] for each in measurements for qubit in each.qubits]
    work = [qubit for qubit in range(gates.qubits) if qubit not in gates.measured]
    read = [qubit for qubit in read if qubit not in gates.measured]
    shots = heralds.loaded(gates)[read] ^ np.equal.outer(work, read)
    return float(np.mean(np.less(heralds.judged(gates, [0] * len(work), shots), 0)))


def _dropped(circuit: qsubstr.Circuit) -> float:
    """Return the share of faulty shots of a circuit that qsubstr's simulator detects and drops.

    It detects them by measuring the work qubits. The error rate is scaled to the circuit's size, to
    give about one fault in three shots, so that a cheaper circuit hardly moves the share.
    """
    simulator, random = inner("qsubstr.simulator.Simulator")(), np.random.default_rng(0)
    noisy: Any = inner("qsubstr.simulator.trajectories.Trajectories")
    noisy, fates = noisy(simulator, 0.15 / circuit.gates, random), list[bool]()
    heralded = replace(circuit._circuit, herald=True)
    with watching("qsubstr.simulator.faults.drawn", lambda *_: 1) as faults:
        for _ in range(20 * _FAULTY_SHOTS):
            faults.clear()
            value = noisy.shot(heralded)
            fates += [value < 0] * bool(faults)
            if len(fates) == _FAULTY_SHOTS:
                return sum(fates) / _FAULTY_SHOTS
    raise RuntimeError("far fewer shots had a fault than the noise should give")
