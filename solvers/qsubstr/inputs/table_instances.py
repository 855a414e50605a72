"""This module reads a table in CSV, TSV or JSON Lines, in which each row is a problem instance."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from qsubstr.core.errors import Error, Note
from qsubstr.core.wording import plural, visible
from qsubstr.inputs import delimited, json_lines, stand_ins
from qsubstr.inputs.decoding import decode
from qsubstr.inputs.delimited import Row
from qsubstr.inputs.raw import label, read_bytes

_UNKNOWN = ("", "na", "n/a", "nan", "null", "none", "-")  # what programs write for a missing number
_PLAIN = re.compile(r"\+?(\d{1,12})(?:[.,](?:0{1,2}|0{4,}))?")  # 5 or 5.0, but not 5.000
_GROUPED = re.compile(r"[1-9]\d{0,2}([,.'’\s])\d{3}(?:\1\d{3}){0,3}(?:(?!\1)[.,]0++)?")


class Instance(NamedTuple):
    """One row of a table: its name, its one or two texts, and its known answer if it has one."""

    name: str
    texts: tuple[str, ...]
    expected: int | None


def read_table(
    path: Path,
    columns: Sequence[str],
    *,
    id_column: str | None = None,
    expected_column: str | None = None,
    encoding: str | None = None,
    note: Note,
) -> list[Instance]:
    """Read a CSV, TSV or JSON Lines file, and return one problem instance for each row.

    `columns` names the one or two columns that hold the texts. `id_column` holds the instances'
    names, and without it they are numbered. `expected_column` holds the known length of the longest
    match. Raise an `Error` that names the row if the table is ambiguous, or if a cell is missing or
    invalid.
    """
    name, data = label(path), read_bytes(path)
    stand_ins.refuse_container(data, name)
    text = decode(data, name, encoding, note)
    stand_ins.refuse_stand_in(text, path, name)
    optional = [each for each in (id_column, expected_column) if each is not None]
    wanted = [*columns, *optional]
    try:
        if json_lines.START.match(text):
            last = len(wanted) - 1 if expected_column is not None else None
            rows = json_lines.rows(text, wanted, [at == last for at in range(len(wanted))])
        else:
            rows = delimited.rows(text, wanted, lambda words: note(_about(name, words)))
        if rows and id_column is not None and _is_total(rows[-1], len(columns)):
            note(f"{name}: {rows.pop().place} is a total, and was left out.")
        if not rows:
            raise Error("it has no row below its header.")
        noun = "pair" if len(columns) > 1 else "text"
        numbered = [f"{noun} {number}" for number in range(1, len(rows) + 1)]
        names = numbered if id_column is None else _ids(rows, len(columns), id_column)
        found = [
            Instance(
                own,
                tuple(row.cells[: len(columns)]),
                None if expected_column is None else _length(row, len(columns), expected_column),
            )
            for own, row in zip(names, rows, strict=True)
        ]
    except Error as fault:
        raise Error(_about(name, str(fault))) from None
    padded = [r.place for r in rows if any(c != c.strip() for c in r.cells[: len(columns)])]
    if padded:
        note(
            f"{name}: in {plural(len(padded), 'row')}, from {padded[0]}, a text starts or ends "
            "with a space or a line end. It counts like any other symbol."
        )
    return found


def _about(name: str, words: str) -> str:
    """Put the file's `name` at the start of the message `words`, but after any "warning: "."""
    rest = words.removeprefix("warning: ")
    return "warning: " * (rest != words) + f"{name}: {rest}"


def _is_total(row: Row, texts: int) -> bool:
    """Return whether a row is a spreadsheet's sum: it has no text, and an id such as "Total".

    The row's first `texts` cells hold the texts to solve, and the next one holds its id.
    """
    own = row.cells[texts].strip(" :").lower()
    return not any(row.cells[:texts]) and own in ("total", "grand total", "sum")


def _ids(rows: Sequence[Row], at: int, column: str) -> list[str]:
    """Return each row's id, which is its cell number `at`.

    Raise `Error` if an id is empty or occurs twice. `column` is the name of the ids' column, for
    that message.
    """
    places: dict[str, str] = {}
    for row in rows:
        if not (own := row.cells[at].strip()):
            raise Error(f"{row.place} has no id in {column!r}.\nGive it one, or drop id_column.")
        if own in places:
            raise Error(
                f"{row.place} has the id {visible(own, 40)!r}, as {places[own]} has.\n"
                "Give each row its own, or drop id_column."
            )
        places[own] = row.place
    return list(places)


def _length(row: Row, texts: int, column: str) -> int | None:
    """Return the known length of the longest match from a row's last cell, or None if it has none.

    Raise an `Error`, which names the `column`, if the cell is no whole number or is ambiguous. The
    row's first `texts` cells hold the texts, whose lengths may show that "5.000" means 5 and not
    5,000.
    """
    cell = row.cells[-1].strip()
    if cell.lower() in _UNKNOWN:
        return None
    if plain := _PLAIN.fullmatch(cell):
        return int(plain[1])
    if re.fullmatch(r"\d(\.\d{1,15})?[eE]\+?0?\d", cell) and float(cell).is_integer():
        return int(float(cell))
    cause = "which is no whole number"
    if re.fullmatch(r"\d{1,3}[.,]000", cell):
        # It may have three decimals or be in thousands, unless the texts are too short for that.
        if not 0 < int(cell[:-4]) * 1000 <= min(map(len, row.cells[:texts])):
            return int(cell[:-4])
        cause = f"which could be {cell[:-4]} or {cell[:-4]}000"
    elif grouped := _GROUPED.fullmatch(cell):
        digits = "".join(part[:3] for part in cell.split(grouped[1]))
        return int(digits)
    raise Error(
        f"{row.place} has {visible(cell, 40)!r} for {column!r}, {cause}.\n"
        "Write the length in plain digits, or leave the cell empty."
    )
