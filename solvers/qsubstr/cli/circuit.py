"""`qsubstr circuit`."""

import sys
from itertools import product
from pathlib import Path
from typing import Annotated

import typer

from qsubstr.adapters.circuit import Circuit
from qsubstr.api.circuit import PARTS, build_circuit
from qsubstr.cli import options
from qsubstr.cli.console import progress, show, table
from qsubstr.cli.exports import WRITERS, export, implied
from qsubstr.cli.flags import Flags, with_settings_of
from qsubstr.core.chips import CONNECTIVITIES, SDKS
from qsubstr.core.errors import Error, choose
from qsubstr.core.task import PROBLEMS
from qsubstr.core.wording import count, duration

_PART_NAMES = ", ".join(dict.fromkeys(PARTS["lcs"] + PARTS["lps"]))


@with_settings_of(build_circuit)
def circuit(
    problem: options.Problem,
    x: options.File,
    y: options.SecondFile = None,
    *,
    length: Annotated[int, typer.Option(metavar="D", help="The length of match to test for.")],
    part: Annotated[str, typer.Option(metavar="NAME", help=f"{_PART_NAMES}.")] = "search",
    settings: Flags,
    iterations: options.Iterations = None,
    shift: Annotated[int, typer.Option(metavar="J", help="For verification and check.")] = 0,
    start: Annotated[int, typer.Option(metavar="I", help="For check.")] = 0,
    to: Annotated[
        str | None,
        typer.Option(metavar="NAME", help=f"{', '.join(WRITERS)}. By default as --out ends."),
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Where to write it.")] = None,
    device: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help=f"Show the cost on: {', '.join(CONNECTIVITIES)}."),
    ] = None,
    sdk: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Whose compiler: qiskit (default), cirq. Repeatable."),
    ] = None,
    strings: options.Strings = False,
    kind: options.Format = "auto",
    encoding: options.Encoding = None,
    record: options.Records = None,
    all_records: options.AllRecords = False,
) -> None:
    """Draw or export a phase, an oracle or an operator."""
    choose("problem", problem, PROBLEMS)
    if device and (to or out):
        raise Error("--device prints a table of costs, and takes neither --to nor --out.")
    if sdk and not device:
        raise Error("--sdk chooses the compiler for --device.\nAdd a chip, such as --device grid.")
    chips = [choose("connectivity", name, CONNECTIVITIES) for name in device or ()]
    sdks = [choose("SDK", name, SDKS) for name in sdk or ["qiskit"]]
    to = choose("export format", to or implied(out, f"Give --to: {', '.join(WRITERS)}."), WRITERS)
    if out is None and to in ("qpy", "pdf", "png") and sys.stdout.isatty():
        raise Error(f"{to} is binary.\nName a file with --out.")
    data, _ = options.dataset_from(
        problem,
        [x, y],
        strings=strings,
        kind=kind,
        encoding=encoding,
        records=record,
        all_records=all_records,
    )
    built = build_circuit(
        problem,
        *data.inputs,
        part=part,
        length=length,
        iterations=iterations,
        shift=shift,
        start=start,
        **settings,
    )
    if device:
        _show_devices(built, chips, sdks)
        return
    export(built, to, out)


def _show_devices(built: Circuit, chips: list[str], sdks: list[str]) -> None:
    rows = [["as built", *map(count, (built.qubits, built.depth, built.gates))]]
    with progress("compiling", len(chips) * len(sdks)) as advance:
        for chip, sdk in product(chips, sdks):
            cost = built.on_device(chip, sdk)
            counts = cost.qubits, cost.depth, cost.gates, cost.two_qubit_gates, cost.two_qubit_depth
            verdict = "right" if cost.checked else "unchecked"
            rows.append([chip, *map(count, counts), sdk, duration(cost.seconds), verdict])
            advance()
    headings = "connectivity", "qubits", "depth", "gates", "two-qubit gates", "two-qubit depth"
    show(table((*headings, "compiler", "time", "distribution"), rows, left=(0, 6, 8)))
