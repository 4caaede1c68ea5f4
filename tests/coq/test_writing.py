"""What `audit --coq` writes, where, and what it says of the rest. None of this needs Coq."""

import re
from fractions import Fraction

import pytest

from highway_verify.claims import Implies, Int, Real, prove
from highway_verify.coq import folder
from highway_verify.coq.comments import comment
from highway_verify.coq.project import project_of
from highway_verify.model.errors import InputError

x, k = Real("x"), Int("k")
CLAIMS = """
from fractions import Fraction
from highway_verify.claims import Claim, Implies, Proof, Real, Twin, prove, search

x = Real("x")

def claim(name, statement, old, new):
    twin = Twin("false", old, new, {x: 1})
    return Claim(name, name, "Words.", proof=Proof(statement, lambda: prove(name, statement), twin))

CLAIMS = [
    claim("easy", x < x + 1, x + 1, x),
    # True, but it is no sum of the products that the search tries.
    claim("hard", x**8 - 7 * x**5 + 3 * x**2 + 49 > 0, x**8, x - 99),
    Claim("searched", "s", "So.", checks=[search("line-cut", "99", items=1)], expected="bounded"),
]
"""


@pytest.mark.xdist_group("audit")
def test_every_claim_of_the_audit_has_a_theorem_and_nothing_is_assumed(full_report):
    project = project_of(full_report)
    assert (project.left_out, project.complete) == ([], True)
    for result in full_report.results:
        name = re.sub("[-.]", "_", result.claim.id) + "_is_false" * (result.verdict == "refuted")
        assert f"Theorem {name} : Statements.{name}." in project.files["Theorems.v"]
        stated = project.files["Statements.v"].split(f"Definition {name} :")[1].split("\n\n")[0]
        assert ("feige_goemans ->" in stated) == (result.verdict == "conditional")
    for text in project.files.values():
        assert not re.search(r"\b(Axiom|Parameter|Admitted|admit|[Tt]imeout)\b", text)
    assert "= true" not in project.files["Statements.v"]


def test_a_claim_without_a_theorem_is_named_and_the_others_are_written(cli, tmp_path):
    (tmp_path / "mine.py").write_text(CLAIMS)
    run = cli("audit", "mine.py", "--coq", "out", "--json", cwd=tmp_path)
    assert run.code == 3
    assert [claim["verdict"] for claim in run.json["claims"]] == ["proved", "proved", "bounded"]
    statements = (tmp_path / "out/Statements.v").read_text()
    assert "Definition easy : Prop := forall (x : R), x < x + 1." in statements
    for said in (run.err, statements):
        assert "hard has no theorem here: no certificate was found for its step" in said
        assert "searched has no theorem here: its verdict is bounded." in said


def test_a_number_that_the_search_would_round_away_gives_no_wrong_certificate(project_with):
    statement = Implies((x > 0) & (x < Fraction(1, 10**60)) & (k <= x), k <= 0)
    project = project_with({"tiny": prove("tiny", statement)})
    assert (project.files, project.complete) == ({}, False)
    assert "a number too close to 0" in project.left_out[0]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["notes.txt"], "Not a directory"),
        (["notes.txt/out"], "Not a directory"),
        (["."], "it holds files"),
        (["out", "--export", "out"], "a folder of its own"),
        (["out/coq", "--export", "out"], "a folder of its own"),
        (["out", "--junit", "out/Makefile"], "a folder of its own"),
    ],
)
def test_a_bad_destination_is_refused_before_the_audit(cli, tmp_path, arguments, cause):
    for name in ("notes.txt", "Makefile"):
        (tmp_path / name).write_text("mine")
    run = cli("audit", "--coq", *arguments, cwd=tmp_path)
    assert (run.code, run.out) == (2, "")
    assert cause in run.err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine", "mine"]


def test_a_project_that_was_cut_short_has_no_theorems_and_is_written_again(
    project_with, tmp_path, monkeypatch
):
    old, new = (project_with({"claim": prove("claim", x < x + gap)}).files for gap in (1, 2))
    folder.write_files(old, tmp_path)
    library, write = (tmp_path / "Logic.v").stat(), folder.write_atomically

    def until_the_disk_is_full(path, text):
        if path.name == "Statements.v":
            raise InputError("no space")
        write(path, text)

    with monkeypatch.context() as patch, pytest.raises(InputError):
        patch.setattr(folder, "write_atomically", until_the_disk_is_full)
        folder.write_files(new, tmp_path)
    assert not (tmp_path / "Theorems.v").exists()
    folder.write_files(new, tmp_path)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == new
    assert (tmp_path / "Logic.v").stat().st_mtime_ns == library.st_mtime_ns


def test_without_coq_the_build_says_how_to_get_it(project_with, make, tmp_path):
    folder.write_files(project_with({"claim": prove("claim", x < x + 1)}).files, tmp_path)
    done = make(tmp_path, "COQC=absent-coqc")
    assert done.returncode != 0
    assert done.stdout.count("apt-get install coq") == 1


@pytest.mark.parametrize("words", ["a *) b", "(*)", "((**))", 'a " b', "*", "(", "x\n*)" * 99])
def test_nobodys_words_get_out_of_a_comment(words):
    assert re.findall(r'\(\*|\*\)|"', comment(words)) == ["(*", "*)"]
