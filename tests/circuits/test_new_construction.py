"""A new construction takes its own file and one line elsewhere."""

import shutil

import pytest

from reference import ROOT, lines

FILE = """
from qsubstr.circuits.blueprint import Blueprint
from qsubstr.circuits.constructions.logarithmic import Style
from qsubstr.circuits.operators.controlled_swaps import at_once
from qsubstr.circuits.operators.windows import by_halving

CONSTRUCTION = Blueprint(name="mixed", build=Style(at_once, by_halving).build)
"""
MIXED = "--circuit", "mixed"


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    """The environment of a copy of qsubstr with the construction `mixed`."""
    package = tmp_path_factory.mktemp("copy") / "qsubstr"
    shutil.copytree(ROOT / "solvers" / "qsubstr", package)
    shutil.copytree(ROOT / "datasets", package / "data")
    (package / "circuits" / "constructions" / "mixed.py").write_text(FILE)
    settings = package / "core" / "settings.py"
    settings.write_text(settings.read_text().replace("CIRCUITS = (", 'CIRCUITS = ("mixed", '))
    return {"PYTHONPATH": str(package.parent)}


@pytest.mark.slow
def test_every_quantum_solver_takes_it_or_names_a_limit(run, extended, tmp_path):
    manifest = 'circuits = "mixed"\nerror = 0.01\n[[data]]\nstrings = "aba"\n'
    noisy = '[[data]]\nstrings = "aba"\nsolvers = "bitslice"\nnoise = 1e-9\n'
    (tmp_path / "s.toml").write_text(manifest + noisy)
    records = lines(run("bench", "s.toml", "--out", "o", "--json", env=extended).stdout)
    found = [(r["solver"], r["length"]) for r in records if r["circuit"] == "mixed"]
    solvers = "bitslice", "qiskit", "qiskit-bitslice", "cirq-bitslice", "bitslice"
    assert found == [*((s, 3) for s in solvers[:2]), ("cirq", None), *((s, 3) for s in solvers[2:])]
    assert {r["success"]["kind"] for r in records if r["success"] and r["circuit"]} == {"exact"}
    assert "1,023 mixed" in run("solvers", "--json", env=extended).stdout


@pytest.mark.slow
def test_it_is_counted_and_drawn(run, extended):
    assert "mixed+climb" in run("estimate", "lcs", 1000, *MIXED, env=extended).stdout
    drawing = run("circuit", "lps", "--strings", "aba", "--length", 3, *MIXED, env=extended).stdout
    assert "inverse match" in drawing


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["AT", "--batch", 2], "a batch only with shallow, lean or lookup circuits, not mixed"),
        (["AT", "--complement"], "a complement only with paper, "),
        (["AT", "--mask", "A"], "masked letters"),
        (["A" * 1024], "at most 1,023 symbols with mixed"),
    ],
)
def test_what_it_does_not_declare_is_refused(run, extended, options, words):
    command = "lps", "--solver", "bitslice", *MIXED, "--strings", *options
    assert words in run(*command, env=extended, status=2).stderr
