"""The complements of DNA and RNA letters, with IUPAC's ambiguity codes such as R and Y."""

from collections.abc import Mapping, Set

from qsubstr.core.errors import Error

STRANDS = ("forward", "reverse", "both")
_PAIRS = ("CG", "RY", "KM", "BV", "DH", "SS", "WW", "NN", "--", "..", "??")


def complements(letters: Set[str]) -> dict[str, str]:
    """Return a dict that maps each of `letters` to its complementary base, and that base back.

    Case is kept. Raise an `Error` if a letter is no nucleotide code, or if both T and U occur.
    """
    upper = {letter.upper() for letter in letters}
    if upper >= {"T", "U"}:
        raise Error(
            "the input has both T and U, so A has no one complement.\nWrite it as DNA or as RNA."
        )
    pairs = ("AU" if "U" in upper else "AT", *_PAIRS)
    known = {
        a: b
        for pair in pairs
        for p in (pair, pair.lower())
        for a, b in zip(p, p[::-1], strict=True)
    }
    if unknown := sorted(letters - known.keys()):
        shown = ", ".join(map(repr, unknown[:5])) + ", …" * (len(unknown) > 5)
        raise Error(
            f"only nucleotides have a complement, and the input has {shown}.\n"
            + (
                "For bases with spacing and no header, give --format fasta."
                if "".join(unknown).isspace()
                else "Leave out --strand and --complement, or --mask those letters."
            )
        )
    return {a: b for a, b in known.items() if a in letters or b in letters}


def translation(partners: Mapping[str, str]) -> dict[int, str]:
    """Convert a mapping from letters to their replacements into a table for `str.translate`."""
    return {ord(letter): partner for letter, partner in partners.items()}
