"""The report's verdict on whether Grover's search beats its classical rivals, in words and a table.

It compares qubits, depth, Toffolis, gates and time, each of which is called a *figure*.

It rests on estimates for random DNA, and takes only the speed of one core from the records. It is
given for each problem on which the construction `lookup` ran, since that is the strongest quantum
side.
"""

from collections.abc import Iterator, Mapping, Sequence

from qsubstr.circuits.constructions import blueprint_of
from qsubstr.core.settings import CIRCUITS, DEFAULT_ERROR
from qsubstr.core.wording import count, duration, listed, rough
from qsubstr.costs import verdict
from qsubstr.costs.crossover import Crossover
from qsubstr.costs.verdict import Contest
from qsubstr.report.analysis.rows import Cell, Table
from qsubstr.report.analysis.selection import grouped
from qsubstr.suite.records import Record

_WORDS = {"toffolis": "Toffolis", "gates": "all gates", "seconds": "time"}


def contests_for(
    records: Sequence[Record], gate_time: float, crossovers: Mapping[str, Crossover]
) -> list[Contest]:
    """Compare Grover's search with classical rivals, for each problem on which `lookup` ran.

    `crossovers` has the measured speed of one core, for the problems whose records give it.
    """
    tabled = [name for name in CIRCUITS if blueprint_of(name).block]
    problems = sorted({r.problem for r in records if r.answered and r.settings.circuit in tabled})
    rates = {problem: each.seconds_per_symbol for problem, each in crossovers.items()}
    return [each for p in problems for each in verdict.contests(p, gate_time, rates.get(p))]


def verdict_sentences(contests: Sequence[Contest]) -> Iterator[str]:
    """Yield a few sentences for each problem, on where Grover's search beats its rivals."""
    for problem, own in grouped(contests, lambda each: each.problem).items():
        lost = [_word(f) for f, same in grouped(own, lambda c: c.figure).items() if _lost(same)]
        opening = f"Estimated for {problem.upper()} on random DNA, Grover's search"
        opening += (
            f" loses in {listed(lost)} at every size that was tried."
            if lost
            else " leads in each figure at some size."
        )
        times = [
            f"With error correction it would take {duration(human.quantum)} for "
            f"{rough(human.size)} bases, where one core takes {duration(human.classical)}."
            for human in (each.human for each in own if each.figure == "seconds")
        ]
        yield " ".join([opening, *times, *_leads(own)])


def verdict_table(contests: Sequence[Contest], gate_time: float) -> Table:
    """Return the report's table of who wins, with a row for each cost (such as depth) and rival."""
    headings = (
        *("problem", "figure", "classical rival", "Grover's search wins"),
        *("ratio", "the rival", "Grover's search", "its circuit", "its qubits", "its gates"),
    )
    rows: list[list[Cell]] = []
    for each in contests:
        human, shown = each.human, duration if each.figure == "seconds" else rough
        cells = [each.problem.upper(), _word(each.figure), each.rival, _where(each)]
        cells += [rough(human.ratio), shown(human.classical), shown(human.quantum), human.circuit]
        rows.append([*cells, rough(human.cost.qubits), rough(human.cost.all_gates)])
    timed = {each.problem for each in contests if each.figure == "seconds"}
    note = (
        f"All figures are estimates on random DNA, with an allowed error of {DEFAULT_ERROR:g}. "
        f"They are made for {listed([*map(count, verdict.SIZES)])} bases. The last six columns are "
        f"for a human genome of {rough(verdict.HUMAN)}. A ratio is the figure of Grover's search "
        "over its rival's, so the search wins below 1. More tuning could reverse a ratio between "
        "0.5 and 2. Both sides try several settings for each row, and the search is shown with the "
        "one that has the lowest ratio. Unlimited width means up to that of the widest circuit "
        "that was tried. The classical circuits compare or sort short words that X gates load. "
        "They count only the last pass, while the search counts a whole run. The computer that "
        "drives them stores only the text and a few counters, and compares no symbols. It may "
        "combine the circuits' answers. If it could not, the search would win more rows on long "
        "inputs. Time counts "
        f"{gate_time * 1e6:g} µs for each cycle of error correction, and leaves out making the "
        "table, which reads the whole text."
    )
    if any(each.problem not in timed for each in contests):
        note += " Time is left out where no classical solver ran on a million bases."
    return Table(headings, rows, "verdict", "The verdict, estimated", note)


def _leads(contests: Sequence[Contest]) -> Iterator[str]:
    """Yield a sentence for each rival that Grover's search beats, saying in what and where."""
    # A lead over circuits of unlimited width includes that over narrow ones, which is not told.
    wide = {(each.figure, _where(each)) for each in contests if each.rival == verdict.ANY_WIDTH}
    told = (
        each
        for each in contests
        if each.leads
        if each.rival != verdict.SAME_WIDTH or (each.figure, _where(each)) not in wide
    )
    for rival, group in grouped(told, lambda each: each.rival).items():
        phrases = [f"{_less(each.figure)} {_where(each)}" for each in group]
        yield f"Against {rival}, it has {listed(phrases)}."


def _word(figure: str) -> str:
    return _WORDS.get(figure, figure)


def _less(figure: str) -> str:
    """Return the words that say that a cost is lower, such as "less depth" or "fewer gates"."""
    return {"depth": "less depth", "seconds": "less time", "gates": "fewer gates"}.get(
        figure, f"fewer {_word(figure)}"
    )


def _lost(contests: Sequence[Contest]) -> bool:
    return not any(each.leads for each in contests)


def _where(contest: Contest) -> str:
    """Say at which of the sizes Grover's search wins, as in "at 16,000 to 4.2e6 bases"."""
    ranges = [" to ".join(map(rough, dict.fromkeys(ends))) for ends in contest.leads]
    return f"at {listed(ranges)} bases" if ranges else "at no size"
