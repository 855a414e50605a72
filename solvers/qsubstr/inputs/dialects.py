"""This module rewrites variants of alignment file formats into the form that Biopython reads.

Only the layout changes, and never a letter of a sequence.
"""

import re

_LONGEST_NAME = 1000


def usual(text: str, kind: str) -> str:
    """Rewrite a file of the format `kind` into the variant of it that Biopython can parse.

    The names and sequences stay the same. Only PIR and Clustal files are changed.
    """
    if kind == "pir":  # lines such as `C; a comment` may follow a record's closing *
        return re.sub(r"(?<=\*)(?:\s*+(?<=\n)[A-Z];.*+)++", "", text)
    return _without_blocks(text) if kind == "clustal" else text


def _without_blocks(text: str) -> str:
    """Return a Clustal alignment's text without the spaces that group each line's letters.

    If there were such spaces, the position numbers and the lines that mark conserved columns are
    left out too.
    """
    title, *lines = text.split("\n")
    rows = [line.split() for line in lines if not line[:1].isspace() or not line.strip()]
    rows = [row[:-1] if row[2:] and row[-1].isdecimal() else row for row in rows]
    if all(len(row) <= 2 for row in rows):
        return text
    width = min(_LONGEST_NAME, max(len(row[0]) for row in rows if row))
    joined = (f"{row[0]:{width}} {''.join(row[1:])}" if row else "" for row in rows)
    return "\n".join([title, *joined])
