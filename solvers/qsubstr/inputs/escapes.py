"""This module recognises encodings that write other scripts with ASCII's bytes alone.

Such a file is valid ASCII, so it would otherwise be compared as a jumble of signs.
"""

import re
from contextlib import suppress

# ISO 2022 switches scripts with these bytes. A terminal's colour codes use none of them.
_SWITCH = re.compile(rb"\x1b(?:\$[@AB]|\$[(-+][@-Q]|\([IJ])")
_ISO_2022 = ("iso2022_jp", "iso2022_kr", "iso2022_jp_ext", "iso2022_jp_2", "iso2022_jp_2004")
_HZ = re.compile(rb"~\{(?:[!-w][!-~]){2,}+~\}")
_UTF_7 = re.compile(r"\+[A-Za-z0-9+/]{3}")
# The escapes of e-mail, web addresses, program code and HTML, for characters beyond ASCII.
_WRITTEN_OUT = re.compile(r"(?:[=%][89A-F][0-9A-F]){2,}+|\\u[0-9a-fA-F]{4}|&#x?[0-9a-fA-F]{3,6};")


def encoding_of(data: bytes) -> str | None:
    """Return the encoding whose escapes these ASCII bytes use, or None if they are plain ASCII.

    If they have ISO 2022's escapes but fit none of its encodings, one is returned all the same, so
    that decoding reports the place.
    """
    if data.startswith((b"+/v8", b"+/v9", b"+/v+", b"+/v/")):  # the byte-order mark
        return "utf-7"
    switches = b"\x1b" in data and _SWITCH.search(data)
    for encoding in _ISO_2022 if switches else ("hz",) * bool(b"~" in data and _HZ.search(data)):
        with suppress(UnicodeDecodeError):
            if not data.decode(encoding).isascii():
                return encoding
    return _ISO_2022[0] if switches else None


def doubt(sample: str) -> str | None:
    """Return a warning if the ASCII text `sample` seems to encode other characters, or else None.

    It may be UTF-7, or be full of escapes such as `%C3%A9`. These also occur in text that is meant
    literally, so they are not decoded. The warning is worded to follow the file's name.
    """
    if not sample.isascii():
        return None
    if _UTF_7.search(sample):
        with suppress(UnicodeDecodeError):
            meant = sample.encode().decode("utf-7")
            if meant.encode("utf-7").decode() == sample and meant.replace("\n", "").isprintable():
                return "may be UTF-7, and was read as ASCII. Give --encoding utf-7 if it is."
    found = _WRITTEN_OUT.findall(sample)
    if len(found) and sum(map(len, found)) >= max(18, len(sample) / 5):
        return f"is full of escapes such as {found[0][:12]!r}, which were compared as written."
    return None
