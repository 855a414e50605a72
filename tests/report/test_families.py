"""Every record reaches a chart and a fit, with its spread, under one look for each solver."""

import math
import random
import re
from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy.stats import linregress, t

import qsubstr
from qsubstr.core.settings import Settings
from qsubstr.report import write_report
from qsubstr.report.analysis.findings import summarise
from qsubstr.report.analysis.winners import family_verdict
from qsubstr.report.charts.all_charts import charts
from qsubstr.report.charts.looks import solver_looks
from qsubstr.report.charts.rendering import anchor, rendered
from qsubstr.stats.fits import power_law
from qsubstr.suite.measure import measure
from qsubstr.suite.planning import plan_suite
from qsubstr.suite.record_parts import Spread
from report.made_up import keep, made

SIZES = 7, 15, 31, 63, 127
GENERATED = f"""
solvers = ["dp", "suffix-tree", "bitslice"]
problems = "lps"
circuits = ["shallow", "lean"]
error = 0.01
[[data]]
generators = ["random", "planted", "periodic", "fibonacci"]
alphabets = [2, 4]
sizes = {list(SIZES)}
seeds = 5
[[data]]
files = "short/*.txt"
[[data]]
name = "long ones"
files = "long/*.txt"
sizes = [20, 40, 80]
"""


def drawn(chart):
    chart.draw(axes := Figure().subplots())
    return axes


def legend(chart):
    """Return each line of the chart by its label, without its letter and its remark."""
    found = ((re.match(r"\(\w\) (.*?): ", line.get_label()), line) for line in drawn(chart).lines)
    return {name[1]: line for name, line in found if name}


def charts_of(records):
    return {chart.name: chart for chart in charts(records, summarise(records, 1e-5))}


def rows_of(table):
    return [dict(zip(table.headings, row, strict=True)) for row in table.rows]


@pytest.mark.slow
def test_each_family_solver_and_setting_of_a_real_suite_has_its_series_and_fit(tmp_path):
    draw = random.Random(0)
    for folder, sizes in (("short", (11, 23, 47, 90)), ("long", (100, 120))):
        (tmp_path / folder).mkdir()
        for size in sizes:
            (tmp_path / folder / f"{size}.txt").write_text("".join(draw.choices("xyz", k=size)))
    (tmp_path / "s.toml").write_text(GENERATED)
    cases = {case.id: case for case in plan_suite(tmp_path / "s.toml", print)}
    records = [measure(case, repeated=False, patience=0) for case in cases.values()]
    keep(tmp_path / "run", records)
    summary = summarise(records, 1e-5)
    every, fits = list(charts(records, summary)), rows_of(summary.exponents)

    generators = "random", "planted", "periodic", "fibonacci"
    names = [*(f"{g}-{a}" for g, a in product(generators, (2, 4))), "short/*.txt", "long ones"]
    quantum = [f"bitslice {circuit}+climb error 0.01" for circuit in ("shallow", "lean")]
    assert sorted(row["family"] for row in rows_of(summary.winners)) == sorted(names)
    for name, word in product(names, ("time", "depth", "width", "gates")):
        wanted = {*quantum, *["dp", "suffix-tree"] * (word == "time")}
        title = f"LPS: {word} on {name}"
        (chart,) = (c for c in every if c.title == title and c.section != "overview")
        assert legend(chart).keys() == wanted
        own = {r["solver"]: r for r in fits if (r["family"], r["measure"]) == (name, word)}
        assert own.keys() == wanted
        assert all(row["low"] <= row["exponent"] <= row["high"] for row in own.values())
        # Equal inputs with equal seeds are one case, so a family can lose some to another.
        runs = [r for r in records if name in (r.family, r.inputs_from)]
        per_series = len(runs) if word == "time" else sum(bool(r.quantum) for r in runs)
        assert sum(row["runs"] for row in own.values()) == per_series
    assert sum(row["runs"] for row in fits if row["measure"] == "time") == len(records) > 700
    page = write_report(tmp_path / "run", None, "html", None, 1e-5, print)[0].read_text()
    assert all(f"LPS: depth on {name}" in page for name in names)


def test_families_and_settings_are_kept_apart_however_many_there_are():
    settings = [Settings(circuit="lean", batch=1 << power) for power in range(8)]
    settings += [Settings(circuit="lean", error=0.1), Settings(circuit="lean", noise=0.01)]
    records = [
        made("bitslice", size, 1.0, family=f"kind-{n}", settings=own, depth=size * (number + 1))
        for n in range(9)
        for number, own in enumerate(settings)
        for size in (128, 256, 512)
    ]
    every = charts_of(records).values()
    for n in range(9):
        parts = [chart for chart in every if chart.title.startswith(f"LCS: depth on kind-{n} (")]
        lines = [line for part in parts for line in legend(part).values()]
        assert sorted(line.get_ydata()[0] for line in lines) == [128 * k for k in range(1, 11)]
        assert [list(part.links.values()) for part in parts] == [
            [anchor(part.name)] for part in parts[::-1]
        ]
        assert "part 1 of 2" in parts[0].caption
    assert len({chart.name for chart in every}) == len(every)


def test_a_caption_says_what_its_chart_leaves_out():
    records = [made("dp", size, 1.0, family=name) for name in "ab" for size in (0, 4, 8)]
    records += [replace(made("cirq", 8, 1.0, family="a"), status="skipped", seconds=None)]
    records += [made("theirs", size, 1.0, family="a", depth=5) for size in (4, 8)]
    records += [made("bitslice", size, 1.0, family="a", depth=5) for size in (4, 8)]
    every = charts_of(records)
    assert "1 case of dp (empty input)" in every["lcs-time"].caption
    assert "1 case of cirq narrow+climb (did not fit)" in every["lcs-time"].caption
    assert "2 cases of theirs (claimed) (only claimed)" in every["lcs-depth"].caption
    assert "1 more family" in every["lcs-overview"].caption
    assert "families" in every["lcs-overview"].links.values()


def test_lines_that_coincide_are_drawn_apart_under_their_own_names():
    solvers = "qiskit-bitslice", "cirq-bitslice", "bitslice"
    records = [made(s, size, 1.0, depth=size) for s in solvers for size in (4, 8, 16)]
    lines = legend(charts_of(records)["lcs-depth"])
    assert lines.keys() == {f"{solver} shallow+climb" for solver in solvers}
    places = [line.get_transform().transform((4, 4)) for line in lines.values()]
    assert all(abs(a[0] - b[0]) > 4 and a[1] == b[1] for a, b in combinations(places, 2))


def test_a_solver_has_one_look_everywhere_which_no_other_has():
    names = [*qsubstr.solvers(), "mine", "yours"]
    every = solver_looks([made(name, 4, 1.0) for name in names])
    for key in ("color", "marker"):
        assert len({every[name][key] for name in names}) == len(names)
    records = [made(name, size, 1.0, depth=9) for name in ("cirq", "network") for size in (4, 8)]
    records += [made(name, size, 1.0, family="other") for name in names[:5] for size in (4, 8)]
    records += [made("cirq", size, 1.0, family="other", depth=3) for size in (4, 8)]
    seen = [
        (label.split()[0], line)
        for c in charts_of(records).values()
        for label, line in legend(c).items()
    ]
    assert sum(name == "cirq" for name, _ in seen) > 8
    for name, line in ((name, line) for name, line in seen if name in every):
        assert (line.get_color(), line.get_marker()) == (
            every[name]["color"],
            every[name]["marker"],
        )


def test_a_point_has_the_spread_of_its_seeds_and_of_its_repeats():
    records = [
        replace(made("dp", size, size * time, seed=seed), spread=Spread(3, size / 2, size * 9.0))
        for size in (4, 8, 16)
        for seed, time in enumerate((1.0, 2.0, 4.0))
    ]
    axes = drawn(charts_of(records)["lcs-time"])
    seeds, repeats = (bars.get_segments()[0].tolist() for bars in axes.collections)
    assert (seeds, repeats) == ([[4, 4], [4, 16]], [[4, 2], [4, 36]])
    assert list(axes.lines[0].get_ydata()) == [8, 16, 32]
    assert "9 runs (27 timings)" in axes.lines[0].get_label()
    assert "slope 1.00 ± 0.00 for 4 to 16" in axes.lines[0].get_label()


def test_only_inputs_that_differ_in_size_alone_are_joined_by_a_line():
    def timed(instance, size):
        return replace(made("dp", size, 1.0, family="files"), instance=instance)

    mixed = [timed(f"a vs b [:{size}]", size) for size in (20, 30)]
    mixed += [timed("a vs c", 40), timed("b vs c", 50), made("dp", 7, 1.0), made("dp", 15, 1.0)]
    lines = [legend(c)["dp"] for c in charts_of(mixed).values() if c.section != "overview"]
    joined = {tuple(line.get_xdata()): line.get_linestyle() != "None" for line in lines}
    assert joined == {(7, 15): True, (20, 30): True, (40, 50): False}


def test_an_exponents_interval_is_students():
    noise = np.random.default_rng(0).normal(0, 0.2, 6)
    curve = {2**k: 7 * 2 ** (1.5 * k) * math.exp(noise[k - 3]) for k in range(3, 9)}
    fit, theirs = power_law(curve), linregress(np.log([*curve]), np.log([*curve.values()]))
    margin = t.ppf(0.975, 4) * theirs.stderr
    assert fit[1:] == pytest.approx(
        (theirs.slope, theirs.slope - margin, theirs.slope + margin, 8, 256, 6)
    )
    assert fit.factor == pytest.approx(math.exp(theirs.intercept))
    assert power_law({4: 1, 16: 2}) is None


def test_a_fixed_cost_is_named_and_kept_out_of_the_exponent():
    tree = [made("suffix-tree", n, 0.005 + 1e-6 * n) for n in (10, 100, 1000)]
    records = [replace(r, fixed_seconds=0.005) for r in tree] + [
        made("dp", 10, 1.0),
        made("dp", 1000, 1.0),
    ]
    summary = summarise(records, 1e-5)
    fits = {row["solver"]: row["exponent"] for row in rows_of(summary.exponents)}
    assert fits == {"suffix-tree": 1, "dp": None}
    every = charts_of(records)
    places = [summary.winners.note, summary.medians.note, summary.answer[0]]
    places += [every[name].caption for name in ("lcs-time", "lcs-overview")]
    assert all("suffix-tree includes a fixed cost of 5.00 ms" in words for words in places)
    (old,) = rows_of(summarise(tree, 1e-5).exponents)  # as an earlier release stored them
    assert (old["exponent"], old["remark"]) == (None, "too few sizes above its fixed cost")


@pytest.mark.parametrize(("alphabet", "power"), [(2, "⁴"), (4, "⁵")])
def test_the_papers_bound_has_one_more_logarithm_unless_the_strings_are_binary(alphabet, power):
    records = [replace(made("bitslice", n, 1.0, depth=n), alphabet=alphabet) for n in (4, 8, 16)]
    remarks = [row["remark"] for row in rows_of(summarise(records, 1e-5).exponents)]
    assert sum(f"√n log{power} n" in (remark or "") for remark in remarks) == 1


def test_the_winner_is_named_for_each_family_and_only_if_it_is_right_and_clearly_ahead():
    def both(family, size, dp, kmer, **more):
        return [
            made("dp", size, dp, family=family),
            replace(made("kmer", size, kmer, family=family), **more),
        ]

    records = [*both("a", 4, 1.0, 2.0), *both("a", 8, 6.0, 2.0), made("kmer", 99, 1.0, family="a")]
    records += [*both("b", 8, 1.0, 1.1), *both("c", 8, 5.0, 1.0, status="wrong")]
    records += [made("suffix-array", 8, 50.0, family="c"), made("dp", 8, 1.0, family="d")]
    summary = summarise(records, 1e-5)
    found = {
        r["family"]: (r["fastest"], r["next"], r["ratio"], r["lead"])
        for r in rows_of(summary.winners)
    }
    assert found == {
        "a": ("kmer", "dp", 3, "clear"),
        "b": ("dp", "kmer", 1.1, "too close to call"),
        "c": ("dp", "suffix-array", 10, "clear"),
        "d": (None, None, None, "no two solvers to compare"),
    }
    assert "kmer is the fastest on a; dp on c; it is too close to call on b" in summary.answer[0]
    words = " ".join(family_verdict(summary.families[0]))
    assert "dp at 4, then kmer at 8" in words
    assert "Only kmer answered on longer inputs, of up to 99 symbols" in words


def test_a_solver_does_not_win_by_skipping_the_hard_input():
    def timed(solver, name, seconds):
        return replace(made(solver, 8, seconds), checksums=[name], case=solver + name)

    records = [timed("dp", "easy", 1.0), timed("dp", "hard", 99.0), timed("kmer", "easy", 2.0)]
    (row,) = rows_of(summarise(records, 1e-5).winners)
    assert (row["fastest"], row["ratio"]) == ("dp", 2)


def test_a_lead_is_clear_only_if_it_holds_with_every_seed():
    def timed(solver, size, seed, seconds):
        record = made(solver, size, seconds)
        settings = replace(record.settings, seed=seed)
        return replace(record, settings=settings, case=f"{solver}{size}-{seed}")

    records = [timed("dp", size, seed, 1.0) for size in (4, 8) for seed in range(3)]
    records += [timed("kmer", 4, seed, 2.0) for seed in range(3)]
    records += [timed("kmer", 8, seed, seconds) for seed, seconds in enumerate([1.1, 2.0, 3.0])]
    (row,) = rows_of(summarise(records, 1e-5).winners)
    assert (row["lead"], row["lowest_ratio"], row["highest_ratio"]) == ("too close to call", 1.1, 3)
    assert row["fastest_by_size"] == "dp at 4, then none clearly at 8"
    (row,) = rows_of(summarise([timed("dp", 4, 0, 1.0), timed("kmer", 4, 7, 2.0)], 1e-5).winners)
    assert (row["fastest"], row["ratio"]) == ("dp", 2)


def test_a_lead_is_not_clear_if_the_repeated_timings_overlap():
    records = [
        replace(made("dp", 8, 1.0), spread=Spread(3, 0.5, 1.3)),
        replace(made("kmer", 8, 2.0), spread=Spread(3, 1.1, 3.0)),
    ]
    (row,) = rows_of(summarise(records, 1e-5).winners)
    assert (row["lead"], row["lowest_ratio"], row["highest_ratio"]) == ("too close to call", 1.1, 4)


def test_tables_and_exported_charts_name_the_cases_that_they_lack():
    records = [made("bitslice", size, 1.0, depth=size) for size in (4, 8, 16)]
    records[0] = replace(records[0], status="wrong")
    records += [replace(made("qiskit", 8, 1.0, depth=1), status="skipped", length=None)]
    summary, every = summarise(records, 1e-5), charts_of(records)
    for table in (summary.winners, summary.exponents, summary.medians):
        assert "left out: 1 of qiskit" in table.note
    for name in ("lcs-time", "lcs-depth", "lcs-odds"):
        drawn = rendered(every[name], "svg").decode().partition("</metadata>")[2]
        assert "did not fit" in " ".join(re.findall(r">([^<>]+)</text>", drawn))
    assert "3 runs, 1 wrong" in legend(every["lcs-depth"])["bitslice shallow+climb"].get_label()


def test_many_unrelated_inputs_are_pooled_by_size_and_counted_one_by_one():
    records = [
        replace(made(solver, size, seconds), instance=f"row {size}")
        for size in range(1, 101)
        for solver, seconds in (("dp", 1.0), ("suffix-array", 3.0 if size > 2 else 0.5))
    ]
    (family,) = summarise(records, 1e-5).families
    assert len(family.series[0].points("seconds")) < 25
    verdict = " ".join(family_verdict(family))
    assert verdict.startswith("At 99 to 100 symbols dp is the fastest")
    assert (
        "Of the 100 inputs that two solvers solved, the fastest was dp on 98, suffix-array on 2."
        in verdict
    )
