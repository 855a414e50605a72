"""The classical solvers, one file per algorithm. A file is imported when its solver first runs."""

from collections.abc import Callable
from importlib import import_module
from itertools import product

from qsubstr.machine import shortfall
from qsubstr.task import MAX_SYMBOLS, PROBLEMS, Match, Solver, Task

TREE_SYMBOLS = 1_000_000
DP_CELLS = 10**11


def _solver(
    name: str,
    summary: str,
    problems: tuple[str, ...],
    limit: str,
    refuse: Callable[[Task], str | None],
    seconds: Callable[[Task], float],
) -> Solver:
    def solve(task: Task) -> Match:
        nothing = Match(0, (0,) * len(task.sizes))
        if min(task.sizes) == 0:
            return nothing
        module = import_module(f"{__name__}.{name.replace('-', '_')}")
        match: Match = getattr(module, task.problem)(*task.inputs)
        return match if match.length else nothing

    def warm() -> None:
        for problem, text in product(problems, ("a", "\u03b1")):  # narrow symbols and wide ones
            solve(Task(problem, (text,) * PROBLEMS[problem]))

    return Solver(name, summary, problems, solve, limit, refuse, seconds, warm)


def _leaves(task: Task) -> int:
    return task.sizes[0] + task.sizes[-1]


def _cells(task: Task) -> int:
    return task.sizes[0] * task.sizes[-1] // (1 if task.problem == "lcs" else 2)


def _refuse_tree(task: Task) -> str | None:
    if _leaves(task) > TREE_SYMBOLS:
        return f"needs a tree of {_leaves(task):,} suffixes, and its limit is {TREE_SYMBOLS:,}"
    return shortfall(1200 * _leaves(task))


def _refuse_dp(task: Task) -> str | None:
    if _cells(task) > DP_CELLS:
        return f"needs {_cells(task):.1e} table cells, and its limit is {DP_CELLS:.0e}"
    return None


def _refuse_array(task: Task) -> str | None:
    # Past 255 different symbols, each is sorted as two or four bytes. Counting them takes time.
    size = sum(task.sizes)
    if shortfall(50 * size) is None:
        return None
    return shortfall(16 * size) or (shortfall(50 * size) if task.alphabet > 255 else None)


SOLVERS = (
    _solver(
        "suffix-tree",
        "the suffix-trees package; LPS by lowest common ancestors",
        ("lcs", "lps"),
        f"{TREE_SYMBOLS:,} symbols in both inputs together; half that for LPS",
        _refuse_tree,
        lambda task: 1e-5 * _leaves(task),
    ),
    _solver(
        "dp",
        "the quadratic dynamic programme, in linear memory",
        ("lcs", "lps"),
        f"{DP_CELLS:.0e} table cells: about 316,000 symbols for LCS",
        _refuse_dp,
        lambda task: 0.6 + 4e-10 * _cells(task),
    ),
    _solver(
        "suffix-array",
        "suffix and LCP arrays from pydivsufsort",
        ("lcs",),
        f"{MAX_SYMBOLS:,} symbols an input, at 16 bytes of memory a symbol",
        _refuse_array,
        lambda task: 2e-7 * sum(task.sizes),
    ),
    _solver(
        "manacher",
        "Manacher's linear-time algorithm",
        ("lps",),
        f"{MAX_SYMBOLS:,} symbols, at 6 to 12 bytes of memory each",
        lambda task: shortfall(6 * task.sizes[0]),
        lambda task: 0.6 + 2e-8 * task.sizes[0],
    ),
)
