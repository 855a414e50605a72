"""The regression check's summary in Markdown, for a terminal and for a pull request's page."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.common.catalogue import Key, kind_of
from benchmarks.common.verdicts import Change

_ROWS = 8  # of one benchmark, so that a fault with many cases hides no other
_TITLES = {"worse": "Worse", "accepted": "Accepted", "traded": "Traded", "better": "Better"}


class Comparison(NamedTuple):
    """The outcome of benchmarking against one other version, whose label is `rival`.

    `figures` is the number of results compared, and `changes` holds those that moved.
    """

    rival: str
    figures: int
    changes: Sequence[Change]


def report(comparisons: Sequence[Comparison], out: Path, notes: Sequence[str] = ()) -> int:
    """Print the regression check's summary, save it to `out`, and return the exit status.

    The status is 1 if any result got worse, and else 0.
    """
    text = summary(comparisons, notes)
    out.parent.mkdir(parents=True, exist_ok=True)
    out.write_text(text, encoding="utf-8")
    print(text)
    return int(any(c.verdict == "worse" for each in comparisons for c in each.changes))


def plug_ins(keys: Sequence[Key]) -> list[str]:
    """Return a note that names the plug-ins among these benchmark cases, or [] if there are none.

    Only changed results get a row in the summary, so it would not otherwise show that they ran.
    """
    lines = {case.split(maxsplit=2)[2] for name, case in keys if name.startswith("plugins.")}
    return [f"Plug-ins among them: {', '.join(map(as_code, sorted(lines)))}."] if lines else []


def summary(comparisons: Sequence[Comparison], notes: Sequence[str] = ()) -> str:
    """Return the Markdown that lists which benchmark results got worse or better.

    The first comparison is shown in full. Later ones add only the regressions not yet listed.
    """
    worse = len({c.key for each in comparisons for c in each.changes if c.verdict == "worse"})
    counts = ", and ".join(f"{each.figures} with {each.rival}" for each in comparisons)
    lines = [f"## Benchmarks: {f'{worse} worse' if worse else 'nothing got worse'}"]
    lines += [f"\n{line}" for line in [f"Figures compared: {counts or 'none'}.", *notes]]
    for kind, title in _TITLES.items():
        said = set[Key]()
        for number, (rival, _, changes) in enumerate(comparisons):
            if number == 0 or kind == "worse":
                new = [c for c in changes if c.verdict == kind and c.key not in said]
                lines += _table(f"{title} than {rival}" if number else title, new)
                said |= {change.key for change in new}
    return "\n".join(lines) + "\n"


def as_code(text: str, most: int = 160) -> str:
    """Format text as inline Markdown code, safe for a table cell and cut to `most` characters."""
    printable = "".join(c if c.isprintable() else " " for c in text)
    return "`" + re.sub(r"[`|\s]+", " ", printable)[:most].strip() + "`"


def _table(title: str, changes: Sequence[Change]) -> list[str]:
    """Return the Markdown lines of a table of changed results, each benchmark's largest first."""
    if not changes:
        return []
    groups: defaultdict[str, list[Change]] = defaultdict(list)
    for change in sorted(changes, key=_size, reverse=True):
        groups[change.key[0]].append(change)
    lines = [f"\n### {title} ({len(changes)})\n"]
    reasons = dict.fromkeys(change.reason for change in changes if change.reason)
    lines += [f"Reason: {as_code(reason, 1000)}\n" for reason in reasons]
    lines += ["| benchmark | case | before | after |", "|---|---|--:|--:|"]
    for name, group in sorted(groups.items()):
        lines += map(_row, group[:_ROWS])
        if rest := group[_ROWS:]:
            solvers = ", ".join(sorted({w for c in rest for w in c.key[1].split()[2:3]}))
            lines.append(f"| `{name}` | and {len(rest)} more, of {solvers} | | |")
    return lines


def _size(change: Change) -> float:
    """Return how far a result moved, up or down, as the absolute logarithm of its ratio."""
    return abs(math.log(change.factor)) if change.factor > 0 else math.inf


def _row(change: Change) -> str:
    """Return the Markdown table row of one changed result: benchmark, case, before and after."""
    name, case = change.key
    digits = 3 if kind_of(name) == "time" else 9
    after = (
        as_code(change.after) if isinstance(change.after, str) else f"{change.after:,.{digits}g}"
    )
    return f"| `{name}` | {case} | {change.before:,.{digits}g} | {after} |"
