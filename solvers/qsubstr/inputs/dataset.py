"""The class `Dataset`: the inputs of one problem instance, whether read, given or generated."""

import hashlib
from dataclasses import dataclass
from functools import cached_property

from qsubstr.core.portions import portions
from qsubstr.core.sequences import Text, borders


@dataclass(frozen=True)
class Dataset:
    """The inputs of one problem instance, with the optimal length if it is known.

    Attributes:
        name: The name by which records and tables know the instance.
        problem: "lcs" or "lps".
        inputs: Two texts for "lcs", or one for "lps".
        expected: The length of the longest match, or None if it is not known.
        family: The name that it shares with instances that differ from it in size or seed, but not
            in kind.
        checksums: The SHA-256 of each input in hexadecimal. Text is hashed as UTF-8.
    """

    name: str
    problem: str
    inputs: tuple[Text, ...]
    expected: int | None = None
    family: str = ""

    @cached_property
    def checksums(self) -> tuple[str, ...]:
        """The SHA-256 of each input in hexadecimal. Text is hashed as UTF-8."""
        return tuple(map(_checksum, self.inputs))


def _checksum(text: Text) -> str:
    """Return the SHA-256 of one input in hexadecimal.

    An input of several records is hashed after the byte 0xFF, which UTF-8 never has. So its
    checksum differs from that of a plain text with the same characters.
    """
    if isinstance(text, bytes):
        return hashlib.sha256(text).hexdigest()
    digest = hashlib.sha256(b"\xff" * bool(borders(text)))
    for portion in portions(text):
        digest.update(portion.encode("utf-8", "surrogatepass"))
    return digest.hexdigest()
