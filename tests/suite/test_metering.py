"""A record says how many threads its solver had, and how much of its time is a fixed cost."""

import time

import pydivsufsort
import pytest
from pydivsufsort.dll import libdivsufsort
from suffix_trees.STree import STree

from qsubstr.core.settings import Settings
from qsubstr.inputs.dataset import Dataset
from qsubstr.inputs.generators import generate
from qsubstr.simulator import branches, simulator
from qsubstr.suite.case import Case
from qsubstr.suite.measure import measure
from qsubstr.system import suffix_sorting


def record_of(solver, size=20, **settings):
    data = Dataset("random", "lcs", generate("random", "lcs", size, 4, 0))
    case = Case(dataset=data, solver=solver, settings=Settings(**settings))
    return measure(case, repeated=False, patience=0)


@pytest.mark.skipif(not hasattr(libdivsufsort, "omp_set_num_threads"), reason="needs OpenMP")
@pytest.mark.parametrize(("size", "threads"), [(20, 1), (200, 3)])
def test_the_suffix_array_has_threads_only_on_large_inputs(size, threads, monkeypatch):
    seen, sort, usual = [], pydivsufsort.divsufsort, libdivsufsort.omp_get_max_threads()
    monkeypatch.setattr(suffix_sorting, "_WORTH_THREADS", 100)
    monkeypatch.setattr(
        pydivsufsort,
        "divsufsort",
        lambda x: seen.append(libdivsufsort.omp_get_max_threads()) or sort(x),
    )
    libdivsufsort.omp_set_num_threads(3)
    try:
        assert record_of("suffix-array", size).threads == seen[-1] == threads
        assert libdivsufsort.omp_get_max_threads() == 3
    finally:
        libdivsufsort.omp_set_num_threads(usual)


def test_the_simulators_threads_are_recorded(monkeypatch):
    monkeypatch.setattr(simulator.numba.config, "NUMBA_NUM_THREADS", 2)
    assert record_of("bitslice", 20, circuit="shallow", seed=0).threads == 1
    monkeypatch.setattr(branches, "_WORTH_A_THREAD", 1)
    assert record_of("bitslice", 2047, circuit="shallow", seed=0).threads == 2


def test_the_time_to_list_terminal_symbols_is_recorded_apart(monkeypatch):
    listing = STree._terminalSymbolsGenerator
    monkeypatch.setattr(
        STree, "_terminalSymbolsGenerator", lambda tree: time.sleep(0.05) or listing(tree)
    )
    tree = record_of("suffix-tree")
    assert 0.05 < tree.fixed_seconds < tree.seconds
    assert (record_of("dp").fixed_seconds, record_of("dp").threads) == (None, 1)


def test_the_terminal_names_the_fixed_cost_beside_the_times(run):
    shown = run("lps", "--strings", "abba", "--solver", "suffix-tree", "--solver", "dp").stdout
    assert "The time of suffix-tree includes a fixed " in shown
