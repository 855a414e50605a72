"""AND, OR, comparison and addition on as few qubits as possible, at the price of depth.

Throughout, `spare` is one work qubit in |0>. The functions that flip a target or add to a number
leave it in |0>, while `conjoin` and `any_set` leave it for the caller to uncompute. A number's
least significant qubit comes first. `tree_logic.py` has similar operations with less depth and more
qubits.
"""

from collections.abc import Sequence
from functools import cache

from qsubstr.circuits.blueprint import Terms
from qsubstr.circuits.builder import Builder, Register
from qsubstr.circuits.gates import CCX, CX, X

Qubits = Register | list[int]  # a list is written gate by gate, so it must be short

_LISTED = 64  # the longest register that is worth turning into a list


def conjoin(builder: Builder, first: int, rest: Qubits, spare: int) -> tuple[int, ...]:
    """Add gates that reduce the AND of many qubits to the AND of one or two, and return those.

    The inputs are `first` and `rest`. The gates overwrite inputs and the work qubit `spare`, so the
    caller must undo them.
    """
    # `spare` starts in |0>, and the last of `rest` is never written to. Where two controls are
    # known to be 1, they can serve as scratch for the next two; where they are not, the result is 0
    # whatever the scratch holds. So k controls need k - 2 Toffolis and only the one work qubit.
    if len(rest) < 2:
        return (first, *rest)
    builder.ands(*(range(qubit, qubit + 1) for qubit in (first, rest[0], spare)))
    pairs = (len(rest) - 1) // 2
    stored = rest[0 : 2 * pairs : 2]  # pair p, rest[2p + 1] and rest[2p + 2], goes to rest[2p]
    _toffolis(builder, rest[1 : 2 * pairs : 2], rest[2 : 2 * pairs + 1 : 2], stored)
    negate(builder, stored)
    tail, waiting = (rest[-1], stored) if len(rest) % 2 == 0 else (stored[-1], stored[:-1])
    if not waiting:
        return spare, tail
    # Going back, stored pair p joins the tail in rest[2p - 1], and pair 0 in `first`.
    scratch = rest[1 : 2 * len(waiting) - 1 : 2][::-1]
    negate(builder, scratch)
    builder.gate(X, first)
    if scratch:
        builder.gate(CCX, waiting[-1], tail, scratch[0])
        _toffolis(builder, waiting[-2:0:-1], scratch[:-1], scratch[1:])
        tail = scratch[-1]
    builder.gate(CCX, waiting[0], tail, first)
    return spare, first


def in_line(builder: Builder, many: Register, few: list[int], spare: int) -> tuple[int, Qubits]:
    """Merge the control qubits `many` and `few` into one group that has the same AND.

    Return the group as a pair, (its first qubit, its other qubits), which is the form that
    `conjoin` takes. If the register `many` is too long to be turned into a list, this adds gates
    that collect the AND of `few` in one work qubit. They use the work qubit `spare`.
    """
    if len(many) <= _LISTED:
        first, *rest = [*many, *few]
        return first, rest
    if not few:
        return many[0], many[1:]
    (both,) = builder.ancillas(1)
    flip_if(builder, few[0], few[1:], both, spare)
    return both, many


def flip_if(builder: Builder, first: int, rest: Qubits, target: int, spare: int) -> None:
    """Add gates that flip `target` if the qubit `first` and all of `rest` are 1.

    That takes 2k - 3 Toffolis for k controls, and the work qubit `spare`, which ends in |0> again.
    """
    mark = builder.mark()
    controls = conjoin(builder, first, rest, spare)
    gathered = builder.since(mark)
    builder.gate(CCX if len(controls) == 2 else CX, *controls, target)
    builder.undo(gathered)


def any_set(builder: Builder, bits: Register, spare: int) -> Terms:
    """Add gates that test whether any qubit of `bits` is 1. The caller must undo them.

    The answer is returned as groups of one or two qubits: it is the XOR of the groups' ANDs.
    """
    # The OR of two qubits is a XOR b XOR ab, so it needs no qubit of its own.
    negate(builder, bits)
    pair = conjoin(builder, bits[0], bits[1:], spare)
    negate(builder, list(pair))
    return tuple(dict.fromkeys([*((qubit,) for qubit in pair), pair]))


def flip_at(builder: Builder, number: Qubits, value: int, target: int, spare: int) -> None:
    """Add gates that flip `target` if the register `number` holds `value`.

    An empty register counts as holding any value.
    """
    if not number:
        builder.gate(X, target)
        return
    write(builder, number, ~value)
    flip_if(builder, number[0], number[1:], target, spare)
    write(builder, number, ~value)


def flip_at_either(
    builder: Builder, number: Register, one: int, other: int, target: int, spare: int
) -> None:
    """Add gates that flip `target` if the register `number` holds the value `one` or `other`."""
    # This takes one control fewer than a test for a single value: CX gates from the first bit in
    # which the two values differ make them agree in all the others.
    pivot, *differing = (k for k in range(len(number)) if (one ^ other) >> k & 1)
    mark = builder.mark()
    for place in differing:
        builder.gate(CX, number[pivot], number[place])
    aligned = builder.since(mark)
    value = other if one >> pivot & 1 else one  # the one that those gates leave as it is
    rest = (value >> pivot + 1 << pivot) | value % (1 << pivot)
    flip_at(builder, [qubit for qubit in number if qubit != number[pivot]], rest, target, spare)
    builder.undo(aligned)


def flip_within(builder: Builder, number: Register, values: range, target: int, spare: int) -> None:
    """Add gates that flip `target` if the register `number` holds one of `values`.

    The values count modulo 2^k, for a register of k qubits.
    """
    for low, value in _aligned(values.start, values.stop, len(number)):
        flip_at(builder, number[low:], value, target, spare)


def within(builder: Builder, number: Register, values: range, spare: int) -> list[int]:
    """Add gates that test whether the register `number` holds one of `values`.

    Return qubits that are all 1 exactly if it does. The caller must undo the gates.
    """
    # They are the register's own top bits, negated as needed, and one work qubit if those bits do
    # not decide.
    low = len(values).bit_length() - 1
    if len(values) == 1 << low and values.start % len(values) == 0:
        write(builder, number[low:], ~values.start >> low)
        return list(number[low:])
    # The top bits that all the values share need no gates.
    low = (values.start ^ values[-1]).bit_length()
    write(builder, number[low:], ~values.start >> low)
    (valid,) = builder.ancillas(1)
    flip_within(builder, number[:low], values, valid, spare)
    return [*number[low:], valid]


def write(builder: Builder, number: Sequence[int], value: int) -> None:
    """Add X gates that XOR the constant `value` into `number`, whose lowest bit comes first."""
    negate(builder, [qubit for place, qubit in enumerate(number) if value >> place & 1])


def negate(builder: Builder, qubits: Qubits) -> None:
    """Add an X gate on each of the qubits."""
    if isinstance(qubits, range):
        builder.layer(X, qubits)
        return
    for qubit in qubits:
        builder.gate(X, qubit)


def count_if(builder: Builder, control: int, number: Register, spare: int) -> None:
    """Add gates that increase the register `number` by 1 if `control` is 1, wrapping around."""
    for place in reversed(range(len(number))):
        flip_if(builder, control, number[:place], number[place], spare)


def add(
    builder: Builder, number: Register, value: int, spare: int, carry: int | None = None
) -> None:
    """Add gates that increase the register `number` by the constant `value`.

    The sum wraps around if it is too large, and the qubit `carry`, if given, is then flipped.
    """
    for place in range(len(number)):
        if value >> place & 1:
            low, above = number[place], number[place + 1 :]
            if carry is not None:
                flip_if(builder, low, above, carry, spare)
            count_if(builder, low, above, spare)
            builder.gate(X, low)


def _toffolis(builder: Builder, ones: Qubits, others: Qubits, targets: Qubits) -> None:
    """Add, for each i in turn, a Toffoli gate from `ones[i]` and `others[i]` onto `targets[i]`."""
    if isinstance(ones, range) and isinstance(others, range) and isinstance(targets, range):
        builder.ladder(CCX, ones, others, targets)
        return
    for qubits in zip(ones, others, targets, strict=True):
        builder.gate(CCX, *qubits)


@cache
def _aligned(start: int, stop: int, bits: int) -> tuple[tuple[int, int], ...]:
    """Break the test `start <= number < stop` into the cheapest set of equality tests.

    Each returned pair (k, value) stands for the test `number >> k == value`. The number is in the
    range if an odd count of these tests pass.
    """
    # The number has `bits` bits. An odd end of the range is rounded either way by a test for one
    # value, and what is left is a problem of one bit less.
    if start == stop or not bits:
        return ((0, 0),) * ((stop - start) % 2)
    ways = []
    for low in {start // 2, (start + 1) // 2}:
        for high in {stop // 2, (stop + 1) // 2}:
            ends = [min(end, 2 * half) for end, half in ((start, low), (stop, high)) if end % 2]
            upper = [(free + 1, value) for free, value in _aligned(low, high, bits - 1)]
            ways.append((*((0, end) for end in ends), *upper))
    # k controls take 2k - 3 Toffolis of 3 CZ each, and one takes a single CZ.
    return min(ways, key=lambda way: sum(max(1, 6 * (bits - free) - 9) for free, _ in way))
