"""Deciding whether a mutant (qsubstr with one small edit) makes real runs wrong or expensive.

This uses none of the regression check's benchmarks, so it can judge them. It draws inputs and
settings from a seed, and compares each run with the same run of the *sound* (unmutated) package. As
a program it takes an area of the code and a seed. With empty input it prints its runs as JSON.
Given the sound package's runs as input, it prints the harm that it finds.
"""

import json
import math
import random
import sys
import time
from collections.abc import Iterator, Sequence
from statistics import fmean, stdev
from typing import Any, NamedTuple

import qsubstr
from qsubstr.core.resources import CIRCUIT_FIGURES
from qsubstr.core.settings import CIRCUITS, SEARCHES
from qsubstr.dispatch.registry import traits
from qsubstr.inputs.generators import FAMILIES, generate

_COSTS = [name for name, figure in CIRCUIT_FIGURES.items() if figure.better == "lower"]
_SURE = 4.5  # standard errors
_SLOWER = 2.0  # these times are not paired, so only a gross change counts

Call = tuple[str, tuple[str, ...], dict[str, Any]]  # a problem, its inputs and the keywords


class Run(NamedTuple):
    """The outcome of one solver call: the answer's length, the circuits' costs and the time.

    `path` lists the circuits that a quantum solver ran and what each measured. `seconds` is 0 if
    the call was not timed.
    """

    length: int
    costs: list[int]
    path: str
    seconds: float


def calls(area: str, seed: int) -> Iterator[Call]:
    """Yield random solver calls (problem, inputs, keywords) that exercise one area of the code.

    The areas are the keys of `AREAS` in `__main__.py`. The same seed gives the same calls.
    """
    draw = random.Random(seed)
    if area == "classical":
        yield from _classical(draw)
    elif area == "network":
        for most in [12] * 40 + [100] * 40 + [1500] * 4:
            problem, inputs, asked = _instance(draw, most, [2, 4, 4, 26])
            yield problem, inputs, {"solver": "network", "seed": most, **asked}
    elif area == "lowerings":
        yield from _on_sdks(draw, ["qiskit", "cirq"], 10)
    else:
        yield from _on_bitslice(draw)
        yield from _on_sdks(draw, ["qiskit"], 3)


def _instance(
    draw: random.Random, most: int, alphabets: list[int], problems: Sequence[str] = ("lcs", "lps")
) -> Call:
    """Return a random test input: "lcs" or "lps", its strings, and keywords for the solver.

    The strings have up to `most` symbols. Some DNA inputs get keywords such as `strand` or `mask`.
    """
    problem, alphabet = draw.choice(problems), draw.choice(alphabets)
    family = draw.choice([*FAMILIES, "random", "planted"])
    x, *y = generate(family, problem, draw.randint(1, most), alphabet, draw.randrange(1000))
    inputs = [x, *(text[draw.randrange(len(text)) * draw.randrange(2) :] for text in y)]
    asked: dict[str, Any] = {}
    if set(x) <= set("ACGT") and draw.random() < 0.5:
        turns = {"strand": draw.choice(["both", "reverse"])} if y else {"complement": True}
        asked = turns | ({"mask": "G"} if draw.random() < 0.5 else {})
    return problem, tuple(inputs[:: draw.choice([1, -1])]), asked


def _method(
    draw: random.Random, circuits: Sequence[str], searches: Sequence[str] = ("bisect", "climb")
) -> dict[str, Any]:
    """Draw the settings of a quantum run: a construction, a search and a batch size.

    The `paper` search is left out by default. One miss of it proves nothing, so it is only of use
    in large samples.
    """
    circuit, search = draw.choice(circuits), draw.choice(searches)
    batch = draw.choice([1, 2, 4]) if circuit in ("shallow", "lean") else 1
    return {"circuit": circuit, "search": search, "batch": batch, "error": 1e-9}


def _on_bitslice(draw: random.Random) -> Iterator[Call]:
    """Yield calls of the `bitslice` solver: many small ones, some noisy ones and one large one."""
    for _ in range(70):
        method = _method(draw, CIRCUITS, SEARCHES)
        problem, inputs, asked = _instance(
            draw, 14 if method["circuit"] == "narrow" else 70, [2, 4, 4, 9]
        )
        for seed in range(3):
            yield problem, inputs, {"solver": "bitslice", "seed": seed, **method, **asked}
    for problem in ("lcs", "lps"):
        noisy = generate("random", problem, 7, 4, draw.randrange(1000))
        for seed in range(40):
            yield problem, noisy, {"solver": "bitslice", "seed": seed, "noise": 0.005, "error": 0.1}
    large = generate("planted", "lps", 20_000, 4, draw.randrange(1000))
    yield "lps", large, {"solver": "bitslice", "circuit": "lean", "seed": 0}


def _on_sdks(draw: random.Random, sdks: list[str], each: int) -> Iterator[Call]:
    """Yield random solver calls that exercise the Qiskit or Cirq code, as `sdks` names them.

    Each SDK gets `each` calls of its plain solver, such as `qiskit`, and as many of the solver that
    runs its circuits on our simulator, such as `qiskit-bitslice`.
    """
    for sdk in sdks * each:
        problem, inputs, asked = _instance(draw, 12, [2, 4])
        method = _method(draw, ["paper", "shallow", "lean"]) | {"herald": draw.random() < 0.5}
        yield problem, inputs, {"solver": f"{sdk}-bitslice", "seed": 0, **method, **asked}
        problem, inputs, _ = _instance(draw, 3, [2])
        queued = {"sampler": sdk} if draw.random() < 0.5 else {}
        yield problem, inputs, {"solver": sdk, "seed": 0, **_method(draw, ["narrow"]), **queued}


def _classical(draw: random.Random) -> Iterator[Call]:
    """Yield calls of each exact classical solver: many small ones, and large ones to be timed."""
    for solver in qsubstr.solvers().values():
        if traits(solver.name).exact:
            for most in [12] * 60 + [300] * 20 + [5000] * 4:
                problem, inputs, asked = _instance(draw, most, [2, 4, 4, 26, 300], solver.problems)
                yield problem, inputs, {"solver": solver.name, **asked}
            size = {"suffix-tree": 5000, "dp": 12_000}.get(solver.name, 500_000)
            for problem in solver.problems:
                yield problem, generate("random", problem, size, 4, 0), {"solver": solver.name}


def run(problem: str, inputs: tuple[str, ...], keywords: dict[str, Any]) -> Run:
    """Make one solver call, and return its answer's length, its costs and what it measured.

    Only a classical solver on a large input is also timed.
    """
    if sdk := keywords.get("sampler"):  # a subclass counts as a user's own, and so as queued
        queue = type("Queue", (getattr(qsubstr, f"{sdk.title()}Sampler"),), {})
        keywords = keywords | {"sampler": queue(seed=0)}
    solve, times = getattr(qsubstr, problem), []
    found = solve(*inputs, **keywords)
    for _ in range(5 if not found.quantum and len(inputs[0]) >= 5000 else 0):
        start = time.process_time()
        solve(*inputs, **keywords)
        times.append(time.process_time() - start)
    costs = [getattr(found.quantum, name) for name in _COSTS] if found.quantum else []
    path = str([(step.question, step.iterations, step.outcome) for step in found.trace])
    return Run(found.length, costs, path, min(times, default=0.0))


def harm(wanted: Iterator[Call], sound: list[Run]) -> str | None:
    """Run solver calls on a mutated qsubstr, and describe the first way it is worse than before.

    `wanted` yields the calls, and `sound` has their results on the unmutated package. The
    description starts with "wrong", "dearer" (more expensive) or "fails". Return None if there is
    no harm. Costs of runs that took another random path than the unmutated run, and misses of runs
    that are allowed to miss, count only if they are worse on average.
    """
    shortfalls, rises = list[float](), [list[float]() for _ in _COSTS]
    for (problem, inputs, keywords), old in zip(wanted, sound, strict=True):
        where = f"{problem} of {'+'.join(str(len(text)) for text in inputs)} symbols, {keywords}"
        try:
            new = run(problem, inputs, keywords)
        except qsubstr.FalseMatch:
            return f"wrong: a false match in {where}"
        except Exception as fault:
            return f"fails: {type(fault).__name__} for {where}"
        if keywords.get("search") == "paper" or "noise" in keywords:
            shortfalls.append((new.length < old.length) - (new.length > old.length))
        elif new.length != old.length:
            return f"wrong: {new.length} for {old.length} in {where}"
        if new.seconds > max(_SLOWER * old.seconds, old.seconds + 1e-3):
            return f"dearer: {new.seconds / old.seconds:.1f} times as long for {where}"
        for name, was, now, logs in zip(_COSTS, old.costs, new.costs, rises, strict=False):
            if new.path != old.path:
                logs.append(math.log((now + 1) / (was + 1)))
            elif now > was:
                return f"dearer: {now} {name} for {was} in {where}"
    if _surely_positive(shortfalls):
        return "wrong: more misses where misses are allowed"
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
