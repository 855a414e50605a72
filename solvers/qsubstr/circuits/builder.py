"""Writing circuits a layer at a time. A register is a `range` of qubits, so size costs nothing."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from qsubstr.circuits.gates import AND, CCX, COLUMNS, FIRST, STEP, Bands, Block, inverse

Register = range
Planes = tuple[Register, ...]  # a text: plane p holds bit p of every symbol


class Builder:
    """Hands out qubits and collects gates into named blocks."""

    def __init__(self) -> None:
        self.qubits = self._next = 0
        self.registers: dict[str, Register] = {}
        self.blocks: list[Block] = []
        self._bands: list[list[int]] = []

    def register(self, name: str, size: int) -> Register:
        """Fresh qubits under a name. Asking for the latest name again extends its register."""
        fresh = range(self._next, self._next + size)
        self._next, self.qubits = fresh.stop, max(self.qubits, fresh.stop)
        self.registers[name] = range(self.registers.get(name, fresh).start, self.qubits)
        return fresh

    def text(self, name: str, symbols: int, bits: int) -> Planes:
        """Fresh qubits for a text, plane after plane."""
        return tuple(self.register(name, symbols) for _ in range(bits))

    def ancillas(self, size: int) -> Register:
        """Fresh work qubits. Take them after all named registers."""
        return self.register("work", size)

    def drop_if_idle(self, qubit: int) -> None:
        """Give the last ancilla back if no gate has used it."""
        if qubit == self.qubits - 1 and all(block.reach <= qubit for block in self.blocks):
            self._next = self.qubits = qubit
            self.registers["work"] = self.registers["work"][:-1]

    def layer(self, kind: int, *operands: Register, stripes: int = 1, pitch: int = 0) -> None:
        """Gates on the operands' first qubits, their second, and so on, no two sharing a qubit."""
        self._add(kind, operands, stripes, pitch, 1)

    def ands(self, *operands: Register, stripes: int = 1, pitch: int = 0) -> None:
        """A `layer` of Toffolis whose targets are clean. Such a gate is cheaper in T gates."""
        mark = self.mark()
        self.layer(CCX, *operands, stripes=stripes, pitch=pitch)
        for band in self._bands[mark:]:
            band[AND] = 1

    def ladder(self, kind: int, *operands: Register | int) -> None:
        """Gates that may share qubits, in order. A single qubit takes part in every gate."""
        self._add(kind, operands, 1, 0, None)

    def gate(self, kind: int, *qubits: int) -> None:
        """One gate."""
        self._add(kind, qubits, 1, 0, 1)

    def mark(self) -> int:
        """The current place in the open block, for `since`."""
        return len(self._bands)

    def since(self, mark: int) -> Bands:
        """The gates added since `mark`."""
        return np.array(self._bands[mark:], np.int64).reshape(-1, COLUMNS)

    def undo(self, bands: Bands) -> None:
        """Add the inverse of `bands`."""
        self._bands += inverse(bands).tolist()

    @contextmanager
    def borrowed(self) -> Iterator[None]:
        """The ancillas taken inside are left clean, and are handed out again afterwards."""
        start = self._next
        yield
        self._next = start

    @contextmanager
    def block(self, name: str, *, loads: bool = False) -> Iterator[None]:
        """Collect the gates added inside under `name`."""
        yield
        self._close(Block(name, self.since(0), loads))

    @contextmanager
    def sweep(self, name: str, times: int, text: Register, stride: int) -> Iterator[None]:
        """Repeat the gates added inside, moving those on `text` on by `stride` qubits each time."""
        yield
        pattern = self.since(0)
        first = pattern[:, FIRST:STEP]
        slide = stride * ((text.start <= first) & (first < text.stop))
        self._close(Block(name, pattern, times=times, slide=slide))

    def _close(self, block: Block) -> None:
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
    ) -> None:
        (count,) = {len(o) for o in operands if isinstance(o, range)} or {1}
        if count == 0 or stripes == 0:
            return
        three = (*operands, operands[-1], operands[-1])[:3]
        first = [o.start if isinstance(o, range) else o for o in three]
        step = [o.step if isinstance(o, range) and count > 1 else 0 for o in three]
        self._bands.append([kind, count, stripes, pitch, span or count, 0, *first, *step])
