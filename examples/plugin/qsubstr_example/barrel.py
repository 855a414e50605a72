"""An example oracle for the longest common substring (LCS) of x and y, written in Cirq.

It rotates x by the index with a barrel shifter, and looks for a window in which x and y agree.
"""

import cirq

import qsubstr


def build(question: qsubstr.OracleQuestion) -> cirq.Circuit:
    """Return a circuit that sets `flag` if the shift in `index` aligns a common substring.

    That is, x rotated left by `index` must agree with y on `question.length` consecutive symbols.
    The circuit need not uncompute its work: qsubstr does that.
    """
    index, x, y, flag = (
        cirq.NamedQubit.range(width, prefix=name) for name, width in question.widths.items()
    )
    bits, length = question.bits, question.length
    gates = []
    for power, control in enumerate(index):
        step = bits << power
        gates += [cirq.CSWAP(control, x[at], x[at + step]) for at in range(len(x) - step)]
    gates += [cirq.CX(one, other) for one, other in zip(x, y, strict=True)]
    # The two paddings differ from each other and from every letter, so no match runs into them.
    hits = cirq.NamedQubit.range(question.sizes[1] - length + 1, prefix="hit")
    for start, hit in enumerate(hits):
        window = y[start * bits : (start + length) * bits]
        gates.append(cirq.X(hit).controlled_by(*window, control_values=[0] * len(window)))
    gates += [cirq.X(*flag), cirq.X(*flag).controlled_by(*hits, control_values=[0] * len(hits))]
    return cirq.Circuit(gates)


CONSTRUCTION = qsubstr.Construction("barrel", build, problems=("lcs",))
