"""The chance of success and the cost of the fixed-point search, a variant of Grover's search.

It is due to Yoder, Low and Chuang (arXiv:1409.3305), and uses other phases than -1. If at least
some least share of the indices is marked, it measures a marked one with a chosen probability, and
it cannot overshoot. It needs no measurement on the way, so it can also run inside another search's
oracle.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np


@dataclass(frozen=True)
class FixedPoint:
    """A variant of Grover's search that cannot overshoot, planned for `size` indices.

    If at least one index in `size` is marked, it measures an unmarked one with a chance of at most
    `miss`.
    """

    size: float
    miss: float

    @cached_property
    def iterations(self) -> int:
        """The number of iterations. With the allowed error ε, it is about √size · ln(4/ε) / 4."""
        if self.size <= 1:
            return 0
        return math.ceil((math.acosh(self.miss**-0.5) / math.atanh(self.size**-0.5) - 1) / 2)

    @property
    def tests(self) -> int:
        """The number of oracle calls: two in each iteration, and one to check the outcome."""
        return 2 * self.iterations + 1

    def failure(self, share: float) -> float:
        """Return the chance of measuring an unmarked index, if that `share` of all is marked."""
        # It is miss · T(x)², where T is Chebyshev's polynomial of the degree `tests`.
        x = math.cosh(math.acosh(self.miss**-0.5) / self.tests) * math.sqrt(1 - share)
        if x <= 1:
            return self.miss * math.cos(self.tests * math.acos(x)) ** 2
        return min(1.0, self.miss * math.cosh(self.tests * math.acosh(x)) ** 2) if share else 1.0

    def succeeds(self, share: float, random: np.random.Generator) -> bool:
        """Draw whether the search measures a marked index. Each of those is equally likely."""
        return bool(share and random.random() >= self.failure(share))
