"""What the page says, against the run that it came from."""

from dataclasses import replace
from itertools import combinations

import pytest

from highway_verify.audit.evidence import Evidence
from highway_verify.audit.results import Report, judge
from highway_verify.audit.versions import versions
from highway_verify.report.audit.arithmetic import arithmetic
from highway_verify.report.html.graph import drawings
from highway_verify.report.html.page import write_page
from highway_verify.report.html.typeset import formula, notation

pytestmark = pytest.mark.xdist_group("audit")


def as_shown(text):
    return " ".join(notation(text).striptags().split())


def test_it_opens_with_the_findings(full_page, full_report):
    findings = full_page.root.all("section")[0]
    assert findings.attributes["id"] == "_findings"
    assert (
        "all of the paper's 18 numbered statements: 10 are proved for all sizes, 3 are proved from "
        "a cited result, and 5 are refuted by a counterexample. Of the refuted, rem-4.1 only "
        "inherits the failure of thm-4.1, and is no error of its own. Each refuted statement "
        "points to a repair that is proved."
    ) in findings.text
    lists = [[item.text for item in each.all("li")] for each in findings.all("ul")]
    amendments = sum(result.group == "amendment" for result in full_report.results)
    assert list(map(len, lists)) == [5, 1, 2, amendments - 2]
    for result in full_report.results:
        assert as_shown(result.finding) in findings.text


def test_each_claim_has_all_that_the_run_found(full_page, full_report):
    for result in full_report.results:
        article = full_page.root[result.claim.id]
        assert article.all("h3")[0].text.endswith(result.verdict)
        assert article.all("p", **{"class": "formula"})[0].all("svg", role="img")
        assert bool(article.all("figure")) == (result.verdict == "refuted")
        for text in (
            result.claim.statement,
            *(evidence.summary for evidence in result.evidence),
            *(meaning for _, meaning in result.trusted),
            *(note.text for note, _ in result.notes),
            *(assumption.text for assumption in result.claim.assumptions),
            *(step for found in result.counterexamples for step in arithmetic(found)),
        ):
            assert as_shown(text) in article.text
    assert "Counterexample 3, under the readings zero-outside and shifted-arcs" in (
        full_page.root["thm-4.1"].text
    )


def test_it_says_how_to_repeat_the_run(full_page, users_page):
    text = full_page.root["_repeat"].text
    assert "highway-verify audit --html audit.html" in text
    assert all(f"{name} {version}" in text for name, version in versions().items())
    assert "highway-verify audit 'my claims.py' --html page.html" in users_page.root["_repeat"].text


def test_the_graph_has_every_claim_and_dependency(full_page, full_report):
    results = full_report.results
    nodes = {a.attributes["href"]: a.text for a in full_page.root["_graph"].all("a")}
    assert all(nodes[f"#{r.claim.id}"].endswith(r.verdict) for r in results)
    solid = full_page.root["_graph"].all("path", **{"class": "arrow"})
    assert len(solid) == sum(len(r.claim.depends_on) for r in results)
    for drawing in drawings({r.claim.id: r for r in results}):
        for a, b in combinations(drawing.boxes, 2):
            assert abs(a.y - b.y) >= a.height or a.x + a.width < b.x or b.x + b.width < a.x


def test_a_users_text_stays_text(users_page, odd_text):
    root = users_page.root
    assert root.all("script") == root.all("img") == []
    assert root["findings"].all("blockquote")[0].text == odd_text
    assert root["_graph"].all("title")[0].text == odd_text
    assert "Hamane" not in root.text
    assert "claim-4.1 not shown" in root["_graph"].text


def test_a_run_that_went_wrong_says_so_first(users_page):
    alarm = users_page.root.all("section")[0]
    assert alarm.attributes["id"] == "_problems"
    assert "The verdict is refuted, and proved was expected." in alarm.text
    assert "Nothing was checked." in alarm.text


def test_a_finding_that_the_run_did_not_bear_out_is_withheld(full_report, tmp_path, read_page):
    results = {result.claim.id: result for result in full_report.results}
    repair = results["thm-5.1-repaired"]
    gave_up = judge(repair.claim, [(Evidence("z3", "proof", "unknown", "Z3 gave up."), None)], [])
    doubted = replace(results["claim-4.1"], standing="fail", problems=["A check broke."])
    write_page(tmp_path / "a.html", Report([results["thm-5.1"], doubted, gave_up], 1), [])
    root = read_page(tmp_path / "a.html").root
    assert "Z3 gave up." in root["_problems"].text
    for claim in (repair.claim, doubted.claim):
        assert as_shown(claim.finding) not in root.text
    assert "repair that is proved" not in root.text
    assert "thm-5.1-repaired, unknown (!)" in root["_plots"].text


def test_a_subset_claims_nothing_about_the_rest(cli, tmp_path, read_page):
    run = cli("audit", "thm-5.1", "--json", "--html", "page.html", cwd=tmp_path)
    assert (run.code, len(run.json["claims"])) == (0, 1)
    assert [path.name for path in tmp_path.iterdir()] == ["page.html"]
    root = read_page(tmp_path / "page.html").root
    assert "1 of the paper's 18 numbered statements: 1 is refuted" in root.text
    assert "Theorem 5.1, repaired (not on this page)" in root["_findings"].text
    assert "proved" not in root["_findings"].text + root["_plots"].text
    assert len(root["_plots"].all("figure")) == 2


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        (".", "it is a folder"),
        ("claims.py/page.html", "cannot write"),
        ("claims.py", "would overwrite"),
        pytest.param("x" * 300, "too long", id="long"),
    ],
)
def test_a_bad_path_is_refused_before_the_run(cli, tmp_path, path, cause):
    (tmp_path / "claims.py").write_text("print('STARTED')")
    run = cli("audit", "claims.py", "--html", path, cwd=tmp_path)
    assert run.code == 2
    assert cause in run.err
    assert "STARTED" not in run.err


@pytest.mark.parametrize(
    ("text", "html"),
    [
        ("Line_Cut has tau_s and b_(n-1)", "Line_Cut has τ<sub>s</sub> and b<sub>n-1</sub>"),
        ("16/(3*r), 2*3, (l)^2", "16/(3r), 2·3, (\N{SCRIPT SMALL L})<sup>2</sup>"),
        ("l-below-2s <b>", "l-below-2s &lt;b&gt;"),
    ],
)
def test_notation(text, html):
    assert notation(text) == html


def test_a_formula_that_cannot_be_set_is_shown_as_its_source():
    assert formula(r"\nothing <b>") == r"<code>\nothing &lt;b&gt;</code>"
