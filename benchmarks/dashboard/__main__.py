"""Benchmark commits that lack results, and build the dashboard (`make dashboard`).

The page is rebuilt after each commit. So that it soon shows a history, all chosen commits get the
few benchmarks of its opening plots before any gets the three steps below.

First, asv measures the benchmarks that a commit lacks, unless a commit with the same code has their
results. Each result is stored with the processor and the versions of Python and of the main
dependencies. A commit that could not be installed is tried again next time.

Second, each time is measured again, alternately with the last release. The page plots their ratio,
multiplied by the release's usual time with that processor and those versions. A time that only asv
measured is labelled "not paired".

Third, each suspected regression is checked by measuring the two commits side by side, as `make
regress` does. This applies to times and memory, and to any result if the processor or a version
changed.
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
from benchmarks.common.catalogue import Key, benchmarks, kind_of, selected
from benchmarks.common.commands import chosen, exit_with, parser_for
from benchmarks.common.commits import Refused, git, last_release
from benchmarks.dashboard import pairing
from benchmarks.dashboard.history import Stored, lines_of, load
from benchmarks.dashboard.order import next_commits
from benchmarks.dashboard.reuse import reuse
from benchmarks.dashboard.steps import between_commits, steps_of

_OPENING = r"(Solve|Costs|Odds)\..*lps random-2-7 |OnChip.*lps"  # what the page shows at first


def main() -> int:
    """Measure the commits that lack results, build the dashboard, and return asv's exit status.

    The page is built even if a benchmark failed.
    """
    parser = parser_for(__doc__)
    parser.add_argument("--range", default="HEAD", help="a commit with its ancestors, or A..B")
    parser.add_argument("--cap", type=int, default=10, help="the most commits to measure")
    arguments = parser.parse_args()
    keys, commits, history = chosen(arguments.bench), main_line(arguments.range), History()
    waiting = history.unmeasured(commits, keys)
    now, status = history.choose(commits, list(waiting), max(0, arguments.cap)), 0
    print(f"Commits that lack results: {len(waiting)}. Measuring {len(now)}.", flush=True)
    opening = set(selected(_OPENING))
    for number, commit in enumerate(now, 1):
        if (first := [k for k in waiting[commit] if k in opening]) and first != waiting[commit]:
            status = _run(commit, first) or status
            waiting[commit] = [key for key in waiting[commit] if key not in opening]
            _publish(f"the opening plots of {number} of {len(now)} commits")
    for number, commit in enumerate(now, 1):
        status = history.measure(commit, waiting[commit], keys) or status
        if number < len(now):
            _publish(f"all figures of {number} of {len(now)} commits")
    history.confirm(commits, keys, most=2 * max(0, arguments.cap))
    return _asv("publish") or status


def main_line(commits: str) -> list[str]:
    """Return the hashes of the commits in a git range, along first parents and newest first.

    Commits that have no `benchmarks/tracked` folder are left out.
    """
    listed = git("rev-list", "--first-parent", "--end-of-options", commits, "--")
    if listed is None:
        raise Refused(f"{commits!r} names no commits of this repository.")
    return [commit for commit in listed.split() if git("ls-tree", commit, "benchmarks/tracked")]


class History:
    """This machine's stored benchmark results, with the methods that fill the gaps in them.

    It covers each environment that asv.conf.json asks for.
    """

    def __init__(self) -> None:
        machine.setup()
        self._conf, self._machine = Config.load("asv.conf.json"), Machine.get_unique_machine_name()
        self._envs = {env.name: env for env in get_environments(self._conf, None, verbose=False)}

    def unmeasured(self, commits: Sequence[str], keys: Sequence[Key]) -> dict[str, list[Key]]:
        """Return the commits that need measuring, each with the benchmark cases that it lacks.

        `keys` lists the wanted (benchmark name, case) pairs. A commit's list is empty if it has
        them all, but has yet to be timed against the last release. A commit that could not be
        installed is tried again, but after all the others.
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

    def choose(self, commits: Sequence[str], waiting: Sequence[str], most: int) -> list[str]:
        """Return up to `most` of the `waiting` commits, in the order in which to measure them.

        `commits` is the whole range, newest first, and `waiting` holds those that lack results.
        Those that could not be installed before come last.
        """
        broken = {stored.result.commit_hash: stored.broken for stored in self._stored()}
        shown = {commit for commit in broken if not broken[commit]}
        sound = [commit for commit in waiting if not broken.get(commit)]
        return [*next_commits(commits, sound, shown, most), *filter(broken.get, waiting)][:most]

    def measure(self, commit: str, missing: Sequence[Key], keys: Sequence[Key]) -> int:
        """Benchmark one commit, store the results, and return asv's exit status.

        `keys` lists all the wanted (benchmark name, case) pairs, and `missing` those for which the
        commit has no result. asv runs the missing ones, unless they can be copied from a commit
        with the same code.

        Then each timing benchmark in `keys` is run alternately on this commit and on the last
        release, unless that was done before. The ratio of those times cancels drift in the
        machine's speed. Without a release, the oldest commit with benchmarks takes its place.
        """
        history = self._stored()
        own = [
            s for s in history if s.result.commit_hash == commit and s.result.env_name in self._envs
        ]
        copied = [reuse(stored, history, missing, self._conf.results_dir) for stored in own]
        if len(own) == len(self._envs):
            missing = [key for key in missing if not all(key in each for each in copied)]
        status = _run(commit, missing) if missing else 0
        reference = last_release() or main_line("HEAD")[-1]
        for stored in self._stored():
            if stored.result.commit_hash == commit and (times := _unpaired(stored, keys)):
                with _or_later():
                    pairing.pair(stored, times, reference, self._python(stored))
        return status

    def confirm(self, commits: Sequence[str], keys: Sequence[Key], most: int) -> None:
        """Check suspected regressions in these commits, by measuring old and new side by side.

        Only the (benchmark name, case) pairs in `keys` are checked. At most `most` pairs of commits
        are measured, the newest first.
        """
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
        """Load this machine's stored results, oldest commit first."""
        commits = (git("rev-list", "--reverse", "HEAD") or "").split()
        stored = load(self._conf.results_dir, {commit: at for at, commit in enumerate(commits)})
        return [each for each in stored if each.result.params["machine"] == self._machine]

    def _python(self, stored: Stored) -> str:
        """Return the Python of the asv environment that gave these results, or else this one.

        Using it keeps the package versions the same for all of a commit's results.
        """
        env = self._envs.get(stored.result.env_name)
        if env is None or not env.check_presence():
            return sys.executable
        return str(env.find_executable("python"))


def _settled(stored: Stored) -> set[Key]:
    """Return the benchmark cases that failed or were skipped, and so need not be tried again."""
    return {key for key, (fate, _) in stored.journal.measured.items() if fate != "ok"}


def _unpaired(stored: Stored, keys: Sequence[Key]) -> list[Key]:
    """Return the timing benchmarks that have yet to be run side by side with a reference commit.

    Only those cases of `keys` count for which `stored`, one commit's results, has a time from asv.
    """
    times = stored.numbers() - stored.journal.paired.keys()
    return [key for key in keys if kind_of(key[0]) == "time" and key in times]


def _selection(keys: Sequence[Key]) -> Iterator[str]:
    """Yield the `--bench` options that make asv run exactly these benchmark cases."""
    for name, group in groupby(sorted(keys), key=lambda key: key[0]):
        texts = (re.escape(benchmarks()[name].in_full(case)) for _, case in group)
        yield f"--bench=^({'|'.join(texts)})$"


@contextmanager
def _or_later() -> Iterator[None]:
    """Print a `Refused` error as a note and go on, so that one commit does not block the others."""
    try:
        yield
    except Refused as fault:
        print(f"note: {fault}", file=sys.stderr)


def _run(commit: str, keys: Sequence[Key]) -> int:
    """Have asv measure these benchmark cases on a commit, and return its exit status."""
    return _asv("run", f"{commit}^!", "--show-stderr", *_selection(keys))


def _publish(what: str) -> None:
    """Rebuild the dashboard from the results so far, and tell the user that it shows `what`."""
    if _asv("publish") == 0:
        print(f"The page .asv/html/index.html now has {what}.", flush=True)


def _asv(*arguments: str) -> int:
    """Run an asv command, and return its exit status."""
    return subprocess.run([sys.executable, "-m", "asv", *arguments], check=False).returncode


if __name__ == "__main__":
    exit_with(main)
