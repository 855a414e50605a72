"""This module picks, for each problem, the family (kind) of inputs for a report's first chart."""

from collections.abc import Sequence
from typing import NamedTuple

from qsubstr.report.analysis.families import Family, Series, is_usual
from qsubstr.report.analysis.selection import grouped


class Overview(NamedTuple):
    """The data of a report's first chart: one kind of input, and the default runs on it.

    `series` holds the runs of each solver with its default settings.
    """

    family: Family
    series: list[Series]


def overviews(found: Sequence[Family]) -> list[Overview]:
    """Choose, for each problem, the family (kind) of inputs that a report's first chart shows.

    It must have several input sizes. Of those, it is the one on which the most solvers with a
    `headline` (those that a report's opening names) ran with their default settings.
    """
    candidates = [
        Overview(family, usual)
        for family in found
        if len(family.sizes) > 1
        if (usual := [series for series in family.series if is_usual(series.records[0])])
    ]

    def coverage(overview: Overview) -> tuple[int, int]:
        """Return how many of the report's main solvers ran on these inputs, then how many runs."""
        headline = sum(bool(series.records[0].traits.headline) for series in overview.series)
        return headline, sum(len(series.records) for series in overview.series)

    by_problem = grouped(candidates, lambda overview: overview.family.problem)
    return [max(own, key=coverage) for own in by_problem.values()]
