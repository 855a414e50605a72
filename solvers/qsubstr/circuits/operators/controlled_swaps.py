"""Four ways to run the layers of controlled swaps that rotate a string held in qubits.

All swaps of a *layer* have the same control, which is one qubit or the XOR of two. The layer runs
in one time step only if each swap has its own copy of the control. The ways differ in how many
copies they hold at once: `one_by_one` (for `narrow`) holds none, `in_turn` (`paper`) those of one
control, `staggered` (`lean`) parts of several, and `at_once` (`shallow`) all.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import cycle

from qsubstr.circuits.builder import Builder, Register
from qsubstr.circuits.gates import CSWAP, CX, X
from qsubstr.circuits.operators.tree_logic import fan_out

Swaps = list[tuple[Register, Register]]  # each left qubit with its right one
SwapLayer = tuple[Register, Swaps]  # swaps under the parity of one or two qubits


def one_by_one(builder: Builder, layers: Sequence[SwapLayer]) -> None:
    """Add the layers of controlled swaps one swap after another, with no work qubits.

    A layer's swaps share one control. If that control is the XOR of two qubits, the XOR is computed
    into the first of the two, and undone after the layer.
    """
    for sources, swaps in layers:
        with parity_of(builder, sources) as control:
            for left, right in swaps:
                builder.ladder(CSWAP, control, left, right)


@contextmanager
def parity_of(builder: Builder, sources: Sequence[int], *, negated: bool = False) -> Iterator[int]:
    """Hold the XOR of the qubits `sources` in the first of them, for the gates inside the `with`.

    Yield that qubit, and restore it afterwards. If `negated`, it holds the opposite of the XOR.
    """
    mark = builder.mark()
    for source in sources[1:]:
        builder.gate(CX, source, sources[0])
    if negated:
        builder.gate(X, sources[0])
    gathered = builder.since(mark)
    yield sources[0]
    builder.undo(gathered)


def in_turn(builder: Builder, sources: Register, layers: Sequence[Swaps], copies: Register) -> None:
    """Add layers of swaps that are all controlled by the XOR of the qubits `sources`.

    That control is copied to the work qubits `copies`, so that a layer's swaps run in parallel. The
    copies are cleared afterwards.
    """
    # This is the paper's way.
    mark = builder.mark()
    fan_out(builder, sources, copies)
    fanned = builder.since(mark)
    for swaps in layers:
        _swap(builder, [copies], swaps)
    builder.undo(fanned)


def at_once(builder: Builder, layers: Sequence[SwapLayer], steps: int = 1) -> None:
    """Add layers of controlled swaps in the least depth, by giving each swap a copy of its control.

    The copies are left in use, and the caller must uncompute them. `steps` is ignored, since each
    layer takes one time step.
    """
    # A layer takes one time step, whatever `steps` allows. The oracle's uncomputing half clears the
    # copies.
    copies = _fan_out_all(builder, layers, [_count(swaps) for _, swaps in layers])
    for (_, swaps), own in zip(layers, copies, strict=True):
        _swap(builder, [own], swaps)


def staggered(builder: Builder, layers: Sequence[SwapLayer], steps: int) -> None:
    """Add layers of controlled swaps, with little depth and few work qubits.

    Each layer's control is copied just before it is needed, so that many swaps run in parallel. The
    widest layer may take `steps` time steps.
    """
    # Layers of up to N swaps take O(N) work qubits. A control's copies are undone right after its
    # layer. The widest layer needs `most` copies. They are made by doubling, from a few copies (the
    # *trunk*) that each layer holds throughout. Each doubling fills a register of its own, a
    # *level* of the tree.
    #
    # The gates are written layer after layer. But the next layer's tree must grow while this layer
    # swaps, or each layer would wait log N steps for its copies. Gates overlap only if they share
    # no qubit, so neighbouring trees need different registers. The level j below a tree's top lives
    # for about 2j steps, in which j more layers start. So j + 2 registers serve that level of all
    # trees in turn. For 8 layers of 64 swaps, in one step each:
    #
    #     level       trunk   0   1    2    3
    #     its size        4   4   8   16   32     64 copies of one control
    #     registers       8   5   4    3    2     196 qubits, where `at_once` has 8 × 64 = 512
    #
    # The large levels have few registers, so the sum stays O(N) however many layers there are.
    most = -(-max((_count(swaps) for _, swaps in layers), default=0) // steps)
    levels = len(layers).bit_length()
    trunk = max(1, -(-most >> levels))
    widths = [min(most, _count(swaps)) for _, swaps in layers]
    trunks = _fan_out_all(builder, layers, [min(trunk, width) for width in widths])
    shared: dict[tuple[int, int], Register] = {}  # by level, and by turn within the level
    with builder.borrowed():
        for number, ((_, swaps), width) in enumerate(zip(layers, widths, strict=True)):
            mark, tree = builder.mark(), [trunks[number]]
            while (missing := width - sum(map(len, tree))) > 0:
                level = len(tree) - 1
                slot = level, number % (levels - level + 1)
                if slot not in shared:
                    shared[slot] = builder.ancillas(trunk << level)
                fresh = rest = shared[slot][:missing]
                for part in tree:
                    builder.layer(CX, part[: len(rest)], rest[: len(part)])
                    rest = rest[len(part) :]
                tree.append(fresh)
            grown = builder.since(mark)
            _swap(builder, tree, swaps)
            builder.undo(grown)


def _count(swaps: Swaps) -> int:
    """Return the number of pairs of qubits that are swapped."""
    return sum(len(left) for left, _ in swaps)


def _fan_out_all(builder: Builder, layers: Sequence[SwapLayer], sizes: list[int]) -> list[Register]:
    """Add gates that copy the control of each layer of swaps, and return the copies.

    Layer k gets `sizes[k]` of them, and at least one.
    """
    copies = [builder.ancillas(max(1, size)) for size in sizes]
    # Neighbouring layers share a bit. Copying all lower bits, then all upper ones, avoids a queue.
    for (sources, _), own in zip(layers, copies, strict=True):
        if len(sources) == 2:
            builder.gate(CX, sources[0], own[0])
    for (sources, _), own in zip(layers, copies, strict=True):
        fan_out(builder, sources[-1:], own)
    return copies


def _swap(builder: Builder, copies: Sequence[Register], swaps: Swaps) -> None:
    """Add these swaps, each controlled by the next qubit of `copies`, which all hold one control.

    If there are more swaps than copies, the copies are used again from the first.
    """
    supply, controls = cycle(copies), range(0)
    for left, right in swaps:
        while left:
            controls = controls or next(supply)
            now = min(len(left), len(controls))
            builder.layer(CSWAP, controls[:now], left[:now], right[:now])
            controls, left, right = controls[now:], left[now:], right[now:]
