"""`qsubstr report OLD NEW --check` fails for each kind of worsening, and for nothing else."""

from dataclasses import replace

import pytest

from qsubstr.chips.chip_figures import ChipSuccess, DeviceCost
from qsubstr.report.analysis.check import check
from qsubstr.suite.record_parts import Spread, Success, Threshold
from report.made_up import keep, made

COST = DeviceCost(5, 50, 80, 20, 10, 0.1, True)
OLD = replace(
    made("qiskit", 8, 0.1, depth=100),
    spread=Spread(3, 0.09, 0.9),
    success=Success("exact", 1 - 1e-7, 1e-7),
    compiled={"line": COST},
    on_chip={"line": ChipSuccess(0.9, 1.0, 0.25, (0.9, 0.9), "exact")},
    threshold=Threshold(1e-3, [5e-4, 2e-3], 16, []),
)
NO_ANSWER = {"length": None, "quantum": None, "reason": "it broke."}
WORSE = {
    "gives the wrong answer 2 in place of 3": {"status": "wrong", "length": 2},
    "names a match that is not there": {"status": "wrong", **NO_ANSWER},
    "its answer went from 3 to 2": {"length": 2, "expected": None},
    "fails (it broke)": {"status": "error", **NO_ANSWER},
    "times out": {"status": "timeout", **NO_ANSWER},
    "is refused": {"status": "skipped", **NO_ANSWER},
    "depth went from 100 to 101": {"quantum": replace(OLD.quantum, depth=101)},
    "qubits went from 101 to 102": {"quantum": replace(OLD.quantum, qubits=102)},
    "the chance of a miss (exact) went from 1e-07 to 2e-07": {"success": Success("exact", 1, 2e-7)},
    "two-qubit gates on line went from 20 to 21": {
        "compiled": {"line": replace(COST, two_qubit_gates=21)}
    },
    "success on line went from 0.900": {
        "on_chip": {"line": ChipSuccess(0.8, 1.0, 0.25, (0.8, 0.8), "exact")}
    },
    "the noise threshold went": {"threshold": Threshold(1e-4, [5e-5, 2e-4], 16, [])},
    "its time went from 100 ms to 300 ms": {"seconds": 0.3, "spread": Spread(3, 0.29, 0.31)},
}
NO_WORSE = [
    {},
    {"quantum": replace(OLD.quantum, depth=99), "seconds": 0.001, "spread": None},
    {"seconds": 0.19, "spread": Spread(3, 0.18, 0.2)},
    {"seconds": 5.0, "spread": Spread(3, 0.1, 6.0)},  # two of its timings were interrupted
    {"success": Success("exact", 1, 1e-7 * (1 + 1e-9))},
    {"threshold": Threshold(6e-4, [3e-4, 1e-3], 16, [])},
]


@pytest.mark.parametrize("words", WORSE)
def test_each_kind_of_worsening_is_named(words):
    (line,) = check([OLD], [replace(OLD, **WORSE[words])]).worse
    assert line.startswith("lcs of random-4-8 by qiskit narrow+climb: ")
    assert words in line


@pytest.mark.parametrize("change", NO_WORSE)
def test_noise_and_gains_pass(change):
    verdict = check([OLD], [replace(OLD, **change)])
    assert (verdict.worse, verdict.not_compared) == ([], [])


def test_a_miss_that_is_mended_passes_though_the_run_costs_more():
    missed = replace(OLD, status="wrong", length=1, quantum=replace(OLD.quantum, depth=5))
    assert check([missed], [OLD]).worse == check([missed], [missed]).worse == []
    assert len(check([missed], [replace(missed, length=0)]).worse) == 1


def test_many_short_cases_show_a_slowdown_that_no_single_one_does():
    def timed(factors):
        return [made("dp", size, 1e-4 * factor) for size, factor in enumerate(factors, 1)]

    old = timed([1] * 20)
    assert check(old, timed([3] * 20)).worse == [
        "dp takes 3.0 times as long (the median of 20 cases)"
    ]
    assert check(old, timed([3] * 10 + [1] * 10)).worse == []


def test_a_slowing_that_all_solvers_share_is_the_machines_unless_it_is_large():
    def timed(dp, kmer):
        sides = ("dp", dp), ("kmer", kmer)
        return [made(solver, n, 1e-4 * factor) for solver, factor in sides for n in range(1, 11)]

    assert len(check(timed(1, 1), timed(1.8, 1)).worse) == 1
    assert check(timed(1, 1), timed(1.8, 1.8)).worse == []
    assert len(check(timed(1, 1), timed(3, 3)).worse) == 2


def test_the_margin_of_one_case_widens_if_the_others_scatter():
    def timed(factors):
        return [made("dp", size, factor) for size, factor in enumerate(factors, 1)]

    old, steady, scattered = timed([1] * 21), [1.05, 1, 0.95, 1] * 5, [1.5, 1, 1 / 1.5, 1] * 5
    assert len(check(old, timed([3, *steady])).worse) == 1
    verdict = check(old, timed([3, *scattered]))
    assert verdict.worse == []
    assert "only if it takes 5.1 times" in verdict.not_compared[0]
    assert len(check(old, timed([7, *scattered])).worse) == 1


def test_what_could_not_be_compared_is_named():
    elsewhere = replace(OLD, seconds=9.0, spread=None, machine={"cpu": "other"}, success=None)
    verdict = check([OLD, made("dp", 1, 1.0)], [elsewhere, made("kmer", 1, 1.0)])
    assert verdict.worse == []
    assert verdict.not_compared == [
        "1 case (1 of dp): missing from the newer folder",
        "1 case (1 of kmer): missing from the older folder",
        "1 case (1 of qiskit): the times are from different machines",
        "1 case (1 of qiskit): the success probability is sampled, or was found in different ways",
    ]


def test_a_new_case_counts_if_it_is_wrong():
    (line,) = check([OLD], [OLD, replace(made("dp", 1, 1.0), status="wrong", length=1)]).worse
    assert "this new case gives the wrong answer 1" in line


def test_the_command_exits_with_the_verdict(run, tmp_path):
    hostile = replace(OLD, instance="\x1b[2J[red]")
    keep(tmp_path / "old", [hostile, made("dp", 1, 1.0)])
    keep(tmp_path / "new", [replace(hostile, status="wrong", length=2)])
    keep(tmp_path / "other", [made("kmer", 1, 1.0)])
    asked = "--check", "--format", "markdown"
    assert run("report", "old", "old", *asked).stdout == "Nothing got worse in 2 shared cases.\n"
    headline, worse, gap = run("report", "old", "new", *asked, status=1).stdout.splitlines()
    assert headline == "1 thing got worse in 1 shared case."
    assert worse.startswith(r"worse: lcs of \x1b[2J[red] by qiskit")
    assert gap == "not compared: 1 case (1 of dp): missing from the newer folder"
    assert headline in (tmp_path / "new" / "report.md").read_text()
    assert "share no case" in run("report", "old", "other", *asked, status=2).stderr
    assert "two folders" in run("report", "old", *asked, status=2).stderr
