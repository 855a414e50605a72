"""The classical solvers, one file per algorithm. A file is imported when its solver first runs."""

from collections.abc import Callable
from importlib import import_module

from qsubstr.machine import shortfall
from qsubstr.task import MAX_SYMBOLS, Match, Solver, Task

TREE_SYMBOLS = 1_000_000
DP_CELLS = 10**11


def _from(module: str) -> Callable[[Task], Match]:
    def solve(task: Task) -> Match:
        if min(task.sizes) == 0:
            return Match(0, (0,) * len(task.sizes))
        match: Match = getattr(import_module(f"{__name__}.{module}"), task.problem)(*task.inputs)
        return match if match.length else Match(0, (0,) * len(task.sizes))

    return solve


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
    if shortfall(50 * size) is None and 4 * size < 2**31:
        return None
    return shortfall(16 * size) or (shortfall(50 * size) if task.alphabet > 255 else None)


SOLVERS = (
    Solver(
        "suffix-tree",
        "the suffix-trees package; LPS by lowest common ancestors",
        ("lcs", "lps"),
        _from("suffix_tree"),
        f"{TREE_SYMBOLS:,} symbols in both inputs together; half that for LPS",
        _refuse_tree,
        lambda task: 1e-5 * _leaves(task),
    ),
    Solver(
        "dp",
        "the quadratic dynamic programme, in linear memory",
        ("lcs", "lps"),
        _from("dp"),
        f"{DP_CELLS:.0e} table cells: about 316,000 symbols for LCS",
        _refuse_dp,
        lambda task: 0.6 + 4e-10 * _cells(task),
    ),
    Solver(
        "suffix-array",
        "suffix and LCP arrays from pydivsufsort",
        ("lcs",),
        _from("suffix_array"),
        f"{MAX_SYMBOLS:,} symbols an input, at 16 bytes of memory a symbol",
        _refuse_array,
        lambda task: 2e-7 * sum(task.sizes),
    ),
    Solver(
        "manacher",
        "Manacher's linear-time algorithm",
        ("lps",),
        _from("manacher"),
        f"{MAX_SYMBOLS:,} symbols, at 6 to 12 bytes of memory each",
        lambda task: shortfall(6 * task.sizes[0]),
        lambda task: 0.6 + 2e-8 * task.sizes[0],
    ),
)
