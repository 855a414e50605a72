"""Files and drawings that Qiskit writes for us."""

from io import BytesIO

from qiskit import QuantumCircuit, QuantumRegister, qasm2, qasm3, qpy
from qiskit.circuit import Gate

from qsubstr.adapters.qiskit.lower import lower
from qsubstr.circuits.gates import Block, Circuit, extents

_QPY_VERSION = 14  # every Qiskit 2 reads it
_HEADER = 'include "qelib1.inc";\n'
_CSWAP = "gate cswap c,a,b { cx b,a; ccx c,a,b; cx b,a; }\n"


def qasm(circuit: Circuit, version: int) -> str:
    """OpenQASM 3 or 2."""
    if version == 3:
        return str(qasm3.dumps(lower(circuit)))
    # Qiskit writes cswap as if the standard qelib1.inc had it, and strict parsers then refuse.
    return str(qasm2.dumps(lower(circuit))).replace(_HEADER, _HEADER + _CSWAP, 1) + "\n"


def qpy_bytes(circuit: Circuit) -> bytes:
    """Qiskit's binary format."""
    file = BytesIO()
    qpy.dump(lower(circuit), file, version=max(_QPY_VERSION, qpy.QPY_COMPATIBILITY_VERSION))
    return file.getvalue()


def drawing(circuit: Circuit) -> str:
    """One wire per register and one box per block, with the repeated part shown once."""
    return str(_outline(circuit).draw("text", fold=-1))


def picture(circuit: Circuit, kind: str) -> bytes:
    """`drawing` as SVG, PDF or PNG."""
    from matplotlib.figure import Figure

    outline, file = _outline(circuit), BytesIO()
    figure = Figure(figsize=(2.5 + 1.1 * len(outline.data), 1.0 + 0.8 * outline.num_qubits))
    outline.draw("mpl", fold=-1, style="bw", ax=figure.subplots())
    figure.savefig(file, format=kind, bbox_inches="tight")
    return file.getvalue()


def _outline(circuit: Circuit) -> QuantumCircuit:
    spans = list(circuit.registers.values())
    names = [f"{name}/{len(span)}" for name, span in circuit.registers.items()]
    outline = QuantumCircuit(*(QuantumRegister(1, name) for name in names))

    def draw(blocks: tuple[Block, ...]) -> None:
        boxes: list[tuple[Block, set[int]]] = []
        for block in filter(lambda block: block.gates, blocks):
            low, high = extents(block.pattern)
            wires = {w for w, s in enumerate(spans) if ((low < s.stop) & (high > s.start)).any()}
            # A narrow SFC or FPM is built in pieces, and drawn as one.
            if boxes and boxes[-1][0].name == block.name and block.name.startswith(("SFC", "FPM")):
                wires |= boxes.pop()[1]
            boxes.append((block, wires))
        for block, wires in boxes:
            outline.append(Gate("block", len(wires), [], label=block.name), sorted(wires))

    draw(circuit.prepare.blocks)
    looped = circuit.repeats > 1
    if looped:
        outline.barrier(label=f"repeat {circuit.repeats}×")
    draw(circuit.body.blocks if circuit.repeats else ())
    if looped:
        outline.barrier(label="end")
    for wire, span in enumerate(spans):
        if circuit.measured and circuit.measured[0] in span:
            outline.append(Gate("block", 1, [], label="measure"), [wire])
    return outline
