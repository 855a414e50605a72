"""Work that is shared between oracles, against a simulator that has seen no other oracle."""

from dataclasses import replace

import numpy as np
import pytest

import qsubstr
from qsubstr.circuits.builder import Builder
from qsubstr.circuits.gates import (
    CCX,
    CSWAP,
    CX,
    Block,
    Chain,
    X,
    Z,
    expand,
    join,
    on_ranges,
    singles,
)
from qsubstr.circuits.grover.oracle import Oracle
from qsubstr.circuits.operators.tree_logic import all_of, fan_out
from qsubstr.circuits.questions import Shifts
from qsubstr.inputs.generators import generate
from qsubstr.simulator import Simulator, branches, shared_work
from qsubstr.simulator.kernel import OBSERVED, SIGN
from reference import grover, oracles_of, truth_table


@pytest.fixture
def resumed(monkeypatch):
    """The prefixes that stretches have started from."""
    starts, real = [], shared_work._resumed
    monkeypatch.setattr(shared_work, "_resumed", lambda *a: starts.append(a[0]) or real(*a))
    monkeypatch.setattr(shared_work, "WORTH_SHARING", 1 << 19)  # more than a diffuser
    monkeypatch.setattr(shared_work, "SPARSE", 64)  # short inputs have few bits that are 0
    monkeypatch.setattr(branches, "_WORTH_A_THREAD", 1)
    return starts


def related(size, seed=0):
    """Random bases, with matches of 12, 20 and 40 on three shifts."""
    x, y = generate("random", "lcs", size, 4, seed)
    return x, y[:5] + x[50:62] + y[17:40] + x[100:120] + y[60:80] + x[3:43] + y[120:]


def marked(inputs, length):
    """The shifts, modulo 256, at which the inputs share so many symbols."""
    x, y = ([text[at : at + length] for at in range(len(text) - length + 1)] for text in inputs)
    shifts = [(i - j) % 256 for i, one in enumerate(x) for j, other in enumerate(y) if one == other]
    return np.isin(range(256), shifts)


def outcome(simulator, circuit):
    try:
        return simulator.run(circuit).distribution().tolist()
    except qsubstr.Error as fault:
        return str(fault)


@pytest.mark.parametrize("threads", [1, 2])
def test_later_oracles_start_from_kept_bits_and_mark_the_right_shifts(resumed, threads):
    inputs = related(200)
    oracles, simulator, shared = oracles_of(inputs, "shallow"), Simulator(threads), []
    for length in (1, 9, 10, 13, 17, 21, 33, 41, 12, 3, 16, 40):
        oracle, marks = oracles.oracle(Shifts(length)), marked(inputs, length)
        before = len(resumed)
        assert simulator.run(oracle.search(2)).distribution() == pytest.approx(grover(marks, 2))
        assert ((simulator.run(oracle.check_all()).distribution()[256:] > 0) == marks).all()
        if len(resumed) > before:
            shared.append(length)
    assert shared == [9, 10, 13, 17, 21, 33, 41, 12, 16, 40]


@pytest.mark.parametrize("settings", [{}, {"strand": "both"}, {"batch": 4}, {"mask": "A"}])
def test_a_whole_run_over_several_chunks_is_the_same_without_sharing(
    resumed, monkeypatch, settings
):
    def run():
        result = qsubstr.lcs(*related(2100), solver="bitslice", seed=3, **settings)
        return result, [step.outcome for step in result.trace]

    sharing, count = run(), len(resumed)
    monkeypatch.setattr(shared_work, "WORTH_SHARING", 1 << 99)
    assert run() == sharing
    assert len(resumed) == count > 0


def changed(oracle: Oracle, band, gate, *, mirrored):
    """One gate of the computing half is left out, or becomes an X on its target."""
    half = join(block.bands for block in oracle.compute)
    gates = expand(half[band : band + 1])
    at = gate % len(gates)
    if gate % 2:
        gates[at] = X, *[gates[at, 3]] * 3
    gates = gates if gate % 2 else np.delete(gates, at, axis=0)
    block = Block("all", join([half[:band], singles(gates[:, 0], gates[:, 1:]), half[band + 1 :]]))
    if mirrored:
        return replace(oracle, compute=(block,)).search(1)
    search = oracle.search(1)
    return replace(search, body=Chain((block, *search.body.blocks[len(oracle.compute) :])))


@pytest.mark.parametrize("mirrored", [True, False])
def test_an_oracle_with_one_gate_changed_early_or_late_is_simulated_afresh(resumed, mirrored):
    oracles, used = oracles_of(related(200), "shallow"), Simulator()
    oracle = oracles.oracle(Shifts(19))
    whole = outcome(Simulator(), oracle.search(1))
    bands, differing, late = sum(len(block.bands) for block in oracle.compute), [], []
    for band in range(bands):
        for length in (17, 18):  # these leave a prefix that the whole oracle could start from
            used.run(oracles.search(Shifts(length), 1))
        used._effects._kept.clear()
        broken, before = changed(oracle, band, 43 + band, mirrored=mirrored), len(resumed)
        found = outcome(used, broken)
        late += [band] * any(start.bits for start in resumed[before:])
        assert found == outcome(Simulator(), broken)
        differing += [band] * (found != whole)
    assert min(differing) < bands / 4
    assert max(differing) > bands - 4
    assert not mirrored or set(late) & set(differing)


def test_other_inputs_of_the_same_shape_do_not_start_from_what_was_kept(resumed):
    simulator = Simulator()
    for seed, length in [(0, 9), (0, 10), (0, 11), (1, 12), (1, 13), (0, 14)]:
        x, y = related(200, seed)
        inputs = x, y[seed:] + y[:seed]
        found = simulator.run(oracles_of(inputs, "shallow").search(Shifts(length), 1))
        marks = marked(inputs, length)
        assert found.distribution() == pytest.approx(grover(marks, 1))
    assert len({id(start) for start in resumed}) == 2


@pytest.mark.parametrize("seed", range(40))
def test_random_gates_after_a_common_prefix(resumed, monkeypatch, seed):
    """The endings use qubits that no earlier one did, and may set a bit in every branch."""
    monkeypatch.setattr(shared_work, "WORTH_SHARING", 0)
    monkeypatch.setattr(shared_work, "SPARSE", 1)
    monkeypatch.setattr(shared_work, "_BITS_A_QUBIT", 1 << 20)
    random, branch = np.random.default_rng(seed), list(range([4, 11, 12][seed % 3]))

    def gates(count, kinds, low):
        made = []
        for kind in random.choice(kinds, count):
            a, b, c = low + random.permutation(30 - low)[:3]
            made.append((kind, *{X: (c, c, c), Z: (c, c, c), CX: (a, c, c)}.get(kind, (a, b, c))))
        return singles([gate[0] for gate in made], [gate[1:] for gate in made])

    work = np.append(np.zeros(26), random.integers(2, size=4)).astype(np.uint8)
    bits = np.repeat(work[:, None] == 1, 1 << len(branch), axis=1)
    bits[branch] = np.arange(1 << len(branch)) >> np.arange(len(branch))[:, None] & 1
    prefix, sharing = gates(60, [CX, CCX, CCX, CCX, CSWAP], 0), shared_work.Shared()
    for _ in range(8):
        ending = gates(6, [X, CX, CCX, CSWAP, Z], random.choice([12, 24]))
        bands, observed = join([prefix, ending]), random.permutation(range(24, 30))[:2].tolist()
        table = sharing.evaluate(bands, work, branch, 2, observed=observed)
        after, signs = truth_table([Block("all", bands)], bits)
        assert (table[SIGN] == signs).all()
        assert (table[OBSERVED:] == after[observed]).all()
        if random.random() < 0.4:  # the next ones have this ending in common too
            prefix = join([prefix, ending[ending[:, 0] < Z]])
    assert resumed


def test_more_kept_qubits_than_a_new_pool_has_bitmaps(resumed, monkeypatch):
    """One branch sets every qubit, and each ending asks for the parity of nearly all."""
    monkeypatch.setattr(shared_work, "WORTH_SHARING", 0)
    builder, sharing = Builder(), shared_work.Shared()
    index, copies = builder.register("index", 12), builder.register("copies", 20_000)
    fan_out(builder, [all_of(builder, index)], copies)
    work = np.zeros(builder.qubits, np.uint8)
    for count in (20_000, 19_999, 19_998, 19_997):
        bands = join([builder.since(0), on_ranges(Z, np.array([12]), np.array([12 + count]))])
        signs = sharing.evaluate(bands, work, index, 1)[SIGN]
        assert np.flatnonzero(signs).tolist() == [4095] * (count % 2)
    assert len(resumed) == 3
