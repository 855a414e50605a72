"""Turning the gates of a user's oracle into *plain* gates: X, Z and swap, with any controls.

An oracle must take each basis state to a single basis state. A gate that does so is rebuilt from
its matrix. A gate that does not, such as H, is joined with the gates after it until together they
do. A phase that is left over is refused, since we would have to drop it, and the user may mean it
to mark an index. The exceptions are Z gates and relative Toffolis (cheaper Toffolis that are right
up to phases), whose phases the oracle's uncomputing half undoes.

A matrix has its first qubit as the least significant bit.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from qsubstr.sdk.tape import Tape, UnknownGate

MATRIX_QUBITS = 10  # the most that one matrix may span
Matrix = NDArray[np.complex128]
Controls = tuple[tuple[int, int], ...]  # each a qubit, and the value that it must have

_MOST_FLIPS = 20_000  # for one gate
_HADAMARD = np.array([[1, 1], [1, -1]]) / np.sqrt(2)
_MATRICES = {"x": np.eye(2)[::-1], "z": np.diag([1, -1]), "swap": np.eye(4)[[0, 2, 1, 3]]}


@dataclass(frozen=True, eq=False)
class OracleGate:
    """One gate of a user's oracle, in a form that is the same for Qiskit and Cirq.

    It acts on the qubits `targets` if each (qubit, value) pair in `controls` is satisfied. Without
    a `matrix`, its `name` is "x", "z" or "swap". With one, the name is that of the user's gate, for
    messages.
    """

    name: str
    targets: tuple[int, ...]
    controls: Controls = ()
    matrix: Matrix | None = None

    @property
    def qubits(self) -> tuple[int, ...]:
        """The numbers of all the gate's qubits: first its targets, and then its controls."""
        return (*self.targets, *(qubit for qubit, _ in self.controls))


def of_matrix(name: str, matrix: Matrix, qubits: Sequence[int]) -> list[OracleGate]:
    """Convert a unitary matrix on `qubits` into X, Z and swap gates with controls, if possible.

    That works for a controlled Z, for a permutation of the basis states, and for a well-known
    Toffoli with extra phases, which are dropped. Any other matrix comes back as one gate that holds
    it, under the given `name`.
    """
    for plain, known in _MATRICES.items():
        if known.shape == matrix.shape and np.allclose(matrix, known):
            return [OracleGate(plain, tuple(qubits))]
    if len(qubits) and np.allclose(matrix, np.diag([1] * (len(matrix) - 1) + [-1])):
        return [OracleGate("z", (qubits[-1],), tuple((qubit, 1) for qubit in qubits[:-1]))]
    table, phases = _moves(matrix)
    if np.allclose(phases, 1) or _is_relative_toffoli(matrix):
        return of_table(name, table, qubits)
    return [OracleGate(name, tuple(qubits), (), matrix)]


def of_table(name: str, table: NDArray[np.int64], qubits: Sequence[int]) -> list[OracleGate]:
    """Return controlled X gates that take each basis state i of `qubits` to the state `table[i]`.

    This is the synthesis of Miller, Maslov and Dueck (2003), which corrects the states in rising
    order. If the table only ever flips one qubit, one gate for each pair of exchanged states is
    used where that takes fewer gates. Over 20,000 gates raise `UnknownGate`, which calls the gate
    `name`.
    """
    states, flips = np.arange(len(table)), list[tuple[int, int, int]]()  # bit, controls, values
    changed = int(np.bitwise_or.reduce(table ^ states))
    own = np.flatnonzero((table != states) & (states & changed == 0))
    one_each = [(changed, len(table) - 1 - changed, int(state)) for state in own]
    most = min(_MOST_FLIPS, len(one_each) if changed.bit_count() == 1 else _MOST_FLIPS)
    table = table.copy()
    while len(flips) <= most and len(wrong := np.flatnonzero(table != states)):
        state, value = int(wrong[0]), int(table[wrong[0]])
        bit = (lacking := state & ~value or value & ~state) & -lacking
        controls = value if state & ~value else state
        table[table & controls == controls] ^= bit
        flips.append((bit, controls, controls))
    if len(flips) > most and most == _MOST_FLIPS:
        raise UnknownGate(f"the gate {name!r} would take over {_MOST_FLIPS:,} Toffolis.")
    return [
        OracleGate(
            "x",
            (qubits[bit.bit_length() - 1],),
            tuple((q, values >> at & 1) for at, q in enumerate(qubits) if controls >> at & 1),
        )
        for bit, controls, values in (one_each if len(flips) > most else flips[::-1])
    ]


def of_moves(destinations: Sequence[int], qubits: Sequence[int]) -> list[OracleGate]:
    """Return the swaps that move the value of each `qubits[i]` to `qubits[destinations[i]]`."""
    swaps, bound_for = [], list(destinations)
    for at in range(len(qubits)):
        while (to := bound_for[at]) != at:
            swaps.append(OracleGate("swap", (qubits[at], qubits[to])))
            bound_for[at], bound_for[to] = bound_for[to], to
    return swaps


def controlled(gates: Sequence[OracleGate], controls: Controls) -> list[OracleGate]:
    """Return the gates with `controls` added to each, given as (qubit, required value) pairs.

    The gates are first rewritten as X, Z and swap gates wherever that is possible.
    """
    return [replace(gate, controls=(*controls, *gate.controls)) for gate in simplified(gates)]


def inverted(gates: Sequence[OracleGate]) -> list[OracleGate]:
    """Return the inverse of a sequence of gates: each gate's inverse, in reverse order."""
    return [g if g.matrix is None else replace(g, matrix=g.matrix.conj().T) for g in gates[::-1]]


def is_plain(gates: Iterable[OracleGate]) -> bool:
    """Return whether all the gates are X, Z or swap gates with any controls, or a global phase."""
    return all(gate.matrix is None or not gate.qubits for gate in gates)


def simplified(gates: Sequence[OracleGate]) -> list[OracleGate]:
    """Rewrite a sequence of gates as X, Z and swap gates with controls, as far as possible.

    Any other gate is multiplied with the following gates on its qubits, until the product can be
    written in that way. A product that never can stays a matrix. Any global phase comes last, as a
    gate on no qubits, since it matters if controls are added later.
    """
    done, groups = list[OracleGate](), list[list[OracleGate]]()
    phase = 1 + 0j
    for gate in _without_hadamard_pairs(gates):
        touched = [g for g in groups if any(set(gate.qubits) & set(e.qubits) for e in g)]
        if gate.matrix is None and not touched:
            done.append(gate)
            continue
        groups = [group for group in groups if all(group is not each for each in touched)]
        group = [*(each for own in touched for each in own), gate]
        qubits = sorted({qubit for each in group for qubit in each.qubits})
        if len(qubits) > MATRIX_QUBITS:
            done += group
            continue
        matrix = _product(group, qubits)
        turn = _moves(matrix)[1][0]
        found = (
            of_matrix(group[0].name, matrix / turn, qubits) if np.isclose(abs(turn), 1) else None
        )
        if found is not None and is_plain(found):
            done, phase = done + found, phase * turn
        else:
            names = [each.name for each in group if each.matrix is not None]
            groups.append([OracleGate(names[0], tuple(qubits), (), matrix)])
    rest = [] if np.isclose(phase, 1) else [OracleGate("a phase", (), (), np.array([[phase]]))]
    return [*done, *(gate for group in groups for gate in group), *rest]


def recorded(gates: Sequence[OracleGate]) -> Tape:
    """Convert all the gates of a user's oracle into a `Tape`, the list that our simulator reads.

    Raise `UnknownGate` if they cannot be rewritten as X, Z and swap gates with controls, because
    they leave a superposition or a phase.
    """
    tape = Tape()
    for gate in simplified(gates):
        if gate.matrix is not None:
            if gate.qubits:
                spreads = not np.allclose(abs(_moves(gate.matrix)[1]), 1)
                raise UnknownGate(
                    f"it has the gate {gate.name!r}, which leaves a "
                    f"{'superposition' if spreads else 'phase'} that the next gates do not undo."
                )
            continue
        qubits, values = [qubit for qubit, _ in gate.controls], [v for _, v in gate.controls]
        if gate.name != "swap":
            tape.controlled(gate.name, [*qubits, *gate.targets], values)
        elif values in ([], [1]):
            tape.gate("c" * len(values) + "swap", [*qubits, *gate.targets])
        else:
            tape.gate("cx", gate.targets[::-1])
            tape.controlled("x", [*qubits, *gate.targets], [*values, 1])
            tape.gate("cx", gate.targets[::-1])
    return tape


def _without_hadamard_pairs(gates: Sequence[OracleGate]) -> list[OracleGate]:
    """Remove each pair of H gates on a qubit that has only X and Z gates between the two.

    The gates in between are rewritten by HXH = Z and HZH = X. This needs no matrix, and so works
    with any number of controls.
    """
    kept: dict[int, OracleGate] = dict(enumerate(gates))
    since: dict[int, list[int]] = {}  # for a qubit after an H gate: that gate, and those after it
    for at, gate in enumerate(gates):
        if not _is_hadamard(gate):
            for qubit in since.keys() & gate.qubits:
                since[qubit].append(at)
            continue
        (qubit,) = gate.targets
        opened = since.get(qubit, [])
        turned = {each: new for each in opened[1:] if (new := _turned(kept[each], qubit))}
        if len(turned) == len(opened) - 1:
            kept |= turned
            del kept[opened[0]], kept[at], since[qubit]
        else:
            since[qubit] = [at]
    return list(kept.values())


def _is_hadamard(gate: OracleGate) -> bool:
    one = gate.matrix is not None and len(gate.qubits) == len(gate.targets) == 1
    return one and np.allclose(np.asarray(gate.matrix), _HADAMARD)


def _turned(gate: OracleGate, qubit: int) -> OracleGate | None:
    """Return the one controlled X or Z gate that equals `gate` between two H gates on `qubit`.

    Return None if no simple rule, such as HXH = Z, gives one.
    """
    if gate.matrix is not None or gate.name == "swap":
        return None
    if gate.targets == (qubit,):
        return replace(gate, name="z" if gate.name == "x" else "x")
    if gate.name == "x" or (qubit, 1) not in gate.controls:
        return None
    others = [each for each in gate.controls if each[0] != qubit]
    return OracleGate("x", (qubit,), (*others, (gate.targets[0], 1)))


def _moves(matrix: Matrix) -> tuple[NDArray[np.int64], Matrix]:
    """Return two arrays that give, for each basis state, its likeliest image and that amplitude.

    So they hold the row and the value of the largest entry in each column of the unitary `matrix`.
    """
    table = np.abs(matrix).argmax(axis=0)
    return table, matrix[table, np.arange(len(matrix))]


def _product(gates: Sequence[OracleGate], qubits: Sequence[int]) -> Matrix:
    """Return the matrix of applying `gates` in order, with `qubits[0]` as the lowest bit."""
    place, states = {qubit: at for at, qubit in enumerate(qubits)}, np.arange(1 << len(qubits))
    product = np.eye(len(states), dtype=np.complex128)
    for gate in gates:
        own = _MATRICES[gate.name] if gate.matrix is None else gate.matrix
        chosen = np.ones(len(states), bool)
        for qubit, value in (*gate.controls, *((target, 0) for target in gate.targets)):
            chosen &= (states >> place[qubit] & 1) == value
        offsets = np.zeros(len(own), np.int64)
        for at, target in enumerate(gate.targets):
            offsets |= (np.arange(len(own)) >> at & 1) << place[target]
        rows = states[chosen][:, None] + offsets
        product[rows] = own @ product[rows]
    return product


def _is_relative_toffoli(matrix: Matrix) -> bool:
    """Return whether a matrix is a well-known Toffoli with extra phases, such as Qiskit's `rccx`.

    Its qubits may be in any order.
    """
    return any(np.allclose(matrix, known) for known in _relative_toffolis(len(matrix)))


@cache
def _relative_toffolis(size: int) -> list[Matrix]:
    """Return the well-known Toffolis with extra phases that are `size` by `size` matrices.

    They are Margolus' gate, Qiskit's `rccx` and `rcccx`, and their inverses, each on every order of
    its qubits.
    """
    # Each flips its last qubit if all others are 1, and has these phases on the resulting states.
    listed: dict[int, list[dict[int, complex]]] = {
        8: [{5: -1}, {3: -1j, 5: -1, 7: 1j}],
        16: [{3: 1j, 11: -1j, 15: -1}],
    }
    found, qubits = [], range(size.bit_length() - 1)
    for phases in listed.get(size, ()):
        flip = OracleGate("x", (qubits[-1],), tuple((qubit, 1) for qubit in qubits[:-1]))
        turn = np.diag([phases.get(state, 1) for state in range(size)]).astype(np.complex128)
        gates = [flip, OracleGate("", tuple(qubits), (), turn)]
        found += [_product(gates, order) for order in permutations(qubits)]
    return [*found, *(each.conj().T for each in found)]
