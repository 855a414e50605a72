"""Writing a circuit in the format that the user names, or that a file's ending implies."""

from collections.abc import Callable
from pathlib import Path

from qsubstr.adapters.circuit import Circuit
from qsubstr.cli.console import note, write
from qsubstr.core.errors import Error
from qsubstr.system.saving import save

# The name for --to: the file ending that implies it, and its writer.
WRITERS: dict[str, tuple[str, Callable[[Circuit], str | bytes]]] = {
    "drawing": (".txt", lambda built: built.draw() + "\n"),
    "qasm3": (".qasm", lambda built: built.to_qasm(3)),
    "qasm2": (".qasm2", lambda built: built.to_qasm(2)),
    "qpy": (".qpy", Circuit.to_qpy),
    "cirq-json": (".json", Circuit.to_cirq_json),
    "svg": (".svg", lambda built: built.picture("svg")),
    "pdf": (".pdf", lambda built: built.picture("pdf")),
    "png": (".png", lambda built: built.picture("png")),
}


def implied(out: Path | None, way_out: str) -> str:
    """The format of that file. Standard output gets a drawing."""
    endings = {ending: name for name, (ending, _) in WRITERS.items()}
    if out is not None and out.suffix.lower() not in endings:
        raise Error(f"cannot tell a format from {out.name!r}.\n{way_out}")
    return endings[out.suffix.lower()] if out else "drawing"


def export(built: Circuit, to: str, out: Path | None) -> None:
    """Write the circuit, and note its size."""
    content = WRITERS[to][1](built)
    if out is None:
        write(content)
    else:
        save(out, content)
    note(
        f"{built.qubits:,} qubits, depth {built.depth:,}, {built.gates:,} gates "
        f"({built.toffolis:,} Toffolis, {built.load_gates:,} to load the input)."
    )
