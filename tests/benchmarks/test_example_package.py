"""The example package, installed from outside the checkout, enters a report and `make regress`."""

import shutil
import subprocess
import sys

import pytest

import qsubstr
from reference import ROOT

pytestmark = pytest.mark.slow
NAMES = "each-start", "barrel", "level-1"


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("example")
    source = shutil.copytree(ROOT / "examples" / "plugin", folder / "source")
    install = "-m", "pip", "install", "--quiet", "--no-deps", "--target", folder / "site", source
    subprocess.run([sys.executable, *install], check=True)
    return {"PYTHONPATH": str(folder / "site")}


def test_in_a_report(installed, run, tmp_path):
    suite = ROOT / "examples" / "plugin" / "suite.toml"
    said = run("bench", suite, "--out", "run", "--report", env=installed).stderr
    assert "barrel agrees with brute force" in said
    assert {row["status"] for row in qsubstr.results(tmp_path / "run")} == {"ok"}
    page = (tmp_path / "run" / "report.html").read_text()
    assert "barrel takes" in page
    assert "each-start takes" in page
    assert "level-1&#39;s circuits have" in page


def test_in_the_regression_check(installed, clone):
    passed = clone.make("regress", "BENCH=plugins", **installed).stdout
    assert "nothing got worse" in passed
    assert all(name in passed for name in (*NAMES, "pytket"))
    old = "builder.blocks.append(block)"
    clone.edit("sdk/user_oracles.py", old, f"{old}; builder.ancillas(100)")
    failed = clone.make("regress", "BENCH=plugins.Oracles", check=False, **installed)
    assert failed.returncode
    assert "### Worse" in failed.stdout
    assert "| lcs random-2-7 bitslice barrel+bisect |" in failed.stdout
