"""This module decides, for `qsubstr report OLD NEW --check`, whether the newer results are worse.

Cases are paired by their id, which follows from their inputs, solver and settings. A case is worse
if it gives a wrong answer or fails where it did not, if one of its exact figures is worse by any
amount, or if its time rose by more than noise explains.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from qsubstr.core.resources import FIGURES
from qsubstr.core.wording import duration, plural, solver_name, visible
from qsubstr.report.analysis import slowdowns
from qsubstr.report.analysis.selection import grouped
from qsubstr.suite.records import Record, broken

_ENDINGS = {"skipped": "is refused", "timeout": "times out", "error": "fails"}


@dataclass(frozen=True)
class Verdict:
    """The outcome of comparing two folders of results, in sentences."""

    compared: int  # the number of cases that both have
    worse: list[str]
    not_compared: list[str]
    slower: frozenset[str]  # the ids of the cases whose own time rose beyond noise

    @property
    def headline(self) -> str:
        """One sentence that says whether anything got worse."""
        found = (
            f"{plural(len(self.worse), 'thing')} got worse" if self.worse else "Nothing got worse"
        )
        return f"{found} in {plural(self.compared, 'shared case')}."


def check(old: Sequence[Record], new: Sequence[Record]) -> Verdict:
    """Return what is worse in the new records than in the old, and what could not be compared."""
    before = {record.case: record for record in old}
    pairs = [(before[record.case], record) for record in new if record.case in before]
    added = [record for record in new if record.case not in before]
    kept = {record.case for record in new}
    worse = [f"{_name(now)}: {fault}" for was, now in pairs for fault in _faults(was, now)]
    worse += [f"{_name(r)}: this new case {_ending(r)}" for r in added if broken([r])]

    gaps = [
        *_gaps("missing from the newer folder", [r for r in old if r.case not in kept]),
        *_gaps("missing from the older folder", added),
    ]
    reasons = grouped(
        ((why, now) for was, now in pairs for why in _unknowns(was, now)), lambda each: each[0]
    )
    gaps += [gap for why, own in reasons.items() for gap in _gaps(why, [r for _, r in own])]

    timed = slowdowns.timed(pairs)
    margin = slowdowns.case_margin(timed)
    slower = [(was, now) for was, now in timed if slowdowns.is_slower(was, now, margin)]
    for was, now in slower:
        moved = f"from {duration(was.seconds or 0)} to {duration(now.seconds or 0)}"
        worse.append(f"{_name(now)}: its time went {moved}")
    worse += slowdowns.slower_solvers(timed)
    if margin > slowdowns.LEAST_MARGIN:
        gaps.append(
            f"small changes of time: the timings are noisy, so one case counts as slower only if "
            f"it takes {margin:.1f} times as long"
        )
    ids = frozenset(now.case for _, now in slower)
    return Verdict(len(pairs), [*map(visible, worse)], [*map(visible, gaps)], ids)


def _faults(was: Record, now: Record) -> Iterator[str]:
    """Yield a phrase for each way, time apart, in which the result `now` is worse than `was`."""
    if now.status != was.status and now.status != "ok":
        # A case that gave no answer has not got worse by giving none in another way, but a crash or
        # a broken promise is always news.
        if was.answered or broken([now]):
            yield f"it {_ending(now)}, and its status was {was.status}"
        return
    if not (was.answered and now.answered):
        return
    if now.status == was.status == "wrong" and (now.length or 0) < (was.length or 0):
        yield f"it {_ending(now)}, where it found {was.length:,}"
    elif now.status == was.status == "ok" and now.length != was.length:
        yield f"its answer went from {was.length:,} to {now.length:,}, so one of them is wrong"
    if now.status == was.status:  # a run that misses the optimum stops early, and so is cheaper
        yield from _worse_figures(was, now)


def _worse_figures(was: Record, now: Record) -> Iterator[str]:
    """Yield a phrase for each circuit cost or chance of success that is worse in `now` than `was`.

    A lower noise threshold counts too. Sampled values count only if their intervals do not overlap.
    """
    for name, figure in FIGURES.items():
        a, b = was.figure(name), now.figure(name)
        if a is None or b is None or a == b:
            continue
        if figure.better != ("higher" if b > a else "lower"):
            yield f"{figure.label} went from {a:,} to {b:,}" + ", as claimed" * now.claimed
    before, after = was.success, now.success
    comparable = before and after and before.kind == after.kind != "sampled"
    if before and after and comparable and _rose(before.failure, after.failure):
        moved = f"from {before.failure:.3g} to {after.failure:.3g}"
        yield f"the chance of a miss ({after.kind}) went {moved}"
    old_costs, new_costs = was.compiled or {}, now.compiled or {}
    for chip in (chip for chip in new_costs if chip in old_costs):
        for word in ("gates", "depth"):
            a, b = (getattr(each[chip], f"two_qubit_{word}") for each in (old_costs, new_costs))
            if b > a:
                yield f"two-qubit {word} on {chip} went from {a:,} to {b:,}"
    for chip, odds in (now.on_chip or {}).items():
        old = (was.on_chip or {}).get(chip)
        if old and old.interval and odds.interval and _rose(odds.interval[1], old.interval[0]):
            yield f"success on {chip} went from {old} to {odds}"
    ends = [each.threshold and each.threshold.interval for each in (was, now)]
    if ends[0] and ends[1] and ends[1][1] < ends[0][0]:
        yield f"the noise threshold went from {was.threshold} to {now.threshold}"


def _unknowns(was: Record, now: Record) -> Iterator[str]:
    """Yield each reason why a part of a case's old and new result cannot be compared."""
    if not was.answered:
        yield "no answer in the older folder"
    if not (was.answered and now.answered):
        return
    if why := slowdowns.unlike_timing(was, now):
        yield why
    if now.status == "ok" and not now.checked_by:
        yield "no second solver checked the answer"
    for name, figure in FIGURES.items():
        if (was.figure(name) is None) != (now.figure(name) is None):
            yield f"only one folder has the {figure.label}"
    kinds = {each.success and each.success.kind for each in (was, now)}
    if len(kinds) > 1 or kinds == {"sampled"}:
        yield "the success probability is sampled, or was found in different ways"
    if (was.compiled or {}).keys() != (now.compiled or {}).keys():
        yield "only one folder has the circuit compiled for some chip"
    if any(not odds.interval for each in (was, now) for odds in (each.on_chip or {}).values()):
        yield "the success on some chip is only an estimate"


def _gaps(why: str, records: Sequence[Record]) -> list[str]:
    """Return a sentence on how many results of each solver were not compared, and `why`.

    It comes in a list, which is empty if there are no `records`.
    """
    solvers = Counter(solver_name(r.solver, r.kind) for r in records)
    tally = ", ".join(f"{n:,} of {solver}" for solver, n in solvers.items())
    return [f"{plural(len(records), 'case')} ({tally}): {why}"] if records else []


def _name(record: Record) -> str:
    """Return the words that name a run in a message: its problem, input, solver and seed."""
    seed = f", seed {record.settings.seed}" * bool(record.settings.seed)
    return f"{record.problem} of {visible(record.instance, 60)} by {record.label}{seed}"


def _ending(record: Record) -> str:
    """Return a phrase for how a benchmark run went wrong, such as "times out (...)"."""
    if record.status != "wrong":
        return f"{_ENDINGS[record.status]} ({visible(record.reason or '', 160).rstrip('.')})"
    if record.length is None:
        return "names a match that is not there"
    return f"gives the wrong answer {record.length:,} in place of {record.expected or 0:,}"


def _rose(before: float, after: float) -> bool:
    """Return whether a probability rose by more than rounding."""
    return after > before * (1 + 1e-6) + 1e-20
