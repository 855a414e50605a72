"""A scratch copy of this repository, for tests that edit it or run its tools."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from reference import ROOT

FILES = "Makefile", "pyproject.toml", ".gitignore", "asv.conf.json", "README.md", "LICENSE"


class Clone:
    """A scratch repository whose first commit has today's files."""

    def __init__(self, folder):
        self.folder = folder / "clone"
        for name in ("solvers", "benchmarks", "datasets"):
            shutil.copytree(ROOT / name, self.folder / name)
        for name in FILES:
            shutil.copy2(ROOT / name, self.folder)
        self.env = {"QSUBSTR_MACHINE": "example"} | {
            f"GIT_{who}_{what}": "test"
            for who in ("AUTHOR", "COMMITTER")
            for what in ("NAME", "EMAIL")
        }
        self.run("git", "init")
        self.commit("Begin")

    def run(self, *arguments, check=True, **env):
        options = {"cwd": self.folder, "capture_output": True, "text": True}
        done = subprocess.run(arguments, env=os.environ | self.env | env, **options)
        assert not (check and done.returncode), done.stdout + done.stderr
        return done

    def make(self, *arguments, **options):
        """With this environment, which must not be installed again and pointed at the clone."""
        venv = Path(sys.prefix)
        return self.run("make", f"-o{venv}/.has-track", f"VENV={venv}", *arguments, **options)

    def commit(self, subject):
        self.run("git", "add", ".")
        self.run("git", "commit", "--allow-empty", "-m", subject)
        return self.run("git", "rev-parse", "HEAD").stdout.strip()

    def edit(self, file, old, new):
        path = self.folder / "solvers" / "qsubstr" / file
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))
