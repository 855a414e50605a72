"""The family of inputs that a report opens on, for each problem."""

from collections.abc import Sequence
from typing import NamedTuple

from qsubstr.report.analysis.families import Family, Series, is_usual
from qsubstr.report.analysis.selection import grouped


class Overview(NamedTuple):
    """One family, with those of its series in which a solver has its default settings."""

    family: Family
    series: list[Series]


def overviews(found: Sequence[Family]) -> list[Overview]:
    """Return, for each problem, the family with several sizes that most headline solvers ran on."""
    candidates = [
        Overview(family, usual)
        for family in found
        if len(family.sizes) > 1
        if (usual := [series for series in family.series if is_usual(series.records[0])])
    ]

    def coverage(overview: Overview) -> tuple[int, int]:
        headline = sum(bool(series.records[0].traits.headline) for series in overview.series)
        return headline, sum(len(series.records) for series in overview.series)

    by_problem = grouped(candidates, lambda overview: overview.family.problem)
    return [max(own, key=coverage) for own in by_problem.values()]
