"""The formal statements that `explain` and the page show."""

import re

import pytest

from highway_verify.report.audit.formal import formal

pytestmark = pytest.mark.xdist_group("audit")

# What the printer writes itself, and what the notes on notation explain.
WORDS = "if then else and or not true false ln floor ceil min max with chance"


def test_every_name_in_a_statement_is_explained(full_report):
    for result in full_report.results:
        stated = formal(result)
        known = {each.name for each in (*stated.variables, *stated.definitions)}
        known |= {re.match(r"\w+", each.text)[0] for each in stated.notation}
        cited = " ".join(each.text for each in stated.hypotheses)
        for text in (stated.statement, *(each.text for each in stated.definitions)):
            bound = re.findall(r"(\w+) (?:<|->|:=) |\(([\w, ]+)\) (?:->|=\s)", text)
            local = set(re.findall(r"\w+", " ".join(map(" ".join, bound))))
            names = set(re.findall(r"\b[A-Za-z_]\w*", text))
            unknown = names - known - local - set(WORDS.split())
            assert not {name for name in unknown if name not in cited}, (result.claim.id, text)


def test_the_page_has_each_statement_and_links_to_its_definitions(full_page, full_report):
    for result in full_report.results:
        stated, article = formal(result), full_page.root[result.claim.id]
        assert " ".join(stated.statement.split()) in article.text
        for each in stated.definitions:
            assert article.all("a", href=f"#_defined_{each.name}")
            assert " ".join(each.text.split()) in full_page.root[f"_defined_{each.name}"].text


def test_a_conditional_statement_shows_what_it_assumes(full_report):
    for result in full_report.results:
        assumed = [each.name for each in formal(result).hypotheses]
        assert assumed == (["feige-goemans"] if result.verdict == "conditional" else [])


def test_the_statement_follows_the_term(cli, tmp_path):
    (tmp_path / "mine.py").write_text(
        "from highway_verify.claims import ratio_claim\n"
        "CLAIMS = [ratio_claim('mine', 'line-cut', '4.25/r')]\n"
    )
    out = cli("explain", "mine", "--file", tmp_path / "mine.py").out
    assert "profit(better) <= 4.25 / r * line_cut_expected" in " ".join(out.split())
