"""This module turns a file's bytes into text, and guesses the encoding if none is given.

It also makes line ends and Unicode forms uniform, so that texts which looked alike to their authors
compare as equal.
"""

import codecs
import re
import unicodedata
from functools import cache

from qsubstr.core.errors import Error, Note
from qsubstr.inputs import code_pages, escapes

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE, _LEGACY_SAMPLE = 1 << 20, 1 << 15
_CONTROLS = bytes([*range(0x09), *range(0x0E, 0x1A), *range(0x1C, 0x20)])
_MOST_ACCENTS = 500  # in a row. Putting them in Unicode's order takes quadratic time.


class NotText(Error):
    """The error for bytes that have the zeros or the control codes of a binary file."""

    def __init__(self, name: str) -> None:
        super().__init__(
            f"{name} is not text, or is in an encoding that cannot be guessed.\n"
            "Give --encoding if it is text, or --format bytes to compare its bytes."
        )


def decode(data: bytes, name: str, encoding: str | None, note: Note, *, strict: bool = True) -> str:
    """Return a file's bytes as text, in the Unicode form NFC and with `\\n` line ends.

    Without an `encoding`, a byte-order mark or else a guess decides, and `note` is told of a guess
    other than UTF-8. Data that looks binary raises `NotText`, unless an `encoding` is given or
    `strict` is off. `name` is what messages call the file.
    """
    known = encoding or _marked(data)
    chosen, others = (known, list[str]()) if known else _guess(data, name, strict)
    try:
        text = data.decode(chosen)
    except LookupError:
        raise Error(f"unknown encoding {chosen!r}.\nTry utf-8, utf-16 or cp1252.") from None
    except ValueError as fault:
        where = f" at byte {fault.start:,}" if isinstance(fault, UnicodeDecodeError) else ""
        way_out = "the right one" if encoding else "its encoding"
        raise Error(
            f"{name} is not valid {chosen}{where}.\nGive --encoding to name {way_out}."
        ) from None
    if strict and not encoding:
        sample = text[:_SAMPLE].encode("ascii", "replace")
        if "\0" in text or _looks_binary(sample):
            raise NotText(name)
    if not known and chosen != "utf-8":
        also = f" It could also be {' or '.join(others)}." if others else ""
        note(
            f"{name} is not UTF-8, and was read as {chosen}.{also} "
            "Give --encoding if that is wrong."
        )
    text = text.lstrip("\ufeff").removesuffix("\x1a")  # DOS ends a text file with Ctrl-Z
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return composed(text, name)


def composed(text: str, name: str) -> str:
    """Return the text in the Unicode form NFC, in which letters and their accents are merged.

    Raise `Error` if it has over 500 combining accents in a row, which would take too long to
    normalise. `name` is what that error calls the text.
    """
    if text.isascii():
        return text
    if len(text) > _MOST_ACCENTS and _heap_of_accents().search(text):
        raise Error(
            f"{name} has over {_MOST_ACCENTS} combining accents in a row, so it is no real text.\n"
            "Remove them, or use --format bytes."
        )
    return unicodedata.normalize("NFC", text)


def names_itself(data: bytes) -> bool:
    """Return whether a file's bytes show their own encoding, so that no guess is needed.

    They do if they start with a byte-order mark, or are valid UTF-8 with no zero byte and no escape
    sequences of another encoding, such as ISO 2022.
    """
    if _marked(data):
        return True
    try:
        return "\0" not in data.decode() and not (data.isascii() and escapes.encoding_of(data))
    except UnicodeDecodeError:
        return False


@cache
def _heap_of_accents() -> re.Pattern[str]:
    """Return a pattern that finds over 500 combining accents in a row.

    Unicode normalisation would have to sort such a run, which takes quadratic time.
    """
    marks = "".join(filter(unicodedata.combining, map(chr, range(0x300, 0x10000))))
    # Three Tibetan vowels decompose into accents. Ranges are quicker than a list of rare accents.
    mark = f"[{marks}\u0f73\u0f75\u0f81\U000101fd-\U00011fff\U00016af0-\U00016fff"
    mark += "\U0001bc9e\U0001d165-\U0001d244\U0001e000-\U0001e94a]"
    return re.compile(f"{mark}(?<!{mark}.){mark}{{{_MOST_ACCENTS}}}")


def _marked(data: bytes) -> str | None:
    """Return the encoding that a byte-order mark at the start of `data` names, or None."""
    return next((kind for mark, kind in _MARKS if data.startswith(mark)), None)


def _looks_binary(sample: bytes) -> bool:
    """Return whether the bytes include a zero, or over about 5% of codes that text does not use."""
    controls = len(sample) - len(sample.translate(None, _CONTROLS))
    return b"\0" in sample or controls > 0.05 * len(sample) + 1


def _guess(data: bytes, name: str, strict: bool) -> tuple[str, list[str]]:
    """Return the likeliest encoding of bytes that have no byte-order mark, and others that fit.

    `name` is what errors call the file. Raise `Error` if no encoding fits, or with `strict` raise
    `NotText` for bytes that are no UTF-8 and look binary.
    """
    if wide := _wide(data):
        return wide, []
    if data.isascii():
        return escapes.encoding_of(data) or "utf-8", []
    try:
        data.decode()
    except UnicodeDecodeError as fault:
        # Mostly valid UTF-8 means a damaged file, not a code page. `decode` will say where.
        lenient = data[:_SAMPLE].decode(errors="replace")
        damaged = lenient.count("\ufffd")
        if len(lenient) - len(lenient.encode("ascii", "ignore")) >= 3 * damaged > 0:
            return "utf-8", []
        if strict and (b"\0" in data or _looks_binary(data[:_SAMPLE])):
            raise NotText(name) from None
        # Only the lines with odd bytes tell code pages apart. The first may be very long.
        start = data.rfind(b"\n", max(0, fault.start - 1000), fault.start) + 1
        start = start or (fault.start if fault.start > 1000 else 0)
        lines = data[start : start + _SAMPLE].split(b"\n")
        sample = b"\n".join(line for line in lines if not line.isascii())[:_LEGACY_SAMPLE]
        best, others = code_pages.guess(sample)
        if best is None:
            raise Error(
                f"{name} is not UTF-8, and its encoding cannot be guessed.\nGive --encoding"
                + (f", which could be {' or '.join(others)}" if others else "")
                + ", or --format bytes to compare its bytes."
            ) from None
        return best, others
    return "utf-8", []


def _wide(data: bytes) -> str | None:
    """Recognise UTF-16 or UTF-32 without a byte-order mark, by the positions of its zero bytes.

    Return the encoding's name, such as "utf-16-le", or None. Such UTF-16 can be valid UTF-8 too,
    but its zeros fall almost all on even positions, or almost all on odd ones.
    """
    head = data[:_SAMPLE]
    if b"\0" not in head:
        return None
    zeros = [head[at::4].count(0) for at in range(4)]
    if len(data) % 4 == 0:
        for encoding, (top, next_to_top, low) in {"le": (3, 2, 0), "be": (0, 1, 3)}.items():
            if 4 * zeros[top] == len(head) < 5 * zeros[next_to_top] and zeros[low] < len(head) / 16:
                return f"utf-32-{encoding}"
    even, odd = zeros[0] + zeros[2], zeros[1] + zeros[3]
    if len(data) % 2 == 0 and max(even, odd) > len(head) / 20 + 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
