"""The steps from one point of a line to the next, and what each came with.

A step is put down to its commit, and ringed, only if nothing else can explain it. For an exact
figure in an unchanged context that is certain. Any other step must first be *confirmed*, by
measuring both commits side by side, as `make regress` does.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from benchmarks.common import acceptances
from benchmarks.common.catalogue import kind_of
from benchmarks.common.verdicts import LEAST_SECONDS, Pair, is_clocked, judge, verdict
from benchmarks.dashboard.history import Line, Point

_SUSPECT = 1.07  # a time's step, well below the margin, so that an unlucky ratio hides nothing


class Step(NamedTuple):
    """Two neighbouring points of a line. `old` has a value."""

    line: Line
    old: Point
    new: Point

    @property
    def pair(self) -> Pair:
        """As the plot has it."""
        return Pair(self.old.value or 0.0, "failed" if self.new.value is None else self.new.value)

    @property
    def differences(self) -> dict[str, str]:
        """What changed beside the commit."""
        return self.old.context.differences(self.new.context)

    @property
    def certain(self) -> bool:
        """Whether only the commit can have moved the figure."""
        return not is_clocked(self.line.name) and not self.differences

    @property
    def tried(self) -> bool:
        """Whether the two commits have been measured side by side."""
        return (self.old.commit, self.line.key) in self.new.stored.journal.confirmed

    @property
    def proof(self) -> Pair | None:
        """What the commit did to the figure, if that is known."""
        confirmed = self.new.stored.journal.confirmed
        return self.pair if self.certain else confirmed.get((self.old.commit, self.line.key))

    @property
    def suspect(self) -> bool:
        """Whether the commit may have made the figure worse."""
        if kind_of(self.line.name) != "time" or self.new.value is None:
            return verdict(self.line.key, self.pair) == "worse"
        old, new = self.old.paired, self.new.paired
        if not (old and new and old.beside and new.beside and old.reference == new.reference):
            return True
        rise = new.seconds / new.beside / (old.seconds / old.beside)
        return rise > _SUSPECT and (rise - 1) * old.seconds > LEAST_SECONDS / 2


class Finding(NamedTuple):
    """A step for the worse. Its `cause` is commit, accepted, traded, dependency or machine."""

    step: Step
    pair: Pair
    cause: str
    words: str


def steps_of(lines: Mapping[Line, Sequence[Point]]) -> Iterator[Step]:
    """Each point beside the last that has a value. A failure counts only where it begins."""
    for line, points in lines.items():
        last, failing = None, False
        for point in points:
            if last is not None and not (failing and point.value is None):
                yield Step(line, last, point)
            failing = point.value is None
            last = last if failing else point


def between_commits(steps: Iterator[Step]) -> list[list[Step]]:
    """The steps, grouped by the two commits, the machine and the environment."""
    groups = defaultdict(list)
    for step in steps:
        groups[step.old.commit, step.new.commit, step.line.machine, step.line.environment].append(
            step
        )
    return list(groups.values())


def findings(lines: Mapping[Line, Sequence[Point]]) -> Iterator[Finding]:
    """Every step for the worse whose cause is known."""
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
    """Times from two contexts were not paired with each other, so their step may be only drift."""
    timed = kind_of(step.line.name) == "time" and step.new.value is not None
    return not timed and verdict(step.line.key, step.pair) == "worse"
