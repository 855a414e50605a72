"""A new setting takes its declaration, the public signatures and the code that uses it."""

import inspect
import shutil

import pytest

import qsubstr
from qsubstr.core.settings import DECLARED, DEFAULTS
from reference import ROOT, lines

DECLARATION = """
    reach: Annotated[int, Setting(help="How far to look.", check=whole, metavar="R")] = 0

    def check(self)"""
EDITS = [
    ("core/settings.py", "\n    def check(self)", DECLARATION),
    ("api/solve.py", "    *,\n", "    *,\n    reach: int = 0,\n"),
    ("api/solve.py", "circuit=circuit,", "circuit=circuit, reach=reach,"),
    (
        "adapters/base.py",
        "(*plain_strings(task))",
        "(*(t[: task.reach or None] for t in plain_strings(task)))",
    ),
]


@pytest.fixture
def extended(tmp_path):
    """The environment of a copy of qsubstr with the setting `reach`."""
    package = tmp_path / "copy" / "qsubstr"
    shutil.copytree(ROOT / "solvers" / "qsubstr", package)
    shutil.copytree(ROOT / "datasets", package / "data")
    for name, old, new in EDITS:
        assert old in (package / name).read_text()
        (package / name).write_text((package / name).read_text().replace(old, new))
    return {"PYTHONPATH": str(package.parent)}


def test_the_command_line_follows(run, extended):
    assert "How far to look." in run("lcs", "--help", env=extended).stdout
    command = "lps", "--strings", "aaaaa", "--solver", "suffix-tree"
    (record,) = lines(run(*command, "--reach", 3, "--json", env=extended).stdout)
    assert (record["reach"], record["length"]) == (3, 3)
    assert "reach must be a whole" in run(*command, "--reach", -1, env=extended, status=2).stderr


@pytest.mark.slow
def test_manifests_ids_records_and_labels_follow(run, extended, tmp_path):
    manifest = 'solvers = "suffix-tree"\n[[data]]\nstrings = "aabcd"\n'
    (tmp_path / "s.toml").write_text(manifest)
    (before,) = lines(run("bench", "s.toml", "--out", "o", "--json").stdout)
    (tmp_path / "s.toml").write_text(manifest + "reach = [0, 3]")
    kept, new = lines(run("bench", "s.toml", "--out", "o", "--json", env=extended).stdout)
    assert kept == before | {"reach": 0}
    assert (new["reach"], new["status"]) == (3, "ok")
    assert new["case"] != kept["case"]
    assert "suffix-tree reach 3" in run("bench", "s.toml", "--out", "o", env=extended).stdout
    run("report", "o", "--format", "markdown", env=extended)
    assert "| reach |" in (tmp_path / "o" / "report.md").read_text()
    (tmp_path / "s.toml").write_text(manifest + "reach = -1")
    assert "data[1].reach" in run("bench", "s.toml", env=extended, status=2).stderr


def test_public_functions_repeat_the_declared_defaults():
    names = DECLARED.keys() - {"circuit"}  # without a solver, that is shallow
    found = {
        (function, name): parameter.default
        for function in filter(str.islower, qsubstr.__all__)
        for name, parameter in inspect.signature(getattr(qsubstr, function)).parameters.items()
        if name in names
    }
    assert {name for _, name in found} == names
    assert found == {(function, name): DEFAULTS[name] for function, name in found}


def test_the_version(run):
    assert run("--version").stdout == f"qsubstr {qsubstr.__version__}\n"
    (record,) = lines(run("lps", "--strings", "a", "--solver", "suffix-tree", "--json").stdout)
    assert record["versions"]["qsubstr"] == qsubstr.__version__
