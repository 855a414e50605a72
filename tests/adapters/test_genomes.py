"""Strands, complements, masks and records, combined, on every solver."""

from dataclasses import replace
from functools import partial

import pytest
from Bio.Seq import MutableSeq, Seq
from Bio.SeqRecord import SeqRecord
from hypothesis import given, settings
from hypothesis import strategies as st

import qsubstr
from marks import slow, slow_but
from qsubstr.core.sequences import Named
from qsubstr.core.task import inputs_of
from qsubstr.dispatch import solving
from reference import optimum, partner

PAIRS = [(s.name, problem) for s in qsubstr.solvers().values() for problem in s.problems]
QUICK = [("suffix-array", "lcs"), ("manacher", "lps"), ("bitslice", "lcs"), ("bitslice", "lps")]
STRANDS = "forward", "reverse", "both"


@st.composite
def tasks(draw, problem, alphabets=("AT", "ACGT", "ACGTN-", "ACGTRYSWNacgt"), longest=9, most=3):
    alphabet = draw(st.sampled_from(alphabets))
    text = st.text(alphabet, max_size=longest)
    records = st.lists(text, min_size=1, max_size=most).map(
        lambda texts: [Named(f"r{number}", each) for number, each in enumerate(texts)]
    )
    inputs = [draw(text | records) for _ in range(2 if problem == "lcs" else 1)]
    asked = {"mask": draw(st.sampled_from(["", "N", "N-", "A"]))}
    if problem == "lcs":
        return inputs, asked | {"strand": draw(st.sampled_from(STRANDS))}
    return inputs, asked | {"complement": draw(st.booleans())}


def check(result, inputs, asked):
    assert len(result.positions) == len(inputs)
    assert result.length == len(result.substring) == optimum(*inputs, **asked)
    parts = []
    for each, name, at in zip(inputs, result.records or [None] * 2, result.positions, strict=False):
        text = each if name is None else {record.name: record.text for record in each}[name]
        parts.append(text[at : at + result.length])
    assert parts[0] == result.substring
    assert not set("".join(parts)) & set(asked["mask"])
    if len(inputs) == 1:
        assert parts[0] == (partner(parts[0]) if asked["complement"] else parts[0][::-1])
    else:
        assert asked["strand"] in (result.strand, "both")
        assert parts[1] == (partner(parts[0]) if result.strand == "reverse" else parts[0])


@pytest.mark.parametrize(("solver", "problem"), slow_but(QUICK, PAIRS))
@pytest.mark.filterwarnings("ignore:the match goes through")
def test_every_solver_against_brute_force(solver, problem):
    quantum, tiny = qsubstr.solvers()[solver].circuit, solver in ("qiskit", "cirq")

    @settings(max_examples=5 if tiny else 15 if quantum else 300)
    @given(tasks(problem, ["AT"], 3, 1) if tiny else tasks(problem))
    def agrees(task):
        inputs, asked = task
        check(getattr(qsubstr, problem)(*inputs, solver=solver, seed=1, **asked), inputs, asked)

    agrees()


@pytest.mark.parametrize("problem", ["lcs", "lps"])
@pytest.mark.parametrize(
    ("circuit", "batch"),
    [slow("paper", 1), slow("shallow", 1), slow("narrow", 1), ("lean", 2), slow("shallow", 4)],
)
@pytest.mark.parametrize("search", [slow("bisect"), "climb"])
def test_every_circuit_keeps_its_bound(problem, circuit, batch, search):
    @settings(max_examples=15)
    @given(tasks(problem, longest=6))
    def agrees(task):
        inputs, asked = task
        method = {"circuit": circuit, "search": search, "batch": batch, **asked}
        result = getattr(qsubstr, problem)(*inputs, solver="bitslice", seed=1, **method)
        check(result, inputs, asked)
        failure = qsubstr.failure_probability(problem, *inputs, **method)
        assert failure <= result.quantum.error_bound <= 1e-6

    agrees()


@pytest.mark.parametrize("problem", ["lcs", slow("lps")])
def test_a_plug_in_is_served_through_plain_inputs(problem):
    def solve(task):
        assert task.question() == {}
        return qsubstr.solvers()["dp"].solve(replace(task, inputs=tuple(map(str, task.inputs))))

    plugin = qsubstr.Solver("old", "knows no new setting", (problem,), solve)

    @settings(max_examples=300)
    @given(tasks(problem))
    def agrees(task):
        inputs, asked = task
        task = qsubstr.Task(problem, inputs_of(*inputs, *[None] * (2 - len(inputs))), **asked)
        check(solving.solve(plugin, task), inputs, asked)

    agrees()


@pytest.mark.slow
def test_exact_odds_with_both_strands_agree_with_sampled_runs():
    asked = {"strand": "both", "mask": "N", "error": 0.9}
    exact = qsubstr.success_probability("lcs", "GATTNCA", "TAATNCA", **asked)
    rate = qsubstr.sample_success("lcs", "GATTNCA", "TAATNCA", trials=200, seed=0, **asked).rate
    assert 0.1 < exact < 0.98
    assert abs(rate - exact) < 3.5 * (exact * (1 - exact) / 200) ** 0.5


def test_rna_and_bytes():
    assert qsubstr.lcs("GGAUUC", "CGAAUCA", strand="reverse").substring == "GAUUC"
    assert qsubstr.lps(b"ccGAAUUCa", complement=True).substring == b"GAAUUC"
    assert qsubstr.lcs(bytes(range(256)), bytes(range(256)), mask="\x05").length == 250


@pytest.mark.parametrize("solver", ["suffix-array", "bitslice"])
def test_text_without_a_complement_is_refused(solver):
    both = partial(qsubstr.lcs, solver=solver, strand="both")
    with pytest.raises(qsubstr.Error, match=r"only nucleotides .* 'E', 'L'"):
        both("MALE", "ACGT")
    with pytest.raises(qsubstr.Error, match="both T and U"):
        both("ACGU", "ACGT")
    assert both("ACXT", "AGT", mask="X").length == 2


def test_biopythons_objects_and_bytearrays():
    for kind in (Seq, MutableSeq, lambda text: SeqRecord(Seq(text), id=text[0])):
        assert qsubstr.lcs(kind("GATTACA"), "TTAC").substring == "TTAC"
    draft = (SeqRecord(Seq(text), id=f"c{n}") for n, text in enumerate(["GATT", "", "ACATTAC"]))
    found = qsubstr.lcs(draft, Seq("GATTACA"))
    assert (found.length, found.records, found.positions) == (5, ("c2", None), (2, 1))
    assert qsubstr.lps(bytearray(b"xabbay")).substring == b"abba"


@pytest.mark.parametrize(
    ("value", "words"),
    [(Seq(None, 5), "no letters"), (["a", "b"], "must hold records"), ([], "no records")],
)
def test_other_objects_are_refused(value, words):
    with pytest.raises(qsubstr.Error, match=words):
        qsubstr.lps(value)


def test_records_differ_from_text_with_line_ends():
    records = [Named("a", "AC"), Named("b", "CA")]
    assert (qsubstr.lps(records).length, qsubstr.lps("AC\nCA").length) == (1, 5)
    assert qsubstr.Task("lps", inputs_of(records, None)) != qsubstr.Task("lps", ("AC\nCA",))
