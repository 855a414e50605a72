"""This module refuses a file that is not itself the data that its user means.

It may be a pointer to the data, an error page that a download saved in its place, or an archive or
a document with the data inside.
"""

import re
from pathlib import Path

from qsubstr.core.errors import Error
from qsubstr.core.wording import visible
from qsubstr.inputs import file_names

_SHEET = "a spreadsheet", "Save it as CSV, and name that as a manifest's `table`"
_DOCUMENT = "a word processor's document", "Save it as plain text"
_UNPACK = "Unpack it, and name a file from it"
# The start of each, what it is, and the way out. An office file is a zip file, so it comes first.
_CONTAINERS = {
    rb"PK\x03\x04.*?(xl/(workbook|worksheets|_rels)|opendocument\.spreadsheet)": _SHEET,
    rb"PK\x03\x04.*?(word/(document|_rels)|opendocument\.text)": _DOCUMENT,
    rb"PK\x03\x04": ("a zip file", _UNPACK),
    rb"\xd0\xcf\x11\xe0\xa1\xb1": ("an old Excel or Word file", "Save it as CSV or as plain text"),
    rb"%PDF-\d.*?[\x80-\xff]": ("a PDF document", "Save its text as a plain text file"),
    rb"PAR1[\0-\x1f]|ARROW1\0|SQLite format 3\0": ("a table in a binary format", _SHEET[1]),
    rb".{100}[0-7 ]{6}[0-7 \0][ \0].{149}ustar[ \0]": ("a tar archive", _UNPACK),
    rb"7z\xbc\xaf\x27\x1c": ("a 7z archive", _UNPACK),
    rb"Rar!\x1a\x07": ("a RAR archive", _UNPACK),
    rb"\x28\xb5\x2f\xfd": ("a zstd file", "Unpack it, or use gzip"),
    rb"\x04\x22\x4d\x18": ("an LZ4 file", "Unpack it, or use gzip"),
    rb"LZIP\x01|\x1f\x9d": ("an lzip or a .Z file", "Unpack it, or use gzip"),
    rb"\x1f\x8b\x08|BZh[1-9]1AY&SY|\xfd7zXZ\0": ("compressed twice", "Unpack it once"),
    rb"\0\x05\x16\x07": ("macOS's notes on another file", "Name the file without the ._"),
}
_TEXTUAL = ("a tar archive", "a PDF document")
_POINTERS = {
    r"version https://(git-lfs|hawser)\.github\.com/spec/v1\n": ("Git LFS", "git lfs pull"),
    r"(\.\./)*+(\.git)?/annex/objects/\S++\s*+\Z": ("git-annex", "git annex get"),
    r"(md5: \w++\n)?outs:\n- md5: \w{32}": ("DVC", "dvc pull"),
}
# What a server or a download tool leaves in a file when the download fails.
_MESSAGE = re.compile(
    r"""<(!doctype\s++html|html|head|body|error)\b|<\?xml[^>]*+>\s*+<(!doctype|html|error)\b"""
    r"""|\{\s*+"(error|message|detail|status|code|url)|(http\S*+\s++)?[45]\d\d\b"""
    r"|\W{0,3}(error|not found|access denied|forbidden|unauthori[sz]ed|bad request|too many"
    r"|(service|resource) \w*+ ?unavailable|internal server|no (items|entries|results) found)\b",
    re.IGNORECASE,
)
# Git checks out a symbolic link as a file with its target, where links are switched off.
_LINK = re.compile(r"[\w.~/\\:+-]{1,400}\.\w{1,8}\Z")
_START = 1 << 14


def refuse_container(data: bytes, name: str, *, as_text: bool = False) -> None:
    """Raise an `Error`, with advice, if a file's bytes are an archive, a spreadsheet or the like.

    `name` is what the message calls the file. `as_text` says that the user asked to read it as
    plain text, and then a tar archive or a PDF document passes.
    """
    for start, (what, way_out) in _CONTAINERS.items():
        if re.match(start, data[:_START], re.DOTALL) and not (as_text and what in _TEXTUAL):
            raise Error(f"{name} is {what}.\n{way_out}.")


def refuse_stand_in(text: str, path: str | Path, name: str) -> None:
    """Raise `Error` if a file's `text` is only a placeholder for data that was never downloaded.

    A pointer file of Git LFS, git-annex or DVC is always refused. A user might really want to
    compare an error page or a lone path. So an error page is refused only if `path` is named like a
    sequence file or a table, and a lone path only if both are named like sequence files. `name` is
    what the message calls the file.
    """
    start, path = text[:_START].strip(), Path(path)
    for pattern, (tool, command) in _POINTERS.items():
        if re.match(pattern, start):
            raise Error(
                f"{name} is a {tool} pointer, and not the file that it points to.\n"
                f"Fetch that with `{command}`."
            )
    sequences = file_names.promises_sequences(path)
    table = file_names.promises_table(path) and ("\n" not in start or start.startswith("<"))
    if (sequences or table) and _MESSAGE.match(start):
        raise Error(
            f"{name} holds an error message or a web page, which starts "
            f'"{visible(start, 60)}".\nDownload the file again.'
        )
    if sequences and _LINK.match(start) and file_names.promises_sequences(Path(start)):
        raise Error(f'{name} holds only the path "{visible(start, 80)}".\nName that file instead.')
