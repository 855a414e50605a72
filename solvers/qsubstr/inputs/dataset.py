"""The inputs of one instance, wherever they came from."""

import hashlib
from dataclasses import dataclass
from functools import cached_property

from qsubstr.core.portions import portions
from qsubstr.core.sequences import Text, borders


@dataclass(frozen=True)
class Dataset:
    """The inputs of one instance, with the optimal length if it is known."""

    name: str
    problem: str
    inputs: tuple[Text, ...]
    expected: int | None = None
    family: str = ""  # instances of one family differ in size or seed, not in kind

    @cached_property
    def checksums(self) -> tuple[str, ...]:
        """The SHA-256 of each input, as UTF-8 if it is text."""
        return tuple(map(_checksum, self.inputs))


def _checksum(text: Text) -> str:
    """Several records have a byte before them that no text has, so that no text has their sum."""
    if isinstance(text, bytes):
        return hashlib.sha256(text).hexdigest()
    digest = hashlib.sha256(b"\xff" * bool(borders(text)))
    for portion in portions(text):
        digest.update(portion.encode("utf-8", "surrogatepass"))
    return digest.hexdigest()
