import csv
import shutil
from dataclasses import replace
from xml.etree import ElementTree

import pytest

import qsubstr
from qsubstr.core.settings import Settings
from qsubstr.inputs.dataset import Dataset
from qsubstr.report import write_report
from qsubstr.report.analysis.findings import summarise
from qsubstr.report.analysis.user_constructions import construction_findings
from qsubstr.suite import store
from qsubstr.suite.case import Case
from qsubstr.suite.measure import measure
from qsubstr.suite.planning import plan_suite
from qsubstr.suite.records import broken
from reference import ROOT
from report.made_up import keep

HOSTILE = ["</script><script>alert(1)</script>", "=1+1", "[red]", "\x1b[2J", "$x_{$ \ud800"]
SUITE = """
[[data]]
generators = "random"
sizes = [7, 15, 31]
solvers = "bitslice"
circuits = ["paper", "shallow"]
searches = ["bisect", "climb"]
[[data]]
datasets = "random-4-63"
solvers = ["bitslice", "network"]
batch = [1, 4, 16, 64]
[[data]]
generators = "random"
alphabets = 2
sizes = [2, 3]
problems = "lps"
solvers = ["qiskit", "cirq", "suffix-tree", "dp", "manacher", "bitslice"]
[[data]]
generators = "random"
sizes = 1000000
problems = "lcs"
solvers = "kmer"
[[data]]
datasets = "mt-pair-4000"
solvers = ["suffix-array", "cirq"]
[[data]]
strings = "011"
solvers = "qiskit"
noise = [0.0, 0.01]
error = 0.1
[[data]]
strings = "01"
solvers = ["qiskit", "cirq-bitslice"]
circuits = "narrow"
devices = ["full", "line"]
"""


def report(folder, kind, newer=None):
    return write_report(folder, newer, kind, None, 1e-5, print)


@pytest.fixture(scope="module")
def records(tmp_path_factory):
    manifest = tmp_path_factory.mktemp("suite") / "s.toml"
    manifest.write_text(SUITE)
    hostile = [Dataset(text, "lcs", (text, text), family=text) for text in HOSTILE]
    cases = [
        *plan_suite(manifest, print),
        *(Case(dataset=data, solver="dp", settings=Settings()) for data in hostile),
    ]
    return [measure(case, repeated=case.solver in ("dp", "kmer")) for case in cases]


def test_records_come_back_whole(records, tmp_path):
    assert list(store.load(keep(tmp_path, records), print).values()) == records


@pytest.mark.slow
def test_the_page_in_a_browser(records, tmp_path, browser):
    many = records + [
        replace(records[-1], case=str(n), settings=Settings(seed=n)) for n in range(20_000)
    ]
    (path,) = report(keep(tmp_path, many), "html")
    page, trouble, requests = browser
    page.goto(path.as_uri())
    assert f"Of {len(many):,} cases" in page.inner_text("#findings")
    page.click("#overview a:text('This family')")
    assert page.locator(".family[open]").count() == 1
    page.click("#open-all")
    targets = page.locator("a").evaluate_all("all => all.map((each) => each.hash.slice(1))")
    assert [page.locator(f"[id='{name}']").count() for name in set(targets)] == [1] * len(
        set(targets)
    )
    for section in (
        "overview",
        "lcs-random-4",
        "batch",
        "success",
        "grover",
        "noise",
        "crossover",
    ):
        chart = page.locator(f"#{section} svg").first
        assert chart.bounding_box()["height"] > 150
        assert chart.locator("g[id^=line2d] path").count() > 3

    sections = page.locator("section").evaluate_all("all => all.map((each) => each.id)")
    assert sections[:5] == ["answer", "winners-section", "overview", "families", "batch"]
    assert 3 <= page.locator("#answer p").count() <= 5
    drawn = page.locator("#overview svg").last.text_content()
    assert all(name in drawn for name in ("Qiskit", "Cirq", ") suffix-tree:", ") dp:", "bitslice"))
    assert "×" not in drawn
    assert all(name in page.inner_text("#batch") for name in ("network (classical)", "scan ("))

    def column(name):
        at = page.locator("#records th:visible").all_inner_texts().index(name) + 1
        return page.locator(f"#records tbody td:nth-child({at})").all_inner_texts()

    def filtered(name, text):
        page.get_by_label(f"Filter by {name}", exact=True).last.fill(text)
        return int(page.inner_text("#records [role=status]").split()[-1].replace(",", ""))

    assert page.locator("#records th:visible").count() <= 14
    assert filtered("size (symbols)", ">1000") == sum(r.size > 1000 for r in many) > 0
    assert filtered("size (symbols)", "7..15") == sum(7 <= r.size <= 15 for r in many) > 0
    both = sum(7 <= r.size <= 15 and "paper+climb" in r.label for r in many)
    assert filtered("solver and settings", "paper climb") == both > 0
    filtered("size (symbols)", "")
    assert filtered("solver and settings", "") == len(many)
    page.click("#records summary")
    for name in ("success source", "reason", "substring"):
        page.locator("#records .columns").get_by_label(name, exact=True).check()
    for descending in (False, True):
        page.click("#records th:has-text('depth')")
        depths = [int(text.replace(",", "")) for text in column("depth (layers)") if text]
        assert len(depths) > 20
        assert depths == sorted(depths, reverse=descending)
    assert any("0.99999" in text for text in column("success (probability)"))
    assert not any("e-" in text for text in column("success (probability)"))
    assert {"aer", "read-back", "bitslice"} <= set(column("success source"))
    assert "both tuned, Cirq's circuits have" in page.inner_text("#findings")
    assert page.locator("#compilers td:text-is('right')").count() == 4
    page.fill("#records input[type=search]", "skipped")
    assert "amplitudes" in column("reason")[0]
    page.fill("#records input[type=search]", "alert")
    assert column("substring") == [HOSTILE[0]]
    page.set_viewport_size({"width": 375, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert trouble == []
    assert requests == [path.as_uri()]


@pytest.mark.slow
def test_csv_markdown_and_svg_keep_text_as_text(records, tmp_path):
    keep(tmp_path, [replace(record, family="$<b>_{$") for record in records])
    with report(tmp_path, "csv")[0].open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == len(records)
    assert {"'=1+1", "[red]", "\\x1b[2J", HOSTILE[0]} <= {row["substring"] for row in rows}
    markdown = report(tmp_path, "markdown")[0].read_text()
    assert "<" not in markdown
    assert "\x1b" not in markdown
    assert "times the depth of shallow+climb" in markdown
    figures = {path.stem: ElementTree.parse(path) for path in report(tmp_path, "svg")}
    assert "$<b>_{$" in "".join(figures["lcs-depth"].getroot().itertext())


@pytest.mark.slow
def test_two_folders_show_what_changed(records, tmp_path):
    first = records[0]
    deeper = replace(first, quantum=replace(first.quantum, depth=2 * first.quantum.depth))
    old, new = keep(tmp_path / "old", records), keep(tmp_path / "new", [deeper, *records[1:-1]])
    with report(old, "csv", new)[0].open(encoding="utf-8-sig", newline="") as file:
        changes = {(row["figure"], row["ratio"] or row["after"]) for row in csv.DictReader(file)}
    assert changes == {("depth", "2.0"), ("status", "absent")}
    assert "1 went and 0 are new" in report(old, "html", new)[0].read_text()


def test_a_construction_is_compared_on_the_means_of_its_largest_inputs(records):
    run = next(r for r in records if r.settings.circuit == "shallow" and r.problem == "lcs")

    def made(circuit, size, seed, depth):
        return replace(
            run,
            instance=f"{run.family}-{size}-s{seed}",
            sizes=[size, size],
            settings=replace(run.settings, circuit=circuit, seed=seed),
            quantum=replace(run.quantum, depth=depth, qubits=depth + 100, gates=50),
        )

    ours = [made("shallow", 15, 0, 10), made("shallow", 15, 1, 190), made("lean", 15, 0, 150)]
    theirs = [made("theirs", 15, 0, 100), made("theirs", 15, 1, 500)]
    smaller = [made("shallow", 7, 0, 1), made("theirs", 7, 0, 1)]
    (finding,) = construction_findings([*smaller, *ours, *theirs])
    assert "3.00 times the depth of shallow, 2.00 times the qubits and 1.00 times" in finding
    assert "in 2 runs" in finding


def test_a_crossover_needs_the_fastest_solver_on_a_large_input(records):
    def crossovers(change):
        return summarise([change(r) if r.solver == "kmer" else r for r in records], 1e-5).crossovers

    (large,) = (r for r in records if r.solver == "kmer")
    rate = large.spread.least / 2e6 if large.spread else large.seconds / 2e6
    assert crossovers(lambda r: r) == {"lcs": qsubstr.crossover("lcs", seconds_per_symbol=rate)}
    assert not crossovers(lambda r: replace(r, sizes=[16_569, 16_499]))
    assert not crossovers(lambda r: replace(r, solver="suffix-tree"))
    assert not crossovers(lambda r: replace(r, family="equal-4"))


def test_the_verdict_follows_the_records(records):
    def verdict(factor):
        def scaled(r):
            return replace(r, quantum=replace(r.quantum, depth=r.quantum.depth * factor))

        summary = summarise([scaled(r) if r.solver == "network" else r for r in records], 1e-5)
        return next(each for each in summary.answer if "classical circuit" in each)

    assert "less depth" in verdict(1)
    assert "more depth" in verdict(1000)
    assert {r.as_row()["kind"] for r in records if r.solver == "network"} == {"classical"}


@pytest.mark.slow
def test_bench_can_end_on_one_screen(run, tmp_path):
    (tmp_path / "s.toml").write_text(
        '[[data]]\ngenerators = "random"\nsizes = [7, 15]\nseeds = 5\nsolvers = ["dp", "bitslice"]'
    )
    shown = run("bench", "s.toml", "--out", "out", "--report").stdout.splitlines()
    assert len(shown) <= 24
    assert max(map(len, shown)) <= 80
    assert (tmp_path / shown[-1].removeprefix("Report: ")).is_file()


def test_a_report_of_skips_alone(records, tmp_path):
    keep(tmp_path, [record for record in records if record.status == "skipped"])
    assert "1 did not fit" in report(tmp_path, "html")[0].read_text()


def test_short_cases_are_timed_several_times(records):
    short = [r for r in records if r.solver == "dp"]
    assert len(short) > len(HOSTILE)
    assert all(r.spread.runs >= 3 and r.spread.least <= r.seconds <= r.spread.most for r in short)


def test_a_miss_breaks_only_a_promise_that_rules_it_out(records):
    def missed(bound):
        quantum = replace(records[0].quantum, error_bound=bound)
        return replace(records[0], status="wrong", length=0, quantum=quantum)

    assert not broken(records)
    assert not broken([missed(None)] * 50)
    assert not broken([missed(0.01)])
    assert broken([missed(0.01)] * 4)
    assert broken([missed(1e-6)])


def test_stored_results_of_schema_1_still_open(tmp_path):
    shutil.copy(ROOT / "tests" / "suite" / "schema-1.jsonl", tmp_path / "results.jsonl")
    assert len(store.load(tmp_path, pytest.fail)) == 4
    assert report(tmp_path, "html")[0].stat().st_size > 10_000
