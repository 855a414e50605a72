"""This module splits the text of a CSV or TSV table into its header and its rows.

The separator is not guessed from statistics. It is the one that makes some line near the top a
header with all the wanted columns. Rows are numbered as a spreadsheet numbers them.
"""

import csv
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any, NamedTuple

from qsubstr.core.errors import Error, Note
from qsubstr.core.wording import plural, visible

_SEPARATORS = {",": "commas", "\t": "tabs", ";": "semicolons", "|": "bars"}
_NO_SEPARATOR = "\r"  # for a table of one column. Decoded text has none.
_TOP = 100  # the lines, other than blank ones, among which the header is looked for
_HEADER_LINES = 5  # that a header may span, with line ends in its quoted names


class Row(NamedTuple):
    """The wanted cells of one row of a table, and its place in words, such as "row 7"."""

    place: str
    cells: list[str]


class _Header(NamedTuple):
    """A table's header row: its line's number from 0, its separator, and the columns' names."""

    line: int  # from 0
    separator: str
    names: list[str]


def same_name(wanted: str, names: Sequence[str]) -> list[int]:
    """Return the positions in `names` of the columns that are named `wanted`.

    If no name is exactly equal, differences in case, in spacing and in a leading `#` are ignored.
    """
    exact = [at for at, name in enumerate(names) if name == wanted]
    return exact or [at for at, name in enumerate(names) if _plain(name) == _plain(wanted)]


def rows(text: str, wanted: Sequence[str], note: Note) -> list[Row]:
    """Parse the text of a CSV or TSV table, and return the cells of each row that is not empty.

    Only the columns named in `wanted` are kept, in that order. A malformed table raises `Error`,
    and `note` shows the user any remarks. Neither kind of message names the file, so the caller
    adds that.
    """
    lines = [f"{line}\n" for line in text.split("\n")]
    with _long_cells():
        header = _header(lines, wanted)
        above = "".join(lines[: header.line])
        if re.sub(r"\Asep=.|[\s,;|\"]", "", above):
            note("the text above the header was left out.")
        parsed = _parsed(lines[header.line :], header, note)
    names, places = header.names, [_place_of(name, header) for name in wanted]
    while not names[-1].strip():
        names = names[:-1]
    found, short, repeats = [], [], []
    for number, (line, cells) in enumerate(parsed[1:], header.line + 2):
        if not "".join(cells).strip():
            continue
        place = _in_words(number, line)
        if len(cells) <= max(places):
            absent = next(name for name, at in zip(wanted, places, strict=True) if at >= len(cells))
            raise Error(
                f"{place} has {plural(len(cells), 'cell')}, and so none for {absent!r}.\n"
                "Complete the row, or remove it."
            )
        if "".join(cells[len(header.names) :]).strip():
            raise Error(
                f"{place} has {len(cells):,} cells, and the header has {len(header.names):,}.\n"
                f"Put quotes around any cell with {_SEPARATORS[header.separator]} in it."
            )
        if len(names) > 1 and cells == header.names:
            repeats.append(place)
            continue
        short += [place] * (len(cells) < len(names))
        found.append(Row(place, [cells[at] for at in places]))
    if repeats:
        note(f"left out {plural(len(repeats), 'repeat')} of the header, from {repeats[0]}.")
    if short:
        note(f"warning: {short[0]} has fewer cells than the header. Its last were taken as empty.")
    return found


def _plain(name: str) -> str:
    """Return a column's name without case, outer spacing, or the `#` that may open a header."""
    return " ".join(name.lstrip("#\ufeff").split()).casefold()


def _in_words(number: int, line: int) -> str:
    """Describe a row's place for a message: "row 7", or "row 7 (line 9)" if the two differ."""
    return f"row {number:,}" + f" (line {line:,})" * (line != number)


@contextmanager
def _long_cells() -> Iterator[None]:
    """Lift the `csv` module's limit of 131,072 characters in a cell, which is global."""
    before = csv.field_size_limit(2**31 - 1)
    try:
        yield
    finally:
        csv.field_size_limit(before)


def _header(lines: Sequence[str], wanted: Sequence[str]) -> _Header:
    """Find a table's header: the first of its `lines` that names all the `wanted` columns.

    Each separator is tried, and the result says which one fits. Raise `Error` if no line near the
    top fits, or if the header is ambiguous.
    """
    tried: list[tuple[int, _Header]] = []
    found: list[_Header] = []
    for at in islice((at for at, line in enumerate(lines) if line.strip(' \t\n,;|"')), _TOP):
        here = [
            _Header(at, sign, names)
            for sign in (*_SEPARATORS, _NO_SEPARATOR)
            if (names := _first_row(lines[at : at + _HEADER_LINES], sign))
            and (len(names) > 1) == (sign != _NO_SEPARATOR)
        ]
        tried += [(sum(bool(same_name(w, each.names)) for w in wanted), each) for each in here]
        found += [each for hits, each in tried[len(tried) - len(here) :] if hits == len(wanted)]
        # A line of one cell may be a title that happens to be the wanted column's name.
        if found and (found[-1].separator != _NO_SEPARATOR or at > found[0].line + _HEADER_LINES):
            break
    if len(found) > 1 and found[-1].separator != _NO_SEPARATOR:
        one, other = (
            f"row {each.line + 1:,} with {_SEPARATORS.get(each.separator, 'one column')}"
            for each in (found[0], found[-1])
        )
        raise Error(
            f"the header could be {one}, or {other}.\nRename the column, or remove the title."
        )
    if found:
        return found[0]
    if not tried:
        raise Error("it is empty.")
    _, best = max(tried, key=lambda each: (each[0], len(each[1].names) > 1))
    absent = next(name for name in wanted if not same_name(name, best.names))
    listed = ", ".join(repr(visible(name, 30)) for name in best.names[:12])
    raise Error(
        f"it has no column {absent!r}.\nIts header must name the columns, and row "
        f"{best.line + 1:,} has: {listed}{', …' * (len(best.names) > 12)}."
    )


def _first_row(lines: Sequence[str], separator: str) -> list[str]:
    """Return the cells of the row that these lines start with, or [] if its quotes do not close."""
    try:
        return next(csv.reader(lines, **_dialect(lines[0], separator)), [])
    except csv.Error:
        return []


def _dialect(header: str, separator: str) -> dict[str, Any]:
    """Return the options with which `csv.reader` is to read a table that has this `header` line.

    If the header has a space after every separator, as in `a, b`, such spaces are skipped in all
    rows, unless the separator is a tab.
    """
    spaced = separator in header and header.count(f"{separator} ") == header.count(separator)
    own = "\0" if separator == _NO_SEPARATOR else separator
    return {"delimiter": own, "strict": True, "skipinitialspace": spaced and separator != "\t"}


def _place_of(wanted: str, header: _Header) -> int:
    """Return the position of the column `wanted`, or raise `Error` if the header has it twice."""
    first, *others = same_name(wanted, header.names)
    if others:
        raise Error(
            f"columns {first + 1} and {others[0] + 1} of the header in row {header.line + 1:,} are "
            f"both named {wanted!r}.\nRename one."
        )
    return first


def _parsed(lines: Sequence[str], header: _Header, note: Note) -> list[tuple[int, list[str]]]:
    """Split a table's `lines`, which start at its header, into (line number, cells) for each row.

    Spreadsheets put quotes around the cells of a TSV file, but many programs write quotes as part
    of the text. So such a file is read both ways, and the way that gives every row as many cells as
    the header is taken.
    """
    plain = []
    if header.separator == "\t" and '"' not in lines[0] and any('"' in line for line in lines):
        plain = [(at, line[:-1].split("\t")) for at, line in enumerate(lines, header.line + 1)]
        plain *= _is_even(plain)
    try:
        quoted = list(_quoted(lines, header))
    except Error:
        if plain:
            return plain
        raise
    if not plain:
        return quoted
    if not _is_even(quoted):
        return plain
    for (line, cells), (_, literal) in zip(quoted, plain, strict=False):
        if cells != literal and any(literal):
            if len(quoted) != len(plain):
                raise Error(
                    f"the quotes from row {line:,} on could join rows, or be part of the text.\n"
                    "Save the table as CSV or JSON Lines."
                )
            if not re.search('[",;]', "".join(cells)):  # or a spreadsheet had reason to quote
                note(f"the quotes around a cell, as in row {line:,}, were not taken as part of it.")
            break
    return quoted


def _is_even(parsed: Sequence[tuple[int, list[str]]]) -> bool:
    """Return whether all rows that are not empty have the same number of cells."""
    return len({len(cells) for _, cells in parsed if "".join(cells).strip()}) == 1


def _quoted(lines: Sequence[str], header: _Header) -> Iterator[tuple[int, list[str]]]:
    """Yield (line number, cells) for each row of a table, following CSV's rules for quotes.

    `lines` start at the header. A row that spans several lines gets the number of its first. A
    misplaced quote raises `Error`.
    """
    reader = csv.reader(lines, **_dialect(lines[0], header.separator))
    number = line = header.line + 1
    try:
        for cells in reader:
            yield line, cells
            number, line = number + 1, header.line + reader.line_num + 1
    except csv.Error as fault:
        ended = "end of data" in str(fault)
        cause = "opens a quote that never closes" if ended else "has text after a closing quote"
        raise Error(
            f"{_in_words(number, line)} {cause}.\n"
            'Put the whole cell in quotes, and write each quote inside it as "".'
        ) from None
