"""The class `Builder`, with which circuits are written one layer of gates at a time.

A *register* is a `range` of qubit numbers, so a large one costs no more to handle than a small one.
A string is held as *planes*: plane p is the register with bit p of every symbol. A qubit is *clean*
if it is known to be in |0>.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from qsubstr.circuits.gates import CCX, COLUMNS, FIRST, STEP, Bands, Block, inverse

Register = range
Planes = tuple[Register, ...]  # a text: plane p holds bit p of every symbol


class Builder:
    """A circuit being written: it hands out qubits, and collects gates into named blocks."""

    def __init__(self) -> None:
        self.qubits = self._next = 0
        self.registers: dict[str, Register] = {}
        self.blocks: list[Block] = []
        self._bands: list[list[int]] = []

    def register(self, name: str, size: int) -> Register:
        """Allocate `size` qubits under this name, and return them.

        Asking for the latest name again extends its register, and returns only the added qubits.
        """
        start = self._next if name == "work" else self.qubits  # only work qubits are used again
        fresh = range(start, start + size)
        self._next, self.qubits = fresh.stop, max(self.qubits, fresh.stop)
        self.registers[name] = range(self.registers.get(name, fresh).start, self.qubits)
        return fresh

    def text(self, name: str, symbols: int, bits: int) -> Planes:
        """Allocate qubits for a string, and return one register for each bit of a symbol."""
        return tuple(self.register(name, symbols) for _ in range(bits))

    def ancillas(self, size: int) -> Register:
        """Allocate `size` work qubits in |0>, and return them. Allocate named registers first."""
        return self.register("work", size)

    def drop_if_idle(self, qubit: int) -> None:
        """Remove this work qubit from the circuit, if it is the highest qubit and is unused.

        Only the finished groups of gates, in `blocks`, are searched for a use of it.
        """
        if qubit == self.qubits - 1 and all(block.reach <= qubit for block in self.blocks):
            self._next = self.qubits = qubit
            self.registers["work"] = self.registers["work"][:-1]

    def layer(self, kind: int, *operands: Register, stripes: int = 1, pitch: int = 0) -> None:
        """Add gates of one kind that run in parallel: gate i acts on qubit i of each operand.

        Each operand is a register. No two of the gates may share a qubit. The whole layer is added
        `stripes` times, each time moved `pitch` qubits further on.
        """
        self._add(kind, operands, stripes, pitch, 1)

    def ands(self, *operands: Register, stripes: int = 1, pitch: int = 0) -> None:
        """Add parallel Toffoli gates whose targets are known to be in |0>.

        They are recorded as such, because a Toffoli onto |0> is cheaper in T gates.
        """
        # The arguments are those of `layer`.
        self._add(CCX, operands, stripes, pitch, 1, ands=True)

    def ladder(
        self,
        kind: int,
        *operands: Register | int,
        stripes: int = 1,
        pitch: int = 0,
        ands: bool = False,
    ) -> None:
        """Add gates of one kind that apply in order and may share qubits.

        Gate i acts on qubit i of each operand. An operand that is a single qubit takes part in
        every gate. `stripes` and `pitch` repeat the ladder as for `layer`, and the repeats may
        share no qubit. `ands` says that the gates are Toffolis whose targets are in |0>.
        """
        self._add(kind, operands, stripes, pitch, None, ands=ands)

    def gate(self, kind: int, *qubits: int) -> None:
        """Add one gate on these qubits, the controls first."""
        self._add(kind, qubits, 1, 0, 1)

    def mark(self) -> int:
        """Return a bookmark in the list of gates, so that later gates can be fetched or undone."""
        # `since` fetches them. A bookmark holds only within the current block.
        return len(self._bands)

    def since(self, mark: int) -> Bands:
        """Return the gates that were added after the bookmark `mark`, for example to undo them."""
        # With 0, that is the whole current block.
        return np.array(self._bands[mark:], np.int64).reshape(-1, COLUMNS)

    def undo(self, bands: Bands) -> None:
        """Add the gates that undo those in `bands`, which usually come from `since`."""
        self._bands += inverse(bands).tolist()

    @contextmanager
    def borrowed(self) -> Iterator[None]:
        """Make the work qubits allocated inside the `with` available for reuse after it ends.

        The caller's gates must have returned them to |0> by then.
        """
        start = self._next
        yield
        self._next = start

    @contextmanager
    def block(self, name: str, *, loads: bool = False) -> Iterator[None]:
        """Collect the gates added inside the `with` into a block called `name`.

        `loads` says that they write the input into qubits.
        """
        yield
        self._close(Block(name, self.since(0), loads))

    @contextmanager
    def sweep(self, name: str, times: int, stride: int, *moving: Register) -> Iterator[None]:
        """Collect the gates added inside the `with` into a block that repeats them `times` times.

        Each repetition moves the operands that lie in the registers `moving` on by `stride` qubits,
        so the same gates work their way along a string.
        """
        yield
        pattern = self.since(0)
        first = pattern[:, FIRST:STEP]
        slide = stride * np.any([(r.start <= first) & (first < r.stop) for r in moving], axis=0)
        self._close(Block(name, pattern, times=times, slide=slide))

    def _close(self, block: Block) -> None:
        """Finish the group of gates being written: store `block`, unless it is empty."""
        self._bands = []
        if block.gates:
            self.blocks.append(block)

    def _add(
        self,
        kind: int,
        operands: tuple[Register | int, ...],
        stripes: int,
        pitch: int,
        span: int | None,
        *,
        ands: bool = False,
    ) -> None:
        """Record a series of gates of one kind on evenly spaced qubits, as one row of numbers."""
        # `gates.py` defines that row, a band. `span` is the gates' depth. None says that they may
        # run one after another.
        (count,) = {len(o) for o in operands if isinstance(o, range)} or {1}
        if count == 0 or stripes == 0:
            return
        three = (*operands, operands[-1], operands[-1])[:3]
        first = [o.start if isinstance(o, range) else o for o in three]
        step = [o.step if isinstance(o, range) and count > 1 else 0 for o in three]
        self._bands.append([kind, count, stripes, pitch, span or count, ands, *first, *step])
