"""Build one oracle, and make whole circuits from it.

A construction (a way to build the oracles) gives only the gates that compute whether an index is
marked. This module adds the gates that write the inputs into qubits, flip the sign and uncompute,
and Grover's diffuser. It makes two kinds of circuit: Grover's search, and the *check*, which
measures whether one given index is marked.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from qsubstr.circuits import loading
from qsubstr.circuits.blueprint import Fold, Terms
from qsubstr.circuits.builder import Builder, Planes, Register
from qsubstr.circuits.constructions import blueprint_for
from qsubstr.circuits.gates import CCX, CX, CZ, Block, Chain, GateCircuit, H, X, Z, singles
from qsubstr.circuits.operators.diffuser import diffuse
from qsubstr.circuits.operators.ladder_logic import write
from qsubstr.circuits.questions import Palindromes, Question, Shape, Starts
from qsubstr.circuits.table_gates import known_rows, with_tables


@dataclass(frozen=True, eq=False)
class Oracle:
    """The gates of one oracle, from which Grover's search and the check of an index are made.

    `load` writes the inputs into qubits. `compute` leaves in `flag` whether the index is marked,
    and running it backwards restores all qubits.
    """

    registers: Mapping[str, Register]
    load: tuple[Block, ...]
    compute: tuple[Block, ...]
    flag: int | Terms
    diffuser: Block

    @property
    def index(self) -> Register:
        """The register that Grover's search runs over. It is empty if there is only one index."""
        return self.registers.get("index", range(0))

    def search(self, iterations: int) -> GateCircuit:
        """Return a circuit that runs so many Grover iterations, and then measures the index."""
        # That is the paper's search phase, or with the verification oracle its verification phase.
        return GateCircuit(
            self.registers, self._superposed, self._iteration, iterations, tuple(self.index)
        )

    def check(self, value: int) -> GateCircuit:
        """Return the circuit that measures whether the oracle marks the index `value`.

        It calls the oracle once, and copies the answer to one more qubit, `out`.
        """
        ones = [qubit for place, qubit in enumerate(self.index) if value >> place & 1]
        prepare = Chain((*self.load, Block("set index", singles(X, ones))))
        return GateCircuit(self._with_out, prepare, self._boolean, 1, (self._out,))

    def check_all(self) -> GateCircuit:
        """Return a circuit that measures a uniformly random index and whether it is marked.

        The circuit calls the oracle once, on all indices in superposition. The measured value's top
        bit is 1 if the index is marked, and its lower bits are the index.
        """
        return GateCircuit(
            self._with_out, self._superposed, self._boolean, 1, (*self.index, self._out)
        )

    @cached_property
    def call(self) -> Chain:
        """The gates of one oracle call, which flips the sign of the marked indices."""
        # A Z gate on the flag takes the place of the paper's CX onto a qubit in |−>.
        return _around(self.compute, _sign(self.flag))

    @cached_property
    def _superposed(self) -> Chain:
        """The gates that load the inputs and put the index in uniform superposition."""
        return Chain((*self.load, Block("H", singles(H, self.index))))

    @cached_property
    def _iteration(self) -> Chain:
        """The gates of one Grover iteration: an oracle call, then the diffuser."""
        return Chain((*self.call.blocks, self.diffuser))

    @cached_property
    def _boolean(self) -> Chain:
        """The gates of one oracle call that sets the qubit `out` for a marked index.

        Unlike the call in Grover's search, it flips no sign.
        """
        return _around(self.compute, _copy(self.flag, self._out))

    @property
    def _out(self) -> int:
        """The extra qubit that receives the oracle's answer when a single index is tested."""
        # It comes after all registers.
        return sum(map(len, self.registers.values()))

    @property
    def _with_out(self) -> dict[str, Register]:
        """The oracle's registers, plus a one-qubit register `out` that receives its answer."""
        return {**self.registers, "out": range(self._out, self._out + 1)}


def oracle(
    name: object,
    shape: Shape,
    question: Question,
    codes: Sequence[loading.Codes] | None = None,
) -> Oracle:
    """Build the gates of the oracle that `question` describes.

    `name` selects the way to build it, such as "shallow". `codes` are the input strings as numbers,
    and may be left out if the gates are only to be counted.
    """
    # `name` is a value of the setting `circuit`, and `codes` come from `loading.encode`. Without
    # them the loading is the worst case.
    builder = Builder()
    index = builder.register("index", shape.indices(question).bit_length() - 1)
    if isinstance(question, Starts) and question.shift >= shape.size:
        # The shift lies on the reverse strand. That is known, so x's reverse complement is loaded.
        question, codes = replace(question, shift=question.shift - shape.size), _turned(codes)
    declared = blueprint_for(name, shape, question)
    wiring = declared.build(builder, index, shape, question, _folding(builder, shape, codes))
    compute = with_tables(builder.blocks, wiring.tables, shape, codes)
    diffuse(builder, index, wiring.spare)
    diffuser = Block("diffuser", builder.since(0))
    mark = builder.mark()
    for register, value in wiring.constants:
        write(builder, register, value)
    offset = question.offset if isinstance(question, Palindromes) else 0
    shift = -(offset if wiring.offset is None else wiring.offset)
    if not wiring.tables:
        inputs = [loading.load(wiring.texts, codes, shape, padded=declared.padded, shift=shift)]
    else:  # the tables write them in each call, unless there is only one index
        inputs = [] if index else [known_rows(wiring.tables, 0, 0, shape, codes)]
    load = (*inputs, Block("set d", builder.since(mark)))
    return Oracle(_in_use(builder), load, compute, wiring.flag, diffuser)


def checks(
    name: object,
    shape: Shape,
    question: Question,
    codes: Sequence[loading.Codes] | None = None,
) -> Callable[[int], GateCircuit] | None:
    """Return a function that builds a cheap circuit to test whether an oracle marks a given index.

    The function takes the index and returns the circuit. That is cheaper than the full oracle,
    because a known index lets the string be written into qubits already rotated. Return None if the
    oracle that `question` describes has no such shortcut.
    """
    # The index is known, so the circuit has no index register and no ROT: x is loaded where ROT
    # would have put it, or a block where its table would. The gates that compare are the oracle's
    # own. The arguments are those of `oracle`. The verification oracle has no shortcut, nor has a
    # construction without `direct_checks`.
    declared = blueprint_for(name, shape, question)
    if not declared.direct_checks or isinstance(question, Starts):
        return None
    builder = Builder()
    wiring = declared.build(builder, range(0), shape, question, _folding(builder, shape, codes))
    (out,) = builder.register("out", 1)
    body = _around(tuple(builder.blocks), _copy(wiring.flag, out))
    offset = question.offset if isinstance(question, Palindromes) else 0

    def check(index: int) -> GateCircuit:
        if wiring.tables:
            bits = shape.indices(question).bit_length() - 1
            load = known_rows(wiring.tables, index, bits, shape, codes)
        else:
            reverse, site = divmod(index * question.batch, shape.size)
            own, shift = _turned(codes) if reverse else codes, site - offset
            load = loading.load(wiring.texts, own, shape, padded=declared.padded, shift=shift)
        return GateCircuit(_in_use(builder), Chain((load,)), body, 1, (out,))

    return check


def _folding(builder: Builder, shape: Shape, codes: Sequence[loading.Codes] | None) -> Fold:
    """Return a function `fold(x, shift)` that adds X gates to compare the qubits `x` with input y.

    The gates are chosen from y's symbols in `codes`, so y needs no qubits and the caller need not
    see it. After them, the qubits of x[i + shift] are all 1 exactly if that symbol equalled y[i].
    """

    def fold(x: Planes, shift: int) -> None:
        builder.blocks.append(loading.fold(x, shift, shape, codes[1] if codes else None))

    return fold


def _turned(codes: Sequence[loading.Codes] | None) -> Sequence[loading.Codes] | None:
    """Return the encoded inputs x and y with x replaced by its reverse complement."""
    return codes and [loading.complement(codes[0])[::-1], codes[1]]


def _in_use(builder: Builder) -> dict[str, Register]:
    """Return the builder's registers by name, without the empty ones."""
    return {name: register for name, register in builder.registers.items() if register}


def _sign(flag: int | Terms) -> Block:
    """Return the Z and CZ gates that flip the sign of the states in which `flag` is 1.

    `flag` is one qubit, or an XOR of terms that are each the AND of one or two qubits.
    """
    terms = [(flag,)] if isinstance(flag, int) else flag
    kinds = [CZ if len(term) == 2 else Z for term in terms]
    return Block("Z", singles(kinds, [(term[0], term[-1], term[-1]) for term in terms]))


def _copy(flag: int | Terms, out: int) -> Block:
    """Return the CX and Toffoli gates that XOR the value of `flag` into the qubit `out`.

    `flag` is one qubit, or an XOR of terms that are each the AND of one or two qubits.
    """
    terms = [(flag,)] if isinstance(flag, int) else flag
    kinds = [CCX if len(term) == 2 else CX for term in terms]
    return Block("CX", singles(kinds, [(*term, out, out)[:3] for term in terms]))


def _around(compute: tuple[Block, ...], middle: Block) -> Chain:
    """Return the gates `compute`, then the gates `middle`, and then the inverse of `compute`."""
    return Chain((*compute, middle, *(block.inverse for block in compute[::-1])))
