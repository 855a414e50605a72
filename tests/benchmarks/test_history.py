"""What the dashboard makes of stored results: its lines, its rings, and what it measures next."""

import json
import math
import shutil
import sys
from collections import Counter

import pytest
from asv.results import Results
from asv.runner import BenchmarkResult
from benchmarks.common.catalogue import benchmarks
from benchmarks.common.verdicts import Pair
from benchmarks.dashboard import recording
from benchmarks.dashboard.history import lines_of, load
from benchmarks.dashboard.order import next_commits
from benchmarks.dashboard.page import page_data

from asv_results import (
    CASE,
    DEPTH,
    ELSEWHERE,
    FAILURE,
    HERE,
    MEMORY,
    NEWER,
    PINNED,
    RELEASES,
    TEMPLATE,
    TIME,
    commit_of,
    store,
)


def causes(folder):
    data = page_data(str(folder), {})
    return {(data["lines"][f["line"]]["name"], f["at"], f["cause"]) for f in data["findings"]}


@pytest.mark.parametrize("release", PINNED)
def test_every_stored_figure_of_a_release_is_on_a_line(release):
    lines = lines_of(load(str(RELEASES / release / "asv"), {}))
    (file,) = RELEASES.glob(f"{release}/asv/example/{release}*.json")
    stored, wanted = json.loads(file.read_text())["results"], []
    for name, (values, *_) in stored.items():
        values = [value for value in values if not math.isnan(value)]
        if not name.endswith("track_success"):
            wanted += values
        elif twin := stored.get(name.replace("success", "failure")):
            assert values == pytest.approx([1 - v for v in twin[0] if not math.isnan(v)])
        else:
            wanted += [1 - value for value in values]
    points = [point for points in lines.values() for point in points]
    assert len(points) == len(wanted) > 0
    # A time that the journal has paired is shown as it was measured then.
    assert Counter(point.value for point in points if not point.paired) <= Counter(wanted)
    assert all(
        point.value == pytest.approx(point.paired.seconds) for point in points if point.paired
    )


def test_the_journal_of_a_release_opens_whole():
    ((_, journal),) = load(str(RELEASES / "5a915bc" / "asv"), {})
    (file,) = RELEASES.glob("5a915bc/asv/example/*.jsonl")
    stored = {"measured": set(), "paired": set(), "confirmed": set()}
    for entry in map(json.loads, file.read_text().splitlines()):
        stored[entry["kind"]] |= {(name, case) for name, case, _ in entry["figures"]}
    assert all(stored.values())
    assert (set(journal.measured), set(journal.paired)) == (stored["measured"], stored["paired"])
    assert {key for _, key in journal.confirmed} == stored["confirmed"]


def test_todays_benchmarks_go_on_with_every_line_of_the_last_release():
    today = {(each.name, case) for each in benchmarks().values() for case in each.cases}
    released = {line.key for line in lines_of(load(str(RELEASES / PINNED[-1] / "asv"), {}))}
    assert set() < released <= today


def test_the_releases_lines_join_each_other_and_todays(tmp_path):
    for release in PINNED:
        shutil.copytree(RELEASES / release / "asv", tmp_path, dirs_exist_ok=True)
    marked = "circuits.Marked.track_failure", "lps random-2-7 cirq narrow"
    timed = "times.Solve.time_solve", "lps random-2-7 dp"
    store(tmp_path, commit_of(0), {marked: 0.5, timed: 1.0}, date=2 * 10**12)
    lines = {line.key: points for line, points in lines_of(load(str(tmp_path), {})).items()}
    assert (len(lines[marked]), len(lines[timed])) == (3, 4)


def test_a_time_is_ringed_only_once_it_is_confirmed(tmp_path):
    """The machine is twice as slow for commit 1, and commits 2 and 3 look half slower again."""
    journals = []
    for number, (own, reference) in enumerate([(1, 1), (2, 2), (1.5, 1), (2.25, 1)]):
        journal = store(tmp_path, commit_of(number), {TIME: own, MEMORY: 1e8 * own}, date=number)
        journal.add("paired", HERE, {TIME: (own, reference)}, reference="r")
        journals.append(journal)
    data = page_data(str(tmp_path), {})
    assert [point[1] for point in data["lines"][0]["points"]] == [1, 1, 1.5, 2.25]
    assert causes(tmp_path) == set()
    journals[2].add("confirmed", HERE, {TIME: Pair(1, 1.5)}, against=commit_of(1))
    journals[3].add("confirmed", HERE, {TIME: Pair(1, 1.2, False)}, against=commit_of(2))
    assert causes(tmp_path) == {(TIME[0], 2, "commit")}


@pytest.mark.parametrize(
    ("context", "cause", "words"),
    [
        (NEWER, "dependency", "qiskit 2.2.3 → 2.6.3"),
        (ELSEWHERE, "machine", "one processor → other"),
    ],
)
def test_a_new_context_takes_the_blame_unless_the_commit_is_shown_to(
    tmp_path, context, cause, words
):
    store(tmp_path, commit_of(0), {DEPTH: 100, FAILURE: 1e-3, TIME: 1})
    journal = store(tmp_path, commit_of(1), {DEPTH: 110, FAILURE: 2e-3, TIME: 2}, context, date=1)
    assert causes(tmp_path) == {(DEPTH[0], 1, cause), (FAILURE[0], 1, cause)}
    assert page_data(str(tmp_path), {})["events"] == [
        {"machine": "example", "at": 1, "cause": cause, "words": words}
    ]
    both = {DEPTH: Pair(110, 110), FAILURE: Pair(1e-3, 2e-3)}
    journal.add("confirmed", context, both, against=commit_of(0))
    assert causes(tmp_path) == {(DEPTH[0], 1, cause), (FAILURE[0], 1, "commit")}


@pytest.mark.parametrize(("depth", "cause"), [(100, "commit"), (50, "traded")])
def test_failure_within_the_error_beside_a_halved_depth_is_a_trade(tmp_path, depth, cause):
    store(tmp_path, commit_of(0), {DEPTH: 100, FAILURE: 1e-10}, None)
    store(tmp_path, commit_of(1), {DEPTH: depth, FAILURE: 1e-7}, None, date=1)
    assert causes(tmp_path) == {(FAILURE[0], 1, cause)}


def test_a_failed_install_is_no_step(tmp_path):
    store(tmp_path, commit_of(0), {DEPTH: 100, TIME: 1})
    store(tmp_path, commit_of(1), {DEPTH: None, TIME: None}, None, date=1)
    store(tmp_path, commit_of(2), {DEPTH: None, TIME: 1}, date=2)
    assert causes(tmp_path) == {(DEPTH[0], 2, "commit")}
    assert [event["cause"] for event in page_data(str(tmp_path), {})["events"]] == ["install"]


def test_a_torn_line_of_a_journal_costs_only_itself(tmp_path):
    journal = store(tmp_path, commit_of(0), {TIME: 1})
    (path,) = tmp_path.glob("*/*.jsonl")
    path.write_text(path.read_text() + '{"version":1,"ki')
    journal.add("paired", HERE, {TIME: (1, 2)}, reference="r")
    ((_, again),) = load(str(tmp_path), {})
    assert (again.measured, again.paired) == (journal.measured, journal.paired)


@pytest.mark.slow
def test_what_is_left_to_measure(clone):
    folder, other = clone.folder / ".asv" / "results", (FAILURE[0], CASE.replace("lps", "lcs"))
    clone.commit("Older than the range")
    whole, narrowed, skipped, broken, new = (clone.commit(f"Change {n}") for n in range(5))
    store(folder, whole, {FAILURE: 0.1, other: 0.1}, None)
    store(folder, narrowed, {FAILURE: 0.1, other: math.nan}, None)
    store(folder, skipped, {FAILURE: None, other: math.nan})
    store(folder, broken, {FAILURE: None, other: None}, None)
    code = (
        "import json; from benchmarks.dashboard.__main__ import *;"
        f"print(json.dumps(History().unmeasured(main_line('HEAD~5..HEAD'), {[FAILURE, other]})))"
    )
    waiting = json.loads(clone.run(sys.executable, "-c", code).stdout)
    both = [list(FAILURE), list(other)]
    assert list(waiting.items()) == [(new, both), (narrowed, both[1:]), (broken, both)]


def test_measuring_a_released_commit_again_keeps_its_retired_cases():
    result, name = Results.load(str(TEMPLATE)), TIME[0]
    params = result.get_result_params(name)
    before = [get(name, params) for get in (result.get_result_value, result.get_result_stats)]
    new = BenchmarkResult([1.0], [None], [None], 0, "", None)
    recording._add_result(result, {"name": name, "params": [["'new'"]], "version": "1"}, new)
    assert [
        get(name, params) for get in (result.get_result_value, result.get_result_stats)
    ] == before
    assert result.get_result_value(name, [["'new'"]]) == [1.0]


def test_asv_compare_takes_a_fall_in_stored_success_as_worse(clone):
    folder, name = clone.folder / ".asv" / "results", "circuits.Marked.track_success"
    shutil.copytree(RELEASES / "35db7ab" / "asv", folder)
    old, new = clone.commit("Old"), clone.commit("New")
    store(folder, old, {(name, CASE): 0.9})
    store(folder, new, {(name, CASE): 0.5})
    table = clone.run(sys.executable, "-m", "asv", "compare", old, new).stdout
    (row,) = (line for line in table.splitlines() if "Marked" in line)
    assert row.split("|")[1].strip() == "+"


@pytest.mark.parametrize(
    ("complete", "begun", "most", "chosen"),
    [
        ("", "", 5, "aiecg"),
        ("", "", 99, "aiecgbdfh"),
        ("", "", 0, ""),
        ("di", "", 4, "abcf"),
        ("ai", "h", 2, "hd"),
        ("abcdefghi", "", 3, ""),
    ],
)
def test_new_commits_are_measured_first_and_the_rest_spread_out(complete, begun, most, chosen):
    waiting = [commit for commit in "abcdefghi" if commit not in complete]
    assert "".join(next_commits("abcdefghi", waiting, set(complete + begun), most)) == chosen


@pytest.mark.slow
def test_only_the_same_code_in_the_same_context_lends_its_exact_results(clone):
    folder, first = clone.folder / ".asv" / "results", clone.commit("First")
    clone.edit("search/running.py", "Running a search:", "Running one search:")
    clone.edit("search/running.py", "# how many shots", "# the shots that")
    reworded, upgraded = clone.commit("Reword"), clone.commit("Upgrade")
    clone.edit("search/running.py", "ATTEMPTS = 16", "ATTEMPTS = 17")
    changed = clone.commit("Change")
    other, skipped = ((name, CASE.replace("lps", "lcs")) for name in (DEPTH[0], FAILURE[0]))
    store(folder, first, {DEPTH: 100, other: 200, FAILURE: 0.25, TIME: 1, skipped: math.nan})
    for commit, context in ((reworded, HERE), (upgraded, NEWER), (changed, HERE)):
        store(folder, commit, {other: 201}, context)
    code = (
        "from benchmarks.dashboard.history import load; from benchmarks.dashboard.reuse import *\n"
        f"every = load('{folder}', {{}})\n"
        f"for own in every[:]:\n  own.result.commit_hash != '{first}' and "
        f"reuse(own, every, {[DEPTH, FAILURE, TIME, skipped]}, '{folder}')"
    )
    clone.run(sys.executable, "-c", code)
    lines = lines_of(load(str(folder), {})).items()
    found = {line.key: {point.commit: point.value for point in points} for line, points in lines}
    assert found == {
        DEPTH: {first: 100, reworded: 100},
        FAILURE: {first: 0.25, reworded: 0.25},
        TIME: {first: 1},
        other: {first: 200, reworded: 201, upgraded: 201, changed: 201},
    }
    settled = [s.result.commit_hash for s in load(str(folder), {}) if skipped in s.journal.measured]
    assert sorted(settled) == sorted([first, reworded])
