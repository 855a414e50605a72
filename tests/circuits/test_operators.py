"""Each operator against its classical action, on all inputs of a small size."""

import numpy as np
import pytest

from qsubstr.circuits.builder import Builder
from qsubstr.circuits.operators import (
    controlled_swaps,
    inverse_match,
    ladder_logic,
    rot,
    tree_logic,
    windows,
)
from reference import all_inputs, truth_table, value


def apply(builder, operator):
    """Run `operator` on all values of the named registers: bits before, bits after, its result."""
    varied = [q for name, register in builder.registers.items() if name != "work" for q in register]
    with builder.block("operator"):
        result = operator()
    before = all_inputs(builder.qubits, varied)
    after, _ = truth_table(builder.blocks, before)
    undone, _ = truth_table([block.inverse for block in builder.blocks], after)
    assert (undone == before).all()
    return before, after, result


@pytest.mark.parametrize(("index_bits", "planes"), [(2, 1), (2, 3), (3, 1), (4, 1)])
@pytest.mark.parametrize("kind", ["by_bits", "at_once", "one_by_one", "staggered"])
def test_rotation_is_leftward(kind, index_bits, planes):
    builder, size = Builder(), 1 << index_bits
    shift, text = builder.register("j", index_bits), builder.text("x", size, planes)
    copies = builder.ancillas(rot.copies_for(text))
    layers = rot.rot_layers(shift, text)
    rotate = {
        "by_bits": lambda: rot.paper_rot(builder, shift, text, copies),
        "at_once": lambda: controlled_swaps.at_once(builder, layers),
        "one_by_one": lambda: controlled_swaps.one_by_one(builder, layers),
        "staggered": lambda: controlled_swaps.staggered(builder, layers, 2),
    }
    before, after, _ = apply(builder, rotate[kind])
    j, columns = value(before, shift), np.arange(before.shape[1])
    for plane in text:
        for t, qubit in enumerate(plane):
            assert (after[qubit] == before[plane.start + (t + j) % size, columns]).all()
    assert not after[list(copies)].any()


@pytest.mark.parametrize("starts", [range(8), range(1), range(2, 5)], ids=["SFC", "FPM", "some"])
def test_has_window(starts):
    builder = Builder()
    match, length = builder.register("match", 8), builder.register("d", 3)
    copies = builder.ancillas(9)
    before, after, flag = apply(
        builder, lambda: windows.has_window(builder, match, length, starts, copies)
    )
    for bits, d, found in zip(before[:8].T, value(before, length), after[flag], strict=True):
        assert found == any(bits[i : i + d].sum() == d for i in starts)


@pytest.mark.parametrize("inset", [0, 1])
def test_inverse_match(inset):
    builder = Builder()
    text, length = builder.text("x", 4, 2), builder.register("d", 2)
    copies = builder.ancillas(4)
    before, after, flag = apply(
        builder, lambda: inverse_match.paper_inverse_match(builder, text, inset, length, copies)
    )
    symbols = before[:4] + 2 * before[4:8]
    for x, d, found in zip(symbols.T.tolist(), value(before, length), after[flag], strict=True):
        window = x[inset : inset + d]
        assert found == (window == window[::-1] and 3 not in window)


@pytest.mark.parametrize("length", range(1, 12))
@pytest.mark.parametrize("method", [windows.by_doubling, windows.by_halving])
def test_windows(length, method, monkeypatch):
    monkeypatch.setattr(windows, "_SHORT", 2)
    builder = Builder()
    match = builder.register("match", 11)
    before, after, found = apply(builder, lambda: method(builder, match, length))
    assert len(found) == 12 - length
    for i, qubit in enumerate(found):
        assert (after[qubit] == before[i : i + length].all(axis=0)).all()


def test_select():
    builder = Builder()
    index, bits = builder.register("i", 3), builder.register("bits", 6)
    before, after, flag = apply(builder, lambda: tree_logic.select(builder, index, bits))
    assert (after[flag] == (value(before, bits) >> value(before, index) & 1)).all()


@pytest.mark.parametrize("controls", range(1, 13))
def test_flip_if_restores_its_controls(controls):
    builder = Builder()
    bits, (target,) = builder.register("c", controls), builder.register("t", 1)
    (spare,) = builder.ancillas(1)
    before, after, _ = apply(
        builder, lambda: ladder_logic.flip_if(builder, 0, bits[1:], target, spare)
    )
    before[target] ^= before[:controls].all(axis=0)
    assert (after == before).all()
    assert builder.blocks[0].toffolis == max(0, 2 * controls - 3)


@pytest.mark.parametrize("start", range(-8, 8))
def test_ranges_and_pairs_of_values(start):
    for stop in range(start + 1, start + 9):
        builder = Builder()
        number, (inside, at_ends, spare) = builder.register("n", 3), builder.ancillas(3)

        def both(builder=builder, stop=stop, qubits=(number, inside, at_ends, spare)):
            number, inside, at_ends, spare = qubits
            ladder_logic.flip_within(builder, number, range(start, stop), inside, spare)
            if stop - start < 8:
                ladder_logic.flip_at_either(builder, number, start, stop, at_ends, spare)

        before, after, _ = apply(builder, both)
        walked = (value(before, number) - start) % 8
        before[inside] = walked < stop - start
        before[at_ends] = (stop - start < 8) & np.isin(walked, (0, stop - start))
        assert (after == before).all()
