"""Measure the time and memory that `qsubstr bench` and its report add to many small solver runs."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.published.measuring import SMALLEST, apart, peak_gigabytes, seconds, table
from qsubstr.core.wording import duration
from qsubstr.costs.crossover import GATE_TIME
from qsubstr.report import write_report
from qsubstr.suite import store
from qsubstr.suite.planning import plan_suite
from qsubstr.suite.sweep import sweep

MANIFEST = """
solvers = ["dp", "suffix-array", "manacher"]
seeds = {seeds}
[[data]]
generators = "random"
sizes = [20, 40, 60, 80, 100]
"""


def _measure(cases: int) -> list[str]:
    """Time a `qsubstr bench` suite of `cases` tiny solver runs, and return a table row.

    The row has the number of runs, the total time, the overhead for each run, the peak memory, and
    the HTML report's writing time and size.
    """
    with TemporaryDirectory() as scratch:
        folder, manifest = Path(scratch), Path(scratch, "many.toml")
        manifest.write_text(MANIFEST.format(seeds=cases // 20))
        total = seconds(lambda: sweep(plan_suite(manifest, print), folder, print, lambda: None))
        memory = peak_gigabytes()
        solving = sum(record.seconds or 0 for record in store.load(folder, print).values())
        reporting = seconds(lambda: write_report(folder, None, "html", None, GATE_TIME, print))
        size = (folder / "report.html").stat().st_size
    overhead = duration((total - solving) / cases)
    figures = duration(total), overhead, f"{memory * 1000:.0f} MB", duration(reporting)
    return [f"{cases:,}", *figures, f"{size / 1e6:.1f} MB"]


def _rows() -> Iterator[list[str]]:
    for cases in [20] if SMALLEST else [1000, 10_000]:
        yield apart(_measure, cases) or []


if __name__ == "__main__":
    headings = "cases", "sweep", "overhead a case", "runner's memory", "report", "its size"
    table("Many small cases", headings, _rows())
