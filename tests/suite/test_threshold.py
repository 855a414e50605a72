import math

import numpy as np
import pytest

import qsubstr
from qsubstr.core.resources import Resources
from qsubstr.core.solver import Match
from qsubstr.report import write_report
from qsubstr.suite import store
from qsubstr.suite.planning import plan_suite
from qsubstr.suite.threshold_search import threshold


def coin(half):
    """Stands for a solver that is optimal with probability 2^-(noise / half)."""

    def solve(task):
        wins = np.random.default_rng(task.seed).random() < 0.5 ** ((task.noise or 0) / half)
        return Match(3 * wins, (0,), Resources(1, 1, 10**7, 0, 0, None))

    return qsubstr.Solver("bitslice", "", ("lps",), solve)


def test_the_interval_covers_a_known_threshold():
    halves, covered, far = np.geomspace(1e-7, 1e-3, 20), 0, []
    for seed, half in enumerate(halves):
        found = threshold(coin(half), qsubstr.Task("lps", ("aba",), seed=seed), shuffled=False)
        covered += found.interval[0] <= half <= found.interval[1]
        assert abs(math.log2(found.noise / half)) < 0.7
        below, above = (
            [point for point in found.points if side * (point.noise - 1.000001 * found.noise) > 0]
            for side in (-1, 1)
        )
        assert below[-1].runs == above[0].runs == 100
        far += [p.runs for p in below[1:] + above if abs(math.log2(p.noise / half)) > 2.5]
    assert max(far) < 100
    assert covered >= 17


def test_a_solver_that_always_wins_has_none():
    found = threshold(coin(math.inf), qsubstr.Task("lps", ("aba",), seed=0), shuffled=False)
    assert (found.noise, str(found)) == (None, "none (mostly optimal at any rate)")


@pytest.mark.slow
def test_from_a_manifest_to_the_report(tmp_path):
    (tmp_path / "s.toml").write_text(
        'problems = "lps"\nsolvers = ["manacher", "bitslice"]\nerror = 0.3\n'
        '[[data]]\ngenerators = "random"\nalphabets = 2\nsizes = 7\nthreshold = "shuffled"'
    )
    classical, row = qsubstr.bench(tmp_path / "s.toml", out=tmp_path)
    assert classical["threshold"] is None
    assert 1e-4 < row["threshold_low"] < row["threshold"] < row["threshold_high"] < 0.1
    clean, *noisy = list(store.load(tmp_path, print).values())[1].threshold.points
    assert clean.dropped_shots == 0 < noisy[0].dropped_shots
    page = write_report(tmp_path, None, "html", None, 1e-5, print)[0].read_text()
    assert all(words in page for words in ("the cost of retries", f"{row['threshold']:.1e}"))


@pytest.mark.parametrize(
    ("keys", "noise"),
    [
        ('solvers = "bitslice"', 0.1),
        ('solvers = ["bitslice", "qiskit"]', None),
        ('solvers = ["bitslice", "qiskit"]\nherald = true', 0.1),
    ],
)
def test_beside_an_sdk_bitslice_stays_the_noiseless_reference(tmp_path, keys, noise):
    (tmp_path / "s.toml").write_text(f'{keys}\nnoise = 0.1\n[[data]]\nstrings = "aba"')
    assert next(iter(plan_suite(tmp_path / "s.toml", print))).settings.noise == noise


@pytest.mark.slow
@pytest.mark.parametrize("stays", [True, False])
def test_a_threshold_that_passes_the_memory_limit_is_stopped(tmp_path, monkeypatch, stays):
    """Its runs swell, either for good or for too short a time to be seen from outside."""
    (tmp_path / "sitecustomize.py").write_text(
        "import time, qsubstr.suite.threshold_search as t\n"
        "def swell(*_, **__):\n"
        f"    held = b'x' * 150_000_000; time.sleep({60 * stays})\n"
        "t.threshold = swell\n"
    )
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    (tmp_path / "s.toml").write_text(
        'solvers = "bitslice"\nthreshold = "fixed"\nmemory_limit = 0.1\n[[data]]\nstrings = "aba"'
    )
    (row,) = qsubstr.bench(tmp_path / "s.toml", out=tmp_path)
    assert row["status"] == "error"
    assert row["reason"] == "finding the threshold passed the memory limit of 0.1 GiB."
