"""This module finds the named sequence that a user means, who seldom types its name in full."""

import re
from collections.abc import Sequence


def fitting(wanted: str, names: Sequence[str]) -> list[int]:
    """Return the positions of the sequence names that fit `wanted`, a name that was typed loosely.

    `wanted` may be in another case, be a whole header line with its `>`, lack an accession's
    version, or be one field of a name such as `sp|P69905|HBA_HUMAN`.
    """
    word = "".join(wanted.lstrip(">@ ").split()[:1]).casefold()
    whole = [at for at, name in enumerate(names) if word and name.casefold() == word]
    return whole or [at for at, name in enumerate(names) if word and word in _short_forms(name)]


def _short_forms(name: str) -> set[str]:
    """Return a name and its `|`-separated fields in lower case, with and without any version."""
    fields = {name.casefold(), *name.casefold().split("|")}
    return fields | {re.sub(r"\.\d{1,4}\Z", "", each) for each in fields}
