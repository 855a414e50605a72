"""Translating the benchmark names of release f2518d7, so that its results join the same charts.

The current suites reuse none of the old names, so asv never overwrites such a result.
"""

from collections.abc import Sequence

# For each old suite: the start of its version hash, its current name, and a template that makes
# a case from its parameters. Results of one seeded run have no successor, and are plotted apart.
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
    """Return the current (benchmark name, case) for a result stored by release f2518d7's suites.

    `name`, `version` and the parameter `values` are as asv stored them. Return None for any other
    result.
    """
    suite, _, method = name.rpartition(".")
    if suite not in _SUITES or not version.startswith(_SUITES[suite][0]):
        return None
    _, today, pattern = _SUITES[suite]
    *first, family, size = values
    case = pattern.format(*first, data=f"{family}-{size}", method=_METHODS.get(first[1], ""))
    return _MOVED.get(f"{today}.{method}", f"{today}.{method}"), case.strip()
