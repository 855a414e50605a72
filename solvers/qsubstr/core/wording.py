"""The formatting of users' text, counts, times and probabilities for messages and tables."""

import math
from collections.abc import Sequence


def visible(text: str, most: int | None = None) -> str:
    """Return `text` with its unprintable characters escaped, so that it is safe to show.

    A text of more than `most` characters is first cut to that many, and ends in "…".
    """
    if most is not None and len(text) > most:
        text = text[: most - 1] + "…"
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def count(number: float) -> str:
    """Format a count in full below ten million, as in 1,234, and else to three digits: 1.23e9."""
    if number < 1e7:
        return f"{number:,.0f}"
    mantissa, exponent = f"{number:.2e}".split("e")
    return f"{mantissa}e{int(exponent)}"


def rough(number: float) -> str:
    """Format a number to two significant digits, such as 0.05, 3, 1,200 or 1.1e12."""
    mantissa, exponent = f"{number:.1e}".split("e")
    if -3 <= int(exponent) < 6:
        return f"{float(f'{mantissa}e{exponent}'):,g}"
    return f"{mantissa.removesuffix('.0')}e{int(exponent)}"


def duration(seconds: float) -> str:
    """Format a time to three significant digits, in a unit that suits it, from ms to years."""
    units = (("years", 31_557_600), ("days", 86_400), ("h", 3600), ("min", 60), ("s", 1))
    unit, size = next(((u, s) for u, s in units if seconds >= s * (1 + (s > 1))), ("ms", 1e-3))
    amount = seconds / size
    if amount < 1e-3:
        return "<0.001 ms"
    digits = 2 - math.floor(math.log10(amount))
    return (
        f"{count(round(amount, digits)) if digits <= 0 else f'{amount:.{min(digits, 3)}f}'} {unit}"
    )


def probability(failure: float) -> str:
    """Format the success probability `1 - failure`, such as 0.750 or 0.99977.

    Close to 1 it has two digits after its leading nines, and is never rounded up to more nines.
    """
    if failure < 1e-24:  # the square of a rounding error in an amplitude
        return "1"
    if failure < 1e-12:
        return ">0.999999999999"
    if failure > 0.01:
        return f"{1 - failure:.3f}"
    digits = 1 - math.floor(math.log10(failure))
    return f"0.{10**digits - math.ceil(round(failure * 10**digits, 6))}"


def solver_name(name: str, kind: str | None) -> str:
    """Return a solver's name as people are shown it, which says so if its `kind` is "emulated"."""
    return f"{name} (emulated)" if kind == "emulated" else name


def listed(phrases: Sequence[str]) -> str:
    """Join one or more phrases as in "a, b and c"."""
    *others, last = phrases
    return f"{', '.join(others)} and {last}" if others else last


def plural(number: int, noun: str) -> str:
    """Return a number followed by its noun in the singular or plural, such as "1,024 gates"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
