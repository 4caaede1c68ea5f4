import json
from io import StringIO
from xml.etree import ElementTree

import pytest
import typer
from rich.console import Console

from highway_verify.cli.audit import audited
from highway_verify.proofs import index
from highway_verify.report.audit.explanation import print_explanation
from highway_verify.report.audit.table import print_audit
from highway_verify.workers import WorkerLostError

NOISY_CLAIM = """
from highway_verify.claims import Claim, search
print("noise")
CLAIMS = [Claim("loud", "[bold]<b>&", "[red]words", checks=[search("line-cut", "3.9")])]
"""


def printed(show, subject):
    console = Console(file=StringIO(), width=80, markup=False)
    show(subject, console)
    return console.file.getvalue()


@pytest.mark.xdist_group("audit")
def test_the_table_has_one_row_a_claim_within_80_columns(full_report):
    lines = printed(print_audit, full_report).splitlines()
    assert max(map(len, lines)) <= 80
    for result in full_report.results:
        (row,) = (line for line in lines if line.startswith(f"{result.claim.id} "))
        assert result.claim.title in row
        assert result.verdict in row
    assert "What is wrong in the paper" in lines


@pytest.mark.xdist_group("audit")
def test_the_summary_carries_its_caveats(full_report):
    summary = " ".join(printed(print_audit, full_report).split())
    for caveat in (
        "not seen the journal version",
        "wants the whole cycle",
        "holds if the graph is built as on the line",
        "rem-4.1 only inherits the failure of thm-4.1",
        "the ratio is 3 on three items",
    ):
        assert caveat in summary


def test_step_7_read_literally_gives_the_ratio_3(cli, tmp_path):
    saved = tmp_path / "literal.json"
    run = cli("search", "thm-4.2", "--drop", "whole-vector-score", "--json", "--save", saved)
    found = run.json["counterexample"]
    assert (run.code, run.json["worst_ratio"]) == (1, "3")
    assert (found["instance"]["items"], found["expected_profit"]) == (3, "1")
    assert cli("check", saved).code == 0


@pytest.mark.xdist_group("audit")
def test_every_claim_can_be_explained(full_report):
    for result in full_report.results:
        text = printed(print_explanation, result)
        assert f"Verdict: {result.verdict}" in text
        assert ("\nCounterexample" in text) == (result.verdict == "refuted")
        assert ("\nTrusted" in text) == (result.verdict != "refuted")


def test_explain_gives_the_arithmetic(cli):
    run = cli("explain", "thm-5.1")
    assert run.code == 0
    assert "(1*8 + 2*7 + 3*6 + 4*5 + 5*4 + 6*3 + 7*2 + 8*1)/81 = 40/27" in run.out
    assert "27/5" in run.out


def test_a_known_error_passes_unless_strict_and_leaves_no_files(cli, tmp_path):
    run = cli("audit", "claim-4.1", "--json", cwd=tmp_path)
    assert (run.code, run.json["format"]) == (0, 1)
    assert [(c["id"], c["verdict"]) for c in run.json["claims"]] == [("claim-4.1", "refuted")]
    assert not list(tmp_path.iterdir())
    assert cli("audit", "claim-4.1", "--strict").code == 1


def test_a_users_text_stays_text_and_its_prints_stay_out_of_json(cli, tmp_path):
    (tmp_path / "mine.py").write_text(NOISY_CLAIM)
    run = cli("audit", "mine.py", "--json", "--junit", "out.xml", cwd=tmp_path)
    assert (run.code, run.json["claims"][0]["verdict"]) == (1, "refuted")
    assert "noise" in run.err
    assert ElementTree.parse(tmp_path / "out.xml").getroot().get("failures") == "1"
    assert "[bold]<b>&" in cli("audit", "mine.py", cwd=tmp_path).out
    assert sorted(path.name for path in tmp_path.iterdir()) == ["mine.py", "out.xml"]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("x = 1\nraise KeyError('gone')", "mine.py, line 2: KeyError"),
        ("CLAIMS = []", "must define CLAIMS"),
        ("CLAIMS = [Claim('thm-3.1', '', '')]", "two claims have the id"),
        ("CLAIMS = [Claim('a', '', '', depends_on=['a'])]", "rest on each other"),
        ("CLAIMS = [Claim('../a', '', '')]", "must be letters"),
    ],
)
def test_a_bad_file_of_claims_is_a_clear_error(cli, tmp_path, source, message):
    imports = "from highway_verify.claims import Claim; " * ("Claim(" in source)
    (tmp_path / "mine.py").write_text(imports + source)
    run = cli("audit", "mine.py", cwd=tmp_path)
    assert run.code == 2
    assert message in run.err


def test_a_lost_worker_is_undecided(monkeypatch, capsys):
    def lose(*_):
        raise WorkerLostError("a worker process died")

    monkeypatch.setattr(index, "run_audit", lose)
    with pytest.raises(typer.Exit) as stop:
        audited(["thm-3.1"])
    assert stop.value.exit_code == 3
    assert "a worker process died" in capsys.readouterr().err


def test_a_misspelt_id_gets_a_suggestion(cli):
    run = cli("explain", "thm5.1")
    assert (run.code, run.out) == (2, "")
    assert "Did you mean thm-5.1?" in run.err


def test_dropping_a_hypothesis_finds_a_counterexample_that_check_accepts(cli, tmp_path):
    saved = tmp_path / "found.json"
    run = cli("search", "thm-3.2", "--drop", "pairwise-independence", "--json", "--save", saved)
    assert (run.code, run.json["verdict"]) == (1, "refuted")
    assert run.json["counterexample"] == json.loads(saved.read_text())
    assert cli("check", saved).code == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["claim-4.5", "--drop", "nothing"], "one of its hypotheses: u0-in-L"),
        (["claim-4.5", "--drop", "u0-in-L", "--items", "9"], "--items does not go with --drop"),
    ],
)
def test_a_bad_drop_is_a_clear_error(cli, arguments, message):
    run = cli("search", *arguments)
    assert run.code == 2
    assert message in run.err
