"""Deciding whether a mutant (qsubstr with one small edit) makes real runs wrong or expensive.

A reported figure that is too low is wrong too.

This uses none of the regression check's benchmarks, so it can judge them. It draws inputs and
settings from a seed, and compares each run with the same run of the *sound* (unmutated) package. As
a program it takes an area of the code and a seed. With empty input it prints its runs as JSON.
Given the sound package's runs as input, it prints the harm that it finds.
"""

import json
import math
import sys
import time
from collections.abc import Iterator
from statistics import fmean, stdev
from typing import Any, NamedTuple

import qsubstr
from benchmarks.mutants.calls import Call, calls
from qsubstr.circuits.questions import Shape
from qsubstr.core.resources import CIRCUIT_FIGURES
from qsubstr.core.task import PROBLEMS
from qsubstr.costs.block_scan import block_scan
from qsubstr.costs.calls import typical_length
from qsubstr.costs.sampled_sort import sampled_sort

_COSTS = [name for name, figure in CIRCUIT_FIGURES.items() if figure.better == "lower"]
_MOST_RECOUNTED, _RECOUNTS = 100_000, 8  # the gates of one run, and the runs of one mutant
_SURE = 4.5  # standard errors
_SLOWER = 2.0  # these times are not paired, so only a gross change counts
_RETIMINGS = 6  # that must all show it too, since the machine may have been busy
_ROUGH = 1.1  # estimates agree with real runs to about this factor, so only a larger move counts


class Run(NamedTuple):
    """The outcome of one solver call: the answer's length, the circuits' costs and the time.

    `path` lists the circuits that a quantum solver ran and what each measured. `seconds` is 0 if
    the call was not timed.
    """

    length: int
    costs: list[int]
    path: str
    seconds: float
    dropped: int = 0  # shots


def run(problem: str, inputs: tuple[str, ...], keywords: dict[str, Any]) -> Run:
    """Make one solver call, and return its answer's length, its costs and what it measured.

    Only a classical solver on a large input is also timed.
    """
    if "symbols" in keywords:
        figures = _estimated(problem, keywords)
        return Run(0, [round(figures.get(name) or 0) for name in _COSTS], "", 0.0)
    found, times = _solved(problem, inputs, keywords), []
    for _ in range(5 if not found.quantum and len(inputs[0]) >= 5000 else 0):
        start = time.process_time()
        _solved(problem, inputs, keywords)
        times.append(time.process_time() - start)
    costs = [getattr(found.quantum, name) or 0 for name in _COSTS] if found.quantum else []
    path = str([(step.question, step.iterations, step.outcome) for step in found.trace])
    dropped = found.quantum.dropped_shots if found.quantum else 0
    return Run(found.length, costs, path, min(times, default=0.0), dropped)


def _estimated(problem: str, keywords: dict[str, Any]) -> dict[str, Any]:
    """Return an estimate's figures by name.

    For an emulated solver, the gates are those of its look-ups. The solver "rivals" stands for the
    block scan on 1,000 bits, or for LCS the sampled sort on 100,000 if the keyword `sort` is set.
    """
    if keywords.get("solver") != "rivals":
        found = qsubstr.estimate(problem, **keywords)
        return vars(found.run) | (vars(found.prices[-1]) if found.prices else {})
    shape = Shape((keywords["symbols"],) * PROBLEMS[problem], 4)
    rival, bits = (sampled_sort, 100_000) if keywords["sort"] else (block_scan, 1000)
    return (rival(shape, typical_length(shape), bits) or {}) | {"qubits": 0}


def _solved(problem: str, inputs: tuple[str, ...], keywords: dict[str, Any]) -> Any:
    """Make one solver call, and return its `Result`."""
    if sdk := keywords.get("sampler"):  # a subclass counts as a user's own, and so as queued
        queue = type("Queue", (getattr(qsubstr, f"{sdk.title()}Sampler"),), {})
        keywords = keywords | {"sampler": queue(seed=0)}
    return getattr(qsubstr, problem)(*inputs, **keywords)


def _understates(call: Call, name: str, reported: int) -> bool:
    """Return whether a solver call reports less of a resource than its circuits really have.

    `name` is the resource, such as "depth", and `reported` its stated value. The call is made
    again, and Qiskit counts its circuits. Return False if they have too many gates for that. Return
    True for a resource that Qiskit does not count, since the caller asks only if it fell while the
    circuits that ran stayed the same.
    """
    result = _solved(*call)
    if name not in ("depth", "gates", "toffolis", "qubits"):
        return True  # the others follow from the steps, which are the same as in the sound run
    if sum(step.circuit().gates for step in result.trace) > _MOST_RECOUNTED:
        return False
    circuits = [step.circuit().to_qiskit() for step in result.trace]
    for each in circuits:
        each.data = [gate for gate in each.data if gate.name not in ("measure", "barrier")]
    real = {
        "qubits": max(len({q for gate in each.data for q in gate.qubits}) for each in circuits),
        "depth": sum(each.depth() for each in circuits),
        "gates": sum(each.size() for each in circuits),
        "toffolis": sum(len(gate.qubits) == 3 for each in circuits for gate in each.data),
    }
    return bool(reported < real[name])


def harm(wanted: Iterator[Call], sound: list[Run]) -> str | None:
    """Run solver calls on a mutated qsubstr, and describe the first way it is worse than before.

    `wanted` yields the calls, and `sound` has their results on the unmutated package. The
    description starts with "wrong", "dearer" (more expensive) or "fails". Return None if there is
    no harm. Costs of runs that took another random path than the unmutated run, and misses of runs
    that are allowed to miss, count only if they are worse on average.
    """
    shortfalls, rises = list[float](), [list[float]() for _ in _COSTS]
    unseen, recounts = list[float](), 0
    for (problem, inputs, keywords), old in zip(wanted, sound, strict=True):
        where = f"{problem} of {'+'.join(str(len(text)) for text in inputs)} symbols, {keywords}"
        try:
            new = run(problem, inputs, keywords)
        except qsubstr.FalseMatch:
            return f"wrong: a false match in {where}"
        except Exception as fault:
            return f"fails: {type(fault).__name__} for {where}"
        if "symbols" in keywords:
            for name, was, now in zip(_COSTS, old.costs, new.costs, strict=True):
                if not was / _ROUGH <= now <= was * _ROUGH:
                    return f"wrong: an estimate of {now} {name} for {was} in {where}"
            continue
        if "noise" in keywords:
            unseen.append(math.log((old.dropped + 1) / (new.dropped + 1)))
        if keywords.get("search") == "paper" or "noise" in keywords:
            shortfalls.append((new.length < old.length) - (new.length > old.length))
        elif new.length != old.length:
            return f"wrong: {new.length} for {old.length} in {where}"
        slow = max(_SLOWER * old.seconds, old.seconds + 1e-3)
        again = (run(problem, inputs, keywords).seconds for _ in range(_RETIMINGS))
        if new.seconds > slow and all(seconds > slow for seconds in again):
            return f"dearer: {new.seconds / old.seconds:.1f} times as long for {where}"
        for name, was, now, logs in zip(_COSTS, old.costs, new.costs, rises, strict=False):
            if new.path != old.path:
                logs.append(math.log((now + 1) / (was + 1)))
            elif now > was:
                return f"dearer: {now} {name} for {was} in {where}"
            elif now < was and recounts < _RECOUNTS:
                recounts += 1
                if _understates((problem, inputs, keywords), name, now):
                    return f"wrong: it reports {now} {name} for {was} in {where}"
    if _surely_positive(shortfalls):
        return "wrong: more misses where misses are allowed"
    # So many noisy runs are made only where the heralds are the mutated area.
    if len(unseen) > 100 and _surely_positive(unseen):
        return "wrong: fewer faulty shots are dropped"
    dearer = [name for name, logs in zip(_COSTS, rises, strict=True) if _surely_positive(logs)]
    return f"dearer: more {dearer[0]} on average" if dearer else None


def _surely_positive(values: list[float]) -> bool:
    """Return whether the mean of the values is above 0 by more than chance can explain.

    That takes ten or more values, and a mean of over `_SURE` standard errors.
    """
    return len(values) > 9 and fmean(values) > _SURE * stdev(values) / math.sqrt(len(values))


if __name__ == "__main__":
    asked, given = calls(sys.argv[1], int(sys.argv[2])), sys.stdin.read()
    if given:
        print(json.dumps(harm(asked, [Run(*each) for each in json.loads(given)])))
    else:
        print(json.dumps([run(*call) for call in asked]))
