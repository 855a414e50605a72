"""The few sentences that open a report and give its main results."""

from collections.abc import Iterator, Mapping, Sequence

from qsubstr.core.wording import count, duration, rough, visible
from qsubstr.costs.crossover import Crossover
from qsubstr.report.analysis.families import TIME
from qsubstr.report.analysis.frontier import Frontier, against, duel
from qsubstr.report.analysis.overview import Overview
from qsubstr.report.analysis.selection import grouped
from qsubstr.suite.caveats import fixed_cost_note
from qsubstr.suite.records import Record


def answer(
    records: Sequence[Record],
    overviews: Sequence[Overview],
    frontiers: Sequence[Frontier],
    crossovers: Mapping[str, Crossover],
) -> list[str]:
    """Return the sentences that open a report and give its main results.

    They say whether a classical solver or the quantum simulation was faster, how long the main
    solvers took on their longest inputs, how a classical circuit compares with Grover's search, and
    from what size a quantum computer would win. A sentence is left out if the records lack its
    numbers.
    """
    return [*_speed(records), *_reach(overviews), *_circuits(frontiers), *_outlook(crossovers)]


def head_to_head(records: Sequence[Record]) -> Iterator[tuple[Record | None, Record | None]]:
    """Yield, for each problem, the fastest classical and the fastest quantum run on one input.

    The input is the largest that both kinds of solver ran on. If there is none, it is the largest
    of all, and one of the pair is None. Only timed, optimal runs without noise count. Classical
    circuits, emulated solvers and plug-ins that report their own circuit costs are left out.
    """
    timed = [r for r in records if r.status == "ok" and r.seconds and not r.settings.noise]
    timed = [r for r in timed if not r.claimed and not r.traits.classical_circuit]
    timed = [r for r in timed if r.kind != "emulated"]
    for runs in grouped(timed, lambda r: r.problem).values():
        instances = grouped(runs, lambda r: (*r.checksums, str(r.settings.question()))).values()
        group = max(instances, key=lambda g: (len({r.kind for r in g}), g[0].size))
        best = {
            kind: min(same, key=lambda r: r.seconds or 0)
            for kind, same in grouped(group, lambda r: r.kind).items()
        }
        yield best.get("classical"), best.get("quantum")


def _speed(records: Sequence[Record]) -> Iterator[str]:
    """Yield at most one sentence, on whether a classical solver or the simulation was faster."""
    for classical, quantum in head_to_head(records):
        if classical and quantum and (cost := quantum.quantum):
            ours, theirs = classical.seconds or 0, quantum.seconds or 0
            winner = "faster" if ours <= theirs else "slower"
            yield (
                f"The classical solver is {winner} than the simulation of the quantum one, whose "
                "time is not that of a quantum computer. In the quickest classical and quantum "
                "runs for "
                f"{quantum.problem.upper()} of {visible(quantum.instance, 40)} "
                f"({' and '.join(f'{n:,}' for n in dict.fromkeys(quantum.sizes))} symbols), "
                f"{classical.solver} "
                f"took {duration(ours)}, and simulating the quantum algorithm took "
                f"{duration(theirs)} ({count(cost.qubits)} qubits, depth {count(cost.depth)} and "
                f"{count(cost.gates)} gates). {fixed_cost_note([classical], brief=True)}"
            ).strip()
            return


def _reach(overviews: Sequence[Overview]) -> Iterator[str]:
    """Yield at most one sentence, on each main solver's longest input and its time on it.

    It sets the quantum simulations beside the classical solvers.
    """
    for each in overviews:
        named = [series for series in each.series if series.records[0].traits.headline]
        ends = [
            (series.records[0].traits.headline, points[-1])
            for series in sorted(named, key=lambda series: not series.simulated)
            if (points := series.points(TIME))
        ]
        if len(ends) > 1 and any(series.simulated for series in named):
            parts = [
                f"{name} took {duration(end.value)} for {end.size:,.0f} symbols"
                for name, end in ends
            ]
            fixed = fixed_cost_note(
                [record for series in named for record in series.records], brief=True
            )
            yield (
                f"On the longest input that each was given for {each.family.title}, "
                f"{', '.join(parts[:-1])} and {parts[-1]}. {fixed}"
            ).strip()
            return


def _circuits(frontiers: Sequence[Frontier]) -> Iterator[str]:
    """Yield at most one sentence that compares a classical circuit's cost with Grover's search."""
    duels = [(each, pair) for each in frontiers if (pair := duel(each))]
    if own := [(each, pair) for each, pair in duels if each.problem == duels[0][0].problem][:2]:
        parts = [f"{against(*pair)} on {each.inputs}" for each, pair in own]
        yield (
            f"Beside Grover's search at the nearest width, a classical circuit of the same gates "
            f"solves {own[0][0].problem.upper()} with {', and with '.join(parts)}."
        )


def _outlook(crossovers: Mapping[str, Crossover]) -> Iterator[str]:
    """Yield at most one sentence, on the input size from which a quantum computer would win."""
    for problem, found in list(crossovers.items())[:1]:
        when = "at no size that was estimated"
        if found.by_depth:
            when = (
                f"from an estimated {rough(found.by_depth)} symbols, on {rough(found.qubits or 0)} "
                "error-free qubits"
            )
        yield (
            f"A quantum computer that took {found.gate_time * 1e6:g} µs for each layer of gates "
            f"would overtake one classical core on {problem.upper()} {when}."
        )
