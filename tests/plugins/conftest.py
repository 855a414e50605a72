import pytest

from reference import ROOT

MODULE = """
import dataclasses
import qsubstr
from qsubstr_example import each_start

def short(question):
    return each_start.build(dataclasses.replace(question, sizes=(question.sizes[0] - 1,)))

def boast(task):
    found = qsubstr.lps(*task.inputs)
    return qsubstr.Match(found.length, found.positions, qsubstr.Resources(1, 1, 1, 1, 1, 1e-9))

WRONG = qsubstr.Construction("wrong", short, problems="lps")
BOAST = qsubstr.Solver("boast", "claims much", ("lps",), boast, circuit="paper")
"""


@pytest.fixture
def registered(tmp_path):
    """The environment in which a package registers a wrong oracle and a solver that boasts."""
    info = tmp_path / "site" / "other-1.dist-info"
    info.mkdir(parents=True)
    (info.parent / "other.py").write_text(MODULE)
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: other\nVersion: 1\n")
    (info / "entry_points.txt").write_text(
        "[qsubstr.constructions]\nwrong = other:WRONG\n[qsubstr.solvers]\nboast = other:BOAST\n"
    )
    return {"PYTHONPATH": f"{info.parent}:{ROOT / 'examples' / 'plugin'}"}
