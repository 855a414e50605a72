"""The public function `verify`, which tests a construction's oracles against brute force.

A *construction* is a way to build the oracles. A *trial* tests one oracle, on given inputs and for
one match length, at every index.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from qsubstr.circuits.constructions import blueprint_of
from qsubstr.circuits.grover.factory import CircuitFactory
from qsubstr.circuits.questions import Pairs, Question, Shape
from qsubstr.core.dependencies import explaining_imports
from qsubstr.core.errors import CounterExample, whole
from qsubstr.core.plugins import UserConstruction
from qsubstr.core.settings import check_circuit
from qsubstr.core.task import PROBLEMS, Task
from qsubstr.core.wording import plural
from qsubstr.inputs.generators import FAMILIES, generate
from qsubstr.search.binary_search import opening

# For each (letters, size), every input of up to that size over those letters is tried.
_ALL = {"lcs": (("ab", 4), ("abc", 2)), "lps": (("ab", 7), ("abc", 4))}
_ALPHABETS = (2, 4, 9)
MAX_UP_TO = 4096


@dataclass(frozen=True)
class Verified:
    """The summary of the tests that a construction's oracles passed, as `verify` returns it.

    Attributes:
        name: The construction's name.
        oracles: The number of trials. Each tests the oracle for one input (or pair) and one match
            length, at every index.
        longest: The number of symbols in the longest input that was tried.
    """

    name: str
    oracles: int
    longest: int

    def __str__(self) -> str:
        return (
            f"{self.name} agrees with brute force at every index, in {self.oracles:,} trials on "
            f"inputs of up to {plural(self.longest, 'symbol')}."
        )


@dataclass(frozen=True)
class _Trial:
    """One test of an oracle: the inputs (two for LCS, one for LPS) and the match length."""

    inputs: tuple[str, ...]
    length: int

    @property
    def rank(self) -> tuple[int, int, int, tuple[str, ...]]:
        """The key that sorts simple trials first: by symbols, match length, then alphabet size."""
        whole = "".join(self.inputs)
        return len(whole), self.length, len(set(whole)), self.inputs


@explaining_imports
def verify(circuit: str | UserConstruction, *, up_to: int = 31) -> Verified:
    """Test that a construction's oracles mark exactly the indices that brute force marks.

    It tests the search oracle of LCS and the palindrome oracle of LPS, as far as the construction
    supports them. It tries every very short input, and generated inputs of each family (random,
    periodic and so on) at sizes around each power of two.

    Args:
        circuit: The construction, that is, the way to build the oracles: "paper", "shallow",
            "lean", "narrow", "lookup", a `Construction` or a registered one's name.
        up_to: The most symbols that a tested input may have: at most 4,096, or 1,024 for "narrow".

    Returns:
        A `Verified`, which says how many trials passed and how long their inputs were.

    Raises:
        Error: An oracle is wrong, and the message gives the smallest counter-example that was
            found. It is also raised for an invalid argument, or an oracle that cannot be built.
        TooLarge: `up_to` is past its limit.

    Examples:
        >>> import qsubstr
        >>> passed = qsubstr.verify("narrow", up_to=2)
        >>> passed.name, passed.longest
        ('narrow', 2)
    """
    check_circuit("construction", circuit)
    whole("up_to", up_to, 1, min(MAX_UP_TO, blueprint_of(circuit).limits.bitslice))
    trials = [
        trial
        for problem in PROBLEMS
        if problem in blueprint_of(circuit).supports
        for trial in {*_small(problem, up_to), *_large(problem, up_to)}
    ]
    # Trials with the same sizes and alphabet follow each other, so each oracle is built once.
    for trial in sorted(trials, key=lambda t: (*t.rank[:3], len(t.inputs[0]), t.inputs)):
        if _fault(circuit, trial):
            raise CounterExample(str(_fault(circuit, _shrunk(circuit, trial))))
    return Verified(str(circuit), len(trials), max(len(t.inputs[0]) for t in trials))


def _small(problem: str, up_to: int) -> Iterator[_Trial]:
    """Yield a trial for every very short input over two or three letters, at every match length."""
    for letters, most in _ALL[problem]:
        sizes = range(1, min(most, up_to) + 1)
        words = ["".join(word) for size in sizes for word in product(letters, repeat=size)]
        for inputs in product(words, repeat=PROBLEMS[problem]):
            yield from (_Trial(inputs, d) for d in range(1, min(map(len, inputs)) + 1))


def _large(problem: str, up_to: int) -> Iterator[_Trial]:
    """Yield trials on generated inputs of up to `up_to` symbols, at several match lengths.

    Their sizes lie just below, at and just above the powers of two, since the padding changes
    there. Some LCS pairs have unequal sizes.
    """
    powers = [1 << power for power in range(3, up_to.bit_length() + 1)]
    sizes = sorted(size for n in powers for size in (n // 2 + 1, n - 1, n) if size <= up_to)
    for size, alphabet in product(sizes, _ALPHABETS):
        lengths = {d for d in (1, 2, 3, 5, size // 2, size - 1, size) if d <= size}
        for seed, family in enumerate(FAMILIES):
            inputs = tuple(map(str, generate(family, problem, size, alphabet, seed)))
            yield from (_Trial(inputs, length) for length in lengths)
        x, y = map(str, generate("random", "lcs", size, alphabet, 9))
        for length in lengths:
            yield from (_Trial(each, length) for each in _at_the_ends(problem, x, y, length))


def _at_the_ends(problem: str, x: str, y: str, length: int) -> Iterator[tuple[str, ...]]:
    """Yield inputs with a match of `length` symbols planted at their start or end.

    Each also comes with one symbol of the match changed, which the oracle must notice. For LCS, two
    more pairs have unequal sizes.
    """
    word = x[:length]
    if problem == "lps":
        word = word[: (length + 1) // 2] + word[: length // 2][::-1]
    other = next((letter for letter in x + y if letter != word[-1]), "#")
    places = {0, length // 2 - 1, length - 1}
    spoilt = [word[:at] + other + word[at + 1 :] for at in places if at >= 0]
    for part in (word, *spoilt):
        for own in (part + x[length:], x[length:] + part):
            if problem == "lps":
                yield (own,)
                continue
            yield from ((own, word + y[length:]), (own, y[length:] + word))
    if problem == "lcs" and 1 < length < len(y) - 2:
        yield from ((x, y[length + 2 :] + word), (y[length + 2 :] + word, x))


def _right(trial: _Trial, shape: Shape, question: Question) -> list[bool]:
    """Find by brute force whether the oracle for `question` should mark each of its indices."""
    x, y, length = trial.inputs[0], trial.inputs[-1], trial.length
    windows = [[text[at : at + length] for at in range(len(text) - length + 1)] for text in (x, y)]
    right, size = np.zeros(shape.indices(question), np.bool_), shape.batch
    if not trial.inputs[1:]:
        right[[at // size for at, window in enumerate(windows[0]) if window == window[::-1]]] = True
        return list(right.tolist())
    numbers = {window: at for at, window in enumerate(windows[0])}
    first, second = ([numbers.get(window, -1) for window in own] for own in windows)
    i, j = np.nonzero(np.equal.outer(first, second))
    if isinstance(question, Pairs):  # the block of x is the first that starts at i - t or later
        of_x, of_y = question.blocks
        right[-((j % size - i) // size) % of_x * of_y + j // size] = True
    else:
        right[(i - j) % shape.size] = True
    return list(right.tolist())


def _fault(circuit: str | UserConstruction, trial: _Trial) -> str | None:
    """Simulate the trial's oracle, and describe the first index that it gets wrong, if any.

    The result is None if it marks exactly the right indices.
    """
    from qsubstr.simulator.effect import marks

    problem = "lcs" if trial.inputs[1:] else "lps"
    oracles = CircuitFactory(Task(problem, trial.inputs), circuit)
    question = opening(oracles.shape, trial.length)
    found, right = marks(oracles.search(question, 1)), _right(trial, oracles.shape, question)
    if not len(wrong := np.flatnonzero(found != right)):
        return None
    index, length = int(wrong[0]), trial.length
    texts = " and ".join(
        f'{name} = "{text}"' for name, text in zip("xy", trial.inputs, strict=False)
    )
    site, what = ("shift", "common substring") if problem == "lcs" else ("start", "palindrome")
    site = "index" if oracles.shape.tabled else site
    did, truth = ("does not mark", "a") if right[index] else ("marks", "no")
    marked, due = (np.flatnonzero(each).tolist() for each in (found, right))
    return (
        f"the {problem} oracle of {circuit} is wrong for {texts}, at length {length}: it {did} the "
        f"{site} {index}, which has {truth} {what} of {plural(length, 'symbol')}.\n"
        f"It marks {marked}, and should mark {due}."
    )


def _shrunk(circuit: str | UserConstruction, trial: _Trial) -> _Trial:
    """Simplify a failing trial step by step, for as long as the oracle still fails it.

    A step removes a symbol, replaces one letter by another throughout, or shortens the match.
    """
    smaller = sorted(_simpler(trial), key=lambda each: each.rank)
    wrong = next(
        (each for each in smaller if each.rank < trial.rank and _fault(circuit, each)), None
    )
    return _shrunk(circuit, wrong) if wrong else trial


def _simpler(trial: _Trial) -> set[_Trial]:
    """Return slightly smaller variants of an oracle's test case, to shrink a counterexample.

    A variant has one symbol removed or one letter replaced throughout, or a match length that is
    one less, or both. The test case itself is included too.
    """
    letters = sorted(set("".join(trial.inputs)))
    inputs = [trial.inputs]
    inputs += [tuple(text.replace(old, letters[0]) for text in trial.inputs) for old in letters[1:]]
    for side, text in enumerate(trial.inputs):
        for at in range(len(text)):
            shorter = text[:at] + text[at + 1 :]
            inputs.append((*trial.inputs[:side], shorter, *trial.inputs[side + 1 :]))
    return {
        replace(trial, inputs=each, length=length)
        for each, length in product(inputs, (trial.length, trial.length - 1))
        if 1 <= length <= min(map(len, each))
    }
