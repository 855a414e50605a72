"""One input with one construction: the source of all oracles of a run."""

from collections.abc import Sequence
from functools import lru_cache, partial

import numpy as np

from qsubstr.circuits.phases import oracle
from qsubstr.circuits.questions import Shape
from qsubstr.symbols import numbered


class Instance:
    """`oracle(question)` builds that oracle with the inputs loaded. The latest few are kept."""

    def __init__(self, inputs: Sequence[str | bytes], construction: str) -> None:
        texts, alphabet = numbered(inputs)
        self.shape = Shape(tuple(map(len, inputs)), alphabet)
        codes = [text.astype(np.int64) for text in texts]
        self.oracle = lru_cache(maxsize=3)(partial(oracle, construction, self.shape, codes=codes))
