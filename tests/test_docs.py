"""The docs' examples run, and their links lead somewhere."""

import os
import re
import shlex
import sys
from pathlib import Path

import pytest

from qsubstr.suite.planning import plan_suite
from reference import ROOT

PAGES = [ROOT / "README.md", ROOT / "datasets" / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(language):
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.MULTILINE | re.DOTALL)
    found = [(page, code) for page in PAGES for code in pattern.findall(page.read_text())]
    assert found
    return [
        pytest.param(
            code, id=f"{page.stem}-{n}", marks=[pytest.mark.slow] * ("ibm_runtime" in code)
        )
        for n, (page, code) in enumerate(found)
    ]


@pytest.mark.parametrize("code", blocks("python"))
def test_python(code):
    exec(code, {})


@pytest.mark.parametrize("example", blocks("console"))
def test_commands(example, run):
    for command in re.findall(r"^\$ qsubstr (.*)", example, re.MULTILINE):
        done = run(*shlex.split(command))
        assert done.stdout or done.stderr


@pytest.mark.parametrize("manifest", blocks("toml"))
def test_manifests(manifest, tmp_path):
    (tmp_path / "sequences").mkdir()
    for name in "ab":
        (tmp_path / "sequences" / f"{name}.fa").write_text(f">{name}\nGATTACA")
    (tmp_path / "suite.toml").write_text(manifest)
    assert plan_suite(tmp_path / "suite.toml", print).total > 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links(page):
    for target, anchor in re.findall(r"\]\(([^)#]+)(?:#([^)]*))?\)", page.read_text()):
        assert (page.parent / target).exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", (page.parent / target).read_text(), re.MULTILINE)
            assert anchor in {re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings}


@pytest.mark.slow
def test_the_tutorial_runs(monkeypatch, tmp_path):
    import nbclient
    import nbformat

    notebook = nbformat.read(ROOT / "docs" / "tutorial.ipynb", as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert all(cell.outputs for cell in code), "the stored notebook shows its results"
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv(
        "JUPYTER_DATA_DIR", str(tmp_path)
    )  # so that no kernel of the user's is taken
    nbclient.NotebookClient(notebook, timeout=300).execute()
    shown = {kind for cell in code for output in cell.outputs for kind in output.get("data", ())}
    assert {"image/svg+xml", "image/png", "text/html"} <= shown
