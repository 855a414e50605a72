"""This module writes a circuit in the format that the user names or a file's ending implies."""

import hashlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from qsubstr.api.circuit_facts import facts_of
from qsubstr.cli.console import note, write
from qsubstr.cli.waiting import waiting
from qsubstr.core import no_effect
from qsubstr.core.errors import Error
from qsubstr.core.settings import Settings
from qsubstr.inputs.dataset import Dataset
from qsubstr.outputs.circuit import Circuit
from qsubstr.system.saving import save

# The name for --to: the file ending that implies it, its writer, and that writer's options.
WRITERS: dict[str, tuple[str, Callable[..., str | bytes], tuple[str, ...]]] = {
    "drawing": (".txt", lambda built: built.draw() + "\n", ()),
    "qasm3": (".qasm", partial(Circuit.to_qasm, version=3), ("toffolis", "gates")),
    "qasm2": (".qasm2", partial(Circuit.to_qasm, version=2), ("toffolis", "gates")),
    "qpy": (".qpy", Circuit.to_qpy, ("toffolis",)),
    "cirq-json": (".json", Circuit.to_cirq_json, ("toffolis",)),
    "svg": (".svg", partial(Circuit.picture, kind="svg"), ()),
    "pdf": (".pdf", partial(Circuit.picture, kind="pdf"), ()),
    "png": (".png", partial(Circuit.picture, kind="png"), ()),
}


def implied(out: Path | None, way_out: str) -> str:
    """Return the export format that the ending of `out` implies, or "drawing" if it is None.

    An unknown ending raises an `Error`, which ends with the advice `way_out`.
    """
    endings = {ending: name for name, (ending, *_) in WRITERS.items()}
    if out is not None and out.suffix.lower() not in endings:
        raise Error(f"cannot tell a format from {out.name!r}.\n{way_out}")
    return endings[out.suffix.lower()] if out else "drawing"


def content_of(built: Circuit, to: str, **options: object) -> str | bytes:
    """Return the text or bytes of the circuit `built` in the export format `to`, such as "qasm3".

    `options`, such as `gates`, go to that format's writer. Any that it does not take gets a
    warning.
    """
    _, write_as, taken = WRITERS[to]
    no_effect.warn(dict.fromkeys(options.keys() - {*taken}, f"{to} has no such choice"))
    return write_as(built, **{name: options[name] for name in taken if name in options})


def export(built: Circuit, to: str, out: Path | None, **options: object) -> str | bytes:
    """Write the circuit in the format `to`, to the file `out` or else to standard output.

    Return what was written, and print the circuit's size on standard error. `options`, such as
    `gates`, go to that format's writer.
    """
    with waiting(f"writing the circuit as {to}"):
        content = content_of(built, to, **options)
        size = (
            f"{built.qubits:,} qubits, depth {built.depth:,}, {built.gates:,} gates "
            f"({built.toffolis:,} Toffolis, {built.load_gates:,} to load the input)."
        )
    if out is None:
        write(content)
    else:
        save(out, content)
    note(size)
    return content


def index_entry(
    built: Circuit,
    data: Dataset,
    settings: Settings,
    length: int,
    file: str | None = None,
    content: str | bytes = b"",
) -> dict[str, Any]:
    """Describe a circuit as a dict for JSON: its input, its settings, its size and right outcomes.

    `built` was made from the inputs `data`, and looks for a match of `length` symbols. If it was
    saved, `file` is the file's name, and `content` is what was written, whose SHA-256 is included.
    """
    digest = hashlib.sha256(content.encode() if isinstance(content, str) else content).hexdigest()
    batch = {"batch": settings.batch} if "batch" in settings.changed() else {}
    return {
        "file": file,
        "sha256": digest if file else None,
        "problem": data.problem,
        "instance": data.name,
        "circuit": str(settings.circuit),
        **batch,
        **settings.question(),
        "length": length,
        **facts_of(built),
    }
