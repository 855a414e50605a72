"""This module turns a file's bytes into text, and guesses the encoding if none is given.

It also makes line ends and Unicode forms uniform, so that texts which looked alike to their authors
compare as equal.
"""

import codecs
import re
import unicodedata

from qsubstr.core.errors import Error, Note

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 1 << 20
_CONTROLS = bytes([*range(0x09), *range(0x0E, 0x1A), *range(0x1C, 0x20)])
# Four high bytes in a row suggest another script, since Latin words seldom have so many accents.
_NON_LATIN_WORD = re.compile(rb"[\xc0-\xff]{4}")


def decode(data: bytes, name: str, encoding: str | None, note: Note, *, strict: bool = True) -> str:
    """Return a file's bytes as text, in the Unicode form NFC and with `\\n` line ends.

    Without an `encoding`, a byte-order mark or else a guess decides, and `note` is told if an old
    code page was guessed. Data that looks binary raises `Error`, unless an `encoding` is given or
    `strict` is off. `name` is what messages call the file.
    """
    marked = next((kind for mark, kind in _MARKS if data.startswith(mark)), None)
    chosen = encoding or marked or _guess(data, name)
    try:
        text = data.decode(chosen)
    except LookupError:
        raise Error(f"unknown encoding {chosen!r}.\nTry utf-8, utf-16 or cp1252.") from None
    except ValueError as fault:
        where = f" at byte {fault.start:,}" if isinstance(fault, UnicodeDecodeError) else ""
        raise Error(f"{name} is not valid {chosen}{where}.\nName its --encoding.") from None
    if strict and not encoding:
        sample = text[:_SAMPLE].encode("ascii", "replace")
        controls = len(sample) - len(sample.translate(None, _CONTROLS))
        if "\0" in text or controls > 0.05 * len(sample) + 1:
            raise _binary(name)
    if not (encoding or marked or chosen == "utf-8"):
        note(f"{name} is not UTF-8, and was read as {chosen}. Give --encoding if that is wrong.")
    text = text.lstrip("\ufeff").removesuffix("\x1a")  # DOS ends a text file with Ctrl-Z
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text)


def _guess(data: bytes, name: str) -> str:
    """Return the likeliest encoding of bytes that start with no byte-order mark."""
    head = data[:_SAMPLE]
    # UTF-16 without a mark can be valid UTF-8 too, but it has its zeros all on one side.
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if len(data) % 2 == 0 and max(even, odd) > len(head) / 20 + 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    if data.isascii():
        return "utf-8"
    try:
        data.decode()
    except UnicodeDecodeError as fault:
        # Mostly valid UTF-8 means a damaged file, not a code page. `decode` will say where.
        lenient = head.decode(errors="replace")
        damaged = lenient.count("\ufffd")
        if len(lenient) - len(lenient.encode("ascii", "ignore")) >= 3 * damaged > 0:
            return "utf-8"
        start = max(0, data.rfind(b"\n", 0, max(0, fault.start - 1000)))
        return _legacy(data[start : start + _SAMPLE] if len(data) > _SAMPLE else data, name)
    return "utf-8"


def _legacy(sample: bytes, name: str) -> str:
    """Guess the code page, such as cp1252, of bytes that are neither UTF-8 nor UTF-16.

    Raise `Error` if none fits, since the file is then not text.
    """
    from charset_normalizer import from_bytes

    matches = from_bytes(sample)
    best = matches.best()
    # A few accents in Latin words fit many code pages. Windows' western one is the likeliest.
    western = from_bytes(sample, cp_isolation=["cp1252"], threshold=1.0).best()
    if western is not None and not _NON_LATIN_WORD.search(sample):
        inside_words = re.search(
            r"[a-z][^\w\s\x00-\x7f’–—…·][a-z]|[a-z][¹²³¼½¾][a-z]", str(western)
        )
        if best is None or not (inside_words or (best.multi_byte_usage > 0.2 and len(sample) > 20)):
            return "cp1252"
    if best is None:
        raise _binary(name)
    return str(best.encoding)


def _binary(name: str) -> Error:
    """Return the error which says that the named file is not text."""
    return Error(f"{name} is not text.\nUse --format bytes to compare its bytes.")
