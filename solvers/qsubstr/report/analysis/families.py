"""This module groups benchmark results by kind of input, and then by solver and settings.

A *family* is one problem on one kind of input, such as LCS on random DNA, or on the files of one
section of a suite's TOML file. A *series* is one solver with one choice of settings on a family. A
*measure* is what a chart shows of a series: "seconds", or a figure of its resources such as
"depth". Every record belongs to exactly one family.
"""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import median
from typing import Any, NamedTuple

from qsubstr.core.resources import HEADLINE_FIGURES
from qsubstr.core.settings import Settings
from qsubstr.core.wording import visible
from qsubstr.dispatch import registry
from qsubstr.report.analysis.selection import contender, grouped, series_name
from qsubstr.suite.records import Record

TIME = "seconds"
# Each measure, with its word in a title and in the name of a file.
MEASURES = {TIME: "time"} | {name: each.label for name, each in HEADLINE_FIGURES.items()}
MEASURES["qubits"] = "width"
MOST_POINTS = 60  # on one line. Beyond that, neighbouring sizes are pooled.
_MOST_UNRELATED = 20  # likewise, for inputs such as the rows of a table
_UNNAMED = ("", "files", "strings")


class Measured(NamedTuple):
    """A summary of one quantity, such as time or depth, over a solver's runs at one input size."""

    size: float  # the number of symbols in the longer input
    value: float  # the median over the runs
    low: float  # the lowest run. The time of a run is the median of its repeated timings.
    high: float
    least: float  # the lowest single timing, or `low` for a measure that is not a time
    most: float
    runs: int
    timings: int


@dataclass(frozen=True)
class Series:
    """The finished runs of one solver, with one choice of settings, on one kind of input.

    A chart draws them as one line.
    """

    label: str
    records: list[Record]
    variant: int  # its place among the family's series of the same solver, the default one first
    pooled: bool = False  # whether a point stands for several neighbouring sizes

    @property
    def solver(self) -> str:
        """The name of the solver."""
        return self.records[0].solver

    @property
    def simulated(self) -> bool:
        """True if this solver's times are those of a simulation or an emulation."""
        return self.records[0].traits.counted or self.records[0].kind != "classical"

    def by_size(self) -> list[list[Record]]:
        """Return these runs grouped by input size, smallest first, without any on empty inputs."""
        return by_size([record for record in self.records if record.size], pooled=self.pooled)

    def points(self, measure: str) -> list[Measured]:
        """Return a summary of `measure`, such as "seconds" or "depth", at each input size.

        Runs whose value is zero or missing are left out, since a logarithmic axis cannot show them.
        """
        if measure not in self._points:
            known = ([r for r in same if value_of(r, measure)] for same in self.by_size())
            self._points[measure] = [_measured(same, measure) for same in known if same]
        return self._points[measure]

    @cached_property
    def _points(self) -> dict[str, list[Measured]]:
        """The cache of the method `points`, by the name of the measured quantity."""
        return {}


@dataclass(frozen=True)
class Family:
    """All benchmark results for one problem on one kind of input, such as LCS on random DNA.

    Runs that gave no answer are included.
    """

    problem: str
    name: str
    slug: str  # its name in links and file names, which no other family of the report has
    records: list[Record]
    scaled: bool  # whether its inputs differ only in size and seed, so that a line may join them

    @property
    def title(self) -> str:
        """The problem and the name of this kind of input, such as "LCS on random-4"."""
        return f"{self.problem.upper()} on {self.name}"

    @cached_property
    def sizes(self) -> list[int]:
        """The input sizes at which some solver answered, from the smallest."""
        return sorted({record.size for record in self.records if record.answered and record.size})

    @cached_property
    def pooled(self) -> bool:
        """True if there are so many input sizes that charts merge similar ones into one point."""
        return len(self.sizes) > (MOST_POINTS if self.scaled else _MOST_UNRELATED)

    @cached_property
    def series(self) -> list[Series]:
        """The runs that gave an answer, grouped into one `Series` for each solver and setting."""
        labels = grouped((record for record in self.records if record.answered), contender)
        order = sorted(
            labels,
            key=lambda label: (
                labels[label][0].solver,
                not is_usual(labels[label][0]),
                _naturally(label),
            ),
        )
        found, seen = list[Series](), Counter[str]()
        for label in order:
            found.append(Series(label, labels[label], seen[labels[label][0].solver], self.pooled))
            seen[found[-1].solver] += 1
        return found


def families(records: Sequence[Record]) -> list[Family]:
    """Group benchmark results into families, one for each problem and kind of input.

    Within a problem, the families with the most input sizes come first.
    """
    groups = grouped(records, _key)
    kinds = Counter(key[:3] for key in groups)
    found, taken = [], Counter[str]()
    for key, own in sorted(groups.items(), key=_rank):
        problem, name, question, scaled = key
        if own[0].family in _UNNAMED and len(sources := {series_name(r) for r in own}) == 1:
            (name,) = sources
        elif scaled and kinds[key[:3]] > 1:
            name += " (by size)"
        name = visible(f"{name or 'inputs'} ({question})" if question else name or "inputs", 120)
        slug = f"{problem}-" + ("-".join(re.findall("[a-z0-9]+", name.lower()))[:40] or "inputs")
        taken[slug] += 1
        found.append(
            Family(problem, name, slug + f"_{taken[slug]}" * (taken[slug] > 1), own, scaled)
        )
    return _named_apart(found)


def by_size(records: Iterable[Record], *, pooled: bool) -> list[list[Record]]:
    """Group benchmark results by input size, smallest first.

    If `pooled`, sizes within about a fifth of each other may share a group.
    """
    sizes = grouped(records, lambda r: round(4 * math.log2(r.size or 0.5)) if pooled else r.size)
    return [sizes[size] for size in sorted(sizes)]


def value_of(record: Record, measure: str) -> float | None:
    """Return a run's `measure`, such as "seconds" or "depth", or None if it has no such value.

    Resources that a plug-in solver reports about itself are unverified, and give None too.
    """
    if measure == TIME:
        return record.seconds
    return None if record.claimed else record.figure(measure)


def is_usual(record: Record) -> bool:
    """Return whether the solver ran with its default settings, apart from the seed."""
    own = replace(record.settings, seed=None)
    circuit: Any = getattr(registry.BUILT_IN.get(record.solver), "default_circuit", own.circuit)
    return own == Settings(**own.question()).for_solver(circuit)


def _key(record: Record) -> tuple[str, str, str, bool]:
    """Return the key that groups a benchmark result with others on the same kind of input.

    It holds the problem, the name of the inputs, the settings that decide what counts as a match,
    and whether the input is one of a set that differs only in size and seed.
    """
    asked = record.settings.question()
    scaled = series_name(record) != record.instance
    question = Settings(**asked).label() if asked else ""
    return record.problem, record.inputs_from or record.family, question, scaled


def _rank(group: tuple[tuple[str, str, str, bool], list[Record]]) -> tuple[object, ...]:
    """Return a key that sorts groups of results by problem, then most sizes first, then name."""
    (problem, name, question, _), records = group
    return problem, -len({r.size for r in records if r.answered}), _naturally(name), question


def _naturally(text: str) -> list[tuple[int, str]]:
    """Return a key that sorts "batch 4" before "batch 16"."""
    return [(len(part) * part.isdecimal(), part) for part in re.split(r"(\d+)", text)]


def _named_apart(found: list[Family]) -> list[Family]:
    """Return the families (kinds of input), with a number added to each repeated name.

    Two long names can become equal when they are shortened for display.
    """
    seen, named = Counter[str](), []
    for family in found:
        seen[family.title] += 1
        number = f" ({seen[family.title]})" * (seen[family.title] > 1)
        named.append(replace(family, name=family.name + number))
    return named


def _measured(records: Sequence[Record], measure: str) -> Measured:
    """Return the median and the range of `measure`, such as "depth", over these runs."""
    values = [value_of(record, measure) or 0.0 for record in records]
    spreads = [r.spread for r in records if r.spread and measure == TIME]
    return Measured(
        size=median(record.size for record in records),
        value=median(values),
        low=min(values),
        high=max(values),
        least=min([*values, *(spread.least for spread in spreads)]),
        most=max([*values, *(spread.most for spread in spreads)]),
        runs=len(records),
        timings=len(records) + sum(spread.runs - 1 for spread in spreads),
    )
