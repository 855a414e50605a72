"""Today's asv benchmarks by name, for the tools that run or show them without asv."""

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
    """One function, or one method of a `suite`."""

    name: str
    function: Any
    suite: Any = None

    @property
    def kind(self) -> str:
        """`time`, `peakmem` or `track`."""
        return kind_of(self.name)

    @property
    def unit(self) -> str:
        """As asv names it."""
        return {"time": "seconds", "peakmem": "bytes"}.get(self.kind) or self.get("unit", "")

    @cached_property
    def cases(self) -> dict[str, tuple[Any, ...]]:
        """The arguments of each case."""
        params = list(self.get("params", ()))
        if params and not isinstance(params[0], list | tuple):
            params = [params]
        return {case_of([*map(repr, values)]): values for values in product(*params)}

    def get(self, attribute: str, default: Any = None) -> Any:
        """An attribute of the function, or else of its suite."""
        return getattr(self.function, attribute, getattr(self.suite, attribute, default))

    def in_full(self, case: str) -> str:
        """The text that asv's `--bench` searches."""
        values = self.cases[case]
        return f"{self.name}({', '.join(map(repr, values))})" if values else self.name


def kind_of(name: str) -> str:
    """The start of a benchmark's own name, which tells asv what to measure."""
    return name.split()[0].rpartition(".")[2].partition("_")[0]


def case_of(values: Sequence[str]) -> str:
    """The case whose parameters asv stores as these texts."""
    return " ".join(value.strip("'") for value in values)


def selected(pattern: str) -> list[Key]:
    """What a regular expression selects, as with asv's `--bench`. A suite's cases stay together."""
    keys = [
        (each.name, case)
        for each in benchmarks().values()
        for case in each.cases
        if re.search(pattern, each.in_full(case))
    ]
    return sorted(keys, key=lambda key: (key[0].rpartition(".")[0], key[1]))


@cache
def benchmarks() -> dict[str, Benchmark]:
    """Those of every file in `benchmarks/tracked`."""
    files = pkgutil.walk_packages(tracked.__path__, f"{tracked.__name__}.")
    return {each.name: each for file in files for each in _of(import_module(file.name))}


def _of(module: Any) -> Iterator[Benchmark]:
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
