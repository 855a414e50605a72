"""This module copies benchmark results, such as gate counts, between commits with the same code.

Two commits have the same code if they differ only in comments, docstrings, reports, the command
line, or files outside the package. Times and memory are always measured.
"""

import ast
import hashlib
from collections.abc import Sequence
from functools import cache
from itertools import groupby

from asv.runner import BenchmarkResult

from benchmarks.common.catalogue import Key, benchmarks
from benchmarks.common.commits import git
from benchmarks.common.verdicts import is_clocked
from benchmarks.dashboard import recording
from benchmarks.dashboard.history import Stored, figures

_UNUSED = ("solvers/qsubstr/report/", "solvers/qsubstr/cli/")  # by any repeatable benchmark
_DEFINITIONS = ast.Module | ast.ClassDef | ast.FunctionDef | ast.AsyncFunctionDef


def reuse(own: Stored, others: Sequence[Stored], keys: Sequence[Key], results_dir: str) -> set[Key]:
    """Copy benchmark results to a commit from others with the same code, and return those copied.

    `own` holds the commit's stored results, `others` those of other commits, and `keys` the wanted
    (benchmark name, case) pairs. Times, memory and plug-ins' results are never copied. A result
    must have been measured with the same processor and package versions as the latest in `own`. The
    log beside asv's results notes which commit it came from. A case that was skipped there counts
    as skipped here, but one that failed is left to be tried.
    """
    if not own.journal.measured:
        return set()
    *_, (_, context) = own.journal.measured.values()
    wanted = {key for key in keys if not is_clocked(key[0]) and not key[0].startswith("plugins.")}
    code, copied = code_digest(own.result.commit_hash), set[Key]()
    for result, journal in others:
        if result.env_name != own.result.env_name or code_digest(result.commit_hash) != code:
            continue
        known = {k: journal.measured[k] for k in (wanted - copied) & journal.measured.keys()}
        found = {
            k: v for k, v in figures(result) if v is not None and known.get(k) == ("ok", context)
        }
        fates = {key: "skipped" for key in known if known[key] == ("skipped", context)}
        if fates := fates | dict.fromkeys(found, "ok"):
            _store(own, found, result.benchmark_version)
            own.result.save(results_dir)
            own.journal.add("measured", context, fates, copied_from=result.commit_hash)
            copied |= fates.keys()
    return copied


@cache
def code_digest(commit: str) -> str:
    """Return a hash of the code and data in a commit that results such as gate counts depend on.

    Comments, docstrings, Markdown files and the code of reports and of the command line do not
    enter.
    """
    listed = git("ls-tree", "-r", commit, "solvers", "datasets", "pyproject.toml")
    digest = hashlib.sha256(b"" if listed else commit.encode())
    for entry in (listed or "").splitlines():
        about, path = entry.split("\t")
        if not path.startswith(_UNUSED) and not path.endswith(".md"):
            blob = about.split()[2]
            digest.update(f"{path} {_bare_code(blob) if path.endswith('.py') else blob}\n".encode())
    return digest.hexdigest()


@cache
def _bare_code(blob: str) -> str:
    """Return a digest of a Python file in git, without its comments, docstrings and layout."""
    try:
        tree = ast.parse(git("cat-file", "blob", blob) or blob)
    except (SyntaxError, ValueError):
        return blob
    for node in ast.walk(tree):
        if isinstance(node, _DEFINITIONS) and ast.get_docstring(node) is not None:
            del node.body[0]
    return hashlib.sha256(ast.dump(tree).encode()).hexdigest()


def _store(own: Stored, values: dict[Key, float], versions: dict[str, str]) -> None:
    """Add benchmark `values` to a commit's asv results, as if asv had measured just those cases.

    `versions` gives each benchmark's version, by its name.
    """
    recording.install()
    for name, keys in groupby(sorted(values), key=lambda key: key[0]):
        cases = benchmarks()[name].cases
        columns = zip(*cases.values(), strict=True)
        params = [[*dict.fromkeys(map(repr, column))] for column in columns]
        chosen, nothing = {case for _, case in keys}, [None] * len(cases)
        own.result.add_result(
            {"name": name, "params": params, "version": versions[name]},
            BenchmarkResult([values.get((name, c)) for c in cases], nothing, nothing, 0, "", None),
            selected_idx=[at for at, case in enumerate(cases) if case in chosen],
        )
