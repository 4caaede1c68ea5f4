"""Coq accepts what we write, and refuses it once it is altered. `make coq` runs these."""

import shutil
from pathlib import Path

import pytest

pytestmark = pytest.mark.coq
EXAMPLE = Path(__file__).parents[2] / "examples/my_claims.py"
GENERAL = """
from highway_verify.claims import ratio_claim
from highway_verify.steps import assumes, best_scale, draw_sums, prices_from_sums

@assumes("cycle")
def levels(instance, rng):
    return best_scale(instance, prices_from_sums(instance, draw_sums(instance, rng, 2, turn=1)))

CLAIMS = [ratio_claim("levels", levels, "6*ln(e/r)")]
"""


@pytest.fixture(scope="module")
def built(cli, make, tmp_path_factory):
    folder = tmp_path_factory.mktemp("built")
    (folder / "general.py").write_text(GENERAL)
    targets = [EXAMPLE, "general.py", "claim-4.4", "thm-5.1", "too-good", "four-over-r", "levels"]
    run = cli("audit", *targets, "--coq", "a project", cwd=folder)
    assert run.code == 0, run.out + run.err
    assert "make -C 'a project'" in run.err
    done = make(folder / "a project")
    assert done.returncode == 0, done.stdout
    return folder / "a project"


@pytest.fixture
def altered(built, make, tmp_path):
    """What a build prints, which must fail, after each text is replaced in its file."""

    def build(*edits):
        folder = shutil.copytree(built, tmp_path / "altered")
        for name, old, new in edits:
            text = (folder / name).read_text()
            assert old in text
            (folder / name).write_text(text.replace(old, new, 1))
        done = make(folder)
        assert done.returncode != 0
        assert "Coq accepts" not in done.stdout
        return done.stdout

    return build


def test_the_papers_claims_and_a_users_are_theorems(built, make):
    theorems = (built / "Theorems.v").read_text()
    names = ["claim_4_4", "thm_5_1_is_false", "too_good_is_false", "four_over_r", "levels"]
    names += ["feige_goemans_can_hold"]
    assert all(f"Theorem {name} : Statements.{name}." in theorems for name in names)
    assert f"Coq accepts the {theorems.count('Theorem ')} theorems" in make(built).stdout


@pytest.mark.parametrize(
    ("old", "new", "failing"),
    [
        ("profit better <= 4 / r", "profit better <= 3 / r", "Bridge.v"),
        ("If 0 <= price <= valuation", "If price <= valuation", "Bridge.v"),
        ("feige_goemans ->", "", "Bridge.v"),
        ("16 / (3 * r)", "19 / (3 * r)", "Refutations.v"),
    ],
    ids=["a ratio", "a definition", "a hypothesis", "a refuted ratio"],
)
def test_an_altered_statement_does_not_build(altered, old, new, failing):
    assert f'File "./{failing}"' in altered(("Statements.v", old, new))


def test_an_altered_certificate_does_not_build(altered):
    assert 'File "./Steps1.v"' in altered(("Steps1.v", "Given 0", "Given 99"))


@pytest.mark.parametrize(
    ("cheat", "listed"),
    [
        ("Axiom cheat : False.", "cheat"),
        ("Lemma cheat : False. Admitted.", "cheat"),
        ("Axiom classic : False. Definition cheat := classic.", "classic"),
        (
            "Unset Guard Checking. Fixpoint loop (k : nat) : False := loop k. "
            "Definition cheat := loop O.",
            "loop",
        ),
    ],
)
def test_a_theorem_that_rests_on_anything_more_does_not_build(altered, cheat, listed):
    printed = altered(
        ("Theorems.v", "Theorem ", f"{cheat}\nTheorem "),
        ("Theorems.v", "exact Bridge.claim1.", "destruct cheat."),
    )
    assert listed in printed.splitlines()
    assert "A theorem rests on the assumptions above" in printed
