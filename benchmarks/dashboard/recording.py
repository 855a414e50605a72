"""Patches to `asv run` and `asv compare`, for which asv has no hooks. They fit asv 0.6.

They log what each run tried, keep the results of cases that are no longer listed, and make stored
chances of success comparable with chances of failure.
"""

import json
import math
import os
from collections.abc import Iterator
from functools import partial
from itertools import product
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any
from unittest.mock import patch

from asv.commands import compare, run
from asv.results import Results

from benchmarks.common.catalogue import case_of
from benchmarks.common.context import current
from benchmarks.common.journal import Journal
from benchmarks.tracked.suite import SELECTION

_originals = run.run_benchmarks, Results.add_result, compare.unroll_result


def install() -> None:
    """Replace asv's `run_benchmarks`, `Results.add_result` and `unroll_result` with our own."""
    run.run_benchmarks, Results.add_result, compare.unroll_result = _run, _add_result, _unroll


def _run(benchmarks: Any, env: Any, results: Any, **options: Any) -> Any:
    """Run benchmarks as asv does, and log which cases were tried, on what processor and versions.

    The log is needed because asv stores NaN both for a skipped case and for one that was not
    selected. It is written when asv saves the results.
    """
    conf, tried = benchmarks._conf, {}
    for name, benchmark in benchmarks.items():
        cases, places = [*product(*benchmark["params"])], benchmarks.benchmark_selection[name]
        tried[name] = {case_of(cases[at]): at for at in (places or range(len(cases)))}
    with NamedTemporaryFile("w") as selection:
        json.dump(tried, selection)
        selection.flush()
        variables = {SELECTION: selection.name}
        if env.can_install_project():  # anew for each commit, but little needs compiling anew
            variables["NUMBA_CACHE_DIR"] = str(Path(conf.env_dir).resolve() / "compiled")
        with patch.dict(os.environ, variables):
            _originals[0](benchmarks, env, results=results, **options)
    imported = not any("suite import failed" in (text or "") for text in results.stderr.values())
    if imported:
        fates = {
            (name, case): _fate(results.get_result_value(name, benchmarks[name]["params"])[at])
            for name in tried
            for case, at in tried[name].items()
        }
        # In asv's own environments, `_executable` is the Python that they were made from.
        own = env.can_install_project()
        context = current(env.find_executable("python") if own else env._executable)
        # Not at once, since a dry run saves no results, and must leave no journal either.
        results.save = partial(_save, results, context, fates)
    return results


def _save(results: Any, context: Any, fates: Any, results_dir: str) -> None:
    """Save asv's results, and log beside them whether each case ran, failed or was skipped."""
    Results.save(results, results_dir)
    Journal(results_dir, results).add("measured", context, fates)


def _fate(value: float | None) -> str:
    """Translate a value that asv stored into "failed" (None), "skipped" (NaN) or "ok"."""
    return "failed" if value is None else "skipped" if math.isnan(value) else "ok"


def _add_result(self: Any, benchmark: Any, result: Any, **options: Any) -> None:
    """Store a result as asv does, but keep the old results of cases that are no longer listed."""
    name, params = benchmark["name"], benchmark["params"]
    stored = self.benchmark_version.get(name) == benchmark["version"]
    if stored and len(params) == len(self.get_result_params(name)) == 1:
        retired = [case for case in self.get_result_params(name)[0] if case not in params[0]]
        if options.get("selected_idx") is None:
            options["selected_idx"] = range(len(params[0]))
        benchmark = benchmark | {"params": [[*params[0], *retired]]}
        columns = {
            c: [*getattr(result, c), *[None] * len(retired)]
            for c in ("result", "samples", "number")
        }
        result = result._replace(**columns)
    _originals[1](self, benchmark, result, **options)


def _unroll(name: str, params: Any, values: Any, *more: Any) -> Iterator[Any]:
    """Return a benchmark's results case by case, in place of asv's own `unroll_result`.

    `asv compare` takes larger as worse. So a stored probability of success p is reported as a
    probability of failure 1 - p, or left out if the failure is stored too.
    """
    if name.endswith(".track_success"):
        if name != "circuits.Marked.track_success":  # the others have their failure beside them
            return iter(())
        name = "circuits.Marked.track_failure"
        values = [value if value is None else 1 - value for value in values]
    unrolled: Iterator[Any] = _originals[2](name, params, values, *more)
    return unrolled
