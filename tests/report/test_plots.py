"""The plots are computed, and can contradict a verdict."""

import re
from dataclasses import replace
from fractions import Fraction
from math import exp
from pathlib import Path
from xml.etree import ElementTree

import pytest
import typer
from mpmath import e, lambertw

from highway_verify.algorithms import catalogue
from highway_verify.audit.results import Report
from highway_verify.cli import audit as command
from highway_verify.report.html.charts import charts
from highway_verify.report.html.panels import PANELS, SUMMARY, TREES_NEAR_ONE

pytestmark = pytest.mark.xdist_group("audit")


@pytest.fixture
def results(full_report):
    return {result.claim.id: result for result in full_report.results}


def test_each_curve_is_labelled_with_its_verdict(full_page, results):
    for panel, figure in zip(PANELS, full_page.root["_plots"].all("figure"), strict=True):
        labels = [text.text for text in figure.all("text")]
        for curve in panel.curves:
            start = f"{curve.claim}, {results[curve.claim].verdict}: "
            assert any(label.startswith(start) for label in labels)


def test_the_marks_match_their_closed_forms(full_page):
    alpha = float(exp(1 + lambertw(-3 / (4 * e), -1).real))
    assert f"\N{GREEK SMALL LETTER ALPHA} ≈ {alpha:.4f}" in full_page.root["_plots"].text
    assert f"1/√e ≈ {exp(-1 / 2):.4f}" in full_page.root["_plots"].text


def test_only_the_printed_tree_bound_is_broken_near_one(results):
    (chart,) = charts([TREES_NEAR_ONE], results)
    # One customer on one item has the ratio 6(l + 1)/(l + 2).
    assert chart.worst[0].ratios[24] == Fraction(6 * 25, 26)
    assert [(result.claim.id, places) for result, _, places in chart.breaches()] == [
        ("thm-5.1", [Fraction(23, 24), 1])
    ]


def test_a_worst_case_above_a_proved_bound_fails_the_command(
    results, tmp_path, read_page, monkeypatch, capsys
):
    wrong = Report([replace(results["thm-5.1"], verdict="proved")], 1)
    monkeypatch.setattr(command, "audited", lambda _: wrong)
    with pytest.raises(typer.Exit) as ended:
        command.audit(html=tmp_path / "page.html", as_json=True)
    assert (wrong.exit_code(), ended.value.exit_code) == (0, 1)
    assert "NOT AS EXPECTED" in capsys.readouterr().err
    alarm = read_page(tmp_path / "page.html").root["_problems"]
    assert "at r = 1 is above the bound of thm-5.1, whose verdict is proved" in alarm.text


def test_an_edited_algorithm_gets_no_points(results, monkeypatch):
    edited = replace(
        catalogue.ALGORITHMS["tree-cut"], function=lambda instance, _: [0] * instance.items
    )
    monkeypatch.setitem(catalogue.ALGORITHMS, "tree-cut", edited)
    (chart,) = charts([TREES_NEAR_ONE], {"thm-5.1-improved": results["thm-5.1-improved"]})
    assert chart.worst[0].ratios == {}
    assert "tree-cut could not be computed" in next(chart.problems())


def test_the_readmes_picture_shows_todays_labels(full_page):
    picture = Path(__file__).parents[2] / "docs" / "bounds.svg"
    figures = dict(zip(PANELS, full_page.root["_plots"].all("figure"), strict=True))
    today = [text.text for panel in SUMMARY for text in figures[panel].all("text")]
    drawn = [text.text for text in ElementTree.parse(picture).iterfind(".//{*}text")]

    def worded(labels):
        return [label for label in labels if re.search(r"[^\d.]", label)]

    assert worded(drawn) == worded(today), "run: python docs/draw_bounds.py"
