"""This module has the command `qsubstr circuit`, which draws, exports or compiles one circuit."""

import json as jsonlib
import sys
from dataclasses import asdict
from itertools import product
from pathlib import Path
from typing import Annotated

from qsubstr.api.single_circuits import PARTS, build_circuit
from qsubstr.chips import compilers
from qsubstr.chips.models.names import CONNECTIVITIES, check_chip
from qsubstr.circuits.relative_toffolis import TOFFOLIS
from qsubstr.cli import options
from qsubstr.cli.console import note, show, table, write
from qsubstr.cli.exports import WRITERS, export, implied, index_entry
from qsubstr.cli.setting_flags import Flags, with_settings_of
from qsubstr.cli.signature import Argument, Option
from qsubstr.cli.waiting import waiting
from qsubstr.core import no_effect
from qsubstr.core.errors import Error, choose
from qsubstr.core.settings import Settings
from qsubstr.core.task import PROBLEMS, Task
from qsubstr.core.wording import count, duration
from qsubstr.dispatch import registry, solving
from qsubstr.inputs import shipped
from qsubstr.outputs.circuit import QASM_GATES, Circuit
from qsubstr.sdk.detection import SDKS

_PART_NAMES = ", ".join(dict.fromkeys(PARTS["lcs"] + PARTS["lps"]))
_CHIPS = ", ".join([*CONNECTIVITIES, "or a model such as FakeKingston or willow_pink"])


@with_settings_of(build_circuit)
def circuit(
    problem: options.Problem,
    x: Annotated[str | None, Argument(help="A file, or - for standard input.")] = None,
    y: options.SecondFile = None,
    *,
    dataset: Annotated[
        str | None, Option(metavar="NAME", help="A shipped dataset, in place of files.")
    ] = None,
    length: Annotated[
        int | None, Option(metavar="D", help="The length to test for; by default the optimal one.")
    ] = None,
    part: Annotated[str, Option(metavar="NAME", help=f"{_PART_NAMES}.")] = "search",
    settings: Flags,
    iterations: options.Iterations = None,
    shift: Annotated[int, Option(metavar="J", help="For verification and check.")] = 0,
    start: Annotated[int, Option(metavar="I", help="For check.")] = 0,
    to: Annotated[
        str | None,
        Option(metavar="NAME", help=f"{', '.join(WRITERS)}. By default as --out ends."),
    ] = None,
    out: Annotated[Path | None, Option(metavar="FILE", help="Where to write it.")] = None,
    device: Annotated[
        list[str] | None,
        Option(metavar="NAME", help=f"Show the cost on: {_CHIPS}."),
    ] = None,
    sdk: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="Whose compiler: qiskit (default), cirq. Repeatable."),
    ] = None,
    compiler: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="Such as cirq-default, pytket or your own. Repeatable."),
    ] = None,
    toffolis: Annotated[
        str | None,
        Option(metavar="NAME", help="exact (for exports) or relative (for chips)."),
    ] = None,
    gates: Annotated[
        str | None,
        Option(metavar="NAME", help=f"OpenQASM's gates: {', '.join(QASM_GATES)}."),
    ] = None,
    strings: options.Strings = False,
    kind: options.Format = "auto",
    encoding: options.Encoding = None,
    record: options.RecordNames = None,
    all_records: options.AllRecords = False,
    json: Annotated[
        bool, Option("--json", help="Print the circuit's size and right outcomes as JSON.")
    ] = False,
) -> None:
    """Draw or export one circuit, or show its cost on a chip.

    By default the circuit is Grover's search for a match of --length symbols in the inputs. Without
    --length, a classical solver finds the optimal length. --part picks another circuit of the
    algorithm, or a piece such as the oracle. It is drawn as text, unless --to or --out asks for a
    format such as OpenQASM. With --device, it is compiled for that chip and its cost is printed
    instead.

    \b
    qsubstr circuit lcs --strings banana ananas --length 5
    qsubstr circuit lps --strings abba --length 4 --out search.qasm
    qsubstr circuit lcs --dataset random-2-7 --json
    """
    choose("problem", problem, PROBLEMS)
    if device and (to or out):
        raise Error("--device prints a table of costs, and takes neither --to nor --out.")
    if json and to and not out:
        raise Error("--json and --to would both print.\nName a file for the circuit with --out.")
    if json and toffolis == "relative" and not device:
        raise Error("--json counts exact Toffolis.\nLeave out --toffolis relative.")
    if dataset and (x or strings or record or all_records or encoding or kind != "auto"):
        raise Error("--dataset names the inputs, so files and their options do not go with it.")
    if not dataset and x is None:
        raise Error("no input is given.\nName files, or use --strings or --dataset.")
    if (sdk or compiler) and not device:
        given = "--sdk" if sdk else "--compiler"
        raise Error(
            f"{given} chooses the compiler for --device.\nAdd a chip, such as --device grid."
        )
    chips = [check_chip("chip", name) for name in device or ()]
    names = [*(choose("SDK", name, SDKS) for name in sdk or ()), *(compiler or ())] or ["qiskit"]
    chosen = [compilers.find(name) for name in dict.fromkeys(names)]
    form: dict[str, object] = {} if gates is None else {"gates": gates}
    if toffolis is not None:
        form["toffolis"] = choose("kind of toffolis", toffolis, TOFFOLIS)
    to = choose("export format", to or implied(out, f"Give --to: {', '.join(WRITERS)}."), WRITERS)
    if out is None and to in ("qpy", "pdf", "png") and sys.stdout.isatty():
        raise Error(f"{to} is binary.\nName a file with --out.")
    if dataset:
        data = shipped.dataset(dataset, problem)
    else:
        data, _ = options.dataset_from(
            problem,
            [x, y],
            strings=strings,
            kind=kind,
            encoding=encoding,
            records=record,
            all_records=all_records,
        )
    length = _optimal_length(Task(problem, data.inputs, **settings)) if length is None else length
    with waiting("building the circuit"):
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
        no_effect.warn(dict.fromkeys(form.keys() - {"toffolis"}, "--device writes no file"))
        _show_devices(built, chips, chosen, toffolis or "relative", json=json)
        return
    content = export(built, to, out, **form) if out or not json else b""
    if json:
        with waiting("simulating the circuit"):
            facts = index_entry(
                built, data, Settings(**settings), length, str(out) if out else None, content
            )
        write(jsonlib.dumps(facts) + "\n")


def _optimal_length(task: Task) -> int:
    """Find the length of the task's longest match with a classical solver, and say so."""
    with waiting("finding the optimal length"):
        solver = registry.fastest(task).name
        length = solving.optimum(task, solver)
    if not length:
        raise Error("the inputs have no match, so no length is optimal.\nGive --length.")
    note(
        f"the optimal length, {length:,}, was found classically by {solver}. --length sets another."
    )
    return length


def _show_devices(
    built: Circuit, chips: list[str], chosen: list[compilers.Compiler], toffolis: str, *, json: bool
) -> None:
    """Compile the circuit for each chip with each chosen compiler, and print a table of costs.

    On a chip that states its noise, a search circuit also gets its chance of a marked index. With
    `json`, each row is printed as a line of JSON. `toffolis` is "exact", or "relative" for cheaper
    Toffolis whose extra signs cancel.
    """
    from qsubstr.chips import success

    rows, odds = [["as built", *map(count, (built.qubits, built.depth, built.gates))]], None
    lines: list[dict[str, object]] = []
    with waiting("compiling for the chips", len(chips) * len(chosen)) as wait:
        for chip, compiler in product(chips, chosen):
            compiled = built._compiled(chip, compiler, toffolis, 0)
            cost = compiled.cost
            counts = cost.qubits, cost.depth, cost.gates, cost.two_qubit_gates, cost.two_qubit_depth
            verdict = "right" if cost.checked else "unchecked"
            rows.append([chip, *map(count, counts), compiler.name, duration(cost.seconds), verdict])
            lines.append(
                {"device": chip, "compiler": compiler.name, **asdict(cost), "success": None}
            )
            if compiled.chip.noisy and built._circuit.is_search:
                odds = success.under_noise(success.Goal(built._circuit), compiled, None, 0)
                rows[-1].append(str(odds))
                lines[-1]["success"] = asdict(odds)
            wait.advance()
    if json:
        write("".join(jsonlib.dumps(line) + "\n" for line in lines))
        return
    headings = ["connectivity", "qubits", "depth", "gates", "two-qubit gates", "two-qubit depth"]
    headings += ["compiler", "time", "distribution", *["marked"] * bool(odds)]
    show(table(headings, rows, left=(0, 6, 8, 9)))
    if odds:
        show(
            "",
            f"Without noise {odds.ideal:.3f} of shots are marked, and {odds.guess:.3f} of guesses.",
        )
