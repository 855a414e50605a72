"""An example oracle for the longest palindromic substring (LPS), written in Qiskit.

It tests every start position in turn, so it never has to rotate the text.
"""

from qiskit import QuantumCircuit, QuantumRegister

import qsubstr


def build(question: qsubstr.OracleQuestion) -> QuantumCircuit:
    """Return a circuit that sets `flag` if a palindrome starts at position `index` of x.

    The palindrome must have `question.length` symbols.
    """
    index, x, flag = (QuantumRegister(width, name) for name, width in question.widths.items())
    circuit, bits, length = QuantumCircuit(index, x, flag), question.bits, question.length
    for start in range(question.sizes[0] - length + 1):
        pairs = [
            (x[(start + k) * bits + p], x[(start + length - 1 - k) * bits + p])
            for k in range(length // 2)
            for p in range(bits)
        ]
        for left, right in pairs:  # the right half is now zero if it mirrors the left
            circuit.cx(left, right)
        circuit.mcx([*index, *(right for _, right in pairs)], flag, ctrl_state=start)
        for left, right in pairs:
            circuit.cx(left, right)
    return circuit


CONSTRUCTION = qsubstr.Construction("each-start", build, problems=("lps",))
