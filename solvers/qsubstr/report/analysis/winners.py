"""This module finds the fastest solver and the shallowest circuit on each family (kind) of inputs.

Solvers are compared only on inputs that both answered, by measured time and without noise. A solver
that missed the optimum at some size does not compete at that size with those settings. An emulated
solver never competes, since its time is neither a solver's nor a simulation's.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from statistics import geometric_mean, median

from qsubstr.core.wording import count, duration, listed, plural, rough
from qsubstr.report.analysis.families import Family, by_size
from qsubstr.report.analysis.rows import Cell, Table, table_note
from qsubstr.report.analysis.selection import contender, counted_runs, grouped
from qsubstr.suite.caveats import fixed_cost_note
from qsubstr.suite.records import Record

CLEAR_LEAD = 1.2  # the least ratio of times, in the worst case, that counts as a win
_NAMED = 4  # families, or changes of the lead, that one sentence lists
_MANY = 20  # inputs, from which a verdict counts the wins on each
_Pair = tuple[list[Record], list[Record]]


@dataclass(frozen=True)
class Race:
    """The runs of the fastest and the second fastest solver, on inputs of one kind and size."""

    winner: list[Record]
    second: list[Record]

    @property
    def size(self) -> int:
        """The number of symbols in the inputs, or the largest if similar sizes are merged."""
        return max(record.size for record in self.winner)

    @property
    def sizes(self) -> str:
        """The size of the inputs in words, such as "255" or "112 to 127"."""
        ends = min(record.size for record in self.winner), self.size
        return " to ".join(f"{size:,}" for size in dict.fromkeys(ends))

    @property
    def ratio(self) -> float:
        """The runner-up's time divided by the fastest solver's.

        It is a geometric mean over the inputs and seeds.
        """
        return geometric_mean(_ratios(self.winner, self.second))

    @cached_property
    def ends(self) -> tuple[float, float]:
        """The low and the high end of the ratio of the runner-up's time to the winner's.

        The low end uses the runner-up's fastest timing, and the high end the winner's. Both range
        over all inputs and seeds. Among many inputs some timing is always stalled, so the most
        extreme twentieth is dropped at either end.
        """
        pairs = _paired(self.winner, self.second)
        lows = sorted(_best(second) / _seconds(winner) for winner, second in pairs)
        highs = sorted(_seconds(second) / _best(winner) for winner, second in pairs)
        return lows[len(pairs) // 20], highs[-1 - len(pairs) // 20]

    @property
    def clear(self) -> bool:
        """True if the fastest solver's lead over the runner-up is too large to be timing noise.

        Even the runner-up's best timing must be `CLEAR_LEAD` times the winner's time, on all inputs
        and seeds but the closest twentieth.
        """
        return self.ends[0] >= CLEAR_LEAD


def races(family: Family) -> list[Race]:
    """Return the two fastest solvers at each input size of one kind of input, smallest first.

    A size is left out unless two solvers found the optimum on the same input, without noise.
    """
    found = map(_race, by_size(_competing(family), pooled=family.pooled))
    return [race for race in found if race]


def family_verdict(family: Family) -> list[str]:
    """Return sentences on which solver is fastest on one kind of input, and which is shallowest.

    The first sentence can stand alone as a summary.
    """
    sentences, every = list[str](), races(family)
    if every:
        last = every[-1]
        winner, second = contender(last.winner[0]), contender(last.second[0])
        took, ratio = duration(_seconds(last.winner)), rough(last.ratio)
        sentences.append(
            f"At {last.sizes} symbols {winner} is the fastest, with {took}. The next, {second}, "
            f"takes {ratio} times as long."
            if last.clear
            else f"At {last.sizes} symbols {winner} and {second} are too close to call, with "
            f"{took} and {duration(_seconds(last.second))}."
        )
        if fixed := fixed_cost_note(last.winner + last.second, brief=True):
            sentences[-1] += f" {fixed}"
        sentences += [f"The lead by size: {words}."] if (words := _leads(family, every)) else []
        sentences += _by_inputs(family)
        beyond = {r.solver for r in _competing(family) if r.status == "ok" and r.size > last.size}
        if beyond:
            names = " and ".join(sorted(beyond))
            sentences.append(
                f"Only {names} answered on longer inputs, of up to {family.sizes[-1]:,} symbols."
            )
    else:
        sentences.append("No two solvers were right on the same input without noise, so none wins.")
    return [*sentences, *_shallowest(family)]


def overall_verdict(found: Sequence[Family]) -> Iterator[str]:
    """Yield at most one paragraph, which says on which kinds of input each solver is fastest."""
    parts, finals = list[str](), list[Race]()
    for problem, own in grouped(found, lambda family: family.problem).items():
        ends = [(family, every[-1]) for family in own if (every := races(family))]
        finals += [race for _, race in ends]
        by_winner = grouped(ends, lambda end: end[1].winner[0].solver if end[1].clear else "")
        close = [family.name for family, _ in by_winner.pop("", [])]
        wins = [
            f"{solver} {'is the fastest ' * (not place)}on {_first_few([f.name for f, _ in own])}"
            for place, (solver, own) in enumerate(
                sorted(by_winner.items(), key=lambda w: -len(w[1]))
            )
        ]
        wins += [f"it is too close to call on {_first_few(close)}"] if close else []
        parts += [f"For {problem.upper()}, {'; '.join(wins)}."] if wins else []
    if parts:
        fixed = fixed_cost_note([r for end in finals for r in end.winner + end.second], brief=True)
        yield " ".join(
            [*parts, "Each verdict is on the longest inputs that two solvers answered.", fixed]
        ).strip()


def winner_table(found: Sequence[Family], records: Sequence[Record]) -> Table:
    """Return a table of the fastest solver on each kind of input, with its lead over the next."""
    rows: list[list[Cell]] = []
    for family in found:
        cells: list[Cell] = [None, "no two solvers to compare", *[None] * 8]
        if every := races(family):
            last = every[-1]
            cells = [contender(last.winner[0]), "clear" if last.clear else "too close to call"]
            cells += [last.size, 1000 * _seconds(last.winner), len(last.winner)]
            cells += [contender(last.second[0]), round(last.ratio, 2)]
            cells += [round(end, 2) for end in last.ends]
            cells += [_leads(family, every) or None]
        rows.append([family.problem, family.name, *cells])
    headings = (
        *("problem", "family", "fastest", "lead", "size", "time", "runs", "next", "ratio"),
        *("lowest_ratio", "highest_ratio", "fastest_by_size"),
    )
    emulated = any(record.kind == "emulated" for record in records)
    note = (
        "Each row is for the longest inputs on which two solvers were right. Where sizes are "
        "pooled, those are the inputs of the last group, and the size is their largest. "
        "The ratio is the next "
        "solver's time over the fastest's. Its lowest value credits the next solver with its "
        "best timing, and its highest value credits the fastest with its own. Both cover all "
        f"inputs and seeds, but for a twentieth at either end. A lead is clear if the lowest is "
        f"{CLEAR_LEAD} or more. "
        "The size of a pair is that of its longer input, and a circuit's time is simulation "
        f"time. {'Emulated solvers do not compete. ' * emulated}{table_note(records)}"
    )
    units = {"size": "symbols", "time": "ms"}
    return Table(headings, rows, "winners", "Who wins on each family", note.strip(), units)


def _competing(family: Family) -> Iterator[Record]:
    """Yield the runs whose times are compared: those that answered, without noise or emulation."""
    timed = (r for r in family.records if r.answered and r.seconds and not r.settings.noise)
    return (r for r in timed if r.kind != "emulated")


def _race(runs: Sequence[Record]) -> Race | None:
    """Return the two fastest solvers that were always right in these runs, or None without two."""
    right = [own for own in grouped(runs, contender).values() if all(r.status == "ok" for r in own)]
    if not right:
        return None
    winner = _fastest(right)
    others = [own for own in right if own[0].solver != winner[0].solver and _ratios(winner, own)]
    if not others:
        return None
    second = min(others, key=lambda own: geometric_mean(_ratios(winner, own)))
    return Race(winner, second)


def _fastest(series: list[list[Record]]) -> list[Record]:
    """Return the runs of the fastest solver, given a list of runs for each solver and setting.

    A solver that answered fewer inputs than another wins only if it is faster on those they share.
    """
    best, *others = sorted(series, key=lambda own: (-len(_by_input(own)), _seconds(own)))
    for own in others:
        if (ratios := _ratios(best, own)) and geometric_mean(ratios) < 1:
            best = own
    return best


def _ratios(one: Sequence[Record], other: Sequence[Record]) -> list[float]:
    """Return the time in `other` divided by that in `one`, for each input and seed of both."""
    return [_seconds(second) / _seconds(first) for first, second in _paired(one, other)]


def _paired(one: Sequence[Record], other: Sequence[Record]) -> list[_Pair]:
    """Return two solvers' records side by side, for each input and seed that both answered.

    An input on which they share no seed gives one pair, with all their records of it.
    """
    ours, theirs, found = _by_input(one), _by_input(other), list[_Pair]()
    for key in (key for key in ours if key in theirs):
        a, b = (grouped(side[key], lambda r: r.settings.seed) for side in (ours, theirs))
        found += [(a[seed], b[seed]) for seed in a if seed in b] or [(ours[key], theirs[key])]
    return found


def _best(records: Sequence[Record]) -> float:
    """Return the fastest single timing of these records."""
    return min((r.spread.least if r.spread else 0) or r.seconds or 0.0 for r in records)


def _by_input(records: Sequence[Record]) -> dict[tuple[str, ...], list[Record]]:
    return grouped(records, lambda record: tuple(record.checksums))


def _seconds(records: Sequence[Record]) -> float:
    return median(record.seconds or 0.0 for record in records)


def _leads(family: Family, every: Sequence[Race]) -> str:
    """Say which solver is the fastest at which sizes, or return "" if there is only one size."""
    if len(every) < 2:
        return ""
    stretches = [(solver, [race.size for race in same]) for solver, same in groupby(every, _leader)]
    noun = "groups of sizes" if family.pooled else "sizes"
    if len(stretches) == 1:
        return f"{stretches[0][0]} at all {len(every):,} {noun}"
    if family.scaled and len(stretches) <= _NAMED:
        spans = (
            f"{solver} at {sizes[0]:,}" + f" to {sizes[-1]:,}" * (len(sizes) > 1)
            for solver, sizes in stretches
        )
        return ", then ".join(spans)
    tally = Counter(map(_leader, every)).most_common()
    return ", ".join(f"{solver} in {n:,} of the {len(every):,} {noun}" for solver, n in tally)


def _by_inputs(family: Family) -> Iterator[str]:
    """Yield a sentence on how many inputs each solver was the fastest on, if there are many."""
    right = (r for r in _competing(family) if r.status == "ok")
    inputs = grouped(right, lambda record: (record.instance, *record.checksums)).values()
    contested = [own for own in inputs if len({record.solver for record in own}) > 1]
    if not family.scaled and len(contested) >= _MANY:
        tally = Counter(min(own, key=lambda r: r.seconds or 0).solver for own in contested)
        wins = ", ".join(f"{solver} on {number:,}" for solver, number in tally.most_common())
        yield f"Of the {len(contested):,} inputs that two solvers solved, the fastest was {wins}."


def _leader(race: Race) -> str:
    """Return the name of the fastest solver, or "none clearly" if its lead may be timing noise."""
    return race.winner[0].solver if race.clear else "none clearly"


def _shallowest(family: Family) -> Iterator[str]:
    """Yield at most one sentence, on the circuits with the least depth at the largest size."""
    right = [record for record in counted_runs(family.records) if record.status == "ok"]
    if not right:
        return
    size = max(record.size for record in right)
    # Which simulator measured a run has no bearing on its depth.
    alike = (
        replace(r, settings=replace(r.settings, simulator=None)) for r in right if r.size == size
    )
    series = grouped(alike, contender)
    medians = {
        label: [median(r.figure(name) or 0 for r in own) for name in ("depth", "qubits", "gates")]
        for label, own in series.items()
    }
    depth, qubits, gates = min(medians.values())
    best = [label for label in medians if medians[label] == [depth, qubits, gates]]
    runs = len(series[best[0]])
    among = (
        f"The least depth of {len(series)} solvers and settings" if len(series) > 1 else "The depth"
    )
    yield (
        f"{among} at {size:,} symbols is {count(depth)}, by {' and '.join(best)}, on "
        f"{count(qubits)} qubits and with {count(gates)} gates "
        f"({'the median of ' * (runs > 1)}{plural(runs, 'run')})."
    )


def _first_few(names: Sequence[str]) -> str:
    """Return the first few names, and how many more there are."""
    return listed([*names[:_NAMED], *[f"{len(names) - _NAMED:,} more"] * (len(names) > _NAMED)])
