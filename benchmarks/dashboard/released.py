"""Today's names for the benchmarks of earlier releases, so that stored history joins today's lines.

Today's suites reuse none of those names, so asv never overwrites such a result.
"""

from collections.abc import Sequence

# By suite: the start of its version, today's suite, and the line's words from the parameters
# before the dataset. The figures of one seeded run have no successor, and keep lines of their own.
_SUITES = {
    "figures.Iteration": ("17324b7afb7f", "circuits.Iteration", "{0} {data} bitslice {1}"),
    "figures.Run": ("10e1adca7116", "runs.Seeded", "{0} {data} bitslice {1}+{2}"),
    "figures.Noise": ("eb1aadd23303", "runs.Noisy", "{0} {data} {1} narrow+climb noise={2}"),
    "speed.Solvers": ("a9a417ebd74f", "times.Solve", "{0} {data} {1} {method}"),
    "speed.Searches": ("f5d22c6aa118", "times.Solve", "{0} {data} bitslice {1}+{2}"),
    "speed.Stages": ("488b323741bd", "times.Stages", "{1} {data} {0} {2}"),
}
_MOVED = {
    "runs.Seeded.track_success": "runs.Odds.track_success",
    "runs.Seeded.track_failure": "runs.Odds.track_failure",
    "times.Solve.peakmem_solve": "times.Memory.peakmem_solve",
}
_METHODS = {"qiskit": "narrow+climb", "cirq": "narrow+climb"} | dict.fromkeys(
    ("bitslice", "qiskit-bitslice", "cirq-bitslice"), "shallow+climb"
)


def renamed(name: str, version: str, values: Sequence[str]) -> tuple[str, str] | None:
    """Today's benchmark and case, or None if the result is not one of f2518d7's."""
    suite, _, method = name.rpartition(".")
    if suite not in _SUITES or not version.startswith(_SUITES[suite][0]):
        return None
    _, today, pattern = _SUITES[suite]
    *first, family, size = values
    case = pattern.format(*first, data=f"{family}-{size}", method=_METHODS.get(first[1], ""))
    return _MOVED.get(f"{today}.{method}", f"{today}.{method}"), case.strip()
