import pytest

import qsubstr
from qsubstr.inputs.generators import FAMILIES, generate


@pytest.mark.parametrize("alphabet", [2, 300])
@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("problem", ["lcs", "lps"])
def test_the_solvers_agree_on_long_inputs(problem, family, alphabet):
    inputs, solve = generate(family, problem, 3000, alphabet, 1), getattr(qsubstr, problem)
    others = ["suffix-array", "kmer"] if problem == "lcs" else ["manacher"]
    lengths = {s: solve(*inputs, solver=s).length for s in ("suffix-tree", "dp", *others)}
    assert len(set(lengths.values())) == 1, lengths


def test_no_byte_is_free_as_a_separator():
    every = bytes(range(256))
    for solver in ("suffix-array", "suffix-tree"):
        assert (
            qsubstr.lcs(every + b"\0\0", b"\xff\0\0\0" + every[:200], solver=solver).length == 200
        )


def test_an_alphabet_that_reaches_the_trees_end_mark():
    x = "".join(map(chr, range(0xE100)))
    assert qsubstr.lcs(x, x[0xDFF0:0xE010], solver="suffix-tree").positions == (0xDFF0, 0)
