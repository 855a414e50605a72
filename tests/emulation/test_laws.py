"""The law of each emulated routine, against a state vector that runs it."""

import math
from collections import Counter
from functools import cache
from itertools import combinations

import numpy as np
import pytest

from qsubstr.emulation.block_logic import PalindromeBlocks
from qsubstr.emulation.fixed_point import FixedPoint
from qsubstr.emulation.indexed_text import IndexedText
from qsubstr.emulation.length_tests import BlockSearch, WalkSearch
from qsubstr.emulation.routines import DrawnRoutines
from qsubstr.emulation.walk import Walk

DRAWS = 1500


def phased(projector, angle):
    return np.eye(len(projector)) + (np.exp(1j * angle) - 1) * projector


def unitary(search, of_start, marked):
    """The whole search as a matrix. `of_start(angle)` gives a phase to the state it starts from."""
    steps, gamma = search.iterations, 1 / math.cosh(math.acosh(search.miss**-0.5) / search.tests)
    tangents = (math.tan(2 * math.pi * j / search.tests) for j in range(1, steps + 1))
    angles = [2 * math.atan2(1, tangent * math.sqrt(1 - gamma**2)) for tangent in tangents]
    whole = np.eye(len(marked))
    for alpha, beta in zip(angles, angles[::-1], strict=True):
        whole = of_start(-alpha) @ phased(marked, -beta) @ whole
    return whole


@cache
def outcomes(marks, miss):
    """The chance of measuring each index, from a state vector."""
    start = np.full(len(marks), len(marks) ** -0.5)
    search = FixedPoint(len(marks), miss)
    whole = unitary(search, lambda angle: phased(np.outer(start, start), angle), np.diag(marks))
    return abs(whole @ start) ** 2


def agrees(draws, law):
    """Every outcome is drawn as often as its chance says, within 4.5 standard errors."""
    counts = Counter(draws)
    for outcome in counts.keys() | law.keys():
        chance, total = law.get(outcome, 0), counts.total()
        room = 4.5 * math.sqrt(total * chance * (1 - chance)) + (chance > 1e-9)
        assert abs(counts[outcome] - total * chance) <= room, outcome


@pytest.mark.parametrize("miss", [0.6, 0.05, 1e-6])
@pytest.mark.parametrize("size", [1, 2, 7, 16])
def test_a_search_misses_as_a_state_vector_does(size, miss):
    search = FixedPoint(size, miss)
    for count in range(size + 1):
        chances = outcomes((1,) * count + (0,) * (size - count), miss)
        assert search.failure(count / size) == pytest.approx(chances[count:].sum(), abs=1e-10)
        assert not count or search.failure(count / size) <= miss
        assert chances[:count] == pytest.approx([chances[0]] * count)


def first_mark(marks, miss, low=0, best=None, size=None):
    """The law of the first mark that is found by halving, with a state vector for each search."""
    best, size = (len(marks), len(marks)) if size is None else (best, size)
    if not size:
        return {best: 1.0}
    half, law = (size + 1) // 2, Counter()
    tested = tuple(int(low + at < best and marks[low + at]) for at in range(half))
    for at, chance in enumerate(outcomes(tested, miss)):
        after = (low, low + at) if tested[at] else (low + half, best)
        for outcome, more in first_mark(marks, miss, *after, size // 2).items():
            law[outcome] += chance * more
    return law


@pytest.fixture
def drawn():
    """Routines that often fail, on x = 0 0 0 0 0 0 0 0 0 and y = 0 1 0 1 1 0 1 0 2."""
    text = IndexedText("0" * 9, "010110102")
    return DrawnRoutines(0.4, text, np.random.default_rng(0))


def many(value):
    return np.full(DRAWS, value)


def test_extend_and_verify_draw_as_state_vectors_do(drawn):
    differences = (0, 1, 0, 1, 1, 0, 1, 0, 1)
    law = first_mark(differences, 0.4)
    assert 0.5 < law[1] < 0.95
    agrees(drawn.extend(many(0), many(10), 9, many(9)).tolist(), law)
    backwards = drawn.extend(many(8), many(18), 8, many(8), backwards=True)
    agrees(backwards.tolist(), first_mark(differences[7::-1], 0.4))
    passes = outcomes(differences, 0.4) @ np.equal(differences, 0)
    assert passes > 0.02
    agrees(drawn.verify(many(0), many(10), 9, many(9)).tolist(), {True: passes, False: 1 - passes})


def test_match_and_locate_draw_as_state_vectors_do(drawn):
    zeros = (1, 0, 1, 0, 0, 1, 0, 1, 0)
    first, second, last = drawn.match(many(0), 1, many(10), 9, many(9))
    agrees(first.tolist(), first_mark(zeros, 0.4))
    agrees(second[first == 0].tolist(), first_mark((0, *zeros[1:]), 0.4))
    ends = Counter()
    for at, chance in first_mark(zeros[::-1], 0.4).items():
        ends[max(0, 8 - at)] += chance
    agrees(last[first == 0].tolist(), ends)
    found = outcomes((0,) * 8 + (1,), 0.4)[8]
    agrees(drawn.locate(many(18), 9).tolist(), {18: found, -1: 1 - found})


def test_the_search_over_blocks_draws_as_a_state_vector_does():
    x = "abacdefgfhi"
    test, random = BlockSearch(PalindromeBlocks((11, 11), 3), 0.99), np.random.default_rng(0)
    chances = outcomes(tuple(int(x[at] == x[at + 2]) for at in range(9)), 0.99 / 4)
    law = {(0,): chances[0], (6,): chances[6], None: 1 - chances[0] - chances[6]}
    assert law[None] > 0.05
    text = IndexedText(x, x[::-1])
    agrees([test.run(text, random) for _ in range(DRAWS // 3)], law)


def walked(walk, is_marked, miss, inner):
    """Run the walk on a state vector, and return the chance of measuring each subset.

    A basis state is a subset, with the item that is to enter it next.
    """
    items = range(walk.items)
    subsets = [frozenset(each) for each in combinations(items, walk.held)]
    states = [(subset, item) for subset in subsets for item in items if item not in subset]

    def uniform_within(keys):
        same = np.array([[a == b for a in keys] for b in keys])
        return same / same.sum(axis=0)

    before = uniform_within([subset for subset, _ in states])
    after = uniform_within([subset | {item} for subset, item in states])
    moved = np.eye(len(states)) - after
    detect = unitary(walk.diffuser(inner), lambda angle: phased(before, angle), moved)
    marked = np.diag([is_marked(subset) for subset, _ in states])
    whole = unitary(
        walk.search(miss), lambda angle: detect.conj().T @ phased(after, angle) @ detect, marked
    )
    chances = abs(whole @ np.full(len(states), len(states) ** -0.5)) ** 2
    return dict(zip(subsets, chances.reshape(len(subsets), -1).sum(axis=1), strict=True))


@pytest.mark.parametrize(
    ("x", "y"),
    [("abc", "cdef"), ("abc", "abde"), ("aab", "acde"), ("aab", "aabb"), ("abc", "defg")],
)
def test_the_walk_finds_any_pattern_of_collisions_as_a_state_vector_does(x, y):
    walk, items = Walk(7), x + y

    def collides(subset):
        return any(items[i] == items[j] for i in subset for j in subset if i < 3 <= j)

    shared = [at for at, item in enumerate(items) if item in x and item in y]
    share = walk.marked_share(np.array([ord(items[at]) for at in shared]), np.array(shared) >= 3)
    assert share == pytest.approx(np.mean([*map(collides, combinations(range(7), walk.held))]))
    search = walk.search(0.2)
    for inner in (1e-3, 1e-14):
        chances = walked(walk, collides, 0.2, inner)
        failure = sum(chance for subset, chance in chances.items() if not collides(subset))
        room = 2 * search.iterations * math.sqrt(inner)
        assert math.sqrt(failure) == pytest.approx(math.sqrt(search.failure(share)), abs=room)


def test_the_walk_draws_its_collision_as_a_state_vector_does():
    x, y = "aab", "abca"
    test, law = WalkSearch((3, 4), 1, 0.8, distinct=False), Counter()

    def pairs(subset):
        return [(i, j - 3) for i in subset for j in subset if i < 3 <= j and x[i] == y[j - 3]]

    for subset, chance in walked(Walk(7), lambda each: bool(pairs(each)), 0.2, 1e-14).items():
        for pair in pairs(subset) or [None]:  # a subset of three has collisions of one kind only
            law[pair] += chance / max(1, len(pairs(subset)))
    text, random = IndexedText(x, y), np.random.default_rng(0)
    agrees([test.run(text, random) for _ in range(DRAWS)], law)


def test_the_share_of_marked_subsets_is_exact_on_large_walks():
    walk = Walk(2_000_000)
    one = walk.marked_share(np.zeros(2, np.int64), np.array([False, True]))
    assert one == pytest.approx(walk.pair_share, rel=1e-6)
    # With 1 item of x and 50 equal ones of y, a subset needs that one and any of the others.
    lacks = math.prod((walk.items - walk.held - k) / (walk.items - 1 - k) for k in range(50))
    share = walk.marked_share(np.zeros(51, np.int64), np.arange(51) > 0)
    assert share == pytest.approx(walk.held / walk.items * (1 - lacks), rel=1e-6)
