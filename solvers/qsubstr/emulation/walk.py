"""The outcome probabilities of a quantum walk that finds an item of x that equals one of y.

Such a pair is a *collision*. As in Ambainis' algorithm, the walk holds a subset of the items, and
exchanges one of them in each step. A subset is marked if it has a collision. We use the form of
Magniez, Nayak, Roland and Santha (arXiv:quant-ph/0608026), which works for any number and pattern
of collisions: it is a search over the subsets, whose diffuser is made of steps of the walk.

That diffuser must give a phase to the uniform superposition alone. A step leaves just that state
unchanged. So a fixed-point search for "the step changed the state" tells it from all others, and is
undone once the phase has been applied.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from qsubstr.emulation.fixed_point import FixedPoint

Integers = NDArray[np.int64]
_HELD = 8  # times N^(2/3) items in a subset. That is close to the fewest queries for a small error.


@dataclass(frozen=True)
class Walk:
    """A quantum walk that looks for two equal ones among `items` items, which are at least two.

    It holds a subset of the items, and exchanges one of them in each step.
    """

    items: int

    @property
    def held(self) -> int:
        """The number of items in the subset that the walk holds at any time."""
        return max(2, min(self.items // 2, round(_HELD * math.cbrt(self.items) ** 2)))

    @property
    def pair_share(self) -> float:
        """The chance that a random subset of the walk's size holds both of two given items."""
        return self.held * (self.held - 1) / (self.items * (self.items - 1))

    def search(self, miss: float) -> FixedPoint:
        """Plan the walk's outer search, which looks for a subset that holds two equal items.

        It misses with a chance of at most `miss`, even if only one pair of items is equal.
        """
        return FixedPoint(1 / self.pair_share, miss)

    def diffuser(self, miss: float) -> FixedPoint:
        """Plan the inner search that serves as the walk's diffuser, with the error `miss`.

        Its size is one over the walk's spectral gap.
        """
        return FixedPoint((self.held + 1) * (self.items - self.held) / self.items, miss)

    def marked_share(self, kinds: Integers, in_y: NDArray[np.bool_]) -> float:
        """Return the share of the walk's subsets that hold an item of x and an equal item of y.

        The arrays describe the items that have such a partner. Equal items have the same number in
        `kinds`, and `in_y` says which input each is from.
        """
        if not len(kinds) or self.held == self.items:
            return float(len(kinds) > 0)
        # Take each item independently, and find the chance of no collision and of `held` items.
        # That is one coefficient of a generating function, which a Fourier sum picks out.
        numbers = np.unique(kinds, return_inverse=True)[1]
        counts = [np.bincount(numbers[side]) for side in (~in_y, in_y)]
        points = min(self.items + 1, 64 + 16 * math.isqrt(self.held))
        turn = np.exp(2j * np.pi * np.arange(points) / points)
        out = 1 - self.held / self.items
        free, shift = out + (1 - out) * turn, turn**-self.held
        none = free ** (self.items - len(kinds))
        patterns, repeats = np.unique(np.transpose(counts), axis=0, return_counts=True)
        for (a, b), times in zip(patterns, repeats, strict=True):
            none *= (free**a * out**b + out**a * free**b - out ** (a + b)) ** times
        return float(np.clip(1 - ((none @ shift) / (free**self.items @ shift)).real, 0, 1))

    def measured(
        self, kinds: Integers, in_y: NDArray[np.bool_], random: np.random.Generator
    ) -> list[tuple[int, int]]:
        """Draw a random subset that holds equal items of x and y, and return those pairs.

        The arrays describe the items that have such a partner, as for `marked_share`. A pair is two
        indices into them, and each value of `kinds` gives at most one pair.
        """
        while True:
            taken = random.hypergeometric(len(kinds), self.items - len(kinds), self.held)
            subset = random.choice(len(kinds), taken, replace=False)
            of_x, of_y = subset[~in_y[subset]], subset[in_y[subset]]
            _, ours, theirs = np.intersect1d(kinds[of_x], kinds[of_y], return_indices=True)
            if len(ours):
                return list(zip(of_x[ours].tolist(), of_y[theirs].tolist(), strict=True))
