"""A miss says why it missed."""

import math

import pytest

from marks import slow
from qsubstr.core.settings import Settings
from qsubstr.inputs.dataset import Dataset
from qsubstr.suite.case import Case
from qsubstr.suite.measure import measure
from reference import lines


def records(inputs, seeds, **settings):
    data = Dataset("some", "lcs" if len(inputs) == 2 else "lps", inputs, family="strings")
    for seed in range(seeds):
        own = Settings(circuit="shallow", seed=seed, **settings)
        yield measure(Case(dataset=data, solver="bitslice", settings=own), repeated=False)


def test_the_papers_fixed_count_is_named_with_its_odds(run):
    options = "--solver", "bitslice", "--search", "paper", "--seed", 0
    command = "lcs", "--strings", "banana", "ananas", *options
    (record,) = lines(run(*command, "--json").stdout)
    chance = math.cos(5 * math.asin(math.sqrt(3 / 8))) ** 6  # "ana" or "nan" lies on three shifts
    for words in ("length 3", "3 of 8 shifts", "3 shots of 2 iterations", f"of {chance:.2f}."):
        assert words in record["reason"]
    assert record["reason"] in run(*command).stdout


@pytest.mark.parametrize("inputs", [slow(("GGCTCGCTACATC", "GTCACTAGCTAGT")), ("CAACAGTGTCCGT",)])
@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"search": "paper"}, "fixed count"),
        ({"search": "paper", "batch": 2}, "fixed count"),
        ({"search": "bisect", "error": 0.99}, "error of 0.99"),
        ({"search": "climb", "error": 0.99}, "error of 0.99"),
        ({"noise": 0.02, "error": 0.9}, "under noise"),
        ({"noise": 0.02, "batch": 16}, "under noise"),
    ],
)
def test_every_miss_and_nothing_else_has_a_reason(inputs, settings, words):
    found = list(records(inputs, 20, **settings))
    assert any(record.status == "wrong" for record in found)
    for record in found:
        assert record.status in ("ok", "wrong")
        assert (words in (record.reason or "")) == (record.status == "wrong")
        assert "do not mark" not in (record.reason or "")
