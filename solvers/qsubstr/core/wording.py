"""Users' text and our numbers, written so that a terminal or a reader takes them at face value."""

import math


def visible(text: str, most: int | None = None) -> str:
    """`text` with control and other invisible characters spelt out, cut to about `most`."""
    if most is not None and len(text) > most:
        text = text[: most - 1] + "…"
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def count(number: float) -> str:
    """A count in full while it is short, else to three digits."""
    if number < 1e7:
        return f"{number:,.0f}"
    mantissa, exponent = f"{number:.2e}".split("e")
    return f"{mantissa}e{int(exponent)}"


def rough(number: float) -> str:
    """To two digits, such as 0.05, 3, 1,200 or 1.1e12."""
    mantissa, exponent = f"{number:.1e}".split("e")
    if -3 <= int(exponent) < 6:
        return f"{float(f'{mantissa}e{exponent}'):,g}"
    return f"{mantissa.removesuffix('.0')}e{int(exponent)}"


def duration(seconds: float) -> str:
    """A time to three digits, in a unit that suits it."""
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
    """The success probability, to two digits past its nines and never rounded up to more nines."""
    if failure < 1e-24:  # the square of a rounding error in an amplitude
        return "1"
    if failure < 1e-12:
        return ">0.999999999999"
    if failure > 0.01:
        return f"{1 - failure:.3f}"
    digits = 1 - math.floor(math.log10(failure))
    return f"0.{10**digits - math.ceil(round(failure * 10**digits, 6))}"


def plural(number: int, noun: str) -> str:
    """A number with its noun."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
