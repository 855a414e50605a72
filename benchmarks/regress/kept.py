"""This module caches benchmark results between runs of the regression check (`make regress`).

Only repeatable results are cached, such as gate counts, and never times or memory. They are filed
under a digest of all that they depend on: the package's files, the benchmarks, the processor and
the installed packages. So the results of a working tree also serve the commit that is later made of
it.
"""

import hashlib
import json
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from benchmarks.common.catalogue import Key
from benchmarks.common.commits import ROOT
from benchmarks.common.context import installed
from benchmarks.regress.side import Answer, Tree
from qsubstr.suite.environment import machine

_FOLDER = ROOT / ".asv" / "figures"
_MOST_FILES = 20
_installed = cache(installed)


class Kept:
    """A disk cache of one qsubstr version's repeatable benchmark results, such as gate counts.

    `figures` holds them by benchmark name and case.
    """

    def __init__(self, tree: Tree) -> None:
        self._tree, self._digest = tree, _digest(tree)
        self._file = _FOLDER / f"{self._digest}.json"
        try:
            rows = json.loads(self._file.read_bytes())
            self.figures: dict[Key, float] = {(name, case): value for name, case, value in rows}
        except (OSError, ValueError, TypeError):  # there is none, or a kill cut it off
            self.figures = {}

    def add(self, answers: Mapping[Key, Answer]) -> None:
        """Store the numbers among `answers`, unless a file was edited while they were computed.

        A plug-in's code can change without a new version number, so its results are not stored.
        """
        if _digest(self._tree) != self._digest:
            return
        figures = self.figures | {
            key: value
            for key, value in answers.items()
            if isinstance(value, float) and not key[0].startswith("plugins.")
        }
        _FOLDER.mkdir(parents=True, exist_ok=True)
        self._file.write_text(json.dumps([(*key, value) for key, value in figures.items()]))
        for old in sorted(_FOLDER.iterdir(), key=lambda each: -each.stat().st_mtime)[_MOST_FILES:]:
            old.unlink(missing_ok=True)


def _digest(tree: Tree) -> str:
    """Return a hash of the code, data, packages and machine that a version's results depend on."""
    digest = hashlib.sha256(repr((sorted(_installed(tree.python).items()), machine())).encode())
    own = ("solvers/qsubstr/**/*.py", "datasets/**/*", "pyproject.toml")
    for folder, patterns in ((tree.folder, own), (ROOT, ("benchmarks/tracked/**/*.py",))):
        for file in filter(Path.is_file, sorted(f for each in patterns for f in folder.glob(each))):
            digest.update(f"{file.relative_to(folder)} {file.stat().st_size}\n".encode())
            digest.update(file.read_bytes())
    return digest.hexdigest()[:24]
