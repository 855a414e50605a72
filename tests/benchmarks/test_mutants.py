import ast
from pathlib import Path

from benchmarks.mutants import harm
from benchmarks.mutants.operators import mutants

from qsubstr.circuits.grover import oracle
from qsubstr.search import backend, climb
from reference import ROOT

PACKAGE = ROOT / "solvers" / "qsubstr"


def test_each_mutant_is_one_edit_that_parses(tmp_path):
    file = Path("readout.py")
    source = "# ψ\n" + (PACKAGE / "search" / file).read_text()  # offsets count bytes
    (tmp_path / file).write_text(source)
    found, trees = list(mutants(tmp_path, file)), {ast.dump(ast.parse(source))}
    for mutant in found:
        mutant.apply(tmp_path)
        trees.add(ast.dump(ast.parse((tmp_path / file).read_text())))
        (tmp_path / file).write_text(source)
    assert len(trees) == 1 + len(found) > 40


def test_the_judge_tells_harm_from_none(monkeypatch):
    calls = [("lcs", ("banana", "ananas"), {"solver": "bitslice", "seed": s}) for s in range(3)]
    sound = [harm.run(*call) for call in calls]
    assert harm.harm(iter(calls), sound) is None
    with monkeypatch.context() as patch:
        honest = oracle.diffuse
        patch.setattr(oracle, "diffuse", lambda *given: [honest(*given) for _ in range(3)])
        assert harm.harm(iter(calls), sound).startswith("dearer")
    with monkeypatch.context() as patch:
        patch.setattr(backend, "depth", lambda circuit: 1)
        assert harm.harm(iter(calls), sound).startswith("wrong: it reports")
    monkeypatch.setattr(climb.Climb, "start", lambda self: climb.Ascent(0, 0))
    assert harm.harm(iter(calls), sound).startswith("wrong")


def test_an_estimate_that_is_too_low_is_harm():
    call = "lcs", (), {"symbols": 100}
    sound = harm.run(*call)
    assert harm.harm(iter([call]), [sound]) is None
    doubled = sound._replace(costs=[2 * cost for cost in sound.costs])
    assert harm.harm(iter([call]), [doubled]).startswith("wrong: an estimate")
