import subprocess
import sys

import pytest

import qsubstr


def test_the_contract_example():
    r = qsubstr.lcs(
        "banana", "ananas", solver="bitslice", circuit="shallow", search="climb", seed=1, error=1e-6
    )
    assert (r.length, r.substring, r.positions) == (5, "anana", (1, 0))
    assert 0 < r.quantum.error_bound <= 1e-6
    assert r.quantum.gates > r.quantum.toffolis > r.quantum.depth > r.quantum.oracle_calls > 0


def test_defaults():
    assert qsubstr.lcs("a", "a").solver == "suffix-array"
    assert qsubstr.lps("a").solver == "manacher"
    named = qsubstr.lps("abba", solver="bitslice", circuit="shallow", search="climb", seed=3)
    assert qsubstr.lps("abba", solver="bitslice", seed=3) == named


def test_a_seed_fixes_which_optimum():
    def positions():
        return [
            qsubstr.lcs("abxcd", "cdyab", solver="bitslice", seed=s).positions for s in range(12)
        ]

    assert positions() == positions()
    assert set(positions()) == {(0, 3), (3, 0)}


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: qsubstr.lcs("a", b"a"), "all str or all bytes"),
        (lambda: qsubstr.lps(None), "all str or all bytes"),
        (lambda: qsubstr.lps("a", solver="manaker"), "Did you mean manacher"),
        (lambda: qsubstr.lcs("a", "a", solver="manacher"), "Use --solver suffix-array"),
        (lambda: qsubstr.lps("a", circuit="deep"), "unknown circuit"),
        (lambda: qsubstr.lps("a", search=["climb"]), "unknown search"),
        (lambda: qsubstr.lps("a", error=0), "probability"),
        (lambda: qsubstr.lps("a", error=float("nan")), "probability"),
        (lambda: qsubstr.lps("a", batch=3), "power of two"),
        (lambda: qsubstr.lps("a", solver="bitslice", batch=8), "at most N = 4"),
        (lambda: qsubstr.lps("a", solver="qiskit", batch=2), "only with shallow, lean or lookup"),
        (lambda: qsubstr.estimate("lps", 9, circuit="paper", batch=2), "shallow, lean or lookup"),
        (lambda: qsubstr.search_circuit("lps", "abc", length=1, batch=4), "has no search"),
        (lambda: qsubstr.lps("a", seed=-1), "whole number"),
        (lambda: qsubstr.lps("a", noise=0.1), "takes no noise"),
        (lambda: qsubstr.lps("a", solver="cirq", sampler="mine"), "cirq.Sampler"),
        (lambda: qsubstr.lps("a", solver="qiskit", sampler="mine"), "BaseSamplerV2"),
        (lambda: qsubstr.success_probability("lcs", "a"), "takes 2"),
        (lambda: qsubstr.search_circuit("lps", "ab", length=3), "longer than"),
        (lambda: qsubstr.search_circuit("lps", "ab", length=1, iterations=1.5), "whole number"),
        (lambda: qsubstr.estimate("lcs", 2**40), "at most"),
        (lambda: qsubstr.crossover("lcs", gate_time=0, seconds_per_symbol=1), "positive"),
        (lambda: qsubstr.dataset("lambda", "lcs"), "lps only"),
    ],
)
def test_mistakes_are_errors_that_name_the_cause(call, words):
    with pytest.raises(qsubstr.Error, match=words):
        call()


@pytest.mark.parametrize(
    ("solver", "size", "suggested"),
    [
        ("cirq", 12, "cirq-bitslice"),
        ("qiskit", 200, "qiskit-bitslice"),
        ("cirq-bitslice", 5000, "bitslice"),
        ("bitslice", 2_100_000, "kmer"),
        ("dp", 400_000, "kmer"),
        ("suffix-tree", 600_000, "kmer"),
    ],
)
def test_too_large_names_a_solver_that_fits(solver, size, suggested):
    with pytest.raises(qsubstr.TooLarge, match=f"Use --solver {suggested}, which fits") as caught:
        qsubstr.lcs("ACGT" * (size // 4), "GATC" * (size // 4), solver=solver)
    assert str(caught.value).count("\n") == 1


def test_public_names_exist_and_import_nothing_slow():
    assert all(hasattr(qsubstr, name) for name in qsubstr.__all__)
    code = (
        "import sys, qsubstr; qsubstr.estimate('lcs', 2**32);"
        "qsubstr.lps('aba', solver='suffix-tree');"
        "assert not {'numba', 'qiskit', 'cirq'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
