"""Which differences between two sets of asv results are regressions, and saying so in Markdown."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

Key = tuple[str, tuple[tuple[str, str], ...]]  # a benchmark, and its parameters by name
Results = Mapping[Key, float | None]  # None if the benchmark failed; skipped ones are absent

TIME_FACTOR = 3.0
TIME_FLOOR = 0.05  # seconds; shorter times never gate
TRADE_FACTOR = 2.0
SAMPLING_MARGIN = 0.25  # about three standard errors of a difference between two noisy rates
_ROWS = 40


@dataclass(frozen=True)
class Change:
    """One figure that moved: `worse`, `traded`, `better`, or a time that is only `noted`."""

    key: Key
    before: float
    after: float | None
    verdict: str


def judge(base: Results, head: Results) -> list[Change]:
    """Any deterministic figure that rose is worse, with one exception.

    More reliability takes more rounds. So where a search's failure probability fell and nowhere
    rose, its whole runs may cost up to `TRADE_FACTOR` times as much. Single circuits may not.
    """
    moved = {
        key: (before, head.get(key))
        for key, before in base.items()
        if before is not None
        and ".track_success" not in key[0]  # its complement, the failure probability, is gated
        and not math.isclose(before, _or_nan(head.get(key)), rel_tol=1e-6, abs_tol=1e-20)
    }
    failures = [
        (dict(key[1])["search"], after is not None and after < before)
        for key, (before, after) in moved.items()
        if key[0].endswith("Run.track_failure")
    ]
    safer = {s for s, fell in failures if fell} - {s for s, fell in failures if not fell}
    return [Change(key, *pair, _verdict(key, *pair, safer)) for key, pair in moved.items()]


def summary(changes: list[Change], compared: int, base: str) -> str:
    """A comment for a pull request."""
    worse = sum(change.verdict == "worse" for change in changes)
    lines = [
        f"## Benchmarks: {f'{worse} worse' if worse else 'nothing got worse'}",
        f"\n{compared} figures were compared with `{base}`.",
    ]
    titles = {
        "worse": "Worse",
        "traded": "Costlier, for a lower failure probability",
        "better": "Better",
        "noted": "Times and sampled rates, within their margins",
    }
    for verdict, title in titles.items():
        group = sorted((c for c in changes if c.verdict == verdict), key=_size, reverse=True)
        if group:
            lines += [f"\n### {title} ({len(group)})\n", "| benchmark | case | before | after |"]
            lines += ["|---|---|--:|--:|", *map(_row, group[:_ROWS])]
            lines += [f"\nAnd {len(group) - _ROWS} smaller changes."] * (len(group) > _ROWS)
    return "\n".join(lines) + "\n"


def _verdict(key: Key, before: float, after: float | None, safer: set[str]) -> str:
    name = key[0]
    if after is None:
        return "worse"
    if ".time_" in name:
        return "worse" if after > max(TIME_FACTOR * before, TIME_FLOOR) else "noted"
    if ".Noise." in name:
        return "worse" if after > before + SAMPLING_MARGIN else "noted"
    if after < before:
        return "better"
    traded = ".Run." in name and dict(key[1])["search"] in safer and after <= TRADE_FACTOR * before
    return "traded" if traded else "worse"


def _or_nan(value: float | None) -> float:
    return math.nan if value is None else value


def _size(change: Change) -> float:
    if not (change.before and change.after):
        return math.inf
    return abs(math.log(change.after / change.before))


def _row(change: Change) -> str:
    after = "failed or skipped" if change.after is None else f"{change.after:,.6g}"
    case = " ".join(value for _, value in change.key[1])
    return f"| `{change.key[0]}` | {case} | {change.before:,.6g} | {after} |"
