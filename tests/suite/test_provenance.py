"""A results folder says what made it, and can be run again."""

import json
import subprocess

import pytest

import qsubstr
from qsubstr.report import write_report
from reference import ROOT

MANIFEST = '# mine\r\nsolvers = "suffix-tree"\r\n[[data]]\r\nfiles = "texts/*.txt"\r\n'


@pytest.fixture
def project(tmp_path):
    (tmp_path / "own" / "texts").mkdir(parents=True)
    (tmp_path / "own" / "texts" / "a.txt").write_text("xabbay")
    (tmp_path / "own" / "mine.toml").write_bytes(MANIFEST.encode())
    return tmp_path


def test_a_folder_runs_again_after_its_manifest_is_gone_and_all_has_moved(project):
    first = qsubstr.bench(project / "own" / "mine.toml", out=project / "own" / "out" / "run")
    (project / "own" / "mine.toml").unlink()
    folder = (project / "own").rename(project / "moved") / "out" / "run"
    assert (folder / "manifest.toml").read_bytes() == MANIFEST.encode()
    again = qsubstr.bench(folder, out=project / "again")
    assert [(r["case"], r["length"]) for r in again] == [(first[0]["case"], 4)]
    assert again[0]["seconds"] != first[0]["seconds"]
    assert qsubstr.bench(project / "again" / "manifest.toml", out=folder) == first

    (origin,) = json.loads((folder / "provenance.json").read_text())
    head = subprocess.run(["git", "rev-parse", "HEAD"], cwd=ROOT, capture_output=True, text=True)
    assert (origin["commit"] or "").removesuffix("-dirty") == head.stdout.strip()
    assert str(project) not in json.dumps([origin, first])
    report = write_report(folder, None, "markdown", None, 1e-5, print)[0].read_text()
    assert f"Made by qsubstr {qsubstr.__version__}" in report


@pytest.mark.slow
def test_no_manifest_is_overwritten(project):
    folder = project / "own"
    (folder / "manifest.toml").write_text("not ours")
    for text in (MANIFEST, MANIFEST, MANIFEST + "seeds = 2"):
        (folder / "mine.toml").write_bytes(text.encode())
        qsubstr.bench(folder / "mine.toml", out=folder)
    copies = [each["manifest"] for each in json.loads((folder / "provenance.json").read_text())]
    assert copies == ["manifest-2.toml", "manifest-3.toml"]
    assert (folder / "manifest.toml").read_text() == "not ours"
    assert (folder / "manifest-2.toml").read_bytes() == MANIFEST.encode()


def test_a_folder_with_no_manifest_or_a_damaged_list_is_refused(project):
    with pytest.raises(qsubstr.Error, match="holds no copy of a manifest"):
        qsubstr.bench(project)
    (project / "provenance.json").write_text("[{")
    with pytest.raises(qsubstr.Error, match=r"provenance\.json is damaged"):
        qsubstr.bench(project / "own" / "mine.toml", out=project)
    assert (project / "provenance.json").read_text() == "[{"
