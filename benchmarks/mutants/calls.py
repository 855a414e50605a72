"""Random calls of qsubstr that exercise one area of its code, to see if a mutant harms them."""

import random
from collections.abc import Iterator, Sequence
from typing import Any

import qsubstr
from qsubstr.circuits.constructions import blueprint_of
from qsubstr.core.settings import CIRCUITS, SEARCHES
from qsubstr.dispatch.registry import traits
from qsubstr.inputs.generators import FAMILIES, generate

# A problem, its inputs and the keywords. With the keyword `symbols` it asks for an estimate.
Call = tuple[str, tuple[str, ...], dict[str, Any]]


def calls(area: str, seed: int) -> Iterator[Call]:
    """Yield random solver calls (problem, inputs, keywords) that exercise one area of the code.

    The areas are the keys of `AREAS` in `__main__.py`. The same seed gives the same calls.
    """
    draw = random.Random(seed)
    if area == "classical":
        yield from _classical(draw)
    elif area == "network":
        yield from _on_network(draw, [12] * 40 + [100] * 40 + [1500] * 4)
    elif area == "estimates":
        yield from _estimates(draw)
    elif area == "emulation":
        yield from _emulated(draw)
    elif area == "rivals":
        for problem, sort in [("lcs", True), ("lcs", False), ("lps", False)] * 3:
            symbols = int(10 ** draw.uniform(3, 7))
            yield problem, (), {"symbols": symbols, "solver": "rivals", "sort": sort}
    elif area == "heralds":
        yield from _noisy(draw, 150)
        yield from _on_sdks(draw, ["qiskit", "cirq"], 4)
    elif area == "counting":
        yield from _on_network(draw, [12] * 10 + [100] * 10)
        yield from _on_bitslice(draw)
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
    """Return random settings for a quantum run: oracle construction, search and batch size.

    The `paper` search is left out by default. One miss of it proves nothing, so it is only of use
    in large samples.
    """
    circuit, search = draw.choice(circuits), draw.choice(searches)
    batch = draw.choice([1, 2, 4]) if "batch" in blueprint_of(circuit).supports else None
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
    yield from _noisy(draw, 40)
    large = generate("planted", "lps", 20_000, 4, draw.randrange(1000))
    yield "lps", large, {"solver": "bitslice", "circuit": "lean", "seed": 0}


def _noisy(draw: random.Random, seeds: int) -> Iterator[Call]:
    """Yield noisy calls of the `bitslice` solver on one input of each problem, with many seeds."""
    for problem in ("lcs", "lps"):
        noisy = generate("random", problem, 7, 4, draw.randrange(1000))
        for seed in range(seeds):
            yield problem, noisy, {"solver": "bitslice", "seed": seed, "noise": 0.005, "error": 0.1}


def _on_network(draw: random.Random, sizes: list[int]) -> Iterator[Call]:
    """Yield a call of the `network` solver on inputs of up to each of these sizes."""
    for most in sizes:
        problem, inputs, asked = _instance(draw, most, [2, 4, 4, 26])
        yield problem, inputs, {"solver": "network", "seed": most, **asked}


def _emulated(draw: random.Random) -> Iterator[Call]:
    """Yield calls of the emulated solver, a third of them on inputs in which no symbol repeats."""
    solver = {"solver": "le-gall-seddighin", "error": 1e-9}
    for number in range(150):
        problem, inputs, asked = _instance(draw, 90, [2, 2, 4])
        if number % 3 == 0:
            problem, asked = "lcs", {}
            inputs = generate("distinct", problem, draw.randint(1, 200), 0, number)
        yield problem, inputs, {"seed": number, **solver, **asked}
    for problem in ("lcs", "lps"):
        yield problem, (), {"symbols": int(10 ** draw.uniform(2, 8)), **solver}


def _estimates(draw: random.Random) -> Iterator[Call]:
    """Yield calls of `qsubstr.estimate`, for a hundred to a hundred million symbols."""
    for number in range(24):
        method = _method(draw, CIRCUITS, SEARCHES) if number % 6 else {"solver": "network"}
        size = {"symbols": int(10 ** draw.uniform(2, 8)), "alphabet": draw.choice([2, 4, 4, 26])}
        yield draw.choice(["lcs", "lps"]), (), method | size


def _on_sdks(draw: random.Random, sdks: list[str], each: int) -> Iterator[Call]:
    """Yield random solver calls that exercise the Qiskit or Cirq code, as `sdks` names them.

    Each SDK gets `each` calls of its plain solver, such as `qiskit`, and as many of the solver that
    runs its circuits on our simulator, such as `qiskit-bitslice`.
    """
    for sdk in sdks * each:
        problem, inputs, asked = _instance(draw, 12, [2, 4])
        method = _method(draw, ["paper", "shallow", "lean", "lookup"]) | {
            "herald": draw.random() < 0.5
        }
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
