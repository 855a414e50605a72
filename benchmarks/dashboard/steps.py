"""Finding the regressions in the benchmark history, and the cause of each.

A *step* is the change in a benchmark's result from one measured commit to the next. It is blamed on
its commit, and ringed on the chart, only if nothing else can explain it. That is certain for a
repeatable result on the same processor and package versions. Any other step must first be
*confirmed*, by measuring both commits side by side, as `make regress` does.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from benchmarks.common import acceptances
from benchmarks.common.catalogue import kind_of
from benchmarks.common.verdicts import LEAST_SECONDS, Pair, is_clocked, judge, verdict
from benchmarks.dashboard.history import Line, Point

_SUSPECT = 1.07  # a rise in time worth checking; below the margin, so that noise hides nothing


class Step(NamedTuple):
    """The change in one benchmark's result from one measured commit to the next.

    `old` always has a value. `new` has none if the benchmark failed.
    """

    line: Line
    old: Point
    new: Point

    @property
    def pair(self) -> Pair:
        """The results before and after, as the chart shows them."""
        return Pair(self.old.value or 0.0, "failed" if self.new.value is None else self.new.value)

    @property
    def differences(self) -> dict[str, str]:
        """The changes of processor or package versions between the two measurements, in words."""
        return self.old.context.differences(self.new.context)

    @property
    def certain(self) -> bool:
        """True if only the commit can have changed the result.

        That needs a repeatable benchmark, and the same processor and package versions.
        """
        return not is_clocked(self.line.name) and not self.differences

    @property
    def tried(self) -> bool:
        """True if this benchmark was run again on both commits together, to check the change."""
        return (self.old.commit, self.line.key) in self.new.stored.journal.confirmed

    @property
    def proof(self) -> Pair | None:
        """The benchmark's results on the old and the new commit, measured under equal conditions.

        They show whether the commit itself caused the change. They are the plotted values if
        nothing else could move those, and otherwise those of a side-by-side measurement. The value
        is None if such a measurement is needed and there is none.
        """
        confirmed = self.new.stored.journal.confirmed
        return self.pair if self.certain else confirmed.get((self.old.commit, self.line.key))

    @property
    def suspect(self) -> bool:
        """True if the newer of the two commits may have made this benchmark's result worse.

        A time is always suspect unless both commits were timed against the same reference commit.
        """
        if kind_of(self.line.name) != "time" or self.new.value is None:
            return verdict(self.line.key, self.pair) == "worse"
        old, new = self.old.paired, self.new.paired
        if not (old and new and old.beside and new.beside and old.reference == new.reference):
            return True
        rise = new.seconds / new.beside / (old.seconds / old.beside)
        return rise > _SUSPECT and (rise - 1) * old.seconds > LEAST_SECONDS / 2


class Finding(NamedTuple):
    """A regression in the benchmark history, with its cause and an explanation in `words`.

    `cause` is "commit" (any since the last measured one), "accepted" (allowed by
    `accepted.toml`), "traded" (more failures for less depth), "dependency" or "machine".
    """

    step: Step
    pair: Pair
    cause: str
    words: str


def steps_of(lines: Mapping[Line, Sequence[Point]]) -> Iterator[Step]:
    """Yield a `Step` for every two successive results of a benchmark in the commit history.

    Each result is paired with the latest earlier one that did not fail. Of several failures in a
    row, only the first is yielded.
    """
    for line, points in lines.items():
        last, failing = None, False
        for point in points:
            if last is not None and not (failing and point.value is None):
                yield Step(line, last, point)
            failing = point.value is None
            last = last if failing else point


def between_commits(steps: Iterator[Step]) -> list[list[Step]]:
    """Group the changes in results by their old and new commit, machine and environment."""
    groups = defaultdict(list)
    for step in steps:
        groups[step.old.commit, step.new.commit, step.line.machine, step.line.environment].append(
            step
        )
    return list(groups.values())


def findings(lines: Mapping[Line, Sequence[Point]]) -> Iterator[Finding]:
    """Yield each regression in the benchmark history whose cause is known.

    `lines` holds each benchmark's results, commit by commit.
    """
    added = cache(acceptances.added)
    for group in between_commits(steps_of(lines)):
        proofs = {step.line.key: proof for step in group if (proof := step.proof)}
        # A trade is judged on all the figures, also on those that nobody had cause to confirm.
        gains = {s.line.key: s.pair for s in group if verdict(s.line.key, s.pair) == "better"}
        changes = judge(gains | proofs, added(group[0].old.commit, group[0].new.commit))
        blamed = {change.key: change for change in changes if change.verdict != "better"}
        for step in group:
            if change := blamed.get(step.line.key):
                cause = "commit" if change.verdict == "worse" else change.verdict
                yield Finding(step, proofs[change.key], cause, change.reason)
            elif step.differences and _visibly_worse(step):
                doubt = "" if step.tried or not step.suspect else " (the commit is not ruled out)"
                words = "; ".join(step.differences.values()) + doubt
                yield Finding(step, step.pair, next(iter(step.differences)), words)


def _visibly_worse(step: Step) -> bool:
    """Return whether a result got worse or failed, not counting a mere rise in time.

    This is asked when the processor or a version changed. Times from before and after were not
    measured side by side, so their difference may be only drift.
    """
    timed = kind_of(step.line.name) == "time" and step.new.value is not None
    return not timed and verdict(step.line.key, step.pair) == "worse"
