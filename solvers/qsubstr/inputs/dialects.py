"""This module rewrites variants of alignment file formats into the form that Biopython reads.

Only the layout changes, and never a letter of a sequence.
"""

import re

# A NEXUS command up to its ;, which a quoted word or a comment may also hold.
_COMMAND = re.compile(r"(?:'[^']*+'|\[[^]]*+]|[^;'\[]++)*+;")
_LABELS = re.compile(r"(?i)(?:\s++|\[[^]]*+])*+(?:CHAR|STATE|CHARSTATE)LABELS\b")
_LONGEST_NAME = 1000
# The first word of a line that has more, if a hyphen joins its parts, as in c-src.
_HYPHENATED = re.compile(r"(?m)^[ \t]*+([\w.]++(?:-[\w.]++)++)(?=[ \t]++\S)")


def with_quoted_names(nexus: str) -> str:
    """Return a NEXUS file's text with quotes around each sequence name that has a hyphen.

    NEXUS takes a hyphen for punctuation, but many programs write it in an unquoted name.
    """
    names = set(_HYPHENATED.findall(nexus))
    return re.sub(r"(?<!\S)[^\s;]+", lambda w: f"'{w[0]}'" if w[0] in names else w[0], nexus)


def usual(text: str, kind: str) -> str:
    """Rewrite a file of the format `kind` into the variant of it that Biopython can parse.

    The names and sequences stay the same. Only NEXUS, MSF, PIR and Clustal files are changed.
    """
    if kind == "nexus":
        return _without_labels(text)
    if kind == "msf" and not text.startswith(("!!", "PileUp")):
        return f"PileUp\n\n{text}"
    if kind == "pir":  # lines such as `C; a comment` may follow a record's closing *
        return re.sub(r"(?<=\*)(?:\s*+(?<=\n)[A-Z];.*+)++", "", text)
    return _without_blocks(text) if kind == "clustal" else text


def _without_labels(nexus: str) -> str:
    """Return a NEXUS file's text without the commands that only name columns or states."""
    kept, at = [], 0
    while command := _COMMAND.match(nexus, at):
        kept.append("" if _LABELS.match(command[0]) else command[0])
        at = command.end()
    return "".join([*kept, nexus[at:]])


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
