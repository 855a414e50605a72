"""The rules that decide whether a benchmark's result has got worse.

`make regress` and the dashboard both use them. By default, larger is worse and any rise counts.
Times and peak memory get a margin. A benchmark can change the rules with these attributes:

    better      "higher" if a fall is what counts as worse, or "neither" if any move does
    margin      a factor by which the result may rise
    exact_on    a word: cases that end in it get no margin
    trials      the result is a rate from this many runs, and must rise by more than chance allows
    limit       only a rise past this value counts
    clocked     the result varies from one measurement to the next, as times and memory do
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from benchmarks.common.acceptances import Acceptance, reason_for
from benchmarks.common.catalogue import Key, benchmarks, kind_of
from qsubstr.core.settings import DEFAULT_ERROR

TIME_MARGIN = 1.1  # midway between no change and the 20% that must be told from it
LEAST_SECONDS = 2e-4  # nobody feels a smaller change in one call
MEMORY_MARGIN = 1.15
FALSE_ALARM = 1e-6  # the highest chance that an unchanged sampled rate is judged worse
_FAILURE, _DEPTH = "runs.Odds.track_failure", "runs.Costs.track_depth"
_RETIRED_SAMPLES = ("runs.Noisy.", "runs.Seeded.")  # stored with no number of runs


class Pair(NamedTuple):
    """One benchmark's result before and after a change.

    `after` is a message instead of a number if the benchmark failed or was skipped.
    """

    before: float
    after: float | str
    clear: bool = True  # False for a time whose change the samples did not confirm


@dataclass(frozen=True)
class Change:
    """A benchmark result that moved, with the verdict on the move.

    `verdict` is "worse", "better", "accepted" (worse, but allowed by `accepted.toml`) or "traded"
    (a search fails more often, within its error bound, in return for less depth). The last two come
    with a `reason`.
    """

    key: Key
    before: float
    after: float | str
    verdict: str
    reason: str = ""

    @property
    def factor(self) -> float:
        """The ratio `after / before`, or infinity if the benchmark failed or `before` is zero."""
        return (
            math.inf if isinstance(self.after, str) or not self.before else self.after / self.before
        )

    @property
    def worsening(self) -> float:
        """The factor by which the benchmark's result rose or fell: 2 if it doubled or halved."""
        return max(self.factor, 1 / self.factor) if self.factor else math.inf


def judge(pairs: Mapping[Key, Pair], accepted: Sequence[Acceptance] = ()) -> list[Change]:
    """Return the benchmark results that moved by more than their margins, each with a verdict.

    A worse result is marked "accepted" if an entry of `accepted` allows it. A higher chance of
    failure is marked "traded" if it stays within the default error bound and that search's depth
    fell.
    """
    cheaper, changes = _cheaper_searches(pairs), []
    for key, pair in pairs.items():
        change = Change(key, pair.before, pair.after, verdict(key, pair))
        if change.verdict == "worse":
            if _within_its_promise(change) and _search(key) in cheaper:
                reason = f"It stays within the error of {DEFAULT_ERROR:g}, and the depth fell."
                change = replace(change, verdict="traded", reason=reason)
            elif given := reason_for(key, change.worsening, accepted):
                change = replace(change, verdict="accepted", reason=given)
        changes.append(change)
    return [change for change in changes if change.verdict != "same"]


def verdict(key: Key, pair: Pair) -> str:
    """Classify one result's change as "worse", "better", or "same" if it is within its margin."""
    (name, _), (before, after, clear) = key, pair
    if isinstance(after, str):
        return "worse"
    if not clear or name.startswith(_RETIRED_SAMPLES):
        return "same"
    rose, fell = _rose(key, before, after), _rose(key, after, before)
    if not (rose or fell):
        return "same"
    return (
        "better"
        if (_rule(name, "better") or "lower") == ("higher" if rose else "lower")
        else "worse"
    )


def is_exact(key: Key) -> bool:
    """Return whether even the smallest rise in this benchmark's result counts as a regression.

    Other results have a tolerance, and so could creep up in small steps that each pass.
    """
    loose = _margin(key) > 1 or _rule(key[0], "trials")
    return not (loose or is_clocked(key[0]))


def is_clocked(name: str) -> bool:
    """Return whether a benchmark's result varies between runs of the same code, as times do."""
    return kind_of(name) != "track" or "track_seconds" in name or bool(_rule(name, "clocked"))


def _rose(key: Key, before: float, after: float) -> bool:
    """Return whether `after` exceeds `before` by more than this benchmark's rules tolerate."""
    name = key[0]
    if limit := _rule(name, "limit"):
        return bool(before <= limit < after)
    if trials := _rule(name, "trials"):
        from scipy.stats import fisher_exact

        table = [[round(rate * trials), round((1 - rate) * trials)] for rate in (after, before)]
        return bool(fisher_exact(table, alternative="greater").pvalue < FALSE_ALARM)
    least = LEAST_SECONDS if kind_of(name) == "time" else max(1e-6 * abs(before), 1e-20)
    return after > max(_margin(key) * before, before + least)


def _margin(key: Key) -> float:
    """Return the factor by which this benchmark's result may rise without counting as worse."""
    name, case = key
    if _rule(name, "exact_on") in case.split()[-1:]:
        return 1.0
    by_kind = {"time": TIME_MARGIN, "peakmem": MEMORY_MARGIN}
    return _rule(name, "margin") or by_kind.get(kind_of(name), 1.0)


def _rule(name: str, attribute: str) -> Any:
    """Return an attribute of the named benchmark, such as `margin`, or None if it has none."""
    today = benchmarks().get(name.split()[0])
    return today and today.get(attribute)


def _within_its_promise(change: Change) -> bool:
    """Return whether the changed result is a failure probability within the default error bound.

    The `paper` search promises no bound, so it never qualifies.
    """
    promised = change.key[0] == _FAILURE and _search(change.key) != "paper"
    return promised and not isinstance(change.after, str) and change.after <= DEFAULT_ERROR


def _cheaper_searches(pairs: Mapping[Key, Pair]) -> set[str]:
    """Return the search methods, such as "climb", whose expected circuit depth a change lowered.

    `pairs` has the benchmark results before and after the change. Each method is judged by the
    geometric mean over its cases.
    """
    gains: defaultdict[str, float] = defaultdict(float)
    for key, (before, after, _) in pairs.items():
        if key[0] == _DEPTH and before and after and not isinstance(after, str):
            gains[_search(key)] += math.log(before / after)
    return {search for search, gain in gains.items() if gain > 1e-6}


def _search(key: Key) -> str:
    """Return the search that a benchmark case names, such as "climb" in "shallow+climb"."""
    return key[1].partition("+")[2].partition(" ")[0]
