"""Drawings, and what a notebook shows."""

from xml.etree import ElementTree

import pytest

import qsubstr


@pytest.mark.parametrize("part", ["rot", "sfc", "fpm"])
def test_a_small_operator_shows_its_gates(part):
    c = qsubstr.build_circuit("lcs", "011", "110", part=part, length=2, circuit="paper")
    title, *rows = c.draw().splitlines()
    assert f"{c.gates} gates" in title
    assert "".join(rows).count("■") >= c.toffolis > 0


def test_a_large_operator_names_its_gates():
    c = qsubstr.build_circuit("lcs", "ab" * 50, "ba" * 50, part="rot", length=2, circuit="paper")
    assert f"{c.toffolis:,} CSWAP" in c.draw()
    assert len(c.draw().splitlines()) < 15


def test_a_notebook_gets_text_as_text():
    r = qsubstr.lcs("<b>&", "x<b>&", solver="bitslice", seed=1)
    assert "<b>&" in [cell.text for cell in ElementTree.fromstring(r._repr_html_()).iter("td")]
    assert r.trace._repr_html_().count("<tr>") > min(10, len(r.trace)) > 0
    assert "queries" not in r.trace._repr_html_()  # only a run with a table has any
    picture = ElementTree.fromstring(r.trace[0].circuit()._repr_svg_())
    assert picture.tag.endswith("svg")
