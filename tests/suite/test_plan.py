import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import qsubstr
from qsubstr.inputs.manifest import Entry
from qsubstr.suite.planning import plan_suite

STRINGS = '[[data]]\nstrings = ["banana", "ananas"]\n'


@pytest.fixture
def cases(tmp_path):
    (tmp_path / "seqs").mkdir()
    for name, text in (("a", ">a\nGATTACA"), ("b", ">b\nTTAC"), ("c", ">c1\nACCA\n>c2\nCAT")):
        (tmp_path / "seqs" / f"{name}.fa").write_text(text)

    def expand(text, encoding="utf-8"):
        (tmp_path / "suite.toml").write_bytes(text.encode(encoding))
        found = plan_suite(tmp_path / "suite.toml", print)
        assert found.total == len(list(found))
        return list(found)

    return expand


def test_globs_pairs_and_windows(cases):
    top = 'solvers = "dp"\nproblems = "lcs"\n[[data]]\n'
    every = cases(top + 'files = "seqs/*.fa"\npairs = "all"')
    assert [case.dataset.name for case in every][:3] == ["a vs b", "a vs c1", "a vs c2"]
    assert len(every) == 6
    named = cases(
        top + 'files = "**/[ab].fa"\npairs = [["b", "a"]]\nwindow = [1, 4]\nsizes = [2, 3]'
    )
    assert [case.dataset.inputs for case in named] == [("TA", "AT"), ("TAC", "ATT")]


def test_the_matrix(cases):
    found = cases(
        'solvers = ["manacher", "bitslice"]\ncircuits = ["paper", "shallow"]\nseeds = 3\n'
        'searches = "bisect"\n[[data]]\ngenerators = "random"\nsizes = [7, 15]\n'
        'searches = ["paper", "climb"]'
    )
    assert len(found) == len({case.id for case in found}) == 2 * 3 * (2 * 4 + 1)
    assert {case.settings.search for case in found} == {"paper", "climb"}


def test_an_id_follows_content_and_settings_only(cases, tmp_path):
    def first(extra="", file="seqs/a.fa"):
        return cases(f'solvers = "bitslice"\n[[data]]\nfiles = "{file}"\n{extra}')[0].id

    (tmp_path / "moved.txt").write_text("GATTACA\n")
    assert first() == first('name = "x"\ntime_limit = 5') == first(file="moved.txt")
    assert len({first(), first("error = 0.1"), first("seeds = [1]"), first(file="seqs/b.fa")}) == 4


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_manifests_saved_on_windows(cases, encoding):
    text = "solvers = 'dp'\r\n[[data]]\r\nname = 'café'\r\nfiles = ['seqs\\a.fa']\r\n"
    (case,) = cases(text, encoding)
    assert (case.dataset.name, case.dataset.inputs) == ("café", ("GATTACA",))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('solver = "dp"\n' + STRINGS, "solver: unknown key.\nDid you mean solvers"),
        ('solvers = "bitslise"\n' + STRINGS, "in solvers 'bitslise'. Did you mean bitslice"),
        (STRINGS + 'circuits = ["shalow"]', r"data\[1\].circuits\[1\]: .*Did you mean shallow"),
        (STRINGS + 'sizes = ["7"]', r"sizes\[1\]: it should be a valid integer"),
        (STRINGS + "error = 2", r"data\[1\].error: error must be a probability"),
        ('files = "a"', "files: unknown key.\nMove it into a"),
        ("", r"no \[\[data\]\] table"),
        (STRINGS + 'generators = "random"', "exactly one of"),
        (STRINGS + "alphabets = 2", "alphabets does not apply to strings"),
        (STRINGS + "window = [2, 99]", "window"),
        (STRINGS + "expected = { lps = 3 }", "several instances"),
        (STRINGS + 'sha256 = "00"', "has changed"),
        (STRINGS + 'solvers = "dp"\nnoise = 0.1', "bitslice, qiskit, cirq only"),
        (STRINGS + 'solvers = "dp"\nthreshold = "fixed"', "threshold applies to"),
        (STRINGS + 'threshold = "fixed"\nnoise = 0.1', "its own error rates"),
        (STRINGS + 'threshold = "shuffled"', "only generators"),
        (STRINGS + 'solvers = "bitslice"\ndevices = "grid"', "Qiskit and Cirq only"),
        (STRINGS + 'problems = "lps"\nstrand = "both"', "strand applies to lcs only"),
        (STRINGS + 'strand = ["forward", "both"]\nexpected = { lcs = 5 }', "several questions"),
        (STRINGS + 'devices = "gird"', "Did you mean grid"),
        (STRINGS + 'pairs = [["banana", "anana"]]', "Did you mean"),
        ('[[data]]\ngenerators = "random"', "need sizes"),
        ('[[data]]\nfiles = "sqs/*.fa"', "nothing matches"),
        ('[[data]]\nfiles = "seqs"', "is a folder"),
        ('[[data]]\nfiles = "seqs\\a.fa"', "single quotes"),
        ('[[data]]\nfiles = "seqs\\b.fa"', "single quotes"),
        ('[[data]]\ndatasets = "mt-pear"', "Did you mean mt-pair"),
        ("seeds = 1000000000000\n" + STRINGS, "limit on cases"),
        ("seeds = 100000\n" + STRINGS, "the limit is 200,000"),
    ],
)
def test_a_mistake_names_its_key_and_the_fix(cases, text, words):
    with pytest.raises(qsubstr.Error, match=words):
        cases(text)


VALUES = st.recursive(
    st.integers(-1, 9) | st.booleans() | st.sampled_from([0.5, "", "all", "lcs", "dp", "random"]),
    lambda inner: st.lists(inner, max_size=3),
    max_leaves=4,
)


def test_any_manifest_is_planned_or_refused(tmp_path):
    path, planned = tmp_path / "any.toml", []

    @settings(max_examples=300)
    @given(st.dictionaries(st.sampled_from(sorted(Entry.model_fields)), VALUES, max_size=3))
    def attempt(keys):
        keys = ({} if "generators" in keys else {"strings": ["abc", "bcd"]}) | keys
        table = "".join(f"{key} = {json.dumps(value)}\n" for key, value in keys.items())
        path.write_text(f"[[data]]\n{table}")
        try:
            found = plan_suite(path, print)
        except qsubstr.Error:
            planned.append(False)
            return
        # A manifest that was accepted must not be refused halfway through its cases.
        assert found.total == len([case.id for case in found]) > 0
        planned.append(True)

    attempt()
    assert set(planned) == {False, True}


def test_a_version_in_a_files_name_stays_and_the_name_without_it_still_works(tmp_path):
    for name in ("LGPL-2.1", "NC_012920.1.txt"):
        (tmp_path / name).write_text("ACGT" * 50)
    for first in ("LGPL-2.1", "LGPL-2"):
        table = f'files = ["LGPL*", "NC*"]\npairs = [["{first}", "NC_012920.1"]]\nproblems = "lcs"'
        (tmp_path / "suite.toml").write_text(f"[[data]]\n{table}")
        planned = plan_suite(tmp_path / "suite.toml", (notes := []).append)
        assert {case.dataset.name for case in planned} == {"LGPL-2.1 vs NC_012920.1"}
    assert 'format = "text"' in " ".join(notes)
    assert "--format" not in " ".join(notes)
