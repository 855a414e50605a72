"""The `manacher` solver: LPS in linear time by Manacher's algorithm.

The algorithm grows a palindrome outwards from each centre, from left to right. If a centre lies
inside a palindrome that is already known, its mirror image in that palindrome has been handled
before. Growing then starts from the radius found there, and not from zero.
"""

import numpy as np

from qsubstr.adapters.base import ClassicalAdapter
from qsubstr.adapters.traits import Traits
from qsubstr.core.gaps import is_plain
from qsubstr.core.sequences import Text
from qsubstr.core.solver import Match
from qsubstr.core.symbols import Symbols, symbols
from qsubstr.core.task import MAX_SYMBOLS, Task
from qsubstr.system.jit import jit
from qsubstr.system.memory import shortfall


class ManacherAdapter(ClassicalAdapter):
    """The `manacher` solver, the fastest for LPS: it runs Manacher's linear-time algorithm."""

    name = "manacher"
    traits = Traits(
        kind="classical",
        title="Manacher's algorithm",
        exact=True,
        fastest_on=("short inputs", "genomes"),
    )
    summary = "Manacher's linear-time algorithm"
    limit = f"{MAX_SYMBOLS:,} symbols, at 6 to 12 bytes of memory each"
    problems = ("lps",)

    def refuse(self, task: Task) -> str | None:
        return shortfall((6 if is_plain(task) else 8) * task.sizes[0])

    def seconds(self, task: Task) -> float:
        return 0.6 + 2e-8 * task.sizes[0]

    def lps(self, x: Text, mirror: Text) -> Match:
        """Return a longest palindromic substring of x, trying odd and even lengths separately.

        `mirror[i]` is the symbol that must stand opposite x[i], which is usually x[i] itself.
        """
        text = symbols(x)
        opposite = text if mirror is x else symbols(mirror)
        length, start = max(jit(_longest)(text, opposite, middle) for middle in (1, 0))
        return Match(length, (start,))


def _longest(x: Symbols, mirror: Symbols, middle: int) -> tuple[int, int]:
    """Return the length and the start of a longest odd or even palindrome in x.

    `middle` is 1 for odd lengths and 0 for even ones, so a candidate with the centre i and the
    radius r is x[i - r : i + middle + r]. `mirror[i]` is the symbol that must stand opposite x[i].
    """
    radii = np.empty(len(x), np.int32)
    best = start = centre = reach = 0
    for i in range(len(x)):
        if middle and x[i] != mirror[i]:
            radii[i] = 0
            continue
        radius = min(int(radii[2 * centre - i]), reach - i) if i < reach else 0
        most = min(i, len(x) - i - middle)
        while radius < most and x[i - radius - 1] == mirror[i + middle + radius]:
            radius += 1
        radii[i] = radius
        if i + radius > reach:
            centre, reach = i, i + radius
        if 2 * radius + middle > best:
            best, start = 2 * radius + middle, i - radius
    return best, start
