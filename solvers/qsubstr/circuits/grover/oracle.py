"""One oracle, with the search and the check that are made from it."""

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


@dataclass(frozen=True, eq=False)
class Oracle:
    """A question as gates. `compute` leaves the answer in `flag`, and its mirror clears up."""

    registers: Mapping[str, Register]
    load: tuple[Block, ...]
    compute: tuple[Block, ...]
    flag: int | Terms
    diffuser: Block

    @property
    def index(self) -> Register:
        """The search register."""
        return self.registers.get("index", range(0))

    def search(self, iterations: int) -> GateCircuit:
        """Grover's search: the search phase for ψ and ρ, the verification phase for φ."""
        return GateCircuit(
            self.registers, self._superposed, self._iteration, iterations, tuple(self.index)
        )

    def check(self, value: int) -> GateCircuit:
        """One Boolean oracle call on a given index, with the answer measured in `out`."""
        ones = [qubit for place, qubit in enumerate(self.index) if value >> place & 1]
        prepare = Chain((*self.load, Block("set index", singles(X, ones))))
        return GateCircuit(self._with_out, prepare, self._boolean, 1, (self._out,))

    def check_all(self) -> GateCircuit:
        """`check` on all indices in superposition, with the index measured below `out`."""
        return GateCircuit(
            self._with_out, self._superposed, self._boolean, 1, (*self.index, self._out)
        )

    @cached_property
    def call(self) -> Chain:
        """One call, which negates the marked indices. Z on the flag stands for a CX onto |−>."""
        return _around(self.compute, _sign(self.flag))

    @cached_property
    def _superposed(self) -> Chain:
        return Chain((*self.load, Block("H", singles(H, self.index))))

    @cached_property
    def _iteration(self) -> Chain:
        return Chain((*self.call.blocks, self.diffuser))

    @cached_property
    def _boolean(self) -> Chain:
        return _around(self.compute, _copy(self.flag, self._out))

    @property
    def _out(self) -> int:
        return sum(map(len, self.registers.values()))

    @property
    def _with_out(self) -> dict[str, Register]:
        return {**self.registers, "out": range(self._out, self._out + 1)}


def oracle(
    name: object,
    shape: Shape,
    question: Question,
    codes: Sequence[loading.Codes] | None = None,
) -> Oracle:
    """That construction's oracle. Without `codes`, the loading is the worst case, for counting."""
    builder = Builder()
    index = builder.register("index", shape.indices(question).bit_length() - 1)
    if isinstance(question, Starts) and question.shift >= shape.size:
        # The strand is known like the shift, so x is loaded turned round.
        question, codes = replace(question, shift=question.shift - shape.size), _turned(codes)
    declared = blueprint_for(name, shape, question)
    wiring = declared.build(builder, index, shape, question, _folding(builder, shape, codes))
    compute = tuple(builder.blocks)
    diffuse(builder, index, wiring.spare)
    diffuser = Block("diffuser", builder.since(0))
    mark = builder.mark()
    for register, value in wiring.constants:
        write(builder, register, value)
    offset = question.offset if isinstance(question, Palindromes) else 0
    shift = -(offset if wiring.offset is None else wiring.offset)
    load = (
        loading.load(wiring.texts, codes, shape, padded=declared.padded, shift=shift),
        Block("set d", builder.since(mark)),
    )
    return Oracle(_in_use(builder), load, compute, wiring.flag, diffuser)


def checks(
    name: object,
    shape: Shape,
    question: Question,
    codes: Sequence[loading.Codes] | None = None,
) -> Callable[[int], GateCircuit] | None:
    """The check of each index with no ROT, if the construction has one that needs no index.

    The index is known, so x is loaded where ROT would have put it. The gates that compare are the
    oracle's own.
    """
    declared = blueprint_for(name, shape, question)
    if not declared.direct_checks or isinstance(question, Starts):
        return None
    builder = Builder()
    wiring = declared.build(builder, range(0), shape, question, _folding(builder, shape, codes))
    (out,) = builder.register("out", 1)
    body = _around(tuple(builder.blocks), _copy(wiring.flag, out))
    offset = question.offset if isinstance(question, Palindromes) else 0

    def check(index: int) -> GateCircuit:
        reverse, site = divmod(index * question.batch, shape.size)
        own = _turned(codes) if reverse else codes
        load = loading.load(wiring.texts, own, shape, padded=declared.padded, shift=site - offset)
        return GateCircuit(_in_use(builder), Chain((load,)), body, 1, (out,))

    return check


def _folding(builder: Builder, shape: Shape, codes: Sequence[loading.Codes] | None) -> Fold:
    def fold(x: Planes, shift: int) -> None:
        builder.blocks.append(loading.fold(x, shift, shape, codes[1] if codes else None))

    return fold


def _turned(codes: Sequence[loading.Codes] | None) -> Sequence[loading.Codes] | None:
    return codes and [loading.reverse_complement(codes[0]), codes[1]]


def _in_use(builder: Builder) -> dict[str, Register]:
    return {name: register for name, register in builder.registers.items() if register}


def _sign(flag: int | Terms) -> Block:
    terms = [(flag,)] if isinstance(flag, int) else flag
    kinds = [CZ if len(term) == 2 else Z for term in terms]
    return Block("Z", singles(kinds, [(term[0], term[-1], term[-1]) for term in terms]))


def _copy(flag: int | Terms, out: int) -> Block:
    terms = [(flag,)] if isinstance(flag, int) else flag
    kinds = [CCX if len(term) == 2 else CX for term in terms]
    return Block("CX", singles(kinds, [(*term, out, out)[:3] for term in terms]))


def _around(compute: tuple[Block, ...], middle: Block) -> Chain:
    return Chain((*compute, middle, *(block.inverse for block in compute[::-1])))
