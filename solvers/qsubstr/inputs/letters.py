"""This module tells biological sequences from prose, and cleans a sequence's letters up."""

import re
from string import ascii_letters, digits

from qsubstr.core.errors import Error
from qsubstr.core.portions import concatenated, portions

COMMENT = re.compile(r"^[^\S\n]*+[;#].*", re.MULTILINE)
# A line of words: it has spaces, and a lower-case word that is neither bases nor a group of ten.
SENTENCE = re.compile(
    r"^(?=.*?\S[ \t]++\S)"
    r"(?=.*?(?<![A-Za-z])(?![acgtun]++\b)(?:[A-Z][a-z]{2,}+|[a-z]{2,9}+[ \t])).*",
    re.MULTILINE,
)
HEAD = 1 << 16  # how many symbols at the start of a text are examined to tell what it is
_SPACING = re.compile(r"[\s\d\ufeff\u200b]+")  # with position numbers, as web pages print them
_STRAY = re.compile(r"[^A-Za-z*.~-]")
_GLUED_NUMBER = re.compile(r"[0-9](?<![0-9].)(?:(?<=[A-Za-z*~-].)[0-9]*|[0-9]*+(?=[A-Za-z*~]))")
_RUN = re.compile(r"[ACGTUNacgtun-]{10,}|\b[A-Z]{10,}+\b")
_LONGEST_WORD = 20  # a longer run of capitals is no word of a shouted sentence
_NEVER_BASES = "EFIJLOPQZ"  # the letters that are no nucleotide code
_NO_BASE = re.compile(r"[^ACGTURYSWKMBDHVNacgturyswkmbdhvn\s0-9\ufeff\u200b.~-]")
_ASCII_SPACING = bytes(code for code in range(128) if _SPACING.match(chr(code)))
_NO_SPACING, _NO_BASES = dict.fromkeys(_ASCII_SPACING), dict.fromkeys(b"ACGTUNacgtun-?~")
# Turns each digit into 0, and each sign of a sequence into a.
_KINDS = bytes.maketrans(
    f"{digits}{ascii_letters}*~-".encode(), b"0" * len(digits) + b"a" * (len(ascii_letters) + 3)
)
# Turns letters into capitals, and all else into the byte 0.
_UPPER = bytes(ord(c.upper()) if c in ascii_letters else 0 for c in map(chr, range(256)))
LEAST_BARE = 30  # text with no header needs this many letters to count as a sequence, not a word


class StrayDigit(Error):
    """The error for a digit among a sequence's letters that is not a position number.

    It spoils that one sequence. The others in the file can still be used.
    """


def is_nucleotides(text: str, share: float = 0.9) -> bool:
    """Return whether at least `share` of the symbols near the text's start are DNA or RNA bases.

    Spacing and digits are ignored. N and the gap signs `-`, `?` and `~` count as bases.
    """
    head = text[:HEAD]
    letters = head.translate(_NO_SPACING) if head.isascii() else _SPACING.sub("", head).upper()
    return bool(letters) and len(letters) - len(letters.translate(_NO_BASES)) >= share * len(
        letters
    )


def is_bare_bases(text: str) -> bool:
    """Return whether the text is a DNA or RNA sequence with no header or name.

    It may have spacing and numbers between its bases. A short line before the last rules it out,
    since that may be a name.
    """
    if _NO_BASE.search(text) or not is_nucleotides(text):
        return False
    *lines, _ = (_SPACING.sub("", line) for line in text.strip().split("\n") if line.strip())
    return all(len(line) >= 10 and is_nucleotides(line, 0.5) for line in lines)


def is_mostly_sequence(text: str) -> bool:
    """Return whether text of no known format seems to contain a biological sequence.

    The sequence may be surrounded by markup, or have spaces between its letters.
    """
    sample = text[:HEAD]
    packed = _SPACING.sub("", sample)
    runs = [len(run) for line in sample.split("\n") for run in _runs(line)]
    if sum(runs) >= max(LEAST_BARE, len(packed) / 10):
        return True
    # Under a third of the letters of English are those of bases.
    return len(packed) >= LEAST_BARE and is_nucleotides(packed, 0.6)


def _runs(line: str) -> list[str]:
    """Return the parts of a line that look like a sequence: ten or more bases or capitals in a row.

    Runs of one repeated letter are left out, and so are the long words of a sentence.
    """
    runs = [run for run in _RUN.findall(line) if len(set(run.strip("-"))) > 1]
    if runs and sum(word.isalpha() and len(word) < 10 for word in line.split()) > 1:
        return [run for run in runs if len(run) > _LONGEST_WORD or is_nucleotides(run)]
    return runs


def without_strays(text: str) -> tuple[str, int]:
    """Remove stray characters from the sequences in a text, and return it with the number removed.

    A stray is any character but a letter, a digit or one of `*.~-`. It is removed only from a word
    of ten or more letters, all in one case, that has few strays. Header and comment lines stay as
    they are.
    """
    strays = 0

    def cleaned(word: re.Match[str]) -> str:
        nonlocal strays
        letters, odd = re.subn(r"[^A-Za-z0-9*.~-]", "", word[0])
        most = 1 + len(letters) // (10 if letters.isupper() else 50)
        one_case = letters.isupper() or letters.islower()
        if word[1] or odd > most or len(letters) < 10 or not one_case:
            return word[0]
        strays += odd
        return letters

    return re.sub(r"(?m)(^[ \t]*+[>@;#].*+)|\S++", cleaned, text), strays


def words_among(sequence: str, tidied: str) -> str | None:
    """Return a line of prose that seems to have slipped into a biological sequence, or None.

    `sequence` is the text as the file has it, and `tidied` is the same in upper case and without
    spacing.
    """
    if " " in sequence and not sequence.isupper() and (line := SENTENCE.search(sequence)):
        return line[0].strip()
    places = [at for letter in _NEVER_BASES if (at := tidied.find(letter)) >= 0]
    if not places:
        return None
    # Gap signs count as bases elsewhere, but would make an aligned protein pass for DNA here.
    before, every = (part[:HEAD].replace("-", "") for part in (tidied[: min(places)], tidied))
    if len(before) < 10 or not (is_nucleotides(before) and is_nucleotides(every, 0.6)):
        return None
    odd = re.search(f"[{_NEVER_BASES}]", sequence, re.IGNORECASE)
    assert odd
    start, stop = sequence.rfind("\n", 0, odd.start()) + 1, odd.start() + 40
    line_of_it = sequence[max(start, odd.start() - 40) : stop].partition("\n")[0].strip()
    # One odd letter in a line of bases, such as I for inosine, is no word.
    odd_letters = sum(letter in _NEVER_BASES for letter in line_of_it.upper())
    return line_of_it if odd_letters > 2 or not is_nucleotides(line_of_it, 0.75) else None


def without_numbers(sequence: str, title: str, name: str) -> str:
    """Return the sequence without its spacing, and without the position numbers printed in it.

    Raise `StrayDigit` if a number touches a letter and is not the position at that point, or if it
    has letters on both sides. The sequence's `title` and the file's `name` are for that error.
    """
    if sequence.isascii():  # a pattern would take as long as all the rest of reading a genome
        kinds = sequence.encode().translate(_KINDS)
        if b"a0" not in kinds and b"0a" not in kinds:
            return sequence.encode().translate(None, _ASCII_SPACING).decode()
    counted = done = 0
    for number in _GLUED_NUMBER.finditer(sequence):
        counted += len(_SPACING.sub("", sequence[done : number.start()]))
        done = number.end()
        ends = sequence[number.start() - 1 : number.start()] + sequence[done : done + 1]
        inside = len(ends) == 2 and ends.isalpha()
        if inside or number[0] not in (str(counted), str(counted + 1)):
            raise StrayDigit(
                f"{name}: record {title[:40]!r} has the digit {number[0][0]!r} after {counted:,} "
                "letters, and it is no position number.\n"
                "Replace it, or use --format text to compare the file as it is."
            )
    return _SPACING.sub("", sequence)


def is_sequence(body: str, titled: bool) -> bool:
    """Return whether the text below a FASTA or FASTQ header is a sequence, and not prose.

    It is one if it is mostly bases, or else if its letters are all capitals, come in groups of ten,
    or have no spaces between them. `titled` makes the test stricter. It is for FASTQ, and for FASTA
    with other text above the first header.
    """
    # Right under a header, a few stray signs are a fault to report, not a sign of prose.
    if is_nucleotides(body) or (not titled and is_nucleotides(body.replace(" ", "_"), 0.75)):
        return True
    letters = _SPACING.sub("", body)
    if not letters or _STRAY.search(letters):
        return False
    words = [line.split() for line in re.sub(r"\d", "", body).split("\n")]
    regular = all(len(word) == 10 for line in words for word in line[:-1])
    return letters.isupper() or (regular and (len(letters) >= 30 or not titled))


def tidy(sequence: str, title: str, name: str, *, also: str = "") -> str:
    """Return the sequence in upper case, without spacing or position numbers.

    Raise `Error` at any sign that is not a letter, one of `*.~-` or one of `also`. The sequence's
    `title` and the file's `name` are for that error.
    """
    if sequence.isascii():
        plain = (
            portion.replace("\n", "").encode().translate(_UPPER).decode()
            for portion in portions(sequence)
        )
        if "\0" not in (upper := concatenated(plain)):
            return upper
        del upper
    sequence = without_numbers(sequence, title, name)
    for stray in _STRAY.finditer(sequence):
        if stray[0] not in also:
            raise Error(
                f"{name}: record {title[:40]!r} has {stray[0]!r} after {stray.start():,} "
                "letters.\nRemove it, or use --format text to compare the file as it is."
            )
    return sequence.upper()
