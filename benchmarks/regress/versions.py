"""Benchmark one commit with two versions of a dependency, and report what changed.

Each version is installed into a small virtual environment of its own, which takes all other
packages from this one. This is `make versions`.
"""

import shutil
import site
import subprocess
import sys
import venv
from pathlib import Path

from benchmarks.common.commands import chosen, exit_with, parser_for
from benchmarks.common.commits import ROOT, Refused, checked_out, resolved
from benchmarks.common.context import canonical, installed
from benchmarks.common.journal import last_recorded
from benchmarks.common.verdicts import judge
from benchmarks.regress.comparison import compare
from benchmarks.regress.requirements import Requirement, requirement, without_credentials
from benchmarks.regress.side import Tree
from benchmarks.regress.summary import Comparison, as_code, report


def main() -> int:
    """Compare two versions of a dependency, and return 1 if the newer benchmarks worse, else 0.

    Raise `Refused`, which gives exit status 2, if the comparison cannot be made.
    """
    parser = parser_for(__doc__)
    parser.add_argument("package")
    parser.add_argument("--old", help="by default the one in the history, else the installed one")
    parser.add_argument("--new", help="a version, folder, wheel or git URL; by default the newest")
    parser.add_argument("--commit", default="HEAD")
    parser.add_argument("--out", type=Path, default=ROOT / "results" / "regress.md")
    arguments = parser.parse_args()
    package = canonical(arguments.package)
    commit, keys = resolved(arguments.commit), chosen(arguments.bench)
    before = installed(sys.executable)
    if package not in before:
        raise Refused(f"{arguments.package!r} is not installed.\nName one, such as PACKAGE=qiskit.")
    wanted = {
        "old": arguments.old or last_recorded(package) or before[package],
        "new": arguments.new,
    }
    asked = {side: requirement(package, version) for side, version in wanted.items()}
    pythons = {side: _with(side, each) for side, each in asked.items()}
    old, new = (installed(python) for python in pythons.values())
    if old[package] == new[package] and not any(each.source for each in asked.values()):
        return report([], arguments.out, [f"Both sides would have {package} {old[package]}."])
    # Each gets its own copy of the commit, since compiled code belongs to one version of Numba.
    rival, ours = (
        Tree(checked_out(commit, f"-{side}"), asked[side].label(has[package]), pythons[side])
        for side, has in (("old", old), ("new", new))
    )
    (pairs,) = compare(ours, [rival], keys)
    if not pairs:
        raise Refused(f"no selected benchmark ran with {rival.label}, so none can be compared.")
    moved = [
        f"{name} {old[name]} → {new[name]}" for name in old if old[name] != new.get(name, old[name])
    ]
    moved += [
        f"the {side} {package} is from {as_code(a.source)}" for side, a in asked.items() if a.source
    ]
    note = f"Both sides are the commit `{commit[:10]}`. They differ in: {', '.join(moved)}."
    return report([Comparison(rival.label, len(pairs), judge(pairs))], arguments.out, [note])


def _with(side: str, wanted: Requirement) -> str:
    """Create a virtual environment with that build of a package, and return its Python's path.

    `side` is "old" or "new", and names the folder.
    """
    folder = ROOT / ".asv" / "versions" / side
    shutil.rmtree(folder, ignore_errors=True)
    venv.create(folder, symlinks=True)
    (packages,) = folder.glob("lib/*/site-packages")
    (packages / "outer.pth").write_text("\n".join(site.getsitepackages()))
    python = str(folder / "bin" / "python")
    print(f"Installing {wanted}.", file=sys.stderr, flush=True)
    steps = [["--upgrade"]]
    if wanted.source:  # pip would skip a build that has the same version as the installed one
        steps = [["--ignore-installed", "--no-deps"], []]
    for number, options in enumerate(steps):
        target = wanted.package if number else wanted.for_pip  # the second adds its dependencies
        command = [python, "-m", "pip", "install", "--quiet", *options, target]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode:
            cause = without_credentials(done.stderr.strip().rpartition("\n")[2])
            raise Refused(f"pip cannot install {wanted}.\n{cause}")
    return python


if __name__ == "__main__":
    exit_with(main)
