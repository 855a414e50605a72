"""The comparators and their networks, on every input that tells."""

from itertools import product

import numpy as np
import pytest

from marks import slow
from qsubstr.circuits.builder import Builder
from qsubstr.circuits.depth import depth
from qsubstr.circuits.gates import Chain, GateCircuit
from qsubstr.circuits.network.keys import fingerprint
from qsubstr.circuits.network.layers import Comparators, merge_exchange, merge_exchange_size
from qsubstr.circuits.network.sorting import add_comparators
from qsubstr.costs.depth_bound import depth_bound
from reference import all_inputs, truth_table, value


def sorts(layers, slots):
    """By the 0-1 principle, on the real gates."""
    builder = Builder()
    (keys,) = builder.text("keys", slots, 1)
    add_comparators(builder, "sort", layers, (keys,))
    before = all_inputs(builder.qubits, keys)
    after, _ = truth_table(builder.blocks, before)
    return (after[keys] == np.sort(before[keys], axis=0)).all()


@pytest.mark.parametrize("slots", range(2, 14))
def test_the_network_sorts_and_needs_each_of_its_comparators(slots):
    layers = merge_exchange(slots)
    assert sorts(layers, slots)
    single = [
        [Comparators(p.start + group * p.pitch + at, 1, 1, p.pitch, p.distance)]
        for layer in layers
        for p in layer
        for group, at in product(range(p.groups), range(p.width))
    ]
    assert sorts(single, slots)
    for gone in range(len(single)):
        assert not sorts(single[:gone] + single[gone + 1 :], slots), gone


@pytest.mark.parametrize("bits", range(1, 8))
def test_a_comparator_on_all_pairs_of_keys(bits):
    builder = Builder()
    keys, tags = builder.text("keys", 2, bits), builder.text("tags", 2, 1)
    ((_, kept),) = add_comparators(builder, "sort", merge_exchange(2), keys, tags).kept
    before = all_inputs(builder.qubits, range(kept.start))
    after, _ = truth_table(builder.blocks, before)

    def sides(bits):
        return np.array([value(bits, [plane[s] for plane in (*tags, *keys[::-1])]) for s in (0, 1)])

    assert (sides(after) >> 1 == np.sort(sides(before) >> 1, axis=0)).all()
    assert (sides(after) == np.where(after[kept[0]], sides(before)[::-1], sides(before))).all()
    assert not after[kept.stop :].any()


@pytest.mark.parametrize(("slots", "bits"), [(37, 5), (64, 16), (100, 17), slow(257, 30)])
def test_marks_are_traced_back_and_the_depth_is_bounded(slots, bits):
    builder = Builder()
    keys, marks = builder.text("keys", slots, bits), builder.register("marks", slots)
    exchanges = add_comparators(builder, "sort", merge_exchange(slots), keys)
    sort = GateCircuit(builder.registers, Chain(tuple(builder.blocks)), Chain(), 0, ())
    assert depth(sort) <= depth_bound(builder.blocks) <= 1.2 * depth(sort)
    exchanges.trace_back(builder, marks)
    before = np.zeros((builder.qubits, slots), bool)  # the same keys, with each slot marked once
    before[: marks.start] = np.random.default_rng(0).integers(2, size=(marks.start, 1))
    before[marks] = np.eye(slots)
    after, _ = truth_table(builder.blocks, before)
    old, new = (
        np.array([value(bits, [plane[s] for plane in keys[::-1]])[0] for s in range(slots)])
        for bits in (before, after)
    )
    assert new.tolist() == sorted(old)
    assert (old[after[marks].argmax(axis=0)] == new).all()


def test_fingerprints_collide_as_seldom_as_promised():
    """A fingerprint is linear, so two windows collide if their difference has the key 0."""
    length, bits, zero = 11, 4, []
    for seed in range(400):
        builder = Builder()
        text, keys = builder.text("text", length, 1), builder.text("keys", 1, bits)
        with builder.block("fingerprint"):
            fingerprint(builder, text, length, keys, seed)
        after, _ = truth_table(builder.blocks, all_inputs(builder.qubits, text[0]))
        assert not after[keys[-1].stop :].any()
        zero.append(value(after, [plane[0] for plane in keys])[1:] == 0)
    assert np.mean(zero, axis=0).max() < 2 / 2**bits + 0.05  # two doublings, and sampling error


def test_the_size_of_the_network_is_that_of_its_layers():
    for slots in [*range(1, 70), 1000, 10**9 + 7]:
        layers = merge_exchange(slots)
        comparators = sum(each.comparators for layer in layers for each in layer)
        assert merge_exchange_size(slots) == (len(layers), comparators)
