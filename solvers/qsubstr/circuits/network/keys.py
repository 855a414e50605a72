"""Compute a sort key for every substring of one length: the substring itself, or a hash of it.

Equal substrings get equal keys, so sorting the keys brings them together. The hash F, also called a
*fingerprint*, has k bits and is built from those of shorter substrings, doubling the length each
time: F(whole) = F(left part) XOR M · F(right part), for a random Toeplitz matrix M. That takes only
CX gates, and each doubling makes two different substrings collide with a chance of at most 2^-k.
"""

import numpy as np

from qsubstr.circuits.builder import Builder, Planes
from qsubstr.circuits.gates import CX
from qsubstr.circuits.operators.tree_logic import cut


def spell(builder: Builder, keys: Planes, bits: int) -> None:
    """Add gates that write out, at each position of a text, the substring that starts there.

    The substrings can then be sorted or hashed.
    """
    # The first `bits` registers of `keys` hold the text, one register for each bit of a symbol. The
    # next `bits` receive the symbol one place further on, and so on. Past the text's end, they stay
    # zero.
    done = bits
    while done < len(keys):
        for source, plane in zip(keys[:done], keys[done:], strict=False):
            ahead = source[done // bits :]
            builder.layer(CX, ahead, plane[: len(ahead)])
        done *= 2


def fingerprint(builder: Builder, text: Planes, length: int, keys: Planes, seed: int) -> None:
    """Add gates that hash every substring of `length` symbols in `text`.

    The hashes are XORed into the registers `keys`, and `seed` picks the hash function.
    """
    # `keys` has one register for each bit of the hash, and position i is for the substring that
    # starts at i. If `keys` has room for a substring's symbols, they are its hash. The work qubits
    # that this takes end in |0> again.
    random, bits = np.random.default_rng(seed), len(text)
    covered = min(length, max(1, len(keys) // bits))
    mark = builder.mark()
    level = builder.text("work", len(text[0]), covered * bits)
    _copy(builder, text, level)
    spell(builder, level, bits)
    level = cut(level, 0, len(text[0]) - covered + 1)
    while 2 * covered < length:
        longer = builder.text("work", len(level[0]) - covered, len(keys))
        _join(builder, level, covered, longer, random)
        level, covered = longer, 2 * covered
    levels = builder.since(mark)
    _join(builder, level, length - covered, keys, random)
    builder.undo(levels)


def _join(
    builder: Builder, level: Planes, reach: int, keys: Planes, random: "np.random.Generator"
) -> None:
    """Add gates that combine the hashes of two shorter substrings into that of a longer one."""
    # They XOR `level[i] XOR M · level[i + reach]` into position i of `keys`, for a random Toeplitz
    # matrix M. Each diagonal of M is one layer of gates. With `reach` 0, they only copy `level[i]`.
    _copy(builder, level, keys)
    if not reach:
        return
    diagonals = np.flatnonzero(random.integers(2, size=len(keys) + len(level) - 1)) + 1 - len(level)
    # Diagonals that are as far apart as there are planes share no qubit, and so run at once.
    for diagonal in sorted(diagonals.tolist(), key=lambda each: each % len(keys)):
        ahead = cut(level[max(0, -diagonal) :], reach, len(level[0]))
        _copy(builder, ahead, keys[max(0, diagonal) :])


def _copy(builder: Builder, sources: Planes, targets: Planes) -> None:
    """Add CX gates that XOR each register of `sources` into its target, as far as it fits."""
    for source, target in zip(sources, targets, strict=False):
        builder.layer(CX, source[: len(target)], target)
