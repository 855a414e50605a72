"""The public function `read`, which reads an input file just as the commands do."""

import os

from qsubstr.core.dependencies import explaining_imports
from qsubstr.core.errors import Error
from qsubstr.core.no_effect import at_caller
from qsubstr.core.sequences import Named


@explaining_imports
def read(
    path: str | os.PathLike[str], *, format: str = "auto", encoding: str | None = None
) -> list[Named]:
    r"""Read the sequences of a file, such as a FASTA file, as inputs for `lcs` and `lps`.

    The file may be packed with gzip, bzip2 or xz. Any guess about it comes as a warning.

    Args:
        path: The file, or "-" for standard input.
        format: "auto" to tell the format from the content, "text", "bytes", or a sequence format
            such as "fasta", "fastq" or "genbank". docs/inputs.md lists them all.
        encoding: The encoding of a text file, or None to detect it.

    Returns:
        The file's records, each with a `name` and a `text`. Plain text is one record. `lcs` and
        `lps` take one record, or the whole list.

    Raises:
        Error: The file cannot be read or decoded, is malformed, or `format` is unknown.
        TooLarge: The file is past the limit on an input's size.

    Examples:
        >>> import pathlib, tempfile
        >>> import qsubstr
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "genes.fa")
        ...     _ = path.write_text(">one\nGATTACA\n>two\nTTAC\n")
        ...     one, two = qsubstr.read(path)
        >>> one.name, one.text
        ('one', 'GATTACA')
        >>> qsubstr.lcs(one, two).substring
        'TTAC'
    """
    from qsubstr.inputs import files, picking

    def note(words: str) -> None:
        at_caller(UserWarning(files.reworded(words.removeprefix("warning: "), "=")))

    try:
        file = files.read(as_path(path), format, encoding, note)
        records = list(picking.sound(file.records))
    except Error as fault:
        fault.args = (files.reworded(str(fault), "="),)
        raise
    if file.circular:
        note(files.CIRCULAR_NOTE)
    return records


def as_path(path: object) -> str:
    """Return a user's path argument as a str, or raise an `Error` if it is no str or `Path`."""
    if not isinstance(path, str | os.PathLike):
        raise Error(f"a path must be a str or a Path, not a {type(path).__name__}.")
    return os.fsdecode(path)
