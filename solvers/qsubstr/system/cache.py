"""A small least-recently-used cache, in which each look-up says how to compute a missing value.

Unlike `functools.lru_cache`, it suits values that cannot be computed from their key alone.
"""

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

Value = TypeVar("Value")


class Recent(Generic[Value]):
    """A cache that keeps the `most` values that were used last, and forgets older ones."""

    def __init__(self, most: int) -> None:
        self._most = most
        self._kept: dict[Hashable, Value] = {}

    def get(self, key: Hashable, make: Callable[[], Value]) -> Value:
        """Return the value kept under `key`. If there is none, call `make` and keep that."""
        value = self._kept.pop(key) if key in self._kept else make()
        self._kept[key] = value
        if len(self._kept) > self._most:
            del self._kept[next(iter(self._kept))]
        return value
