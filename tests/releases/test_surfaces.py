"""What each release offered is still there. A release's folder is never edited."""

import json
import re
from pathlib import Path

import pytest

from releases import surface

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/surface.json"))
assert RELEASES  # or pytest would skip every test here
# Defaults that are spelt anew: the default solver is bitslice, whose own circuit is shallow.
SAME_MEANING = {
    name: {"circuit": ["KEYWORD_ONLY", "None"]}
    for name in ("failure_probability", "success_probability")
}


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def folder(request):
    return request.param


@pytest.fixture
def then(folder):
    return json.loads((folder / "surface.json").read_text())


def test_every_call_still_binds_the_same_way(then):
    now = surface.callables()
    for name, old in then["callables"].items():
        assert (old | SAME_MEANING.get(name, {})).items() <= now[name].items(), name
        positional = [key for key, (kind, *_) in old.items() if kind != "KEYWORD_ONLY"]
        assert list(now[name])[: len(positional)] == positional, name
        assert all(len(now[name][key]) == 2 for key in now[name].keys() - old.keys()), name


def test_every_flag_keeps_its_default(then):
    now = surface.flags()
    for command, old in then["flags"].items():
        assert old.items() <= now[command].items(), command


def test_every_dataset_keeps_its_content(then):
    assert then["datasets"].items() <= surface.datasets().items()


def test_the_releases_program_uses_all_of_it(folder, then):
    program = (folder / "test_program.py").read_text()
    words = set(re.findall(r"[\w-]+", program))
    for name, parameters in then["callables"].items():
        assert {*name.split("."), *parameters} <= words, name
    for command, flags in then["flags"].items():
        assert {command, *flags} <= words, command
