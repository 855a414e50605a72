"""Git access for the benchmark commands: finding commits and releases, and unpacking them."""

import os
import shutil
import subprocess
import tomllib
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parents[2]
_TREES = ROOT / ".asv" / "trees"
_KEPT = 6


class Refused(Exception):
    """An error that stops a benchmark command, such as an unknown commit or a bad option.

    Its message is shown to the user without a traceback.
    """


def git(*arguments: str) -> str | None:
    """Run git in this repository and return its output, or None if it fails."""
    done = subprocess.run(
        ["git", *arguments], cwd=ROOT, capture_output=True, encoding="utf-8", errors="replace"
    )
    return None if done.returncode else done.stdout


def resolved(name: str) -> str:
    """Return the full hash of the commit that `name` refers to, or raise `Refused`."""
    if found := git("rev-parse", "--verify", "--quiet", "--end-of-options", f"{name}^{{commit}}"):
        return found.strip()
    raise Refused(f"{name!r} is not a commit of this repository.")


def last_release() -> str | None:
    """Return the hash of the latest release in HEAD's history, or None if there is none.

    A release is a commit that has a folder in `tests/releases`. The environment variable RELEASE
    can name another commit instead, or this one as "last".
    """
    if (named := os.environ.get("RELEASE")) and named != "last":
        return resolved(named)
    pinned = tuple(path.parent.name for path in ROOT.glob("tests/releases/*/surface.json"))
    return next((c for c in (git("rev-list", "HEAD") or "").split() if c.startswith(pinned)), None)


def same_package(one: str, other: str) -> bool:
    """Return whether two commits have identical `solvers` and `datasets` folders."""
    return git("diff", "--quiet", one, other, "--", "solvers", "datasets") is not None


def checked_out(commit: str, suffix: str = "") -> Path:
    """Unpack a commit's package and datasets into a cached folder, and return that folder.

    The latest few folders are kept, with their compiled code. A `suffix` gives a separate copy of
    the same commit.
    """
    tree = _TREES / f"{commit[:10]}{suffix}"
    if not tree.exists():
        if not git("ls-tree", commit, "solvers/qsubstr"):  # or the installed one would stand in
            raise Refused(f"{commit[:10]} has no solvers/qsubstr to compare with.")
        _TREES.mkdir(parents=True, exist_ok=True)
        for old in sorted(_TREES.iterdir(), key=lambda each: -each.stat().st_mtime)[_KEPT:]:
            shutil.rmtree(old, ignore_errors=True)
        with TemporaryDirectory(dir=_TREES) as scratch:
            archive, draft = Path(scratch, "tree.zip"), Path(scratch, "tree")
            git("archive", f"--output={archive}", commit, "solvers", "datasets", "pyproject.toml")
            shutil.unpack_archive(archive, draft)
            _write_entry_points(draft)
            lend_compiled_code(draft)
            draft.rename(tree)
    tree.touch()
    return tree


def _write_entry_points(tree: Path) -> None:
    """Write package metadata into `tree`, so that it uses its own commit's entry points.

    Those name files that may have moved since. Python takes the first metadata of a package on its
    path, so these hide the installed ones.
    """
    project = tomllib.loads((tree / "pyproject.toml").read_text("utf-8")).get("project", {})
    lines = []
    for group, points in project.get("entry-points", {}).items():
        lines += [f"[{group}]\n", *(f"{name} = {target}\n" for name, target in points.items())]
    (info := tree / "solvers" / "qsubstr-0.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: qsubstr\nVersion: 0\n")
    (info / "entry_points.txt").write_text("".join(lines), "utf-8")


def lend_compiled_code(tree: Path) -> None:
    """Copy the working tree's Numba cache into `tree`, to save twenty seconds of compiling.

    Numba checks for itself that each cached function still fits its source. Files that `tree`
    already has are kept.
    """
    for file in (ROOT / "solvers").rglob("__pycache__/*.nb[ic]"):
        copy = tree / file.relative_to(ROOT)
        if copy.parents[1].is_dir() and not copy.exists():
            copy.parent.mkdir(exist_ok=True)
            shutil.copy(file, copy)
