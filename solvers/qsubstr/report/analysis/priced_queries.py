"""The report's table of what an emulated solver's queries would cost, beside the other methods."""

from collections.abc import Mapping, Sequence

from qsubstr.core.wording import count
from qsubstr.costs.beside_queries import Method, beside_queries
from qsubstr.costs.logical import estimate
from qsubstr.costs.verdict import HUMAN
from qsubstr.report.analysis.rows import Table
from qsubstr.suite.records import Record

SIZES = (4095, 4_641_652, HUMAN)  # a short text, E. coli and a human genome
Priced = Mapping[str, Mapping[int, Sequence[Method]]]  # by problem, and then by size


def priced_for(records: Sequence[Record]) -> Priced:
    """Estimate the cost of the emulated query algorithm and its rivals, by problem and size.

    Only problems that an emulated solver answered in `records` are included.
    """
    solvers = {r.problem: r.solver for r in records if r.answered and r.traits.emulated}
    return {
        problem: {n: beside_queries(problem, n, estimate(problem, n, solver=name)) for n in SIZES}
        for problem, name in solvers.items()
    }


def price_table(priced: Priced) -> Table:
    """Return the report's table that sets the emulated query algorithm beside the other methods.

    Each row has one method's estimated queries, depth, qubits, gates and Toffolis, for one problem
    and input size. The query algorithm has a row for each assumed cost of a query.
    """
    rows = [
        [problem.upper(), count(size), name, *(figure and count(figure) for figure in figures)]
        for problem, by_size in priced.items()
        for size, methods in by_size.items()
        for name, *figures in methods
    ]
    note = (
        "All figures are estimates for whole runs on random DNA. The emulated rows are our "
        "reconstruction of Le Gall and Seddighin's algorithms, at three prices for a query: one "
        "step; log² n steps after one for each symbol to set up, as the paper prices a quantum "
        "memory; and our look-up circuit for one symbol. They leave out the algorithms' other "
        "gates and qubits. The classical core is given one step for each symbol."
    )
    headings = "problem", "bases", "method", "queries", "depth", "qubits", "gates", "Toffolis"
    return Table(headings, rows, "prices", "Queries at three prices, estimated", note)
