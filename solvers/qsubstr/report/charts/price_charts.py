"""The chart of the time steps that the emulated query algorithm and the other methods would take.

The query algorithm has a line for each assumed cost of a query.
"""

from collections.abc import Iterator

from qsubstr.core.wording import rough
from qsubstr.report.analysis.priced_queries import Priced
from qsubstr.report.charts.line_charts import Dot, Line, line_charts, nothing_more
from qsubstr.report.charts.looks import neutral_look
from qsubstr.report.charts.rendering import Chart


def price_charts(priced: Priced) -> Iterator[Chart]:
    """Yield, for each problem, a chart of every method's time steps against the input's size."""
    for problem, by_size in priced.items():
        lines = [
            Line(
                same[0].name,
                "" if same[-1].gates is None else _beside(same[-1].qubits, same[-1].gates),
                [Dot(size, float(each.depth)) for size, each in zip(by_size, same, strict=True)],
                neutral_look(number),
            )
            for number, same in enumerate(zip(*by_size.values(), strict=True))
        ]
        title = f"{problem.upper()}: estimated time steps on DNA"
        caption = "The qubits and gates in the legend are those for the largest size."
        setup = {"xscale": "log", "yscale": "log", "xlabel": "bases", "ylabel": "steps (depth)"}
        chart = Chart("priced", f"{problem}-priced-queries", title, nothing_more, caption)
        yield from line_charts(chart, lines, setup)


def _beside(qubits: int | None, gates: int) -> str:
    return f"{rough(qubits or 0)} qubits, {rough(gates)} gates"
