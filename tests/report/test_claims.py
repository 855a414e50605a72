"""The table of the paper's claims follows the records, and its rows can fail."""

from dataclasses import replace

import pytest

import qsubstr
from qsubstr.circuits.constructions import paper
from qsubstr.core.settings import Settings
from qsubstr.inputs.dataset import Dataset
from qsubstr.inputs.generators import generate
from qsubstr.report.analysis.claims import claim_table
from qsubstr.suite import store
from qsubstr.suite.case import Case
from qsubstr.suite.larger_sizes import counted_at
from qsubstr.suite.measure import measure
from qsubstr.suite.planning import plan_suite
from report.made_up import keep

ROT = "ROT has depth O(log² n) on binary strings"
SFC = "SFC has depth O(log³ n) on binary strings"
PAPER = Settings("paper", "paper", seed=0)


def counted(sizes=(255, 2**14 - 1, 2**20 - 1, 2**26 - 1)):
    data = Dataset("random-2-7", "lcs", generate("random", "lcs", 7, 2, 0), family="random-2")
    case = Case(dataset=data, solver="bitslice", settings=PAPER, count_at=sizes)
    return measure(case, repeated=False, patience=0)


def verdicts(*records):
    return {claim: verdict for claim, _, verdict, _ in claim_table(records).rows}


def test_an_operator_that_is_deeper_by_log_n_no_longer_holds(monkeypatch, tmp_path):
    (stored,) = store.load(keep(tmp_path, [counted()]), print).values()
    before = verdicts(stored)
    assert (before[ROT], before[SFC]) == ("holds", "holds")
    assert before["LPS takes Õ(√n) queries"] == "not measured"
    rotate = paper.paper_rot

    def again_and_again(builder, shift, text, copies):
        for _ in range(len(shift) // 2):  # a reflection that is done twice changes nothing
            mark = builder.mark()
            rotate(builder, shift, text, copies)
            builder.undo(builder.since(mark))
        rotate(builder, shift, text, copies)

    monkeypatch.setattr(paper, "paper_rot", again_and_again)
    deeper = counted((255, 2**12 - 1, 2**16 - 1, 2**20 - 1))
    assert deeper.length == deeper.expected
    assert (verdicts(deeper)[ROT], verdicts(deeper)[SFC]) == ("does not hold", "holds")


def test_without_counts_there_is_no_table():
    assert not claim_table([replace(counted(()), counted=None)]).rows


@pytest.mark.parametrize("part", ["rot", "sfc", "fpm"])
def test_a_counted_depth_is_that_of_the_built_operator(part):
    inputs = generate("random", "lcs", 63, 2, 0)
    built = qsubstr.build_circuit("lcs", *inputs, part=part, length=12, circuit="paper")
    depth = counted_at("lcs", 63, 2, PAPER).operators[part.upper()]
    assert built.to_qiskit().depth() <= depth <= 1.2 * built.to_qiskit().depth()


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ('solvers = "dp"', "count_at applies to the solvers bitslice"),
        ('solvers = "bitslice"\nmask = "N"', "plain random text"),
    ],
)
def test_count_at_needs_circuits_on_plain_text(more, words, tmp_path):
    (tmp_path / "suite.toml").write_text(f'{more}\ncount_at = 99\n[[data]]\nstrings = "ab"')
    with pytest.raises(qsubstr.Error, match=words):
        plan_suite(tmp_path / "suite.toml", print)


@pytest.mark.slow
def test_the_exponents_of_the_queries_are_those_of_table_1(tmp_path):
    data = "".join(
        f'[[data]]\ngenerators = {names}\nproblems = "{problem}"\n'
        for problem, names in (("lcs", '["random", "distinct"]'), ("lps", '"random"'))
    )
    sizes = [2**power - 1 for power in range(12, 21)]
    (tmp_path / "suite.toml").write_text(f'solvers = "le-gall-seddighin"\nsizes = {sizes}\n{data}')
    records = [measure(c, repeated=False) for c in plan_suite(tmp_path / "suite.toml", print)]
    rows = [row for row in claim_table([counted(), *records]).rows if "queries" in row[0]][:3]
    for (_, _, verdict, words), claimed in zip(rows, (1 / 2, 5 / 6, 3 / 4), strict=True):
        assert verdict == "holds"
        assert float(words.split("exponent ")[1].split()[0]) == pytest.approx(claimed, abs=0.05)
    worse = [
        replace(r, quantum=replace(r.quantum, queries=int(r.quantum.queries * r.size**0.2)))
        for r in records
    ]
    assert verdicts(counted(), *worse)["LPS takes Õ(√n) queries"] == "does not hold"
