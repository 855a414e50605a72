"""The docs' examples run and print what the docs show, and their links lead somewhere."""

import os
import re
import shlex
import sys
from pathlib import Path

import pytest

from qsubstr.suite.planning import plan_suite
from reference import ROOT

PAGES = [ROOT / "README.md", ROOT / "datasets" / "README.md", *sorted(ROOT.glob("docs/*.md"))]
SLOW = re.compile("ibm_runtime|FakeKingston|estimate_physical")  # these load large extras
TIME = re.compile(r"\b[\d.,]+ (?:µs|ms|s)\b")


def blocks_of(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def blocks(language):
    found = [(page, code) for page in PAGES for code in blocks_of(page, language)]
    assert found
    return [
        pytest.param(
            code, id=f"{page.stem}-{n}", marks=[pytest.mark.slow] * bool(SLOW.search(code))
        )
        for n, (page, code) in enumerate(found)
    ]


def comparable(output):
    """Return the lines without what differs between runs: times, white space and table rules."""
    lines = (" ".join(TIME.sub("TIME", line).split()) for line in output.splitlines())
    return [line for line in lines if line.strip("─")]


def shows(shown, printed):
    """Return whether `shown` is all of `printed`, where a line "..." stands for any lines."""
    parts = (
        r"(?:.*\n)*" if line == "..." else re.escape(f"{line}\n") for line in comparable(shown)
    )
    return bool(re.fullmatch("".join(parts), "".join(f"{line}\n" for line in comparable(printed))))


@pytest.mark.parametrize("code", blocks("python"))
def test_python(code):
    exec(code, {})


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks_of(page, "console")], ids=lambda page: page.stem
)
def test_commands(page, run, tmp_path):
    """A page's commands run in order in one folder, and `cat` makes the file that it shows."""
    before, *examples = re.split(r"^\$ ", "".join(blocks_of(page, "console")), flags=re.M)
    assert not before
    for example in examples:
        command, _, shown = example.partition("\n")
        program, *arguments = shlex.split(command)
        assert set(comparable(shown)) - {"..."}, "a command without its output goes in a sh block"
        if program == "cat":
            (tmp_path / arguments[0]).write_text(shown, "utf-8")
        else:
            assert program == "qsubstr"
            printed = run(*arguments).stdout
            assert shows(shown, printed), f"{command} printed:\n{printed}"
            for report in re.findall(r"^Report: (.*)", shown, re.M):
                assert "<svg" in (tmp_path / report).read_text("utf-8")


@pytest.mark.parametrize(
    ("shown", "right"),
    [
        ("solver time depth\n──\ndp 1.2 s 671\nmatch", True),
        ("...\ndp 9 ms 671\n...", True),
        ("...\ndp 9 ms 672\n...", False),
        ("...\ndp 671\n...", False),
        ("solver time depth\nmatch", False),
        ("solver time depth\ndp 9 ms 671", False),
        ("...\nmatch\n...\ndp 9 ms 671\n...", False),
    ],
)
def test_shown_output_may_differ_only_in_times_and_layout(shown, right):
    assert shows(shown, "solver    time  depth\n─────\ndp  0.08 ms    671\n\nmatch\n") == right


@pytest.mark.parametrize("manifest", blocks("toml"))
def test_manifests(manifest, tmp_path):
    (tmp_path / "sequences").mkdir()
    for name in "ab":
        (tmp_path / "sequences" / f"{name}.fa").write_text(f">{name}\nGATTACA")
    (tmp_path / "suite.toml").write_text(manifest)
    assert plan_suite(tmp_path / "suite.toml", print).total > 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)(?:#([^)]*))?\)", page.read_text()):
        linked = page.parent / target if target else page
        assert linked.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(), re.MULTILINE)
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
