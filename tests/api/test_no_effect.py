"""A setting that has no effect gets a warning, and changes no result."""

import warnings

import pytest

import qsubstr
from qsubstr.inputs import shipped
from qsubstr.suite.planning import plan_suite

BITSLICE, PAPER = {"solver": "bitslice", "seed": 0}, {"search": "paper"}
CALLS = [  # a function, its arguments, the settings that count, and those that do not
    (qsubstr.lcs, ("ab", "b"), {}, {"circuit": "paper"}),
    (qsubstr.lcs, ("ab", "b"), {"solver": "dp"}, {"search": "bisect", "seed": 1}),
    (qsubstr.lps, ("aba",), {"mask": "N"}, {"error": 0.1, "batch": 2}),
    (qsubstr.lps, ("aba",), BITSLICE | PAPER, {"error": 0.1}),
    (qsubstr.lps, ("aba",), BITSLICE | {"error": 0.1}, {"herald": True}),
    (qsubstr.lps, ("aba",), BITSLICE | {"noise": 0.01, "herald": True}, {"mask": "B"}),
    (qsubstr.success_probability, ("lps", "aba"), PAPER, {"error": 0.1}),
    (qsubstr.expected_cost, ("lps", "aba"), PAPER, {"error": 0.1}),
    (qsubstr.sample_success, ("lps", "aba"), {"trials": 1, "solver": "dp"}, {"circuit": "lean"}),
    (qsubstr.estimate, ("lps", 99), PAPER, {"error": 0.1}),
    (qsubstr.crossover, ("lps",), PAPER | {"seconds_per_symbol": 1}, {"error": 0.1}),
]


@pytest.mark.parametrize(("function", "arguments", "counting", "unused"), CALLS)
def test_a_call_warns_at_the_callers_line(function, arguments, counting, unused):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        without = function(*arguments, **counting)
    with pytest.warns(UserWarning, match=f"^{' and '.join(unused)} had no effect") as caught:
        assert function(*arguments, **counting, **unused) == without
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("part", "unused"),
    [
        ("search", "shift and start"),
        ("verification", "start"),
        ("check", "iterations"),
        ("rot", "iterations, shift and start"),
    ],
)
def test_a_part_warns_of_what_it_does_not_depend_on(part, unused):
    with pytest.warns(UserWarning, match=f"^{unused} had no effect"):
        qsubstr.build_circuit("lcs", "ab", "b", part=part, length=1, iterations=1, shift=1, start=1)


def test_an_encoding_for_bytes(tmp_path):
    (tmp_path / "x").write_bytes(b"ab")
    with pytest.warns(UserWarning, match="encoding had no effect"):
        assert qsubstr.read(tmp_path / "x", format="bytes", encoding="utf-16")[0].text == b"ab"


def test_commands_name_the_flag(run):
    done = run("estimate", "lps", 9, 99, "--search", "paper", "--error", 0.1)
    assert done.stderr.count("note: --error had no effect") == 1
    classical = "lps", "--strings", "aba", "--solver", "suffix-tree"
    notes = run(*classical, "--circuit", "lean", "--seed", 1, "--trace").stderr
    assert "--circuit and --seed had no effect" in notes
    assert "--trace had no effect" in notes
    assert run(*classical, "--solver", "bitslice", "--circuit", "lean", "--seed", 1).stderr == ""


@pytest.mark.parametrize(
    ("top", "table", "note"),
    [
        ("", 'circuits = "lean"', "data[1]: circuits had no effect"),
        ('circuits = "lean"', "", None),
        ('error = 0.1\nsearches = "paper"', "", "s.toml: error had no effect"),
        ('error = 0.1\nsearches = ["paper", "climb"]', "", None),
    ],
)
def test_a_manifest_notes_a_key_that_no_case_uses(top, table, note, tmp_path):
    tables = f'solvers = "dp"\n{table}', 'solvers = "bitslice"'
    (tmp_path / "s.toml").write_text(
        top + "".join(f'\n[[data]]\nstrings = "a"\n{t}' for t in tables)
    )
    plan_suite(tmp_path / "s.toml", (notes := []).append)
    assert [note in each for each in notes] == ([True] if note else [])


def test_the_shipped_suites_have_no_such_key():
    assert "quick" in shipped.suites()
    for path in shipped.suites().values():
        plan_suite(path, pytest.fail)
