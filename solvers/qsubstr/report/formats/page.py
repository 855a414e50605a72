"""Rendering a report as one self-contained HTML file, with an introduction to each section."""

import re
from collections.abc import Iterable, Sequence

from jinja2 import Environment, PackageLoader, StrictUndefined

from qsubstr.costs.crossover import PARALLEL_NOTE
from qsubstr.report.analysis.changes import Changes
from qsubstr.report.analysis.findings import Summary
from qsubstr.report.analysis.rows import figure_table, record_table
from qsubstr.report.analysis.selection import grouped
from qsubstr.report.analysis.winners import family_verdict
from qsubstr.report.charts.rendering import Chart, anchor, rendered
from qsubstr.suite.records import Record

# The heading and the introduction of each section of charts, apart from the families' own.
_SECTIONS = {
    "overview": (
        "Time against size",
        "Measured times for the longest common substring (LCS) and the longest palindromic "
        "substring (LPS). A quantum solver's time is that of simulating it on this machine. It is "
        "not the time that a quantum computer would take.",
    ),
    "batch": (
        "The frontier: what each width buys",
        "Lower and further left is better. Grover's search gets wider and shallower as one oracle"
        " call tests a larger batch. With the construction lookup it holds only one block of the "
        "text. Its rivals are classical circuits of the same gates: the network, the network on "
        "one part of the input after another, a scan of each batch in turn, a block scan that "
        "compares short words, and a sampled sort that sorts them. The last two assume random "
        "text, and are tuned for each chart. Coloured lines and the star are means of whole "
        "measured runs, with their ranges. Grey lines are estimates, and count only the last pass, "
        "which shows that no match is longer.",
    ),
    "priced": (
        "What a query costs",
        "An algorithm that is counted in queries can be set beside circuits only once a query has "
        "a price. These are estimates, and the table below has their figures.",
    ),
    "chips": (
        "On a chip",
        "The chance that one Grover iteration, at the optimal length, measures a marked index "
        "under the maker's model of its chip. Nothing here ran on hardware. A bar is the 95% "
        "interval of a sample, or the range over inputs. A point beats the guess if at least a "
        "tenth of the ideal's lead is left.",
    ),
    "success": (
        "Success probability by search",
        "Exact figures come from the simulated circuits' outcome distributions. Sampled rates "
        "carry Wilson's 95% interval.",
    ),
    "grover": (
        "The Grover curve",
        "With M of N indices marked and sin²θ = M/N, k Grover iterations should give a marked "
        "index with probability sin²((2k+1)θ). That is the line. The points are simulated gate by"
        " gate, with the oracle that asks for a match as long as the longest one.",
    ),
    "noise": (
        "Noise",
        "Depolarising noise after every gate. A match that the input does not hold counts as a "
        "failure. Bars are Wilson's 95% intervals.",
    ),
    "threshold": (
        "The noise threshold",
        "Sampled from whole noisy runs, with 95% intervals. The thin line is a least-squares fit. "
        "The cost of a run includes its dropped shots. Past the threshold it falls again, since "
        "runs give up early.",
    ),
    "crossover": (
        "Where the quantum algorithm would win",
        "Estimates for shallow+climb, beside the best classical rate on a million symbols or "
        f"more, extended linearly. {PARALLEL_NOTE}",
    ),
}


def page(
    summary: Summary, changes: Changes | None, charts: Iterable[Chart], records: Sequence[Record]
) -> str:
    """Return the whole report as the text of one self-contained HTML page.

    Tables are embedded as JSON, and the page's script shows their rows a page at a time.
    """
    templates = Environment(
        loader=PackageLoader(__package__, "templates"), autoescape=True, undefined=StrictUndefined
    )
    by_section = grouped(
        ((chart, _inline(chart)) for chart in charts), lambda each: each[0].section
    )
    sections = {
        key: (key, heading, text, by_section[key])
        for key, (heading, text) in _SECTIONS.items()
        if key in by_section
    }
    families = [(f, family_verdict(f), by_section.get(f.slug, [])) for f in summary.families]
    return templates.get_template("page.html").render(
        anchor=anchor,
        summary=summary,
        changes=changes,
        sections=sections,
        families=families,
        figures=figure_table(),
        records=record_table(records),
    )


def _inline(chart: Chart) -> str:
    """Return a chart as SVG text for the HTML page, without its title element or its caption."""
    svg = rendered(chart, "svg", alone=False).decode()
    return re.sub(r"<(title|metadata)>.*?</\1>", "", svg[svg.index("<svg") :], flags=re.DOTALL)
