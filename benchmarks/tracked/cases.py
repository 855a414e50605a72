"""Building lists of benchmark cases, and turning a case into a call of the public API.

A *case* is a string such as "lcs mt-pair-255 bitslice shallow+climb": a problem, a dataset, and
then a *line*, which is a solver with its settings. The package's docstring has more examples.
"""

import inspect
import os
import re
from collections.abc import Callable, Iterable, Sequence
from importlib.util import find_spec
from itertools import product
from typing import Any

import qsubstr

PROBLEMS = ("lcs", "lps")
SEARCHES = ("paper", "bisect", "climb")
ON_SDK_SIMULATORS = ("qiskit narrow+climb", "cirq narrow+climb")
READ_BACK = ("qiskit-bitslice shallow+climb", "cirq-bitslice shallow+climb")
NAMED_SIMULATORS = (
    *(f"qiskit narrow+climb simulator={name}" for name in ("aer-statevector", "aer-mps")),
    "cirq narrow+climb simulator=qsim",
)
BITSLICE = ("bitslice shallow+climb",)
CLASSICAL = {
    "lcs": ("suffix-tree", "dp", "suffix-array", "kmer"),
    "lps": ("suffix-tree", "dp", "manacher"),
}
SMALLEST = 7  # the longest input that runs if QSUBSTR_SMALLEST is set


def cases(
    datasets: Iterable[str], lines: Iterable[str], problems: Sequence[str] = PROBLEMS
) -> list[str]:
    """Return a benchmark case "problem dataset line" for each combination of the arguments.

    A line is a solver with its settings, such as "bitslice shallow+climb". A leading "mt" in a
    dataset's name becomes the problem's mitochondrial DNA: "mt-pair" for LCS, "mt-human" for LPS.
    """
    real = {"lcs": "mt-pair", "lps": "mt-human"}
    return [
        f"{problem} {re.sub('^mt', real[problem], dataset)} {line}"
        for problem, dataset, line in product(problems, datasets, lines)
    ]


def classical(*datasets: str) -> list[str]:
    """Return the benchmark cases of every classical solver on these datasets, for its problems."""
    return [case for p, solvers in CLASSICAL.items() for case in cases(datasets, solvers, [p])]


def methods(circuits: Iterable[str], searches: Iterable[str] = SEARCHES) -> list[str]:
    """Return a solver label, such as "bitslice shallow+climb", for each construction and search.

    `circuits` names oracle constructions, and `searches` names ways to find the longest length. A
    label is the last part of a benchmark case.
    """
    return [f"bitslice {circuit}+{search}" for circuit, search in product(circuits, searches)]


def listed(*groups: list[str]) -> list[list[str]]:
    """Merge lists of benchmark cases into a value for asv's `params`, without duplicates.

    If QSUBSTR_SMALLEST is set, keep only the cases with tiny inputs, or else just the first.
    """
    every = list(dict.fromkeys(case for group in groups for case in group))
    sizes = (re.search(r"(\d+)]?$", case.split()[1]) for case in every)
    small = [c for c, size in zip(every, sizes, strict=True) if size and int(size[1]) <= SMALLEST]
    return [(small or every[:1]) if os.environ.get("QSUBSTR_SMALLEST") else every]


def settings_of(case: str) -> dict[str, Any]:
    """Parse a benchmark case's solver and settings into keywords for `qsubstr.lcs` or `lps`.

    For example, "lps random-2-3 qiskit narrow+climb noise=0.001" gives `solver="qiskit"`,
    `circuit="narrow"`, `search="climb"` and `noise=0.001`. Other words are ignored.
    """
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
    """Return the named function of `qsubstr`, with a benchmark case's solver and settings bound.

    `more` adds keywords, but `error` and `seed` are dropped where they would be unused. Raise
    `NotImplementedError`, which skips the case, if the commit under test lacks a needed feature.
    """
    settings = settings_of(case)
    if settings["solver"] not in qsubstr.solvers():
        raise NotImplementedError(f"this commit has no {settings['solver']}")
    if settings.get("simulator") == "qsim" and not find_spec("qsimcirq"):
        raise NotImplementedError("qsimcirq is not installed")
    if "circuit" not in settings:  # a classical solver would warn of these
        read = {"network": ["seed"], "le-gall-seddighin": ["seed", "error"]}
        unread = {"error", "seed"}.difference(read.get(settings["solver"], ()))
        more = {name: value for name, value in more.items() if name not in unread}
    elif settings["search"] == "paper":
        more.pop("error", None)
    return offered(qsubstr, function, **settings | more)


def require_circuit(name: str) -> None:
    """Skip the benchmark case if the commit under test lacks the named oracle construction."""
    try:
        qsubstr.Task("lps", ("",), name)
    except qsubstr.Error:
        raise NotImplementedError(f"this commit has no {name} circuits") from None


def require_trace() -> None:
    """Skip the benchmark case if, in the commit under test, a solver's result has no `trace`.

    The trace is the list of circuits that a run executed.
    """
    if not hasattr(qsubstr.lps("", solver="dp"), "trace"):
        raise NotImplementedError("this commit has no trace")


def offered(owner: object, name: str, **keywords: Any) -> Callable[..., Any]:
    """Return the function `owner.name` with `keywords` bound, if the commit under test has it.

    Raise `NotImplementedError`, which skips the benchmark case, if the function or a keyword is
    missing. The exceptions are `solver="bitslice"` and `sdk="qiskit"`, which are dropped: a commit
    without those keywords behaves that way anyway.
    """
    if not hasattr(owner, name):
        raise NotImplementedError(f"this commit has no {name}")
    function = getattr(owner, name)
    for keyword in keywords.keys() - inspect.signature(function).parameters.keys():
        if (keyword, keywords.pop(keyword)) not in (("solver", "bitslice"), ("sdk", "qiskit")):
            raise NotImplementedError(f"this commit's {name} takes no {keyword}")
    return lambda *arguments, **more: function(*arguments, **keywords, **more)


def _queue(sdk: str) -> object:
    """Return a Qiskit or Cirq sampler that makes qsubstr submit its circuits as queued jobs.

    It is an empty subclass of the built-in sampler, so qsubstr takes it for a user's own.
    """
    return type("Queue", (getattr(qsubstr, f"{sdk.title()}Sampler"),), {})(seed=0)


def _number(value: str) -> object:
    """Convert a setting's text to an int, a float or True if it is one, and else keep the text."""
    if value.isdecimal():
        return int(value)
    return True if value == "true" else float(value) if value[0].isdigit() else value
