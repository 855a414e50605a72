"""This module reads the sequences of a NEXUS file, from its DATA and CHARACTERS blocks.

Biopython's parser takes time quadratic in the number of sequences, and refuses commands and names
that common programs write. Each function raises `ValueError` if the file is damaged.
"""

import re
from collections import Counter
from collections.abc import Iterator

_MOLECULES = ("dna", "rna", "nucleotide", "protein")
_CODES = {"AG": "R", "CT": "Y", "CG": "S", "AT": "W", "GT": "K", "AC": "M", "ACGT": "N"}
_CODES |= {"CGT": "B", "AGT": "D", "ACT": "H", "ACG": "V"}
_PROTEIN_CODES = {"DN": "B", "EQ": "Z", "IL": "J"}
_NAME = re.compile(r"""'((?:[^']|'')*+)'|"([^"]*+)"|(\S++)""")


def sequences(text: str) -> list[tuple[str, str]]:
    """Return the name and the letters of each sequence in the text of a NEXUS file.

    A repeated name gets ".copy" added.
    """
    found, block, options = [], "", dict[str, str]()
    for command in _commands(re.sub(r"(?i)\A\s*+#nexus", "", text)):
        word, rest = (*command.split(maxsplit=1), "", "")[:2]
        if (word := word.lower()) == "begin":
            block, options = rest.strip().lower(), {"ntax": options.get("ntax", "")}
        elif word in ("dimensions", "format") and block in ("taxa", "data", "characters"):
            pairs = re.findall(r"""(\w++)(?:\s*+=\s*+("[^"]*+"|\S++))?""", rest)
            options |= {key.lower(): value.strip("'\"") for key, value in pairs}
        elif word == "matrix" and block in ("data", "characters"):
            molecular = options.get("datatype", "dna").lower() in _MOLECULES
            found += _matrix(rest, options) if molecular else []
    seen, named = Counter[str](), []
    for name, letters in found:
        copies, seen[name] = seen[name], seen[name] + 1
        named.append((name + (f".copy{copies - 1 or ''}" if copies else ""), letters))
    return named


def _commands(text: str) -> Iterator[str]:
    """Yield each command of a NEXUS file, without its closing `;` and its comments in brackets.

    Comments may be nested.
    """
    kept, start, depth, quote = list[str](), 0, 0, ""
    for sign in re.finditer(r"""['"\[\];]""", text):
        at = sign.start()
        if quote:
            quote = "" if sign[0] == quote else quote
        elif sign[0] == "[":
            kept += [] if depth else [text[start:at]]
            depth += 1
        elif depth:
            depth, start = depth - (sign[0] == "]"), at + 1
        elif sign[0] == ";":
            yield "".join([*kept, text[start:at]])
            kept, start = [], at + 1
        elif sign[0] != "]" and not text[at - 1 : at].isalnum():  # 5'UTR opens no quote
            quote = sign[0]
    if re.match(r"(?i)\s*+matrix\b", "".join([*kept, text[start:]])):
        raise ValueError("its matrix is cut off")


def _matrix(text: str, options: dict[str, str]) -> list[tuple[str, str]]:
    """Return the name and the letters of each sequence in the text of a NEXUS MATRIX command.

    `options` holds the values that the DIMENSIONS and FORMAT commands set before it, by lower-case
    name, such as "ntax" for the number of sequences.
    """
    if not (options.get("ntax", "").isdecimal() and options.get("nchar", "").isdecimal()):
        raise ValueError("its matrix has no dimensions")
    if "transpose" in options or "nolabels" in options:
        raise ValueError("its matrix is transposed or has no names")
    count, size = int(options["ntax"]), int(options["nchar"])
    codes = _PROTEIN_CODES if options.get("datatype", "").lower() == "protein" else _CODES
    interleaved = options.get("interleave", "no").lower() != "no"
    lines, rows = filter(None, map(str.strip, text.split("\n"))), list[tuple[str, list[str]]]()
    for number, line in enumerate(lines):
        first = _NAME.match(line)
        assert first
        name, parts = first[3] or first[2] or first[1] or "", [_letters(line[first.end() :], codes)]
        have = len(parts[0])
        while have < (1 if interleaved else size) and (more := _letters(next(lines, ""), codes)):
            parts.append(more)
            have += len(more)
        if number < count:
            rows.append((name.replace("''", "'"), parts))
        elif interleaved and rows and rows[number % count][0] == name.replace("''", "'"):
            rows[number % count][1].extend(parts)
        else:
            raise ValueError(f"its matrix of {count:,} sequences has a stray row for {name[:40]!r}")
    found = [(name, "".join(parts)) for name, parts in rows]
    if len(found) != count or any(len(letters) != size for _, letters in found):
        raise ValueError(f"its matrix has no {count:,} sequences of {size:,} letters")
    if same := options.get("matchchar"):  # it stands for the first sequence's letter
        return [
            (name, "".join(b if a == same else a for a, b in zip(own, found[0][1], strict=True)))
            for name, own in found
        ]
    return found


def _letters(line: str, codes: dict[str, str]) -> str:
    """Return a line of a NEXUS sequence without spacing, and with one letter for each position.

    A choice of letters becomes its ambiguity code in `codes`, or else X. For bases, (AG) is R.
    """

    def code(choice: re.Match[str]) -> str:
        letters = "".join(sorted(set(choice[1].upper().replace("U", "T")) - {","}))
        return codes.get(letters, letters if len(letters) == 1 else "X")

    return re.sub(r"[({]([A-Za-z,]++)[)}]", code, "".join(line.split()))
