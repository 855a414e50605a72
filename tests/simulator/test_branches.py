"""The kernel, its levels and its tiles, against one bit for each qubit and branch."""

import numpy as np
import pytest

from qsubstr.circuits.gates import (
    ARITY,
    COUNT,
    FIRST,
    PITCH,
    STEP,
    STRIPES,
    Block,
    inverse,
    join,
    singles,
)
from qsubstr.simulator import branches, plan
from qsubstr.simulator.effect import after_one, observe
from qsubstr.simulator.kernel import DIRTY, OBSERVED, SIGN
from qsubstr.simulator.mirror import mirrored_half, restoring_half
from qsubstr.simulator.shared_work import Shared
from reference import gates_of, truth_table

QUBITS = 150


def random_bands(random, number):
    """Strided bands of every reversible kind, whose gates may share qubits with each other."""
    bands = []
    while len(bands) < number:
        kind = int(random.choice([1, 2, 2, 2, 3, 3, 4, 4, 5, 6]))
        operands = np.minimum([0, 1, 2], ARITY[kind] - 1)
        near = random.integers([14, QUBITS, QUBITS] if random.random() < 0.4 else [QUBITS] * 3)
        band = singles(kind, [near[operands]])
        band[0, STEP:] = random.choice([1, 1, 1, 1, 0, -1, 2], 3)[operands]
        band[0, [COUNT, STRIPES, PITCH]] = random.integers(1, 12), random.choice([1, 1, 3]), 13
        gates = np.array(gates_of([Block("band", band)]))[:, 1 : 1 + ARITY[kind]]
        distinct = all(len(set(gate)) == len(gate) for gate in gates.tolist())
        if distinct and gates.min() >= 0 and gates.max() < QUBITS:
            bands.append(band)
    return join(bands)


@pytest.mark.parametrize("seed", range(60))
def test_random_bands_on_all_branches(seed, monkeypatch):
    monkeypatch.setattr(branches, "_WORTH_A_THREAD", 1)
    monkeypatch.setattr(plan, "_NARROW", (10, 1 + seed % 7))
    monkeypatch.setattr(plan, "_WORTH_TILES", 999 * (seed % 5 > 2))
    random = np.random.default_rng(seed)
    branch = random.permutation(14)[: random.choice([3, 11, 13, 14])].tolist()
    work = (random.random(QUBITS) < random.choice([0, 0.3])).astype(np.uint8)
    work[branch] = 0
    bands = random_bands(random, random.integers(60))
    bands = join([bands, inverse(bands[seed % 4 :])]) if seed % 2 else bands
    bits = np.repeat(work[:, None] == 1, 1 << len(branch), axis=1)
    bits[branch] = np.arange(1 << len(branch)) >> np.arange(len(branch))[:, None] & 1
    after, signs = truth_table([Block("all", bands)], bits)
    observed, others = random.permutation(QUBITS)[:9].tolist(), np.setdiff1d(range(QUBITS), branch)
    expected = after[:, 5].astype(np.uint8) if seed % 3 else None
    table = branches.evaluate(
        bands, work, branch, 1 + seed % 3, observed=observed, expected=expected
    )
    assert (table[SIGN] == signs).all()
    assert (table[OBSERVED:] == after[observed]).all()
    if expected is not None:
        assert (table[DIRTY] == (after != after[:, [5]])[others].any(axis=0)).all()


def test_any_change_to_the_way_back_is_no_mirror():
    bands = random_bands(np.random.default_rng(0), 40)
    there, sign = bands[bands[:, 0] < 5], singles(5, [0])
    assert len(mirrored_half(join([there, sign, inverse(there)]))) == len(there) + 1
    for column in (0, COUNT, STRIPES, PITCH, *range(FIRST, STEP + 3)):
        back = inverse(there).copy()
        back[3, column] += 1
        assert mirrored_half(join([there, sign, back])) is None


@pytest.mark.parametrize("target", [QUBITS, QUBITS - 1, 3])
@pytest.mark.parametrize("seed", range(6))
def test_a_check_skips_its_mirror_only_if_that_restores_every_other_qubit(seed, target):
    random = np.random.default_rng(seed)
    bands = random_bands(random, 40)
    there = join([bands[bands[:, 0] < 5], singles(2, [(0, QUBITS - 1, QUBITS - 1)])])
    gates = join([there, singles(2, [(QUBITS - 2, target, target)]), inverse(there)])
    assert len(restoring_half(gates)[0]) == (len(there) + 1 if target == QUBITS else len(gates))
    work, branch = random.integers(2, size=QUBITS + 1).astype(np.uint8), [0, 1, 2]
    work[branch] = 0
    bits = np.repeat(work[:, None] == 1, 8, axis=1)
    bits[branch] = np.arange(8) >> np.arange(3)[:, None] & 1
    after, _ = truth_table([Block("all", gates)], bits)
    assert (after_one(gates, bits[:, 5].astype(np.uint8)) == after[:, 5]).all()
    assert (observe(gates, work, branch, range(QUBITS + 1), 1, Shared()) == after).all()


@pytest.mark.slow
def test_wide_rows(monkeypatch):
    monkeypatch.setattr(plan, "_WIDE_FROM", 0)
    for seed in range(60):
        test_random_bands_on_all_branches(seed, monkeypatch)
