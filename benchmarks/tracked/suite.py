"""What the suites of figures have in common."""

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
    """The benchmark that reports one figure of a suite. Larger means worse by default.

    Without a `rule` the figure is exact, and any rise counts. See `benchmarks/common/verdicts.py`.
    """

    def track(self: object, figures: Figures, case: str) -> float:
        if isinstance(found := figures[case], str):
            raise RuntimeError(found)
        return found.get(figure, math.nan)  # which asv takes as skipped: an old commit lacks it

    track.__name__ = f"track_{figure}"
    vars(track).update(unit=unit, **rule)
    return track


def tracking_resources(suite: Suite) -> Suite:
    """Give a suite one benchmark for each figure that `qsubstr.Resources` counts on circuits."""
    for name, figure in FIGURES.items():
        setattr(suite, f"track_{name}", tracked(name, figure.unit, better=figure.better))
    return suite


class _Suite:
    """Figures that `measure` gives for a case. asv computes them once, in `setup_cache`.

    asv tells caches apart by their line of source, so each subclass has its own `setup_cache`.
    """

    params: ClassVar[list[list[str]]]
    param_names = ("case",)
    version = "1"  # raise it when a benchmark changes meaning; a shipped dataset never changes
    timeout = 900

    def measure(self, case: str) -> dict[str, float]:
        raise NotImplementedError

    def compute(self, wanted: Iterable[str] | None = None) -> Figures:
        """One case that fails or is skipped leaves the others as they are."""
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
        if case not in figures:
            raise NotImplementedError("this commit cannot measure it")

    def _selected(self) -> list[str]:
        if SELECTION not in os.environ:
            return self.params[0]
        by_name = json.loads(Path(os.environ[SELECTION]).read_text())
        own = [cases for name, cases in by_name.items() if f".{type(self).__name__}." in name]
        return [case for case in self.params[0] if any(case in cases for cases in own)]


def rounded(number: float) -> float:
    """To nine digits, since the last few differ between processors."""
    return round(float(f"{number:.8e}"), 24)
