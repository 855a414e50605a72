"""Clones exchange their benchmark history through a git branch, and lose no point."""

import json
import math
import shutil
import subprocess
from itertools import permutations

import pytest
from asv.results import Results
from benchmarks.dashboard.history import lines_of, load
from benchmarks.sharing.merging import merge_into

from asv_results import DEPTH, FAILURE, HERE, PINNED, RELEASES, TIME, commit_of, store
from reference import ROOT

OTHER = DEPTH[0], DEPTH[1].replace("lps", "lcs")


def points(folder):
    lines = lines_of(load(str(folder), {})).items()
    return {(line.key, point.commit): point.value for line, own in lines for point in own}


def store_at(when, folder, *arguments, **options):
    """Store results as if they had been measured at that time."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("time.time", lambda: when)
        return store(folder, *arguments, **options)


def git(folder, *arguments):
    who = "-c", "user.name=test", "-c", "user.email=test@example.invalid"
    return subprocess.check_output(["git", "-C", folder, *who, *arguments], text=True)


def history(results, action):
    command = ["bash", ROOT / ".ci" / "history", action]
    return subprocess.run(command, cwd=results.parents[1], capture_output=True, text=True)


@pytest.fixture
def clones(tmp_path):
    """The folders of results of three repositories that have one origin."""
    git(tmp_path, "init", "--quiet", "--bare", "origin")
    for name in "abc":
        git(tmp_path, "init", "--quiet", name)
        git(tmp_path / name, "commit", "--allow-empty", "-m", "Begin")
        git(tmp_path / name, "remote", "add", "origin", tmp_path / "origin")
    return [tmp_path / name / ".asv" / "results" for name in "abc"]


@pytest.mark.parametrize("order", [*permutations(range(2))])
def test_two_clones_push_in_either_order_and_lose_no_point(clones, order):
    a, b, fresh = clones
    one, two, shared = map(commit_of, range(3))
    store_at(1, a, one, {DEPTH: 1})
    store_at(2, b, two, {DEPTH: 2})
    store_at(3, a, shared, {DEPTH: 3, OTHER: 4, TIME: 5}).add(
        "paired", HERE, {TIME: (6, 1)}, reference="r"
    )
    store_at(4, b, shared, {DEPTH: 7, FAILURE: 0.5})
    for at in order:
        assert history(clones[at], "push").returncode == 0
    wanted = {(DEPTH, one): 1, (DEPTH, two): 2, (DEPTH, shared): 7, (OTHER, shared): 4}
    for folder in clones:
        assert history(folder, "pull").returncode == 0
        assert points(folder) == wanted | {(TIME, shared): 6, (FAILURE, shared): 0.5}
    assert git(fresh.parents[1], "ls-files") == ""


def test_a_push_merges_again_if_another_got_in_first(clones):
    a, b, fresh = clones
    store(a, commit_of(0), {DEPTH: 1})
    store(b, commit_of(1), {DEPTH: 2})
    hook = a.parents[1] / ".git" / "hooks" / "pre-push"
    other = f"cd '{b.parents[1]}' && unset GIT_DIR && bash '{ROOT}/.ci/history' push"
    hook.write_text(f'#!/bin/sh\nrm "$0"\n{other}\n')
    hook.chmod(0o755)
    assert history(a, "push").returncode == history(fresh, "pull").returncode == 0
    assert sorted(points(fresh).values()) == [1, 2]


def test_an_origin_that_is_out_of_reach_is_an_error_and_starts_no_history(clones, tmp_path):
    shutil.rmtree(tmp_path / "origin")
    done = history(clones[0], "push")
    assert (done.returncode, done.stderr[:38]) == (1, "error: the history cannot be exchanged")


@pytest.mark.parametrize("order", [*permutations("ab")])
def test_a_later_run_that_measured_nothing_replaces_nothing(tmp_path, order):
    store_at(1, tmp_path / "a", commit_of(0), {DEPTH: 1, OTHER: 2})
    store(tmp_path / "b", commit_of(0), {DEPTH: math.nan, OTHER: None}, None)
    store_at(9, tmp_path / "b", commit_of(1), {DEPTH: 3})
    ours, theirs = (tmp_path / name for name in order)
    merge_into(ours, theirs)
    assert sorted(points(ours).values()) == [1, 2, 3]


@pytest.mark.parametrize("release", PINNED)
def test_a_releases_history_merges_whole_with_a_part_of_itself(tmp_path, release):
    stored = RELEASES / release / "asv"
    shutil.copytree(stored, tmp_path, dirs_exist_ok=True)
    (path,) = tmp_path.glob(f"example/{release}*.json")
    part = json.loads(path.read_text())
    part["results"] = dict([*part["results"].items()][::2])
    path.write_text(json.dumps(part))
    merge_into(tmp_path, stored)
    assert points(tmp_path) == points(stored)
    merged, whole = (Results.load(str(p)) for p in (path, stored / path.relative_to(tmp_path)))
    for name in whole.get_all_result_keys():
        params = whole.get_result_params(name)
        assert merged.get_result_stats(name, params) == whole.get_result_stats(name, params)
