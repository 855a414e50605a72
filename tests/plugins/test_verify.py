"""`verify` passes what is right, and finds each planted error."""

import inspect
import re

import pytest
from qsubstr_example import barrel, each_start

import qsubstr
from marks import slow
from qsubstr.core.settings import CIRCUITS

# An example's module, a piece of its source, what replaces that, and the smallest counter-example.
PLANTED = {
    "the last window is left out": (each_start, "- length + 1):", "- length):", 'x = "a", at'),
    "a window runs through the padding": (
        each_start,
        "question.sizes[0] - length",
        "question.size - length",
        "marks the start 1, which has no palindrome",
    ),
    "the top bit of the index is ignored": (
        each_start,
        "[*index, *(right for _, right in pairs)], flag, ctrl_state=start",
        "[*index[:-1], *(b for _, b in pairs)], flag, ctrl_state=start % (question.size // 2)",
        "marks the start 2",
    ),
    "the innermost pair is skipped": (each_start, "(length // 2)", "((length - 1) // 2)", '"ab"'),
    "only a symbol's lowest bit counts": (each_start, "range(bits)", "range(1)", "length 2"),
    "the index is read backwards": (each_start, "[*index,", "[*index[::-1],", "start 1"),
    "only the outer four pairs count": (
        each_start,
        "range(length // 2)",
        "range(min(4, length // 2))",
        "length 10",
    ),
    "x is rotated the wrong way": (
        barrel,
        "range(len(x) - step)",
        "range(len(x) - step)[::-1]",
        "shift 1",
    ),
    "two hits cancel": (barrel, "cirq.X(hit)", "cirq.X(hits[0])", 'x = "aa" and y = "aa"'),
    "the last window of y is a symbol short": (
        barrel,
        "(start + length) * bits]",
        "(start + length) * bits - bits * (length > 2 and start > 0 and hit == hits[-1])]",
        "length 3",
    ),
    "the rotation stops at 16 symbols": (barrel, "enumerate(index)", "enumerate(index[:4])", "16"),
}
# These show only on longer inputs, which `verify` reaches late.
LONG = (
    "only the outer four pairs count",
    "the last window of y is a symbol short",
    "the rotation stops at 16 symbols",
)


def planted(module, old, new):
    source, names = inspect.getsource(module), {}
    assert source.count(old) == 1
    exec(source.replace(old, new), names)
    return names["CONSTRUCTION"]


@pytest.mark.parametrize("error", [slow(error) if error in LONG else error for error in PLANTED])
def test_a_planted_error_is_found(error):
    *edit, words = PLANTED[error]
    with pytest.raises(qsubstr.Error, match=r"oracle of .* is wrong for") as found:
        qsubstr.verify(planted(*edit))
    assert words in str(found.value)


@pytest.mark.parametrize("up_to", [2, pytest.param(31, marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    "circuit", [*CIRCUITS, barrel.CONSTRUCTION, each_start.CONSTRUCTION], ids=str
)
def test_right_oracles_pass(circuit, up_to):
    passed = qsubstr.verify(circuit, up_to=up_to)
    assert passed.longest == up_to
    assert passed.oracles > 10


@pytest.mark.slow
def test_the_command(run, registered):
    assert "lean agrees with brute force" in run("verify", "lean", "--up-to", 2).stdout
    said = run("verify", "wrong", status=1, env=registered).stderr
    assert re.search(r'wrong for\s+x = "a"', said)
    assert "Did you mean wrong" in run("verify", "wrng", status=2, env=registered).stderr


@pytest.mark.slow
def test_a_suite_does_not_rank_a_wrong_oracle(run, registered, tmp_path):
    """On this input the oracle that leaves out the last window would be optimal."""
    (tmp_path / "own.toml").write_text(
        '[[data]]\nstrings = "abbac"\nproblems = "lps"\nsolvers = "bitslice"\n'
        'circuits = "wrong"\nsearches = "bisect"'
    )
    said = run("bench", "own.toml", "--out", "run", status=2, env=registered).stderr
    assert "oracle of wrong is wrong" in said
    assert not (tmp_path / "run" / "results.jsonl").exists()
