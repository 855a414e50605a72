"""This module splits the text of a JSON Lines table, which has one object a line, into rows."""

import json
import re
from collections.abc import Sequence

from qsubstr.core.errors import Error
from qsubstr.core.wording import visible
from qsubstr.inputs.decoding import composed
from qsubstr.inputs.delimited import Row, same_name

_COMMENTS = ("#", "//", "```")
# The start of such a table, or of a JSON list of objects, which gets a better error this way.
START = re.compile(r"""(?:\s*+(?:#|//|```).*+)*+\s*+(\[\s*+)?\{\s*+["}]""")


class _Pairs(list[tuple[str, object]]):
    """A JSON object as a list of its keys and values, so that a repeated key shows."""


# A number keeps the digits that the file has, since cells are text.
_DECODER = json.JSONDecoder(object_pairs_hook=_Pairs, parse_int=str, parse_float=str, strict=False)


def rows(text: str, wanted: Sequence[str], may_lack: Sequence[bool]) -> list[Row]:
    """Parse a JSON Lines table, and return each line's values for the keys `wanted` as a `Row`.

    Blank lines and comments are skipped. `may_lack` says for each key whether its value may be null
    or absent, which gives an empty cell. A malformed table raises an `Error`, which does not name
    the file.
    """
    found, seen = [], set[str]()
    for number, line in enumerate(text.split("\n"), 1):
        if (line := line.strip("\ufeff\x1e \t")) and not line.startswith(_COMMENTS):
            place = f"row {number:,}"
            pairs = _object(line, place)
            cells = [_cell(pairs, *each, place) for each in zip(wanted, may_lack, strict=True)]
            seen.update(name for name, cell in zip(wanted, cells, strict=True) if cell is not None)
            found.append(Row(place, [cell or "" for cell in cells]))
    for name in (name for name in wanted if name not in seen):
        raise Error(f"no row has a value for the key {name!r}.\nCheck its spelling.")
    return found


def _object(line: str, place: str) -> _Pairs:
    """Parse one line as a JSON object, or raise an `Error` that names its `place`, as "row 7"."""
    try:
        value = _DECODER.decode(line)
    except json.JSONDecodeError as fault:
        value = f"is not valid JSON ({fault.msg.removesuffix(' at')} at column {fault.colno:,})"
    except RecursionError:
        value = "nests too deeply"
    else:
        value = value if isinstance(value, _Pairs) else "is no JSON object"
    if isinstance(value, _Pairs):
        return value
    raise Error(f"{place} {value}.\nJSON Lines has one whole object on each line.")


def _cell(pairs: _Pairs, wanted: str, may_lack: bool, place: str) -> str | None:
    """Return the text under the key `wanted` in one row of a JSON Lines table.

    `pairs` are the row's keys and values. A value that is absent, null or NaN gives None if
    `may_lack` is set. Any other that is no string or number raises an `Error`, as does a repeated
    key. `place` names the row in that error.
    """
    keys = [key for key, _ in pairs]
    values = [pairs[at][1] for at in same_name(wanted, keys)]
    if len(values) > 1:
        raise Error(f"{place} has the key {wanted!r} twice.\nRename one.")
    if values and isinstance(values[0], str):
        return composed(values[0], place)
    if may_lack and (not values or values[0] is None or values[0] != values[0]):  # null or NaN
        return None
    if not values:
        listed = ", ".join(repr(visible(key, 30)) for key in keys[:12])
        raise Error(f"{place} has no key {wanted!r}.\nIt has: {listed or 'none'}.")
    shown = "a list or an object" if isinstance(values[0], list) else json.dumps(values[0])
    raise Error(f'{place} has {shown} for {wanted!r}.\nGive a string, or "" for an empty one.')
