"""Drawings of a circuit, as text and as images.

A small operator is drawn gate by gate. Any other circuit is drawn as an *outline*, with one wire
for each register and one box for each block (a named group of gates, such as the rotation).
"""

from collections import Counter
from io import BytesIO
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from qsubstr.circuits.gates import COUNT, KIND, NAMES, STRIPES, Block, GateCircuit, extents
from qsubstr.core.wording import plural

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_OPEN_GATES = 300  # the most gates with which an operator is drawn gate by gate


class _Box(NamedTuple):
    """One labelled box in a circuit's drawing, with the numbers of the registers that it acts on.

    A box with no `wires` is a dashed line that marks where a repeated part starts or ends.
    """

    label: str
    wires: frozenset[int] = frozenset()


def text_drawing(circuit: GateCircuit) -> str:
    """Draw a circuit as text: gate by gate for a small operator, and else as labelled boxes."""
    if _is_open(circuit):
        from qsubstr.sdk.qiskit_files import drawing

        return f"{_title(circuit)}\n{drawing(circuit)}"
    names = _wires(circuit)
    rows = [""] * (2 * len(names) + 1)  # wire w is row 2w + 1
    for label, wires in [*_boxes(circuit), _Box("")]:
        top, bottom = (2 * min(wires), 2 * max(wires) + 2) if wires else (0, len(rows) - 1)
        for at, row in enumerate(rows):
            line, inside = " ─"[at % 2], " " * (len(label) + 2)
            if not wires:
                cell = label if not at else "┊".center(len(label), line) if label else ""
            elif at in (top, bottom):
                cell = f"┌{'─' * len(inside)}┐" if at == top else f"└{'─' * len(inside)}┘"
            elif top < at < bottom:
                inside = f" {label} " if at == top + 1 else inside
                cell = f"┤{inside}├" if at % 2 and at // 2 in wires else f"│{inside}│"
            else:
                cell = line * (len(label) + 4)
            rows[at] = row + line + cell
    width = max(map(len, names))
    lines = (
        f"{names[at // 2] if at % 2 else '':>{width}} {row}".rstrip() for at, row in enumerate(rows)
    )
    return "\n".join([*([_title(circuit)] if _is_operator(circuit) else []), *lines])


def picture_drawing(circuit: GateCircuit, kind: str) -> bytes:
    """Draw a circuit as an image, and return the file's bytes. `kind` is "svg", "pdf" or "png"."""
    from matplotlib import rc_context

    if _is_open(circuit):
        from qsubstr.sdk.qiskit_files import figure

        drawn = figure(circuit)
    else:
        drawn = _outline(circuit)
    if _is_operator(circuit):
        drawn.axes[0].set_title(_title(circuit), loc="left", fontsize=10, parse_math=False)
    file, dateless = (
        BytesIO(),
        dict.fromkeys(("Date", "Creator", "Format", "Type") * (kind == "svg")),
    )
    with rc_context({"svg.hashsalt": "qsubstr"}):
        drawn.savefig(file, format=kind, bbox_inches="tight", metadata=dateless or None)
    return file.getvalue()


def _outline(circuit: GateCircuit) -> "Figure":
    """Draw a circuit with Matplotlib: a wire for each register, a box for each named part."""
    from matplotlib.figure import Figure
    from matplotlib.patches import Rectangle

    drawn, names, left = Figure(), _wires(circuit), 0.2
    axes = drawn.add_axes((0, 0, 1, 1))
    for label, wires in _boxes(circuit):
        width = 0.25 + 0.085 * len(label) if wires else 0.1
        if wires:
            low, high = min(wires) - 0.35, max(wires) + 0.35
            axes.add_patch(Rectangle((left, low), width, high - low, fc="white", ec="k", zorder=3))
            for wire in set(range(min(wires), max(wires))) - wires:  # it passes behind the box
                axes.plot((left, left + width), (wire, wire), ":", color="0.7", zorder=4)
            height = min(wires) + 0.5 * (len(wires) > 1)
        else:
            axes.plot([left + width / 2] * 2, (-0.45, len(names) - 0.55), "k--", linewidth=1)
            height = -0.7
        axes.text(
            left + width / 2, height, label, ha="center", va="center", zorder=5, parse_math=False
        )
        left += width + 0.15
    for wire, name in enumerate(names):
        axes.plot((0, left), (wire, wire), "k", linewidth=1)
        axes.text(-0.1, wire, name, ha="right", va="center")
    axes.set(xlim=(0, left), ylim=(len(names) - 0.5, -0.9))
    axes.set_axis_off()
    drawn.set_size_inches(left, 0.5 * (len(names) + 0.4))
    return drawn


def _is_operator(circuit: GateCircuit) -> bool:
    """Return whether the circuit is a single building block, such as the rotation or diffuser.

    Such an *operator* measures nothing and uncomputes nothing, unlike a search or a whole oracle.
    """
    return not circuit.measured and not any(block.undoes for block in circuit.body.blocks)


def _is_open(circuit: GateCircuit) -> bool:
    """Return whether to draw the circuit gate by gate, and not as labelled boxes.

    That is done for a single building block, such as the diffuser, of 1 to 300 gates.
    """
    return _is_operator(circuit) and 0 < circuit.gates <= _OPEN_GATES


def _title(circuit: GateCircuit) -> str:
    """Return the heading of an operator's drawing: its name, and its gates counted by kind."""
    kinds = Counter[str]()
    for block in circuit.body.blocks:
        for kind, count, stripes in block.pattern[:, [KIND, COUNT, STRIPES]].tolist():
            kinds[NAMES[kind].upper()] += block.times * count * stripes
    if not kinds:
        return "This operator needs no gates for that length."
    names = " and ".join(dict.fromkeys(block.name for block in circuit.body.blocks))
    closed = "" if _is_open(circuit) else f". Shorter inputs show each, up to {_OPEN_GATES}"
    counts = ", ".join(f"{number:,} {kind}" for kind, number in kinds.most_common())
    return f"{names}: {plural(circuit.gates, 'gate')} ({counts}){closed}."


def _wires(circuit: GateCircuit) -> list[str]:
    """Return the label of each register's wire: its name and its qubits, such as "index/3"."""
    return [f"{name}/{len(span)}" for name, span in circuit.registers.items()]


def _boxes(circuit: GateCircuit) -> list[_Box]:
    """Return the boxes of a circuit's drawing from left to right, with the repeated part once."""
    spans = list(circuit.registers.values())

    def touched(block: Block) -> set[int]:
        """Return the numbers of the registers that the box drawn for these gates must cover."""
        low, high = extents(block.pattern)
        return {
            w for w, span in enumerate(spans) if ((low < span.stop) & (high > span.start)).any()
        }

    def of(blocks: tuple[Block, ...]) -> list[_Box]:
        """Return a box for each operator, merging neighbouring groups of gates of the same name."""
        named = groupby((block for block in blocks if block.gates), lambda block: block.name)
        return [_Box(name, frozenset().union(*map(touched, same))) for name, same in named]

    body = of(circuit.body.blocks) if circuit.repeats else []
    if circuit.repeats > 1:
        body = [_Box(f"repeat {circuit.repeats}×"), *body, _Box("end")]
    measured = frozenset(
        w for w, span in enumerate(spans) for q in circuit.measured[:1] if q in span
    )
    return [*of(circuit.prepare.blocks), *body, *[_Box("measure", measured)] * bool(measured)]
