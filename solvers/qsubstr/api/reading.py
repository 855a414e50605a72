"""Reading a file from Python, as the commands do."""

import os
from functools import partial
from warnings import warn

from qsubstr.core.errors import Error
from qsubstr.core.sequences import Named


def read(
    path: str | os.PathLike[str], *, format: str = "auto", encoding: str | None = None
) -> list[Named]:
    """The records of a file, each with a `name` and a `text`. Plain text is one record.

    `lcs` and `lps` take one of them, or the whole list. A guess about the file comes as a warning.
    """
    from qsubstr.inputs import files

    file = files.read(as_path(path), format, encoding, partial(warn, stacklevel=2))
    return list(files.sound(file.records))


def as_path(path: object) -> str:
    """An argument that names a file or a folder."""
    if not isinstance(path, str | os.PathLike):
        raise Error(f"a path must be a str or a Path, not a {type(path).__name__}.")
    return os.fsdecode(path)
