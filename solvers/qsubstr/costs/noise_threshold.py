"""This module estimates the noise threshold: the error rate at which half of all runs fail.

It uses a power law in N, the power of two that the inputs are padded to. docs/noise.md describes
how that law was fitted to simulated runs.
"""

from qsubstr.circuits.questions import Shape
from qsubstr.core.settings import Settings

_LAWS = {"lcs": (0.86, -1.82), "lps": (0.82, -1.53)}  # (a, b), for a threshold of a · N^b
_FITTED = Settings(circuit="shallow")

ASSUMPTION = (
    "The noise threshold is extrapolated from heralded runs at N = 16 to 1,024, with up to 16 "
    "shots a circuit."
)


def extrapolated_threshold(problem: str, shape: Shape, settings: Settings) -> float | None:
    """Estimate the error rate at which half of all runs still find the longest match.

    The estimate comes from a power law fitted to simulated runs. Return None if this run is unlike
    those.
    """
    # The fit used the `shallow` construction, otherwise default settings, four letters, and inputs
    # padded to 16 symbols or more.
    factor, exponent = _LAWS[problem]
    fitted = settings == _FITTED and shape.alphabet == 4 and shape.size >= 16
    return factor * shape.size**exponent if fitted else None
