"""Exporting our circuits through Qiskit: as OpenQASM, as QPY, and as drawings."""

import re
from io import BytesIO
from typing import TYPE_CHECKING

from qiskit import qasm2, qasm3, qpy

from qsubstr.circuits.gates import GateCircuit
from qsubstr.sdk.to_qiskit import lower

if TYPE_CHECKING:
    from matplotlib.figure import Figure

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


def qasm(circuit: GateCircuit, version: int, gates: str) -> str:
    """Return the circuit as the text of an OpenQASM file of that `version`, 2 or 3.

    `gates` says where the gates are defined: "included" from the standard file, in the text's "own"
    definitions, or by the names that are built into Amazon's "braket" or into "pennylane".
    """
    flat = lower(circuit)
    text = str(qasm3.dumps(flat) if version == 3 else qasm2.dumps(flat) + "\n")
    if gates == "pennylane":
        return _one_by_one(text.replace(_INCLUDES[version], "", 1))
    if gates == "braket":
        named = re.sub(r"^(c?c)x ", r"\1not ", text, flags=re.MULTILINE)
        return named.replace(_INCLUDES[version], "", 1)
    # Qiskit writes cswap as if the standard qelib1.inc had it, and strict parsers then refuse.
    included = _INCLUDES[version] + _CSWAP * (version == 2)
    return text.replace(_INCLUDES[version], _OWN_GATES[version] if gates == "own" else included, 1)


def _one_by_one(text: str) -> str:
    """Declare each qubit and bit of an OpenQASM 3 program by itself, such as `index_0`.

    PennyLane cannot measure a qubit of a register.
    """

    def singly(register: re.Match[str]) -> str:
        kind, size, name = register.groups()
        return "".join(f"{kind} {name}_{at};\n" for at in range(int(size)))

    return re.sub(r"\[(\d+)]", r"_\1", re.sub(r"(?m)^(qubit|bit)\[(\d+)] (\w+);\n", singly, text))


def qpy_bytes(circuit: GateCircuit) -> bytes:
    """Return the circuit as the bytes of a QPY file, which is Qiskit's binary format."""
    file, flat = BytesIO(), lower(circuit)
    flat.name = "qsubstr"  # Qiskit's own name counts the circuits that the process has made
    qpy.dump(flat, file, version=max(_QPY_VERSION, qpy.QPY_COMPATIBILITY_VERSION))
    return file.getvalue()


def drawing(circuit: GateCircuit) -> str:
    """Return Qiskit's text drawing of the circuit, which shows every gate."""
    return str(lower(circuit).draw("text", fold=-1, idle_wires=False))


def figure(circuit: GateCircuit) -> "Figure":
    """Return Qiskit's drawing of the circuit, which shows every gate, as a Matplotlib `Figure`."""
    from matplotlib.figure import Figure

    flat, drawn = lower(circuit), Figure()
    wires = len({qubit for each in flat.data for qubit in each.qubits})
    columns = len(drawing(circuit).partition("\n")[0]) / 5
    drawn.set_size_inches(1.5 + 0.38 * columns, 0.5 + 0.38 * wires)
    flat.draw("mpl", fold=-1, style="bw", idle_wires=False, ax=drawn.add_axes((0, 0, 1, 1)))
    return drawn
