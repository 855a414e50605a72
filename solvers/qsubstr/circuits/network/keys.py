"""A key for the window at each start of a text: its symbols, or a fingerprint of them.

Equal windows get equal keys. A fingerprint of k bits is built by doubling: that of a longer window
is F(left part) XOR M · F(right part), for a random Toeplitz matrix M. That takes only CX gates, and
each doubling makes two different windows collide with a chance of at most 2^-k.
"""

import numpy as np

from qsubstr.circuits.builder import Builder, Planes
from qsubstr.circuits.gates import CX
from qsubstr.circuits.operators.tree_logic import cut


def spell(builder: Builder, keys: Planes, bits: int) -> None:
    """The first `bits` planes hold a text. Fill the others with the symbols that follow each.

    Past the text's end, a key stays zero.
    """
    done = bits
    while done < len(keys):
        for source, plane in zip(keys[:done], keys[done:], strict=False):
            ahead = source[done // bits :]
            builder.layer(CX, ahead, plane[: len(ahead)])
        done *= 2


def fingerprint(builder: Builder, text: Planes, length: int, keys: Planes, seed: int) -> None:
    """XOR each window's key into `keys`. The work qubits that this takes are left clean.

    If `keys` has room for a window's symbols, they are its key.
    """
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
    """Add level[i] XOR M · level[i + reach]. Each diagonal of M is one layer of gates."""
    _copy(builder, level, keys)
    if not reach:
        return
    diagonals = np.flatnonzero(random.integers(2, size=len(keys) + len(level) - 1)) + 1 - len(level)
    # Diagonals that are as far apart as there are planes share no qubit, and so run at once.
    for diagonal in sorted(diagonals.tolist(), key=lambda each: each % len(keys)):
        ahead = cut(level[max(0, -diagonal) :], reach, len(level[0]))
        _copy(builder, ahead, keys[max(0, diagonal) :])


def _copy(builder: Builder, sources: Planes, targets: Planes) -> None:
    for source, target in zip(sources, targets, strict=False):
        builder.layer(CX, source[: len(target)], target)
