"""Listing cases, and turning the words of one into a call of the public API."""

import inspect
import os
import re
from collections.abc import Callable, Iterable, Sequence
from itertools import product
from typing import Any

import qsubstr

PROBLEMS = ("lcs", "lps")
SEARCHES = ("paper", "bisect", "climb")
ON_SDK_SIMULATORS = ("qiskit narrow+climb", "cirq narrow+climb")
READ_BACK = ("qiskit-bitslice shallow+climb", "cirq-bitslice shallow+climb")
BITSLICE = ("bitslice shallow+climb",)
CLASSICAL = {
    "lcs": ("suffix-tree", "dp", "suffix-array", "kmer"),
    "lps": ("suffix-tree", "dp", "manacher"),
}
SMALLEST = 7  # the longest input that runs if QSUBSTR_SMALLEST is set


def cases(
    datasets: Iterable[str], lines: Iterable[str], problems: Sequence[str] = PROBLEMS
) -> list[str]:
    """Each line on each dataset. "mt" stands for the mitochondria of the problem."""
    real = {"lcs": "mt-pair", "lps": "mt-human"}
    return [
        f"{problem} {re.sub('^mt', real[problem], dataset)} {line}"
        for problem, dataset, line in product(problems, datasets, lines)
    ]


def classical(*datasets: str) -> list[str]:
    """Each classical solver on the problems that it solves."""
    return [case for p, solvers in CLASSICAL.items() for case in cases(datasets, solvers, [p])]


def methods(circuits: Iterable[str], searches: Iterable[str] = SEARCHES) -> list[str]:
    """The lines of `bitslice` with each circuit and search."""
    return [f"bitslice {circuit}+{search}" for circuit, search in product(circuits, searches)]


def listed(*groups: list[str]) -> list[list[str]]:
    """asv's `params`: the cases, or only the smallest if QSUBSTR_SMALLEST is set."""
    every = list(dict.fromkeys(case for group in groups for case in group))
    sizes = (re.search(r"(\d+)]?$", case.split()[1]) for case in every)
    small = [c for c, size in zip(every, sizes, strict=True) if size and int(size[1]) <= SMALLEST]
    return [(small or every[:1]) if os.environ.get("QSUBSTR_SMALLEST") else every]


def settings_of(case: str) -> dict[str, Any]:
    """The keywords for a line such as "qiskit narrow+climb noise=0.001"."""
    words = case.split()[2:]
    settings: dict[str, Any] = {"solver": words[0]}
    for word in words[1:]:
        if "=" in word:
            name, value = word.split("=")
            settings[name] = _queue(words[0]) if name == "sampler" else _number(value)
        elif "+" in word:
            settings["circuit"], settings["search"] = word.split("+")
            require_circuit(settings["circuit"])
    return settings


def solving(function: str, case: str, **more: Any) -> Callable[..., Any]:
    """A public function with the case's solver and settings. It takes the rest when called."""
    settings = settings_of(case)
    if settings["solver"] not in qsubstr.solvers():
        raise NotImplementedError(f"this commit has no {settings['solver']}")
    if "circuit" not in settings:  # a classical solver would warn of these
        unread = ["error", *["seed"] * (settings["solver"] != "network")]
        more = {name: value for name, value in more.items() if name not in unread}
    elif settings["search"] == "paper":
        more.pop("error", None)
    return offered(qsubstr, function, **settings | more)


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


def _queue(sdk: str) -> object:
    """A sampler that qsubstr takes for a foreign one, whose jobs wait in a queue."""
    return type("Queue", (getattr(qsubstr, f"{sdk.title()}Sampler"),), {})(seed=0)


def _number(value: str) -> object:
    if value.isdecimal():
        return int(value)
    return True if value == "true" else float(value) if value[0].isdigit() else value
