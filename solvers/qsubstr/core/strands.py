"""The complement of nucleotides, by the IUPAC codes."""

from collections.abc import Mapping, Set

from qsubstr.core.errors import Error

STRANDS = ("forward", "reverse", "both")
_PAIRS = ("CG", "RY", "KM", "BV", "DH", "SS", "WW", "NN", "--", "..", "??")


def complements(letters: Set[str]) -> dict[str, str]:
    """The complement of each of `letters` and of each complement. Case is kept."""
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
    if strangers := sorted(letters - known.keys()):
        shown = ", ".join(map(repr, strangers[:5])) + ", …" * (len(strangers) > 5)
        raise Error(
            f"only nucleotides have a complement, and the input has {shown}.\n"
            + (
                "For bases with spacing and no header, give --format fasta."
                if "".join(strangers).isspace()
                else "Leave out --strand and --complement, or --mask those letters."
            )
        )
    return {a: b for a, b in known.items() if a in letters or b in letters}


def translation(partners: Mapping[str, str]) -> dict[int, str]:
    """For `str.translate`."""
    return {ord(letter): partner for letter, partner in partners.items()}
