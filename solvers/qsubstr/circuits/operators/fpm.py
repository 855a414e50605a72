"""FPM, the fixed prefix match: do x and y agree on their first d symbols?

Registers
    `text_x` and `text_y` hold the two texts. The paper's form also has the register `d`, which
    holds the length. Ours is wired for one length and one shift of x, and reads the register
    `index`.
Action
    |x>|y>|d>|0> becomes |x>|y>|d>|1> if x[:d] equals y[:d]. The paper first rotates x by the shift
    and both texts by a start i, so that FPM tests the substrings at i. Ours rotates nothing: it
    tests every start at once, and the index selects one answer. Both forms change the texts and
    leave work qubits in use, and the oracle runs them backwards afterwards.
Cost
    For binary texts padded to N symbols, `paper_fpm` has depth O(log² N) on O(N log N) qubits. The
    paper quotes O(log³ N) for binary strings and O(log⁴ N) for others. `fpm` has depth O(log N), on
    O(N log d) qubits with `windows.by_doubling` and on O(N) with `windows.by_halving`.
In the paper
    Section 4 defines FPM, and section 4.1 uses it in the verification phase and the final check.
    The paper gives no gates for it, and cites a circuit from other work.

The `narrow` construction tests one substring after another instead: see
`constructions/narrow/starts.py`.
"""

from qsubstr.circuits.builder import Builder, Planes, Register
from qsubstr.circuits.operators.tree_logic import agree, all_across, cut, select
from qsubstr.circuits.operators.windows import FindWindows, has_window
from qsubstr.circuits.questions import Starts


def fpm(
    builder: Builder, index: Register, x: Planes, y: Planes, question: Starts, windows: FindWindows
) -> int:
    """Add gates that test whether strings x and y share a substring that starts at `index` in y.

    `question` gives the substring's length and the shift of x against y. Return the qubit that
    holds the answer.
    """
    # This is our form of FPM. `windows` is the way to find runs of agreeing positions.
    shift, size = question.shift, len(y[0])
    wrap = min(size, len(x[0]) - shift)
    with builder.block("FPM"):
        agree(builder, cut(y, 0, wrap), cut(x, shift, shift + wrap))
        agree(builder, cut(y, wrap, size), cut(x, 0, size - wrap))
        return select(builder, index, windows(builder, all_across(builder, y), question.length))


def paper_fpm(builder: Builder, x: Planes, y: Planes, length: Register, copies: Register) -> int:
    """Add gates that test whether strings x and y begin with the same d symbols.

    The register `length` holds d. Return the qubit that holds the answer.
    """
    # This is the paper's FPM. `copies` are work qubits in |0>, for copying a control.
    with builder.block("FPM"):
        agree(builder, x, y)
        return has_window(builder, all_across(builder, x), length, range(1), copies)
