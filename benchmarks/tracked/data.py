"""The inputs of the tracked benchmarks, by dataset name, each with the length of its answer.

What a name stands for must never change, or stored results could not be compared. The forms are:

    mt-pair             a shipped dataset
    mt-pair[:63]        its first 63 symbols
    genome-2000000      random DNA with one planted match of 500 bases
    unrelated-500000    random DNA, with only the matches that chance brings
    repeats-50000       one word of 171 bases again and again, with a change in each copy
    varied-15           many instances of up to that size, with the edge cases among them
    nearly-periodic-60  many instances of up to that size, each a short period with a few changes
    distinct-60         many instances of up to that size, in which no symbol occurs twice
    exotic-15           the varied instances, as bytes and in alphabets of other sizes
"""

import hashlib
from bisect import bisect_left
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

import qsubstr

from .cases import settings_of

Inputs = tuple[Any, ...]

_BASES = bytes(b"ACGT"[byte % 4] for byte in range(256))
_PARTNERS = str.maketrans("ACGT", "TGCA")
_PLANTED = 500
_BY_SUFFIX_TREE = {"repeats-50000": 639, "unrelated-500000": 18}
_BY_MUMMER = {("pylori-inversion-4000", "both"): 155}
# How many instances a set has beside its edge cases. Only classical solvers get the large ones.
_DRAWN = {15: 6, 63: 1, 40: 150, 3000: 30}
_MADE = 40  # instances in a nearly periodic or distinct set


class Instance(NamedTuple):
    """The input strings of one problem, with the length of the correct answer (`optimum`).

    That length takes account of the benchmark case's `strand`, `complement` and `mask` settings.
    """

    inputs: Inputs
    optimum: int


def instances(case: str) -> list[Instance]:
    """Return the inputs of a benchmark case's dataset, each with its correct answer's length."""
    problem, name = case.split()[:2]
    asked = {k: v for k, v in settings_of(case).items() if k in ("strand", "complement", "mask")}
    return _instances(problem, name, **asked)


def only(case: str) -> Instance:
    """Return the inputs and the answer's length for a case whose dataset has just one instance."""
    (instance,) = instances(case)
    return instance


@cache
def _instances(problem: str, name: str, **asked: Any) -> list[Instance]:
    """Generate or load the named dataset. `asked` holds any `strand`, `complement` and `mask`."""
    family, _, size = name.rpartition("-")
    if family == "genome":
        return [Instance(_genome(problem, int(size)), _PLANTED)]
    if family == "unrelated":
        return [Instance((_dna("x", int(size)), _dna("y", int(size))), _BY_SUFFIX_TREE[name])]
    if family == "repeats":
        return [Instance(_repeats(int(size)), _BY_SUFFIX_TREE[name])]
    if family in ("varied", "exotic"):
        found = _varied(problem, int(size), asked)
        found = _respelt(found) if family == "exotic" else found
        return [Instance(inputs, _longest(inputs, **asked)) for inputs in found]
    if make := {"nearly-periodic": _nearly_periodic, "distinct": _distinct}.get(family):
        sides = 2 if problem == "lcs" else 1
        made = (make(number, int(size))[:sides] for number in range(_MADE))
        return [Instance(inputs, _longest(inputs, **asked)) for inputs in made]
    whole, _, size = name.removesuffix("]").partition("[:")
    if whole not in qsubstr.datasets():
        raise NotImplementedError(f"this commit has no dataset {whole}")
    dataset = qsubstr.dataset(whole, problem)
    if size:
        inputs = tuple(text[: int(size)] for text in dataset.inputs)
        return [Instance(inputs, _longest(inputs, **asked))]
    known = _BY_MUMMER.get((name, asked.get("strand", "")), dataset.expected)
    return [Instance(dataset.inputs, known or 0)]


def _stream(label: object, size: int) -> bytes:
    """Return `size` pseudo-random bytes that depend on `label` alone, and on no library version."""
    return hashlib.shake_256(repr(label).encode()).digest(size)


def _dna(label: object, size: int) -> str:
    """Return `size` pseudo-random bases that depend on `label` alone."""
    return _stream(label, size).translate(_BASES).decode()


def _genome(problem: str, size: int) -> Inputs:
    """Return random DNA with one planted match (a common substring or palindrome) of 500 bases.

    The letters on either side of the match differ, so that it cannot extend by chance.
    """
    x, y, word = _dna("x", size), _dna("y", size), _dna("word", _PLANTED)
    if problem == "lps":
        word = word[: _PLANTED // 2] + word[: _PLANTED // 2][::-1]
        return (_planted(x, f"A{word}C", size // 3),)
    return _planted(x, f"A{word}A", size // 3), _planted(y, f"C{word}C", size // 2)


def _repeats(size: int) -> Inputs:
    """Return two strings that repeat one 171-base word, with one base overwritten in each copy."""
    word = _dna("word", 171)
    copies = (_stream(side, size // 171) for side in "xy")
    return tuple("".join(_planted(word, "ACGT"[n % 4], n % 171) for n in each) for each in copies)


def _nearly_periodic(number: int, most: int) -> Inputs:
    """Return two strings of up to `most` bases that repeat one short word, but for a few bases."""
    word, texts = _dna(("period", number), 1 + number % 5), []
    for side in "xy":
        size, start, *places = _stream((side, number), 3 + number % 3)
        text = (word * 2 * most)[start % len(word) :][: most - size % (most // 2)]
        for place in places:
            text = _planted(text, "ACGT"[place % 4], place % len(text))
        texts.append(text)
    return tuple(texts)


def _distinct(number: int, most: int) -> Inputs:
    """Return two strings of up to `most` different symbols. The second has pieces of the first."""
    size, *cuts = _stream(("cuts", number), 2 + number)
    x = "".join(chr(0x100 + at) for at in range(most - size % (most // 2)))
    ends = sorted({0, len(x), *(cut % len(x) for cut in cuts)})
    return x, "".join(reversed([x[start:stop] for start, stop in pairwise(ends)]))[number % 3 :]


def _planted(text: str, word: str, at: int) -> str:
    """Return `text` with `word` written over it from position `at`."""
    return text[:at] + word + text[at + len(word) :]


def _varied(problem: str, most: int, asked: dict[str, Any]) -> Iterator[Inputs]:
    """Yield many DNA inputs of up to `most` symbols: edge cases, and then pseudo-random ones.

    The edge cases include no match, a match of the whole input, a match at either end, and one that
    would be longer if it wrapped round the ends.
    """
    turns = asked.get("complement") or asked.get("strand", "forward") != "forward"

    def partner(text: str) -> str:
        """Return what `text` must pair with to form a common substring or a palindrome.

        That is `text` itself for LCS and its reverse for LPS, or its reverse complement if the
        settings ask for the other DNA strand or for complements.
        """
        return text[::-1].translate(_PARTNERS) if turns else text[:: 1 if problem == "lcs" else -1]

    def holding(word: str, label: object, room: int, where: int) -> Inputs:
        """Return random DNA inputs with `word` planted as a common substring or a palindrome.

        The first input has `room` other bases, `where` of them before the word. `label` seeds them.
        For LPS, the second half of `word` is replaced so that it is a palindrome.
        """
        x, y = _dna((label, "x"), room), _dna((label, "y"), room)
        if problem == "lcs":
            return x[:where] + word + x[where:], y[where:] + partner(word) + y[: where // 2]
        half, middle = word[: len(word) // 2], "A" * (len(word) % 2)
        return (x[:where] + half + middle + partner(half) + x[where:],)

    sides = 2 if problem == "lcs" else 1
    if most == 3:
        yield from (("A", "T")[:sides], ("ATT", "TTA")[:sides], ("ATA", "AT")[:sides])
        return
    long = _dna("long", most * 3 // 5)
    yield holding(long, "first", most - len(long), 0)
    yield holding(long[1:], "last", most + 1 - len(long), most + 1 - len(long))
    if most != 63:
        yield from (("", "A")[:sides], ("A", "C")[:sides], ("TTTT", "TTTTT")[:sides])
        yield ("CATGTTA", "ACAT")[:sides] if sides == 2 else ("CTGGCAT",)  # longer, if it wrapped
    for number in range(_DRAWN[most]):
        size, share, place = (int.from_bytes(_stream((number, k), 4)) for k in range(3))
        size = 2 + size % (most - 1)
        length = share % (size // (1 + 9 * (number % 2)) + 1)
        inputs = holding(_dna(number, length), number, size - length, place % (size - length + 1))
        if number % 3 == 1:  # two letters, and so many matches
            inputs = tuple(text.replace("C", "A").replace("G", "T") for text in inputs)
        yield tuple(
            _planted(t, "N", place % len(t)) if t and number % 3 == 2 else t for t in inputs
        )


def _respelt(found: Iterator[Inputs]) -> Iterator[Inputs]:
    """Yield the DNA inputs rewritten in unusual alphabets, to test how symbols are encoded.

    The alphabets take turns: bytes that include zero, characters beyond one byte, and one letter
    for each pair of neighbouring bases.
    """
    for number, inputs in enumerate(found):
        if number % 3 == 0:
            yield tuple(
                text.replace("A", "\0").replace("C", "\xff").encode("latin-1") for text in inputs
            )
        elif number % 3 == 1:
            yield tuple(text.replace("A", "\u0143").replace("T", "\ue000") for text in inputs)
        else:
            yield tuple(
                "".join(chr(ord(a) * 3 + ord(b)) for a, b in zip(t, t[1:] + t[:1], strict=True))
                for t in inputs
            )


def _longest(
    inputs: Inputs, strand: str = "forward", complement: bool = False, mask: str = ""
) -> int:
    """Return the length of the correct answer by brute force, without any solver of qsubstr."""
    x, y = inputs[0], inputs[-1]

    def exists(length: int) -> bool:
        """Return whether the inputs have a match of exactly this length."""
        parts = {x[at : at + length] for at in range(len(x) - length + 1)}
        parts = {part for part in parts if not any(letter in part for letter in mask)}
        if len(inputs) == 1:
            return any(
                p == (p[::-1].translate(_PARTNERS) if complement else p[::-1]) for p in parts
            )
        texts = [y] * (strand != "reverse")
        texts += [y[::-1].translate(_PARTNERS)] if strand != "forward" else []
        return any(t[at : at + length] in parts for t in texts for at in range(len(t) - length + 1))

    # A match holds a shorter one, but a palindrome only those of the same parity.
    best = 0
    for first in (1, 2):
        lengths = range(first, len(x) + 1, 2)
        there = bisect_left(lengths, True, key=lambda length: not exists(length))
        best = max([best, *lengths[:there][-1:]])
    return best
