"""Writing the dashboard's HTML page, with a copy of Plotly's script so that it works offline."""

from collections.abc import Mapping
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from benchmarks.common.commits import git
from benchmarks.dashboard.history import lines_of, load, unit_of
from benchmarks.dashboard.links import own_links
from benchmarks.dashboard.steps import findings, steps_of
from benchmarks.tracked.declared import FIGURES
from qsubstr.core.settings import Settings
from qsubstr.core.wording import solver_name
from qsubstr.dispatch.registry import BUILT_IN, traits
from qsubstr.report.charts.looks import solver_looks


def write_page(results_dir: str, order: Mapping[str, int], folder: Path) -> None:
    """Write the dashboard's `index.html` and Plotly's script into `folder`.

    `results_dir` holds asv's results, and `order` gives each commit's position in the history.
    """
    from plotly.offline import get_plotlyjs

    templates = Environment(
        loader=FileSystemLoader(Path(__file__).parent), autoescape=True, undefined=StrictUndefined
    )
    page = templates.get_template("page.html").render(data=page_data(results_dir, order))
    (folder / "index.html").write_text(page, encoding="utf-8")
    (folder / "plotly.min.js").write_text(get_plotlyjs(), encoding="utf-8")


def page_data(results_dir: str, order: Mapping[str, int]) -> dict[str, Any]:
    """Return all the data that the dashboard's scripts draw, ready to be written as JSON.

    Entries refer to commits, contexts (processor and versions) and chart lines by their indices in
    the lists of those names.
    """
    history = load(results_dir, order)
    lines, subjects = lines_of(history), _subjects()
    dates = {r.commit_hash: datetime.fromtimestamp(r.date / 1000, UTC) for r, _ in history}
    places = {commit: place for place, commit in enumerate(dates)}
    numbers = {line: number for number, line in enumerate(lines)}
    used = dict.fromkeys(point.context for points in lines.values() for point in points)
    contexts = {context: number for number, context in enumerate(used)}
    events = [
        (step.line.machine, places[step.new.commit], cause, words)
        for step in steps_of(lines)
        for cause, words in step.differences.items()
    ] + [
        (s.result.params["machine"], places[s.result.commit_hash], "install", "")
        for s in history
        if s.broken
    ]
    return {
        "commits": [
            {
                "id": commit,
                "hash": commit[:8],
                "date": f"{date:%Y-%m-%d}",
                "subject": subjects.get(commit, ""),
            }
            for commit, date in dates.items()
        ],
        "links": own_links(),
        "colours": {name: look["color"] for name, look in solver_looks([]).items()},
        "emulated": [name for name in solver_looks([]) if traits(name).kind == "emulated"],
        "usual": [*map(_usual_label, solver_looks([]))],
        "contexts": [{"processor": c.processor, "versions": dict(c.versions)} for c in contexts],
        "resources": [[each.label, f"runs.Costs.track_{name}"] for name, each in FIGURES.items()],
        "units": {name: unit_of(name) for name in sorted({line.name for line in lines})},
        "lines": [
            line._asdict()
            | {
                "points": [
                    [
                        places[p.commit],
                        p.value,
                        contexts[p.context],
                        bool(p.paired and p.paired.beside),
                    ]
                    for p in points
                ]
            }
            for line, points in lines.items()
        ],
        "findings": [
            {
                "line": numbers[step.line],
                "from": places[step.old.commit],
                "at": places[step.new.commit],
                "span": _span(step.old.commit, step.new.commit),
                "before": pair.before,
                "after": None if isinstance(pair.after, str) else pair.after,
                "cause": cause,
                "words": words,
            }
            for step, pair, cause, words in findings(lines)
        ],
        "events": [
            dict(zip(("machine", "at", "cause", "words"), event, strict=True))
            for event in dict.fromkeys(events)
        ],
    }


def _usual_label(solver: str) -> str:
    """Return the chart label of a built-in solver with its default settings.

    An example is "bitslice shallow+climb".
    """
    if (kind := traits(solver).kind) != "quantum":
        return solver_name(solver, kind)
    return f"{solver} {BUILT_IN[solver].default_circuit}+{Settings().search}"


@cache
def _span(old: str, new: str) -> int | None:
    """Return how many commits lead from `old` to `new`, or None if this clone cannot tell.

    A merge counts as one commit.
    """
    counted = git("rev-list", "--count", "--first-parent", "--end-of-options", f"{old}..{new}")
    return int(counted or 0) or None


def _subjects() -> dict[str, str]:
    """Return the subject line of each commit in the repository, by its full hash."""
    log = git("log", "--all", "--format=%H %s") or ""
    return {entry[:40]: entry[41:] for entry in log.split("\n") if entry}
