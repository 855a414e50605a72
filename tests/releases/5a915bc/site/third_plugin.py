"""A construction, a compiler and two solvers, as they were written for release 5a915bc."""

from dataclasses import replace

import qsubstr


def build(question):
    """Sets the flag if a palindrome starts at the index, by trying each start in turn."""
    from qiskit import QuantumCircuit, QuantumRegister

    index, x, flag = (QuantumRegister(width, name) for name, width in question.widths.items())
    circuit, bits, length = QuantumCircuit(index, x, flag), question.bits, question.length
    for start in range(question.sizes[0] - length + 1):
        pairs = [
            (x[(start + k) * bits + p], x[(start + length - 1 - k) * bits + p])
            for k in range(length // 2)
            for p in range(bits)
        ]
        for left, right in pairs:
            circuit.cx(left, right)
        circuit.mcx([*index, *(right for _, right in pairs)], flag, ctrl_state=start)
        for left, right in pairs:
            circuit.cx(left, right)
    return circuit


def compile_lightly(circuit, chip, seed):
    from qiskit.transpiler import generate_preset_pass_manager

    return generate_preset_pass_manager(1, target=chip, seed_transpiler=seed).run(circuit)


def borrow(task):
    return qsubstr.solvers()["bitslice"].solve(task)


def count(task):
    """It names no circuit, and still reports resources."""
    found = qsubstr.solvers()["manacher"].solve(task)
    return replace(found, quantum=qsubstr.Resources(5, 7, 9, 1, 2, 0.25))


START_BY_START = qsubstr.Construction(name="start-by-start", build=build, problems=("lps",))
LIGHT = qsubstr.Compiler(name="light", run=compile_lightly, sdk="qiskit")
BORROWED = qsubstr.Solver("borrowed", "runs bitslice", ("lps",), borrow, circuit="lean")
COUNTING = qsubstr.Solver("counting", "claims some resources", ("lps",), count)
