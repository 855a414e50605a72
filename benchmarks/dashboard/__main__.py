"""`make dashboard`: measure what the newest commits lack, confirm their steps, then publish.

1. asv measures the cases that each commit lacks. Each is recorded with its *context*: the
   processor, and the versions of Python and of the main dependencies. A commit that could not be
   installed is tried again next time.
2. Each time is paired with that of the last release. The page plots that ratio, times the
   release's usual time in that context. A time that only asv measured is labelled "not paired".
3. A doubtful step is confirmed, by measuring the two commits side by side as the gate does. That
   holds for times and memory, and for any figure if the context changed.
"""

import re
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby

from asv.config import Config
from asv.environment import get_environments
from asv.machine import Machine

from benchmarks.common import machine
from benchmarks.common.catalogue import Key, benchmarks, kind_of
from benchmarks.common.commands import chosen, exit_with, parser_for
from benchmarks.common.commits import Refused, git, last_release
from benchmarks.dashboard import pairing
from benchmarks.dashboard.history import Stored, lines_of, load
from benchmarks.dashboard.steps import between_commits, steps_of


def main() -> int:
    """The status is asv's. The page is published even if some benchmark failed."""
    parser = parser_for(__doc__)
    parser.add_argument("--range", default="HEAD", help="a commit with its ancestors, or A..B")
    parser.add_argument("--cap", type=int, default=10, help="the most commits to measure")
    arguments = parser.parse_args()
    keys, commits, history = chosen(arguments.bench), main_line(arguments.range), History()
    waiting = history.unmeasured(commits, keys)
    now, status = list(waiting)[: max(0, arguments.cap)], 0
    print(f"Commits that lack results: {len(waiting)}. Measuring {len(now)}.", flush=True)
    for commit in now:
        status = history.measure(commit, waiting[commit], keys) or status
    history.confirm(commits, keys, most=2 * max(0, arguments.cap))
    return _asv("publish") or status


def main_line(commits: str) -> list[str]:
    """The commits of a range along first parents, newest first, since there are benchmarks."""
    listed = git("rev-list", "--first-parent", "--end-of-options", commits, "--")
    if listed is None:
        raise Refused(f"{commits!r} names no commits of this repository.")
    return [commit for commit in listed.split() if git("ls-tree", commit, "benchmarks/tracked")]


class History:
    """This machine's results, in each of the environments that asv.conf.json asks for."""

    def __init__(self) -> None:
        machine.setup()
        self._conf, self._machine = Config.load("asv.conf.json"), Machine.get_unique_machine_name()
        self._envs = {env.name: env for env in get_environments(self._conf, None, verbose=False)}

    def unmeasured(self, commits: Sequence[str], keys: Sequence[Key]) -> dict[str, list[Key]]:
        """The commits that lack something, each with the cases that asv has yet to try.

        A commit that could not be installed is tried again, but after all the others.
        """
        stored = {(s.result.commit_hash, s.result.env_name): s for s in self._stored()}
        waiting, broken = dict[str, list[Key]](), dict[str, list[Key]]()
        for commit in commits:
            own = [stored.get((commit, env)) for env in self._envs]
            done = [s.numbers() | _settled(s) if s else set() for s in own]
            missing = [key for key in keys if not all(key in each for each in done)]
            if any(s and s.broken for s in own):
                broken[commit] = missing
            elif missing or any(s and _unpaired(s, keys) for s in own):
                waiting[commit] = missing
        return waiting | broken

    def measure(self, commit: str, missing: Sequence[Key], keys: Sequence[Key]) -> int:
        """Have asv measure the missing cases, then pair the times. Returns asv's status."""
        status = _asv("run", f"{commit}^!", "--show-stderr", *_selection(missing)) if missing else 0
        reference = last_release() or main_line("HEAD")[-1]
        for stored in self._stored():
            if stored.result.commit_hash == commit and (times := _unpaired(stored, keys)):
                with _or_later():
                    pairing.pair(stored, times, reference, self._python(stored))
        return status

    def confirm(self, commits: Sequence[str], keys: Sequence[Key], most: int) -> None:
        """Confirm the doubtful steps up to those commits, the newest first."""
        wanted = set(keys)
        doubtful = (
            step
            for step in steps_of(lines_of(self._stored()))
            if step.line.key in wanted and step.new.commit in commits
            if step.new.stored.journal.measured and step.new.stored.result.env_name in self._envs
            if not (step.certain or step.tried) and step.suspect
        )
        groups = sorted(between_commits(doubtful), key=lambda g: commits.index(g[0].new.commit))
        for steps in groups[:most]:
            with _or_later():
                pairing.confirm(steps, self._python(steps[0].new.stored))

    def _stored(self) -> list[Stored]:
        commits = (git("rev-list", "--reverse", "HEAD") or "").split()
        stored = load(self._conf.results_dir, {commit: at for at, commit in enumerate(commits)})
        return [each for each in stored if each.result.params["machine"] == self._machine]

    def _python(self, stored: Stored) -> str:
        """That of asv's environment, so that all of a commit's figures have the same versions."""
        env = self._envs.get(stored.result.env_name)
        if env is None or not env.check_presence():
            return sys.executable
        return str(env.find_executable("python"))


def _settled(stored: Stored) -> set[Key]:
    """The cases that asv tried, and that have no number to give."""
    return {key for key, (fate, _) in stored.journal.measured.items() if fate != "ok"}


def _unpaired(stored: Stored, keys: Sequence[Key]) -> list[Key]:
    times = stored.numbers() - stored.journal.paired.keys()
    return [key for key in keys if kind_of(key[0]) == "time" and key in times]


def _selection(keys: Sequence[Key]) -> Iterator[str]:
    """asv's options that select just these."""
    for name, group in groupby(sorted(keys), key=lambda key: key[0]):
        texts = (re.escape(benchmarks()[name].in_full(case)) for _, case in group)
        yield f"--bench=^({'|'.join(texts)})$"


@contextmanager
def _or_later() -> Iterator[None]:
    """One commit that cannot be compared must not hold up the others."""
    try:
        yield
    except Refused as fault:
        print(f"note: {fault}", file=sys.stderr)


def _asv(*arguments: str) -> int:
    return subprocess.run([sys.executable, "-m", "asv", *arguments], check=False).returncode


if __name__ == "__main__":
    exit_with(main)
