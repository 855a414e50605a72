"""This module reads the sequences of an alignment in GCG's format MSF.

Biopython's parser takes time quadratic in the number of sequences, and insists on a title line and
on blocks of 50 letters.
"""

import re

_NAMED = re.compile(r"[ \t]*+Name:[ \t]*+(\S++).*?\bLen:[ \t]*+(\d{1,12})")


def sequences(text: str) -> list[tuple[str, str]]:
    """Return the name and the letters of each sequence in an MSF alignment, with `-` for gaps.

    A sequence that ends early is padded with gaps. Raise `ValueError` if the file is damaged.
    """
    header, *body = re.split(r"(?m)^[ \t]*+//[ \t]*+$", text, maxsplit=1)
    declared = [entry.groups() for line in header.split("\n") if (entry := _NAMED.match(line))]
    parts: dict[str, list[str]] = {name: [] for name, _ in declared}
    if not body or len(parts) < len(declared):
        raise ValueError("it names a sequence twice" if body else "it has no line //")
    for name, *groups in filter(None, map(str.split, body[0].split("\n"))):
        if name in parts and not "".join(groups).isdecimal():
            parts[name] += groups
        elif not "".join([name, *groups]).isdecimal():  # a line of positions
            raise ValueError(f"its header does not name {name[:40]!r}")
    found = [(name, "".join(parts[name]).replace("~", "-").replace(".", "-")) for name in parts]
    longest = max((len(letters) for _, letters in found), default=0)
    for (name, letters), (_, size) in zip(found, declared, strict=True):
        if int(size) not in (len(letters), len(letters.rstrip("-"))):
            raise ValueError(f"{name[:40]!r} has {len(letters):,} letters, and should have {size}")
    if longest * len(found) > 100 * len(text):
        raise ValueError("its sequences differ too much in length to be aligned")
    return [(name, letters.ljust(longest, "-")) for name, letters in found]
