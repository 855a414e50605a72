"""When a figure has got worse. `make regress` and the dashboard judge by the same rules.

Larger is worse, and by default any rise counts. A benchmark can have these attributes instead:

    better      "higher" if a fall is what counts, or "neither" if any move does
    margin      a factor by which it may rise, unless its case ends in the word `exact_on`
    trials      it is a rate from so many runs, and must rise beyond chance
    limit       only passing this value counts
    clocked     it differs from one measurement to the next, as times and memory do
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
FALSE_ALARM = 1e-6  # the most for one sampled rate
_FAILURE, _DEPTH = "runs.Odds.track_failure", "runs.Costs.track_depth"
_RETIRED_SAMPLES = ("runs.Noisy.", "runs.Seeded.")  # stored with no number of runs


class Pair(NamedTuple):
    """A figure on two sides. `after` is a text if the benchmark failed or was skipped."""

    before: float
    after: float | str
    clear: bool = True  # False for a time whose change the samples did not confirm


@dataclass(frozen=True)
class Change:
    """One figure that moved: `worse`, `better`, or `accepted` or `traded` for a `reason`."""

    key: Key
    before: float
    after: float | str
    verdict: str
    reason: str = ""

    @property
    def factor(self) -> float:
        """After over before. A failure, or a rise from zero, has no bound."""
        return (
            math.inf if isinstance(self.after, str) or not self.before else self.after / self.before
        )


def judge(pairs: Mapping[Key, Pair], accepted: Sequence[Acceptance] = ()) -> list[Change]:
    """The figures that moved beyond their margins."""
    cheaper, changes = _cheaper_searches(pairs), []
    for key, pair in pairs.items():
        change = Change(key, pair.before, pair.after, verdict(key, pair))
        if change.verdict == "worse":
            if _within_its_promise(change) and _search(key) in cheaper:
                reason = f"It stays within the error of {DEFAULT_ERROR:g}, and the depth fell."
                change = replace(change, verdict="traded", reason=reason)
            elif given := reason_for(key, change.factor, accepted):
                change = replace(change, verdict="accepted", reason=given)
        changes.append(change)
    return [change for change in changes if change.verdict != "same"]


def verdict(key: Key, pair: Pair) -> str:
    """`worse`, `better`, or `same` if the figure stayed within its margin."""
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
    """Whether any rise counts. Other figures could creep up in steps that each pass."""
    loose = _margin(key) > 1 or _rule(key[0], "trials")
    return not (loose or is_clocked(key[0]))


def is_clocked(name: str) -> bool:
    """Whether the figure differs from one measurement of the same code to the next."""
    return kind_of(name) != "track" or "track_seconds" in name or bool(_rule(name, "clocked"))


def _rose(key: Key, before: float, after: float) -> bool:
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
    name, case = key
    if _rule(name, "exact_on") in case.split()[-1:]:
        return 1.0
    by_kind = {"time": TIME_MARGIN, "peakmem": MEMORY_MARGIN}
    return _rule(name, "margin") or by_kind.get(kind_of(name), 1.0)


def _rule(name: str, attribute: str) -> Any:
    today = benchmarks().get(name.split()[0])
    return today and today.get(attribute)


def _within_its_promise(change: Change) -> bool:
    promised = change.key[0] == _FAILURE and _search(change.key) != "paper"
    return promised and not isinstance(change.after, str) and change.after <= DEFAULT_ERROR


def _cheaper_searches(pairs: Mapping[Key, Pair]) -> set[str]:
    """Those whose expected depth fell, as a geometric mean over their cases."""
    gains: defaultdict[str, float] = defaultdict(float)
    for key, (before, after, _) in pairs.items():
        if key[0] == _DEPTH and before and after and not isinstance(after, str):
            gains[_search(key)] += math.log(before / after)
    return {search for search, gain in gains.items() if gain > 1e-6}


def _search(key: Key) -> str:
    return key[1].partition("+")[2].partition(" ")[0]
