"""SFC, the shared fixed substring check: do x and y agree on d consecutive positions anywhere?

Registers
    `text_x` and `text_y` hold the two texts, x after ROT has rotated it. The paper's form also has
    the register `d`, which holds the length. Ours is wired for one length, since the classical
    computer knows it.
Action
    |x>|y>|d>|0> becomes |x>|y>|d>|1> if x[i : i + d] equals y[i : i + d] for some i. The gates here
    also change the texts and leave work qubits in use. The oracle runs them backwards afterwards.
Cost
    For binary texts padded to N symbols, `paper_sfc` has depth O(log² N) on O(N log N) qubits. The
    paper quotes O(log³ N) for binary strings and O(log⁴ N) for others. `sfc` has depth O(log N). It
    takes O(N log d) qubits with `windows.by_doubling` and O(N) with `windows.by_halving`, for each
    shift that it tests at once.
In the paper
    Section 4 defines SFC, and section 4.1 uses it in the search phase.
    The paper gives no gates for it, and cites a circuit from other work.

The `narrow` construction tests one substring after another instead: see
`constructions/narrow/shifts.py`.
"""

from qsubstr.circuits.builder import Builder, Planes, Register
from qsubstr.circuits.gates import CX, X
from qsubstr.circuits.operators.tree_logic import agree, all_across, any_of, cut
from qsubstr.circuits.operators.windows import FindWindows, has_window
from qsubstr.circuits.questions import Shape, Shifts


def sfc(
    builder: Builder, x: Planes, y: Planes, shape: Shape, question: Shifts, windows: FindWindows
) -> int:
    """Add gates that test whether strings x and y agree on `question.length` positions in a row.

    Return the qubit that holds the answer. The comparison overwrites y.
    """
    # This is our form of SFC, and `windows` is its way to find runs of agreeing positions.
    #
    # To test a batch of B shifts at once, it makes B copies of the padded length N and takes them
    # as one long text, so `x` and `y` must have room for the copies. Copy b of x is x rotated by b
    # more, and each copy of y is y. No copy of y fills its N places, and the zeros that are left
    # keep a match from running into the next copy.
    size, batch, starts = shape.size, question.batch, question.within(shape)
    start, stop = starts.start, starts.stop + question.length - 1
    with builder.block("SFC"):
        _fill_copies(builder, x, y, shape, batch)
        for one, other in zip(cut(x, start, stop), cut(y, start, stop), strict=True):
            builder.layer(X, other, stripes=batch, pitch=size)
            builder.layer(CX, one, other, stripes=batch, pitch=size)
        match = all_across(builder, cut(y, start, (batch - 1) * size + stop))
        return any_of(builder, windows(builder, match, question.length))


def paper_sfc(
    builder: Builder, x: Planes, y: Planes, length: Register, starts: range, copies: Register
) -> int:
    """Add gates that test whether strings x and y agree on d positions in a row.

    The register `length` holds d, and the run must begin at one of `starts`. Return the qubit that
    holds the answer.
    """
    # This is the paper's SFC. `copies` are work qubits in |0>, for copying a control.
    with builder.block("SFC"):
        agree(builder, x, y)
        return has_window(builder, all_across(builder, x), length, starts, copies)


def _fill_copies(builder: Builder, x: Planes, y: Planes, shape: Shape, batch: int) -> None:
    """Add gates that make `batch` copies of the strings x and y, all to be compared at once.

    Copy b of x is rotated left by b places, so each pair of copies tests another shift of x against
    y.
    """
    # The copies fill the registers `x` and `y`. Each step doubles their number.
    size, done = shape.size, 1
    while done < batch:
        for plane, other in zip(x, y, strict=True):
            fresh, each = plane[done * size :][:size], {"stripes": done, "pitch": size}
            builder.layer(CX, plane[done:size], fresh[: size - done], **each)
            builder.layer(CX, plane[:done], fresh[size - done :], **each)
            builder.layer(
                CX, other[: shape.sizes[1]], other[done * size :][: shape.sizes[1]], **each
            )
        done *= 2
