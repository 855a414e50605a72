"""Files and drawings that Qiskit writes for us."""

import re
from io import BytesIO

from qiskit import QuantumCircuit, QuantumRegister, qasm2, qasm3, qpy
from qiskit.circuit import Gate

from qsubstr.adapters.qiskit.lower import lower
from qsubstr.circuits.gates import Block, Circuit, extents

_QPY_VERSION = 14  # every Qiskit 2 reads it
_INCLUDES = {2: 'include "qelib1.inc";\n', 3: 'include "stdgates.inc";\n'}
_CSWAP = "gate cswap c,a,b { cx b,a; ccx c,a,b; cx b,a; }\n"
_ONE_QUBIT = """\
gate h a { U(pi/2,0,pi) a; }
gate x a { U(pi,0,pi) a; }
gate z a { U(0,0,pi) a; }
gate ry(theta) a { U(theta,0,0) a; }
"""
# Readers differ in the global phase of U, except where its first angle is 0. So only that is put
# under a control.
_OWN_GATES = {
    3: _ONE_QUBIT
    + """\
gate cz a,b { ctrl @ U(0,0,pi) a,b; }
gate cx a,b { h b; cz a,b; h b; }
gate ccx a,b,c { h c; ctrl(2) @ U(0,0,pi) a,b,c; h c; }
"""
    + _CSWAP,
    2: _ONE_QUBIT
    + """\
gate cx a,b { CX a,b; }
gate cz a,b { h b; cx a,b; h b; }
gate ccx a,b,c {
  h c; cx b,c; U(0,0,-pi/4) c; cx a,c; U(0,0,pi/4) c; cx b,c; U(0,0,-pi/4) c; cx a,c;
  U(0,0,pi/4) c; h c; U(0,0,pi/4) b; cx a,b; U(0,0,pi/4) a; U(0,0,-pi/4) b; cx a,b;
}
"""
    + _CSWAP,
}


def qasm(circuit: Circuit, version: int, gates: str) -> str:
    """OpenQASM 3 or 2. `Circuit.to_qasm` describes `gates`."""
    flat = lower(circuit)
    text = str(qasm3.dumps(flat) if version == 3 else qasm2.dumps(flat) + "\n")
    if gates == "braket":
        named = re.sub(r"^(c?c)x ", r"\1not ", text, flags=re.MULTILINE)
        return named.replace(_INCLUDES[version], "", 1)
    # Qiskit writes cswap as if the standard qelib1.inc had it, and strict parsers then refuse.
    included = _INCLUDES[version] + _CSWAP * (version == 2)
    return text.replace(_INCLUDES[version], _OWN_GATES[version] if gates == "own" else included, 1)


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
