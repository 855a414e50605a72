"""`make dashboard` on real commits, and its page in a browser."""

import shutil
import sys

import pytest
from benchmarks.dashboard.links import links_at

from asv_results import CASE, DEPTH, store
from reference import ROOT

HOSTILE = "</script><b>Deepen</b> the oracle"
ACCEPTED = """
[[accept]]
bench = 'Costs.track_(gates|toffolis).*cirq-bitslice'
reason = "<i>Meant</i> to"
"""


@pytest.mark.slow
def test_a_measured_history_in_a_browser_without_a_network(clone, browser):
    for release in ("f2518d7", "35db7ab"):
        stored = ROOT / "tests" / "releases" / release / "asv"
        shutil.copytree(stored, clone.folder / ".asv" / "results", dirs_exist_ok=True)
    clone.edit("sdk/to_cirq.py", "expand(block.bands)", "expand(block.bands).repeat(3, 0)")
    clone.edit("sdk/to_qiskit.py", "list(circuit.measured)", "list(circuit.measured)[::-1]")
    clone.edit(
        "adapters/classical/suffix_tree.py",
        "        numbers: dict",
        "        __import__('time').sleep(0.01)\n        numbers: dict",
    )
    (clone.folder / "benchmarks" / "accepted.toml").write_text(ACCEPTED)
    faulty = clone.commit(HOSTILE)
    selection = (
        r"(Costs|Odds).*lps random-2-7 (bitslice|qiskit |cirq-)|Solve.*lps random-2-7 (dp|suf)"
        r"|OnChip.*lps"
    )
    first = clone.make("dashboard", "CAP=1", BENCH="Odds.*lps random-2-7 bitslice").stdout
    assert "lack results: 2. Measuring 1." in first
    assert "lack results: 2." in clone.make("dashboard", BENCH=selection).stdout
    html = clone.folder / ".asv" / "html"
    feed = (html / "regressions.xml").read_text()
    assert ("asv.html#runs" in feed, "index.html#" in feed, "time_solve" in feed) == (1, 0, 0)

    page, trouble, requests = browser
    page.goto((html / "index.html").as_uri())

    def traces(plot):
        found = page.evaluate(f"document.getElementById('{plot}').data")
        drawn = page.locator(f"#{plot} .scatterlayer .point").count()
        assert drawn == sum(len(trace["x"]) for trace in found)
        return {trace["name"].split()[0]: trace for trace in found}

    runtime, depth, success = map(traces, ("runtime", "depth", "odds"))
    on_chip = traces("success")
    assert 0.8 < on_chip["cirq"]["y"][0] < 1
    assert on_chip["cirq"]["y"][0] != on_chip["qiskit"]["y"][0] > 0.8
    assert depth.keys() == success.keys() >= {"bitslice", "qiskit", "cirq-bitslice"}
    assert runtime["dp"]["x"] == [0, 1, 2, 3]  # the first two are from the stored history
    assert ["not paired" in text for text in runtime["dp"]["text"]] == [True, True, False, False]
    assert (runtime["worse"]["x"], runtime["worse"]["y"]) == ([3], runtime["suffix-tree"]["y"][-1:])
    assert depth["bitslice"]["x"] == [1, 2, 3]
    *_, sound, deeper = depth["cirq-bitslice"]["y"]
    assert deeper > sound
    assert deeper in depth["worse"]["y"]
    *_, likely, unlikely = success["qiskit"]["y"]
    assert unlikely < likely
    assert (success["worse"]["x"], success["worse"]["y"]) == ([3], [unlikely])
    for words in ("qubits", "gates", "cores", "qiskit-aer 0.", "cirq-core 1.", "numpy ", "numba "):
        assert words in depth["qiskit"]["text"][-1]

    assert "worse in the latest commit" in page.inner_text("#alert")
    rows = page.locator("#worse tr").filter(has_text="cirq")
    assert "accepted: <i>Meant</i> to" in rows.filter(has_text="Costs.track_gates").inner_text()
    row = rows.filter(has_text="Costs.track_depth")
    assert f"{faulty[:8]} {HOSTILE}" in row.inner_text()
    row.locator("a.to-plot").click()
    assert traces("plot")["cirq-bitslice"]["y"][-1] == deeper
    page.set_viewport_size({"width": 375, "height": 700})
    page.wait_for_function("document.documentElement.scrollWidth <= 375")
    assert trouble == []
    assert all(url.startswith("file:") for url in requests)


@pytest.mark.parametrize(
    ("remote", "home"),
    [
        ("https://example.org/o/r.git", "https://example.org/o/r"),
        ("https://me:se@cret@example.org:8443/o/r/?token=secret", "https://example.org:8443/o/r"),
        ("git@example.org:o/r.git", "https://example.org/o/r"),
        ("ssh://secret@example.org:2222/o/r.git", "https://example.org/o/r"),
        ('https://example.org/"><b>{new}', "https://example.org/%22%3E%3Cb%3E%7Bnew%7D"),
        ("https://sec/ret@example.org/o/r", None),
        ("https://me:sec/ret@example.org/o/r", None),
        ("javascript://example.org/o", None),
        ("file:///srv/r.git", None),
        ("../r", None),
    ],
)
def test_links_lead_to_the_remotes_pages_without_its_credentials(remote, home):
    pages = {"commit": f"{home}/commit/{{new}}", "comparison": f"{home}/compare/{{old}}...{{new}}"}
    assert links_at(remote) == (home and pages)


@pytest.mark.slow
def test_a_mark_leads_to_its_commits_and_a_view_has_an_address(clone, browser):
    clone.run("git", "remote", "add", "origin", "https://me:secret@example.org/<b>/r.git")
    first, second, _, fourth = map(clone.commit, ("One", HOSTILE, "Not measured", "Four"))
    retired, added = ((DEPTH[0], CASE.replace("shallow", name)) for name in ("paper", "lean"))
    other = DEPTH[0], CASE.replace("lps", "lcs")
    folder = clone.folder / ".asv" / "results"
    store(folder, first, {DEPTH: 100, retired: 777, other: 5})
    store(folder, second, {DEPTH: 110, other: 5}, date=1)
    page, trouble, _ = browser

    def show():
        write = "write_page('.asv/results', {}, __import__('pathlib').Path('.asv'))"
        clone.run(sys.executable, "-c", f"from benchmarks.dashboard.page import *; {write}")
        page.goto((clone.folder / ".asv" / "index.html").as_uri())
        traces = page.evaluate("document.getElementById('depth').data")
        return {trace["name"]: [trace.get("line"), trace["marker"]] for trace in traces}

    looks = show()
    assert "777" not in page.inner_text("#latest")
    assert f"last measured at {first[:8]}" in page.inner_text("#latest")
    store(folder, fourth, {DEPTH: 120, added: 50, other: 6}, date=2)
    assert show().items() > looks.items()
    assert "secret" not in page.content()

    home, rows = "https://example.org/%3Cb%3E/r", page.locator("#worse tr").filter(has_text="lps")
    wide, single = rows.all()
    assert "one or more of 2 commits" in wide.inner_text()
    assert wide.locator(".to-commit").count() == 0
    comparison = wide.locator(".to-comparison").get_attribute("href")
    assert comparison == f"{home}/compare/{second}...{fourth}"
    assert single.locator(".to-commit").get_attribute("href") == f"{home}/commit/{second}"
    ring = page.locator("#depth .scatterlayer .trace").last.locator(".point").first.bounding_box()
    page.mouse.click(ring["x"] + ring["width"] / 2, ring["y"] + ring["height"] / 2, delay=50)
    picked = page.locator("#depth + .picked")
    assert picked.locator(".to-commit").get_attribute("href") == f"{home}/commit/{second}"
    assert HOSTILE in picked.inner_text()

    page.select_option("#instance", "lcs random-2-7")
    single.locator(".to-plot").click()
    address = page.url
    page.goto("about:blank")
    page.goto(address)
    chosen = [page.input_value(f"#{menu}") for menu in ("instance", "benchmark", "where")]
    assert chosen == ["lcs random-2-7", DEPTH[0], "lps random-2-7"]
    assert trouble == []
