"""The error rate that a run bears, from the law that docs/noise.md fits to sampled runs."""

from qsubstr.circuits.questions import Shape
from qsubstr.core.settings import Settings

_LAWS = {"lcs": (0.86, -1.82), "lps": (0.82, -1.53)}  # the factor, and the exponent of N
_FITTED = Settings(circuit="shallow")

ASSUMPTION = (
    "The noise threshold is extrapolated from heralded runs at N = 16 to 1,024, with up to 16 "
    "shots a circuit."
)


def extrapolated_threshold(problem: str, shape: Shape, settings: Settings) -> float | None:
    """At which error rate half of all runs are optimal. None unless the law is for such runs."""
    factor, exponent = _LAWS[problem]
    fitted = settings == _FITTED and shape.alphabet == 4 and shape.size >= 16
    return factor * shape.size**exponent if fitted else None
