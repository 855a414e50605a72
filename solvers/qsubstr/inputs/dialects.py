"""Dialects of alignment formats, rewritten as the one that Biopython reads. No letter changes."""

import re

# A NEXUS command that only names columns or states. A quoted word or a comment may hold a ;.
_LABELS = re.compile(
    r"(?i)(?<=;)(?:\s|\[[^]]*])*(?:CHAR|STATE|CHARSTATE)LABELS\b(?:'[^']*'|\[[^]]*]|[^;'\[])*+;"
)
# The first word of a line that has more, if a hyphen joins its parts, as in c-src.
_HYPHENATED = re.compile(r"(?m)^[ \t]*([\w.]+(?:-[\w.]+)+)(?=[ \t]+\S)")


def with_quoted_names(nexus: str) -> str:
    """NEXUS takes a hyphen for punctuation, but many programs write it in a bare name."""
    names = set(_HYPHENATED.findall(nexus))
    return re.sub(r"(?<!\S)[^\s;]+", lambda w: f"'{w[0]}'" if w[0] in names else w[0], nexus)


def usual(text: str, kind: str) -> str:
    """The same records."""
    if kind == "nexus":
        return _LABELS.sub("", text)
    if kind == "msf" and not text.startswith(("!!", "PileUp")):
        return f"PileUp\n\n{text}"
    if kind == "pir":  # lines such as `C; a comment` may follow a record's closing *
        return re.sub(r"(?<=\*)(?:\s*\n[A-Z];.*)+", "", text)
    return _without_blocks(text) if kind == "clustal" else text


def _without_blocks(text: str) -> str:
    """Clustal with each line's letters in one piece. The marks of conservation are left out."""
    title, *lines = text.split("\n")
    rows = [line.split() for line in lines if not line[:1].isspace() or not line.strip()]
    rows = [row[:-1] if row[2:] and row[-1].isdecimal() else row for row in rows]
    if all(len(row) <= 2 for row in rows):
        return text
    width = max(len(row[0]) for row in rows if row)
    joined = (f"{row[0]:{width}} {''.join(row[1:])}" if row else "" for row in rows)
    return "\n".join([title, *joined])
