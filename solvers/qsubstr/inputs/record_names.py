"""This module finds the record that a user means by a name, which they seldom type in full."""

import re
from collections.abc import Sequence


def fitting(wanted: str, names: Sequence[str]) -> list[int]:
    """Return where the names are that `wanted` stands for, although none equals it.

    It may be in another case, be a whole header line with its `>`, lack an accession's version, or
    be one field of a name such as `sp|P69905|HBA_HUMAN`.
    """
    word = "".join(wanted.lstrip(">@ ").split()[:1]).casefold()
    whole = [at for at, name in enumerate(names) if word and name.casefold() == word]
    return whole or [at for at, name in enumerate(names) if word and word in _short_forms(name)]


def _short_forms(name: str) -> set[str]:
    fields = {name.casefold(), *name.casefold().split("|")}
    return fields | {re.sub(r"\.\d{1,4}\Z", "", each) for each in fields}
