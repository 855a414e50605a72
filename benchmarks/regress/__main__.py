"""Check whether the working tree benchmarks worse than a given commit or the last release.

All versions run the working tree's benchmarks, in this environment. So their dependencies are the
same, and nothing is installed.
"""

import os
from pathlib import Path

from benchmarks.common import acceptances
from benchmarks.common.commands import chosen, exit_with, parser_for
from benchmarks.common.commits import (
    ROOT,
    Refused,
    checked_out,
    last_release,
    resolved,
    same_package,
)
from benchmarks.common.verdicts import judge
from benchmarks.regress.comparison import compare
from benchmarks.regress.side import Tree
from benchmarks.regress.summary import Comparison, as_code, plug_ins, report


def main() -> int:
    """Run the regression check, print its summary, and return 1 if anything got worse, else 0.

    Raise `Refused`, which gives exit status 2, if nothing could be compared.
    """
    parser = parser_for(__doc__)
    parser.add_argument("base")
    parser.add_argument("--out", type=Path, default=ROOT / "results" / "regress.md")
    arguments = parser.parse_args()
    base, release, keys = resolved(arguments.base), last_release(), chosen(arguments.bench)
    labels, notes = {base: f"`{base[:10]}`"}, []
    if release is None:
        notes.append("No release is in this clone's history, so none was compared.")
    elif not same_package(base, release):
        labels[release] = f"the release `{release[:7]}`"
    accepted = [acceptances.added(commit) for commit in labels]
    rivals = [Tree(checked_out(commit), label) for commit, label in labels.items()]
    ours = Tree(ROOT, "the working tree")
    found = compare(ours, rivals, keys, time_all=bool(os.environ.get("RELEASE")), keep=True)
    if not found[0]:
        raise Refused(f"no selected benchmark ran on {base[:10]}, so none can be compared.")
    comparisons = [
        Comparison(label, len(pairs), judge(pairs, entries))
        for label, pairs, entries in zip(labels.values(), found, accepted, strict=True)
    ]
    notes += plug_ins(list(found[0]))
    used = [c.key for each in comparisons for c in each.changes if c.verdict == "accepted"]
    for entry in accepted[0]:
        if not any(map(entry.names, used)):
            notes.append(
                f"The new entry {as_code(entry.bench)} of `accepted.toml` accepted nothing."
            )
    return report(comparisons, arguments.out, notes)


if __name__ == "__main__":
    exit_with(main)
