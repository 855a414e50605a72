"""`make regress BASE=<commit>`: run today's asv suites on that commit and on the working tree.

Both sides run in this environment, so the dependencies are the same and nothing is installed.
"""

import argparse
import json
import math
import os
import shutil
import subprocess
import sys
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.verdicts import Key, judge, summary

ROOT = Path(__file__).parents[1]
SELECTION = r"^figures\.|^speed\.(Searches|Stages)\."


def main() -> int:
    """0 if nothing got worse, 1 if something did, 2 if nothing could be compared."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("base")
    parser.add_argument("--bench", default=os.environ.get("BENCH") or SELECTION, help="a regex")
    parser.add_argument("--out", type=Path, default=ROOT / "results" / "regress.md")
    arguments = parser.parse_args()
    found = _git("rev-parse", "--verify", "--quiet", f"{arguments.base}^{{commit}}")
    if found.returncode:
        parser.exit(2, f"error: {arguments.base!r} is not a commit of this repository.\n")
    commit = found.stdout.decode().strip()
    with TemporaryDirectory() as scratch:
        archive, tree = Path(scratch, "base.zip"), Path(scratch, "base")
        _git("archive", f"--output={archive}", commit).check_returncode()
        shutil.unpack_archive(archive, tree)
        base = _measure(tree, arguments.bench, Path(scratch, "before"), commit)
        head = _measure(ROOT, arguments.bench, Path(scratch, "after"), commit)
    compared = sum(value is not None for value in base.values())
    if not compared:
        parser.exit(2, f"error: no benchmark ran on {commit[:10]}, so nothing can be compared.\n")
    changes = judge(base, head)
    text = summary(changes, compared, commit[:10])
    arguments.out.parent.mkdir(parents=True, exist_ok=True)
    arguments.out.write_text(text, encoding="utf-8")
    print(text)
    return int(any(change.verdict == "worse" for change in changes))


def _git(*arguments: str) -> "subprocess.CompletedProcess[bytes]":
    return subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True, check=False)


def _measure(tree: Path, selection: str, scratch: Path, commit: str) -> dict[Key, float | None]:
    """asv's results with the package imported from `tree`. `commit` only labels them."""
    scratch.mkdir()
    config = {
        "version": 1,
        "project": "qsubstr",
        "repo": str(ROOT),
        "branches": ["HEAD"],
        "environment_type": "virtualenv",  # required, though none is made
        "launch_method": "forkserver",
        "plugins": ["benchmarks.machine"],
        "benchmark_dir": str(ROOT / "benchmarks" / "tracked"),
    }
    (scratch / "asv.conf.json").write_text(json.dumps(config))
    options = ["--python=same", f"--set-commit-hash={commit}", f"--bench={selection}"]
    paths = {"ASV_PYTHONPATH": str(tree / "solvers"), "PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-m", "asv", "run", "--show-stderr", *options]
    done = subprocess.run(
        command, cwd=scratch, env=os.environ | paths, capture_output=True, text=True, check=False
    )
    if done.returncode:
        print(done.stdout[-4000:], done.stderr[-4000:], file=sys.stderr)
    results: dict[Key, float | None] = {}
    for file in (scratch / "results").glob(f"*/{commit[:8]}*.json"):
        described = json.loads((scratch / "results" / "benchmarks.json").read_text())
        for name, (values, axes, *_) in json.loads(file.read_text())["results"].items():
            for at, case in enumerate(product(*axes)):
                value = values[at] if values else None
                plain = (each.strip("'") for each in case)
                if value is None or not math.isnan(value):
                    key = name, tuple(zip(described[name]["param_names"], plain, strict=True))
                    results[key] = value
    return results


if __name__ == "__main__":
    sys.exit(main())
