"""An index of the benchmarks in `benchmarks/tracked`, to run or show them without asv.

A *case* is one value of a benchmark's parameter, such as "lcs mt-pair kmer". A `Key` is a
benchmark's name with one case, and identifies one measured number.
"""

import inspect
import pkgutil
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from importlib import import_module
from itertools import product
from typing import Any

from benchmarks import tracked

Key = tuple[str, str]  # a benchmark's name and a case
_KINDS = ("time", "peakmem", "track")


@dataclass(frozen=True)
class Benchmark:
    """One asv benchmark: a plain function, or a method of the class `suite`.

    `name` is its dotted name in asv, such as "runs.Costs.track_depth".
    """

    name: str
    function: Any
    suite: Any = None

    @property
    def kind(self) -> str:
        """What asv measures for this benchmark: "time", "peakmem" or "track" (its return value)."""
        return kind_of(self.name)

    @property
    def unit(self) -> str:
        """The unit of the benchmark's results, such as "seconds" or "gates"."""
        return {"time": "seconds", "peakmem": "bytes"}.get(self.kind) or self.get("unit", "")

    @cached_property
    def cases(self) -> dict[str, tuple[Any, ...]]:
        """The arguments of each parameter combination that this benchmark runs with, by its label.

        The label is the parameter values joined by spaces, such as "lcs mt-pair kmer".
        """
        params = list(self.get("params", ()))
        if params and not isinstance(params[0], list | tuple):
            params = [params]
        return {case_of([*map(repr, values)]): values for values in product(*params)}

    def get(self, attribute: str, default: Any = None) -> Any:
        """Return an attribute of the benchmark's function, or else of its class, or `default`."""
        return getattr(self.function, attribute, getattr(self.suite, attribute, default))

    def in_full(self, case: str) -> str:
        """Return the benchmark's name with one case's arguments, as in "name('lcs mt-pair kmer')".

        The regular expression of the `--bench` option is matched against this text.
        """
        values = self.cases[case]
        return f"{self.name}({', '.join(map(repr, values))})" if values else self.name


def kind_of(name: str) -> str:
    """Return the prefix of a benchmark's function name, such as "time", "peakmem" or "track".

    This prefix tells asv what to measure.
    """
    return name.split()[0].rpartition(".")[2].partition("_")[0]


def case_of(values: Sequence[str]) -> str:
    """Return a benchmark case's label, such as "lcs mt-pair kmer", from its parameter values.

    asv stores the values as `repr` strings, so their quotes are removed.
    """
    return " ".join(value.strip("'") for value in values)


def selected(pattern: str) -> list[Key]:
    """Return the (benchmark name, case) pairs that a regular expression selects.

    It matches as asv's `--bench` does. Pairs with the same class and case are adjacent, so that
    their shared measurement is made only once.
    """
    keys = [
        (each.name, case)
        for each in benchmarks().values()
        for case in each.cases
        if re.search(pattern, each.in_full(case))
    ]
    return sorted(keys, key=lambda key: (key[0].rpartition(".")[0], key[1]))


@cache
def benchmarks() -> dict[str, Benchmark]:
    """Return every benchmark that is defined in `benchmarks/tracked`, by its dotted name."""
    files = pkgutil.walk_packages(tracked.__path__, f"{tracked.__name__}.")
    return {each.name: each for file in files for each in _of(import_module(file.name))}


def _of(module: Any) -> Iterator[Benchmark]:
    """Yield the benchmarks that a module defines, found by asv's naming rules."""
    prefix = module.__name__.removeprefix(f"{tracked.__name__}.")
    for name, member in vars(module).items():
        if name.startswith("_") or getattr(member, "__module__", None) != module.__name__:
            continue
        if inspect.isclass(member):
            for method, function in inspect.getmembers(member, inspect.isfunction):
                if kind_of(method) in _KINDS:
                    yield Benchmark(f"{prefix}.{name}.{method}", function, member)
        elif inspect.isfunction(member) and "_" in name and kind_of(name) in _KINDS:
            yield Benchmark(f"{prefix}.{name}", member)
