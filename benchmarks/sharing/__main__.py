"""Exchange the benchmark history in `.asv/results` with the branch asv-results of origin.

`pull` merges the branch's results into the local ones. `push` does that too, and then commits the
merged results to the branch. Run it from the root of a clone.
"""

import os
import subprocess
import sys
from argparse import ArgumentParser
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.sharing.merging import merge_into

_BRANCH = "refs/heads/asv-results"
_RESULTS = Path(".asv", "results")
_AUTHOR = "-c", "user.name=qsubstr", "-c", "user.email=qsubstr@example.invalid"
_TRIES = 5  # of a push, since another clone may push between our fetch and our own push


def main() -> None:
    """Pull or push the benchmark history, and exit with git's message if git fails."""
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=("pull", "push"))
    action = parser.parse_args().action
    _RESULTS.mkdir(parents=True, exist_ok=True)
    try:
        with TemporaryDirectory() as scratch:
            os.environ["GIT_INDEX_FILE"] = str(Path(scratch, "index"))  # the user's stays as it is
            parent = _pull()
            if action == "push":
                _push(parent)
    except subprocess.CalledProcessError as fault:
        sys.exit(f"error: the history cannot be exchanged with origin.\n{fault.stderr.strip()}")


def _pull() -> str | None:
    """Merge the benchmark results on origin's branch asv-results into the local ones.

    Return the branch's latest commit, or None if there is no such branch.
    """
    if not _git("ls-remote", "origin", _BRANCH):
        return None
    _git("fetch", "--quiet", "origin", _BRANCH)
    commit = _git("rev-parse", "FETCH_HEAD")
    _git("read-tree", commit)
    with TemporaryDirectory() as theirs:
        _git("checkout-index", "--all", f"--prefix={theirs}/")
        merge_into(_RESULTS, Path(theirs))
    return commit


def _push(parent: str | None) -> None:
    """Push the local benchmark results to origin's branch asv-results, as a child of `parent`.

    If someone else has pushed in the meantime, merge their results and try again.
    """
    for left in reversed(range(_TRIES)):
        _git(f"--work-tree={_RESULTS}", "add", "--force", "--ignore-removal", ".")
        tree = _git("write-tree")
        if parent and tree == _git("rev-parse", f"{parent}^{{tree}}"):
            return
        message = f"Add results for {_git('rev-parse', '--short', 'HEAD')}"
        after = ["-p", parent] if parent else []
        commit = _git(*_AUTHOR, "commit-tree", tree, *after, "-m", message)
        try:
            _git("push", "--quiet", "origin", f"{commit}:{_BRANCH}")
            return
        except subprocess.CalledProcessError:
            tried, parent = parent, _pull()
            if parent == tried or not left:
                raise


def _git(*arguments: str) -> str:
    """Run git and return its output. Raise `CalledProcessError` if it fails."""
    command = ["git", *arguments]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=True)
    return done.stdout.strip()


if __name__ == "__main__":
    main()
