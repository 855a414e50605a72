"""One contract for every registered solver."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import qsubstr
from marks import slow, slow_but
from qsubstr.core.settings import CIRCUITS
from reference import ROOT, lines, optimum

CASES = lines((ROOT / "tests" / "cases.jsonl").read_text())
PAIRS = [(s.name, problem) for s in qsubstr.solvers().values() for problem in s.problems]
# What keeps the SDK solvers quick here: the longest input, and the most letters.
QUICK = {"qiskit": (7, 4), "cirq": (3, 4), "qiskit-bitslice": (31, 26), "cirq-bitslice": (31, 26)}


def check(solver, problem, inputs, length, **options):
    result = getattr(qsubstr, problem)(*inputs, solver=solver, seed=1, **options)
    assert result.length == len(result.substring) == length
    assert result.solver == solver
    for text, at in zip(inputs, result.positions, strict=True):
        assert at >= 0
        assert text[at : at + length] == result.substring
    if problem == "lps":
        assert result.substring == result.substring[::-1]
    counted = qsubstr.solvers()[solver].kind != "classical" or solver == "network"
    assert (result.quantum is not None) == counted


@pytest.mark.parametrize(
    ("solver", "problem"),
    slow_but([pair for pair in PAIRS if pair[0] not in QUICK or pair[1] == "lps"], PAIRS),
)
def test_edge_cases(solver, problem):
    longest, letters = QUICK.get(solver, (1000, 1000))
    cases = [
        case
        for case in CASES
        if case["problem"] == problem
        and max(map(len, case["inputs"])) <= longest
        and len(set("".join(case["inputs"]))) <= letters
    ]
    assert len(cases) >= 2
    for case in cases:
        check(solver, problem, case["inputs"], case["length"])


@pytest.mark.parametrize(
    ("solver", "problem"),
    slow_but([pair for pair in PAIRS if pair[0] in ("dp", "kmer", "manacher")], PAIRS),
)
def test_against_brute_force(solver, problem):
    longest = min(24, QUICK.get(solver, (24,))[0])
    alphabets = ["01"] if solver in ("qiskit", "cirq") else ["01", "ACGT", "a\0\ue000🙂\ud800"]

    @settings(max_examples=10 if solver in QUICK else 40 if solver == "network" else 100)
    @given(st.data(), st.sampled_from(alphabets), st.booleans())
    def agrees(data, alphabet, binary):
        text = st.lists(st.sampled_from(alphabet), max_size=longest).map("".join)
        inputs = [data.draw(text) for _ in range(2 if problem == "lcs" else 1)]
        if binary:
            inputs = [each.encode("utf-8", "surrogatepass")[:longest] for each in inputs]
        check(solver, problem, inputs, optimum(*inputs))

    agrees()


@pytest.mark.parametrize("search", ["bisect", slow("climb")])
@pytest.mark.parametrize("circuit", CIRCUITS)
def test_every_circuit_with_every_bounded_search(circuit, search):
    for case in CASES:
        if max(map(len, case["inputs"])) < 100 or circuit != "narrow":
            options = {"circuit": circuit, "search": search}
            check("bitslice", case["problem"], case["inputs"], case["length"], **options)


@pytest.mark.parametrize("solver", ["qiskit-bitslice", "cirq-bitslice", "qiskit"])
@pytest.mark.parametrize("circuit", CIRCUITS)
def test_sdk_solvers_run_every_circuit(solver, circuit):
    check(solver, "lcs", ["010", "110"], 2, circuit=circuit, search="bisect", error=1e-3)
    check(solver, "lps", ["011"], 2, circuit=circuit, error=1e-3)


@pytest.mark.parametrize(
    "solver", ["bitslice", "qiskit-bitslice", "cirq-bitslice", "qiskit", "cirq"]
)
@pytest.mark.parametrize("batch", [2, 4])
def test_every_quantum_solver_takes_a_batch(solver, batch):
    options = {"circuit": "lean", "batch": batch, "error": 1e-3}
    if solver == "cirq":  # its own simulator holds no circuit of this kind
        options["sampler"] = qsubstr.CirqSampler(seed=0)
    check(solver, "lcs", ["010", "110"], 2, **options)
    check(solver, "lps", ["011"], 2, search="bisect", **options)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("solver", "name"),
    [
        *((solver, "random-2-7") for solver in ("qiskit", "cirq")),
        *((solver, "random-4-255") for solver in ("qiskit-bitslice", "cirq-bitslice")),
        *(("bitslice", name) for name in ("mt-pair", "mt-human", "mt-orang", "lambda")),
    ],
)
def test_full_sizes(solver, name):
    for problem in qsubstr.datasets()[name]:
        data = qsubstr.dataset(name, problem)
        check(solver, problem, data.inputs, data.expected)
