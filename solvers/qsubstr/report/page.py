"""Rendering a report as one self-contained HTML file, with an introduction to each section."""

from collections.abc import Sequence

from jinja2 import Environment, PackageLoader, StrictUndefined

from qsubstr.costs.crossover import PARALLEL_NOTE
from qsubstr.report.changes import Changes
from qsubstr.report.charts import Chart
from qsubstr.report.findings import Summary
from qsubstr.report.rows import figure_table, record_table
from qsubstr.suite.records import Record

# These come before the findings.
_OPENING = {
    "overview": (
        "Time against size",
        "Measured times for the longest common substring (LCS) and the longest palindromic "
        "substring (LPS). A quantum solver's time is that of simulating it on this machine. It is "
        "not the time that a quantum computer would take.",
    ),
    "batch": (
        "The frontier: what each width buys",
        "Lower and further left is better. Grover's search gets wider and shallower as one oracle "
        "call tests a larger batch of shifts or centres. Its rivals are classical circuits of the "
        "same gates: the network, the network on one part of the input after another, and a scan "
        "of each batch in turn. Solid lines and the star are whole measured runs. Dotted lines "
        "count only the last pass, which shows that no match is longer.",
    ),
    "chips": (
        "On a chip",
        "The chance that one Grover iteration, at the optimal length, measures a marked index "
        "under the maker's model of its chip. Nothing here ran on hardware. A solid point is "
        "exact, or sampled if it has a bar. It beats the guess if at least a tenth of the "
        "ideal's lead is left.",
    ),
}
_SECTIONS = {
    "time": (
        "Time, for every input and setting",
        "Medians of measured times, without import and compile time. For a quantum solver this is "
        "the time to simulate it, not the time that a quantum computer would take. A line joins "
        "only inputs of one kind: a generated family, or prefixes of one sequence.",
    ),
    "growth": (
        "Depth, width and gates against size",
        "Counted over every circuit of a run: depth and gates are sums, and width is the maximum. "
        "Exponents are least-squares slopes through the medians. Logarithms steepen a slope at "
        "small N, so the paper's bound is fitted over the same sizes. The paper bounds depth only. "
        "Its bound has one more factor of log N for an alphabet of more than two letters.",
    ),
    "success": (
        "Success probability by search",
        "Exact figures come from the simulated circuits' outcome distributions. Sampled rates "
        "carry Wilson's 95% interval and their number of runs, n.",
    ),
    "grover": (
        "The Grover curve",
        "Points are simulated gate by gate, at the optimal length. Lines are sin²((2k+1)θ).",
    ),
    "noise": (
        "Noise",
        "Depolarising noise after every gate. A match that the input does not hold counts as a "
        "failure. Bars are Wilson's 95% intervals.",
    ),
    "threshold": (
        "The noise threshold",
        "Sampled from whole noisy runs, with 95% intervals. The line is a least-squares fit. The "
        "cost of a run includes its dropped shots. Past the threshold it falls again, since runs "
        "give up early.",
    ),
    "crossover": (
        "Where the quantum algorithm would win",
        "Estimates for shallow+climb, beside the best classical rate on a million symbols or "
        f"more, extended linearly. {PARALLEL_NOTE}",
    ),
}


def page(
    summary: Summary, changes: Changes | None, charts: Sequence[Chart], records: Sequence[Record]
) -> str:
    """Return the whole report as the text of one self-contained HTML page.

    Tables are embedded as JSON, and the page's script shows their rows a page at a time.
    """
    templates = Environment(
        loader=PackageLoader(__package__, "templates"), autoescape=True, undefined=StrictUndefined
    )
    opening, sections = (
        [
            (key, heading, text, drawn)
            for key, (heading, text) in known.items()
            if (drawn := [chart for chart in charts if chart.section == key])
        ]
        for known in (_OPENING, _SECTIONS)
    )
    return templates.get_template("page.html").render(
        summary=summary,
        changes=changes,
        changed=vars(changes.table) if changes else None,
        opening=opening,
        sections=sections,
        exponents=vars(summary.exponents),
        compilers=vars(summary.compilers),
        figures=figure_table(),
        records=vars(record_table(records)),
    )
