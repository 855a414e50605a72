"""The `pytket` compiler, which compiles Qiskit circuits for a chip with the pytket package.

It is registered through an entry point, as another package's compiler would be. Like our tuned
Qiskit and Cirq compilers, it keeps the best of several attempts.
"""

import math
from collections.abc import Iterator
from typing import Any

from qsubstr.chips.compilers import Compiler
from qsubstr.chips.models import qiskit_chips
from qsubstr.core.dependencies import import_extra


def run(circuit: Any, target: Any, seed: int) -> Any:
    """Compile a Qiskit circuit for a Qiskit `Target` with pytket, and return the best attempt.

    Each of pytket's ways to place the qubits is routed and optimised. The result that is least
    likely to fail wins, or in a tie the smallest. No step uses `seed`.
    """
    import_extra("pytket", "tket", "the compiler pytket")
    from qiskit.transpiler import generate_preset_pass_manager
    from qiskit.transpiler.passes import Optimize1qGatesDecomposition

    chip = qiskit_chips.chip_of(target)
    assert chip is not None
    size = circuit.num_qubits if chip.pairs is None else chip.qubits
    # Qiskit only writes the result in the chip's own gates.
    rename = generate_preset_pass_manager(
        0, target=target, initial_layout=range(size), routing_method="none"
    )
    tried = (
        Optimize1qGatesDecomposition(target=target)(rename.run(_to_qiskit(each, circuit, size)))
        for each in _compilations(circuit, chip)
    )
    return min(
        tried, key=lambda c: (qiskit_chips.faults(c, chip.errors), sum(qiskit_chips.figures(c)[2:]))
    )


def _compilations(circuit: Any, chip: Any) -> Iterator[Any]:
    """Yield pytket circuits of CZ and U3 gates that each carry out `circuit` on the chip.

    There is one for each way to place the qubits, with and without simplifying the circuit first. A
    fully coupled chip needs no placement, and gets only one.
    """
    from pytket import Circuit, OpType, passes, placement
    from pytket.architecture import Architecture
    from pytket.circuit import Node

    plain = Circuit(circuit.num_qubits, circuit.num_clbits)
    names = {"ry": OpType.Ry, "measure": OpType.Measure}
    for each in circuit.data:
        bits = [circuit.find_bit(bit).index for bit in (*each.qubits, *each.clbits)]
        kind = names.get(each.name) or getattr(OpType, each.name.upper())
        plain.add_gate(kind, [angle / math.pi for angle in each.params], bits)
    last = [passes.AutoRebase({OpType.CZ, OpType.U3}), passes.RemoveRedundancies()]
    passes.DecomposeMultiQubitsCX().apply(plain)
    simplified = plain.copy()
    passes.FullPeepholeOptimise(allow_swaps=False).apply(simplified)
    if chip.pairs is None:
        passes.SequencePass(last).apply(simplified)
        yield simplified
        return
    graph = Architecture(list(chip.graph().edges))
    errors = {(Node(a), Node(b)): rate for (a, b), rate in chip.errors.pairs.items()}
    errors |= {pair[::-1]: rate for pair, rate in errors.items()}
    placers = [placement.GraphPlacement(graph), placement.LinePlacement(graph)]
    placers += [placement.NoiseAwarePlacement(graph, link_errors=errors)] if errors else []
    for start in (plain, simplified):  # simplifying first can join qubits that lie far apart
        for placer in placers:
            steps = [
                passes.PlacementPass(placer),
                passes.RoutingPass(graph),
                passes.NaivePlacementPass(graph),
                passes.DelayMeasures(),
                passes.DecomposeSwapsToCXs(graph),
                passes.KAKDecomposition(allow_swaps=False),
                *last,
            ]
            passes.SequencePass(steps, strict=False).apply(routed := start.copy())
            yield routed


def _to_qiskit(compiled: Any, original: Any, qubits: int) -> Any:
    """Convert a pytket circuit to Qiskit, on `qubits` qubits and with the bits of `original`."""
    from qiskit import QuantumCircuit, QuantumRegister

    result = QuantumCircuit(QuantumRegister(qubits), *original.cregs)
    for command in compiled.get_commands():
        places = [unit.index[0] for unit in command.args]
        if command.op.type.name == "U3":
            result.u(*(math.pi * float(turns) for turns in command.op.params), *places)
        else:
            getattr(result, command.op.type.name.lower())(*places)
    return result


COMPILER = Compiler("pytket", run)
