"""This module has the command `qsubstr estimate`, which predicts the cost of a quantum run."""

import json as jsonlib
from collections.abc import Sequence
from dataclasses import asdict
from typing import Annotated

from qsubstr.cli import options
from qsubstr.cli.console import show, table, write
from qsubstr.cli.setting_flags import Flags, with_settings_of
from qsubstr.cli.signature import Argument, Option
from qsubstr.cli.waiting import waiting
from qsubstr.core import progress
from qsubstr.core.errors import Error
from qsubstr.core.resources import FIGURES
from qsubstr.core.settings import Settings
from qsubstr.core.task import PROBLEMS
from qsubstr.core.wording import count, duration, solver_name
from qsubstr.costs import crossover, logical, physical
from qsubstr.costs.beside_queries import Method, beside_queries
from qsubstr.costs.pieces import Cost
from qsubstr.dispatch import registry

# The label of each field of `Cost`: first those that a real run reports too, then the others.
_COSTS = {name: each.label for name, each in FIGURES.items() if name in Cost.__annotations__} | {
    "toffoli_depth": "Toffoli depth",
    "t_count": "T gates, at 7",
    "t_count_with_ands": "T gates, with ANDs",
    "load_gates": "gates to load, at most",
}


@with_settings_of(logical.estimate)
def estimate(
    problem: options.Problem,
    symbols: Annotated[list[int], Argument(help="The input length; several give a table.")],
    *,
    alphabet: Annotated[int, Option(metavar="N", help="How many letters.")] = 4,
    length: Annotated[
        int | None, Option(metavar="D", help="The answer; by default as on random text.")
    ] = None,
    iterations: options.Iterations = None,
    solver: Annotated[
        str, Option(metavar="NAME", help="network, or the emulated le-gall-seddighin.")
    ] = "bitslice",
    settings: Flags,
    with_physical: Annotated[
        bool, Option("--physical", help="Add error correction (the physical extra).")
    ] = False,
    with_crossover: Annotated[
        bool, Option("--crossover", help="Time a classical solver, and compare.")
    ] = False,
    gate_time: options.GateTime = crossover.GATE_TIME,
    json: options.Json = False,
) -> None:
    """Estimate qubits, gates and depth without building a circuit.

    Give the problem and one or more input lengths, up to 2^32 symbols. No file is read: the text is
    taken to be random but for one longest match. The table shows the cost of one search circuit and
    the expected cost of a whole run, with the assumptions below it.

    \b
    qsubstr estimate lcs 1000 1000000
    """
    label, settings = Settings(**settings).label(), {"alphabet": alphabet, **settings}
    crossover.check_seconds("the gate time", gate_time)
    own = registry.traits(solver)
    classical = own.classical_circuit
    if (classical or own.emulated) and with_crossover:
        raise Error(f"--crossover is that of the quantum run.\nLeave out --solver {solver}.")
    with waiting("counting gates"):
        found = [
            logical.estimate(
                problem, n, length=length, iterations=iterations, solver=solver, **settings
            )
            for n in symbols
        ]
        progress.doing("estimating the cost of error correction")
        machines = [physical.estimate_physical(each) for each in found] if with_physical else []
        progress.doing("timing a classical solver")
        crossing = (
            crossover.crossover(problem, gate_time=gate_time, **settings)
            if with_crossover
            else None
        )
    assumptions = [
        *max((each.assumptions for each in found), key=len),
        *(physical.ASSUMPTIONS if machines else ()),
    ]
    if json:
        for at, each in enumerate(found):
            fields = {"problem": problem, "symbols": symbols[at], **settings, **asdict(each)}
            fields["solver"] = solver
            fields |= {"gate_error": None if own.emulated else each.gate_error}
            fields |= {"assumptions": assumptions, "kind": own.kind}
            fields["physical"] = asdict(machines[at]) if machines else None
            fields["crossover"] = asdict(crossing) if crossing else None
            write(jsonlib.dumps(fields) + "\n")
        return
    if own.emulated:
        _show_queries(problem, symbols, found, solver, alphabet, settings["error"])
        return
    rows = [
        ["padded length N", *(count(each.size) for each in found)],
        ["answer's length", *(count(each.length) for each in found)],
    ]
    single = "first circuit" if classical else "one search circuit"
    for scope, title in (("search_circuit", single), ("run", "whole run")):
        costs = [getattr(each, scope) for each in found]
        for key, name in _COSTS.items():
            if None not in (values := [getattr(cost, key) for cost in costs]):
                rows.append([f"{title}: {name}", *map(count, values)])
    rows.append(["error per gate for no fault", *(f"{each.gate_error:.0e}" for each in found)])
    if any(limits := [each.noise_threshold for each in found]):
        rows.append(["noise threshold, extrapolated", *(f"{p:.0e}" if p else "" for p in limits)])
    rows += [
        ["time by depth", *(duration(each.run.depth * gate_time) for each in found)],
        ["time by total work", *(duration(each.run.gates * gate_time) for each in found)],
    ]
    for hardware in physical.HARDWARE if machines else ():
        frontiers = [machine.frontiers[hardware] for machine in machines]
        for at in range(max(map(len, frontiers))):
            cells = (_point(frontier, at) for frontier in frontiers)
            rows.append([f"{hardware}: {'slower' if at else 'fastest'}", *cells])
    if crossing:
        rate = crossing.seconds_per_symbol * PROBLEMS[problem]
        rows.append(["one classical core", *(duration(rate * n) for n in symbols)])
    method = f"{solver} (classical)" if classical else f"{label}, error {settings['error']:g}"
    show(
        f"Estimates for {problem}, {alphabet} letters, {method}",
        table(("symbols an input", *map(count, symbols)), rows, left=(0,)),
        "",
        "For one circuit the counts are exact and the depth is an upper bound. Assumptions:",
        *(f"- {line}" for line in assumptions),
        f"- A logical gate takes {gate_time * 1e6:g} µs.",
    )
    if crossing:
        show("", crossover.verdict(crossing), crossover.PARALLEL_NOTE)


def _show_queries(
    problem: str,
    symbols: Sequence[int],
    found: Sequence[logical.Estimate],
    solver: str,
    alphabet: int,
    error: float,
) -> None:
    """Print an emulated solver's queries at each price, beside the costs of the other methods."""
    with waiting("counting the gates of its rivals"):
        columns = [
            beside_queries(problem, *pair, alphabet, error)
            for pair in zip(symbols, found, strict=True)
        ]
    rows = [["answer's length", *(count(each.length) for each in found)]]
    for same in zip(*columns, strict=True):
        for figure in Method._fields[1:]:
            if None not in (values := [getattr(method, figure) for method in same]):
                rows.append([f"{same[0].name}: {FIGURES[figure].label}", *map(count, values)])
    name = solver_name(solver, "emulated")
    show(
        f"Estimates for {problem}, {alphabet:,} letters, {name}, error {error:g}",
        table(("symbols an input", *map(count, symbols)), rows, left=(0,)),
        "",
        "Each figure is for a whole run. Assumptions:",
        *(f"- {line}" for line in dict.fromkeys(a for each in found for a in each.assumptions)),
        "- The classical core takes one step a symbol.",
    )


def _point(frontier: Sequence[physical.Machine], at: int) -> str:
    """Return the table cell for error-corrected machine number `at`: its qubits and run time.

    `frontier` lists the machines from the fastest on, and the cell is empty past its end. A slower
    machine shows only how many qubits it saves, since the totals would look alike.
    """
    if at >= len(frontier):
        return ""
    saved = frontier[0].qubits - frontier[at].qubits
    qubits = f"{count(saved)} fewer" if at else f"{count(frontier[0].qubits)} qubits"
    return f"{qubits}, {duration(frontier[at].seconds)}"
