"""The base class and helpers for asv suites that track computed numbers, such as gate counts.

A suite's `measure` returns all the *figures* (named numbers) of one case at once. `tracked` then
makes an asv benchmark out of each figure.
"""

import json
import math
import os
import traceback
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, ClassVar, TypeVar

from .declared import FIGURES

Figures = dict[str, dict[str, float] | str]  # by case: its figures, or why it failed
Suite = TypeVar("Suite", bound=type)
SELECTION = "QSUBSTR_SELECTION"  # names a file with the cases that a narrowed `asv run` asks for


def tracked(figure: str, unit: str, **rule: Any) -> Callable[..., float]:
    """Return an asv `track_` method that reports the number named `figure` from a suite's results.

    By default larger is worse, and any rise counts as a regression. `rule` can change that, with
    attributes such as `margin`: `benchmarks/common/verdicts.py` lists them.
    """

    def track(self: object, figures: Figures, case: str) -> float:
        if isinstance(found := figures[case], str):
            raise RuntimeError(found)
        return found.get(figure, math.nan)  # which asv takes as skipped: an old commit lacks it

    track.__name__ = f"track_{figure}"
    vars(track).update(unit=unit, **rule)
    return track


def tracking_resources(suite: Suite) -> Suite:
    """Add to a suite class one benchmark for each circuit resource, such as depth or qubits."""
    for name, figure in FIGURES.items():
        setattr(suite, f"track_{name}", tracked(name, figure.unit, better=figure.better))
    return suite


class _Suite:
    """The base class of suites that compute several numbers for each benchmark case at once.

    A subclass lists its cases in `params` and implements `measure`. asv computes all the results
    once, in `setup_cache`. It tells caches apart by their line of source, so each subclass must
    define its own `setup_cache`, which just returns `compute()`.
    """

    params: ClassVar[list[list[str]]]
    param_names = ("case",)
    version = "1"  # raise it when a benchmark changes meaning; a shipped dataset never changes
    timeout = 900

    def measure(self, case: str) -> dict[str, float]:
        """Return one case's results by name, or raise `NotImplementedError` to skip the case."""
        raise NotImplementedError

    def compute(self, wanted: Iterable[str] | None = None) -> Figures:
        """Measure the `wanted` benchmark cases, and return each one's named numbers by case.

        By default these are all the cases that this `asv run` selected. A case that fails gets its
        error message instead, and a skipped one is left out. Neither stops the others.
        """
        figures: Figures = {}
        for case in self._selected() if wanted is None else wanted:
            try:
                figures[case] = self.measure(case)
            except NotImplementedError:
                continue
            except Exception as fault:
                figures[case] = "".join(traceback.format_exception_only(fault)).strip()
        return figures

    def setup(self, figures: Figures, case: str) -> None:
        """Tell asv to skip a case that has no results. asv calls this before each benchmark."""
        if case not in figures:
            raise NotImplementedError("this commit cannot measure it")

    def _selected(self) -> list[str]:
        """Return the cases that this `asv run` asked for, so that no others are computed."""
        if SELECTION not in os.environ:
            return self.params[0]
        by_name = json.loads(Path(os.environ[SELECTION]).read_text())
        own = [cases for name, cases in by_name.items() if f".{type(self).__name__}." in name]
        return [case for case in self.params[0] if any(case in cases for cases in own)]


def rounded(number: float) -> float:
    """Round to nine significant digits, since the digits after those differ between processors."""
    return round(float(f"{number:.8e}"), 24)
