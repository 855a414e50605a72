"""The LaTeX tables compile, the PDF charts embed their fonts, and users' names stay text."""

import os
import re
import shutil
import subprocess
from dataclasses import replace

import pytest

import qsubstr
from qsubstr.report import write_report
from qsubstr.report.formats.latex import escaped
from reference import ROOT
from report.made_up import keep, made

SIGNS = r"a_b 5% R&D #1 $x^2$ ~{\input x}"
NAMES = [SIGNS, "[*] <|> -- \"q\" 'r' `s`", "Müller ąż αβ", "Москва 東京 ﷼ 🧬"]
RECORDS = [
    made(solver, size, size * 1e-5, family=name, depth=size * 10**7 * (solver != "dp") or None)
    for name in NAMES
    for solver in ("dp", "bitslice")
    for size in (4, 8, 16)
]
DOCUMENT = r"""\documentclass{article}
\setlength\paperwidth{50cm}\setlength\textwidth{46cm}
\ifdefined\pdfpagewidth\pdfpagewidth\else\pagewidth\fi=50cm
\begin{document}
%s
\end{document}
"""


def program(name, *arguments, folder):
    if not shutil.which(name) and not os.environ.get("CI"):
        pytest.skip(f"needs {name} on the PATH")
    done = subprocess.run([name, *arguments], cwd=folder, capture_output=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    return done.stdout


def test_latex_sets_each_special_sign_as_text():
    assert escaped("a_b%&#$") == r"a\_b\%\&\#\$"
    assert escaped(r"\x{}") == r"\textbackslash{}x\{\}"
    assert (
        escaped("u\u0308東")
        == r"\qsubstrletter{252}{ü}{\"{u}}\qsubstrletter{26481}{東}{{[U+6771]}}"
    )


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["pdflatex", "lualatex"])
def test_the_tables_compile(engine, tmp_path):
    release = keep(tmp_path / "old", [replace(RECORDS[0], seconds=9.0)])
    new = keep(tmp_path / "new", RECORDS)
    with (new / "results.jsonl").open("a") as file:  # these bring the table of compilers
        file.write((ROOT / "tests/releases/5a915bc/results/results.jsonl").read_text())
    paths = write_report(release, new, "latex", None, 1e-5, print)
    names = "winners", "exponents", "medians", "compilers", "changes", "records", "figures"
    assert paths == [new / "tables" / f"{name}.tex" for name in names]
    (new / "all.tex").write_text(
        DOCUMENT % "\n".join(rf"\input{{tables/{name}}}" for name in names)
    )
    program(engine, "-interaction=nonstopmode", "-halt-on-error", "all.tex", folder=new)
    assert "Missing character" not in (new / "all.log").read_text(errors="replace")
    text = program("pdftotext", "-layout", "all.pdf", "-", folder=new)
    assert all(words in text for words in ("5% R&D #1", "\\input x}", "[U+6771]", "[*] <|> --"))
    assert text.count("5% R&D") >= 2 * 3 + 1 + 5 + 15  # its records, winner, exponents and medians


@pytest.mark.slow
def test_a_wide_table_shrinks_to_the_text_if_graphicx_is_loaded(tmp_path):
    write_report(keep(tmp_path, RECORDS), None, "latex", None, 1e-5, print)
    overfull = []
    for preamble in ("", r"\usepackage{graphicx}"):
        body = r"\begin{document}\input{tables/exponents}\input{tables/records}\end{document}"
        (tmp_path / "paper.tex").write_text(r"\documentclass{article}" + preamble + body)
        log = program("pdflatex", "-interaction=nonstopmode", "paper.tex", folder=tmp_path)
        overfull.append(bool(re.search(r"Overfull .hbox \(\d{2,}", log)))
    assert overfull == [True, False]


@pytest.mark.slow
def test_the_charts_embed_their_fonts(tmp_path):
    paths = write_report(keep(tmp_path, RECORDS), None, "pdf", None, 1e-5, print)
    drawings = write_report(tmp_path, None, "svg", None, 1e-5, print)
    assert [path.with_suffix(".svg") for path in paths] == drawings
    assert {path.parent for path in paths} == {tmp_path / "figures"}
    text = ""
    for path in paths:
        fonts = program("pdffonts", path, folder=tmp_path).splitlines()[2:]
        assert fonts
        assert all(re.search(r"TrueType +\S+ +yes", font) for font in fonts), fonts
        text += program("pdftotext", path, "-", folder=tmp_path)
    assert all(words in text for words in (SIGNS, "Müller ąż αβ", "Москва [U+6771][U+4EAC]"))


def test_the_citation_names_this_release_and_the_paper():
    citation = (ROOT / "CITATION.cff").read_text(encoding="utf-8")
    assert f"\nversion: {qsubstr.__version__}\n" in citation
    assert "arXiv:2309.01250" in citation
