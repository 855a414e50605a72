"""Cases, their datasets, and what all suites of figures have in common."""

import inspect
import os
import re
import traceback
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any, ClassVar

import qsubstr

PROBLEMS = ("lcs", "lps")
# Those of this checkout, not of the commit that is measured: asv needs the same cases for each.
_CONSTRUCTIONS = Path(__file__).parents[2] / "solvers" / "qsubstr" / "circuits" / "constructions"
CIRCUITS = tuple(sorted(path.stem for path in _CONSTRUCTIONS.glob("[!_]*.py")))
SEARCHES = ("paper", "bisect", "climb")
ON_SDK_SIMULATORS = ("qiskit narrow+climb", "cirq narrow+climb")
READ_BACK = ("qiskit-bitslice shallow+climb", "cirq-bitslice shallow+climb")
BITSLICE = ("bitslice shallow+climb",)
SMALLEST = 15  # the longest input that runs if QSUBSTR_SMALLEST is set

Inputs = tuple[str | bytes, ...]
Figures = dict[str, dict[str, float] | str]  # by case: its figures, or why it failed


def cases(
    datasets: Iterable[str], lines: Iterable[str], problems: Sequence[str] = PROBLEMS
) -> list[str]:
    """Each line on each dataset. "mt" stands for the mitochondria of the problem."""
    real = {"lcs": "mt-pair", "lps": "mt-human"}
    return [
        f"{problem} {re.sub('^mt', real[problem], dataset)} {line}"
        for problem, dataset, line in product(problems, datasets, lines)
    ]


def methods(circuits: Iterable[str], searches: Iterable[str] = SEARCHES) -> list[str]:
    """The lines of `bitslice` with each circuit and search."""
    return [f"bitslice {circuit}+{search}" for circuit, search in product(circuits, searches)]


def listed(*groups: list[str]) -> list[list[str]]:
    """asv's `params`: the cases, or only the smallest if QSUBSTR_SMALLEST is set."""
    every = list(dict.fromkeys(case for group in groups for case in group))
    sizes = (re.search(r"(\d+)]?$", case.split()[1]) for case in every)
    small = [c for c, size in zip(every, sizes, strict=True) if size and int(size[1]) <= SMALLEST]
    return [small if os.environ.get("QSUBSTR_SMALLEST") else every]


def parse(case: str) -> tuple[str, Inputs, int, list[str]]:
    """The problem, the inputs, the optimum and the line's words."""
    problem, dataset, *words = case.split()
    return problem, *_load(problem, dataset), words


def settings_of(words: Sequence[str]) -> dict[str, Any]:
    """The keywords for a line such as "qiskit narrow+climb noise=0.001"."""
    settings: dict[str, Any] = {"solver": words[0]}
    if words[0] not in qsubstr.solvers():
        raise NotImplementedError(f"this commit has no {words[0]}")
    for word in words[1:]:
        if "=" in word:
            name, value = word.split("=")
            settings[name] = _number(value)
        else:
            settings["circuit"], settings["search"] = word.split("+")
            require_circuit(settings["circuit"])
    return settings


def require_circuit(name: str) -> None:
    """Skip the case on a commit that lacks the construction."""
    try:
        qsubstr.Task("lps", ("",), name)
    except qsubstr.Error:
        raise NotImplementedError(f"this commit has no {name} circuits") from None


def offered(owner: object, name: str, **keywords: Any) -> Callable[..., Any]:
    """A function with those keywords. Skips the case on a commit that lacks either.

    A commit from before `solver` and `sdk` were keywords still answers for their defaults.
    """
    if not hasattr(owner, name):
        raise NotImplementedError(f"this commit has no {name}")
    function = getattr(owner, name)
    for keyword in keywords.keys() - inspect.signature(function).parameters.keys():
        if (keyword, keywords.pop(keyword)) not in (("solver", "bitslice"), ("sdk", "qiskit")):
            raise NotImplementedError(f"this commit's {name} takes no {keyword}")
    return lambda *arguments, **more: function(*arguments, **keywords, **more)


def tracked(figure: str, unit: str) -> Callable[..., float]:
    """The benchmark that reports one figure of a `Suite`."""

    def track(self: object, figures: Figures, case: str) -> float:
        if isinstance(found := figures[case], str):
            raise RuntimeError(found)
        return found[figure]

    track.__name__ = f"track_{figure}"
    track.unit = unit  # type: ignore[attr-defined]
    return track


class _Suite:
    """Figures that `measure` gives for a case. asv computes them once, in `setup_cache`.

    asv tells caches apart by their line of source, so each subclass has its own `setup_cache`.
    """

    params: ClassVar[list[list[str]]]
    param_names = ("case",)
    version = "1"  # raise it when a benchmark changes meaning; a shipped dataset never changes
    timeout = 900

    def measure(self, case: str) -> dict[str, float]:
        raise NotImplementedError

    def compute(self, wanted: Iterable[str] | None = None) -> Figures:
        """One case that fails or is skipped leaves the others as they are."""
        figures: Figures = {}
        for case in self.params[0] if wanted is None else wanted:
            try:
                figures[case] = self.measure(case)
            except NotImplementedError:
                continue
            except Exception as fault:
                figures[case] = "".join(traceback.format_exception_only(fault)).strip()
        return figures

    def setup(self, figures: Figures, case: str) -> None:
        if case not in figures:
            raise NotImplementedError("this commit cannot measure it")


def rounded(probability: float) -> float:
    """To nine digits, since the last few differ between processors."""
    return round(float(f"{probability:.8e}"), 24)


@cache
def _load(problem: str, name: str) -> tuple[Inputs, int]:
    """A shipped dataset, or for a name such as mt-pair[:63] its first symbols."""
    whole, _, size = name.removesuffix("]").partition("[:")
    if whole not in qsubstr.datasets():
        raise NotImplementedError(f"this commit has no dataset {whole}")
    dataset = qsubstr.dataset(whole, problem)
    if not size:
        return dataset.inputs, int(dataset.expected or 0)
    inputs = tuple(text[: int(size)] for text in dataset.inputs)
    x, y = str(inputs[0]), str(inputs[-1])
    parts = (x[i:j] for j in range(len(x) + 1) for i in range(j + 1))
    return inputs, max(len(p) for p in parts if (p in y if problem == "lcs" else p == p[::-1]))


def _number(value: str) -> object:
    if value.isdecimal():
        return int(value)
    return True if value == "true" else float(value) if value[0].isdigit() else value
