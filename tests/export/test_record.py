"""An export cannot give a built-in id another meaning."""

import copy
import json
import tarfile
from functools import cache
from hashlib import sha256
from pathlib import Path

import pytest

from highway_verify.checker import proofs
from highway_verify.checker.claims import Export
from highway_verify.checker.dispatch import check_path
from highway_verify.checker.errors import Rejected

# Each was written by a release, and must pass, unchanged, in every later one.
RELEASED = sorted(Path(__file__).parent.glob("whole-*.tar.xz"))
pytestmark = pytest.mark.xdist_group("record")


@pytest.fixture(scope="module")
def checked(tmp_path_factory):
    """Unpacks and checks an export once, but for its solver steps, and keeps the derivation."""

    @cache
    def check(archive):
        folder, kept = tmp_path_factory.mktemp("export"), []
        with tarfile.open(archive) as packed:
            packed.extractall(folder, filter="data")
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(proofs, "_solve", lambda *_: [])
            patch.setattr(proofs, "Export", lambda *parts: kept.append(Export(*parts)) or kept[0])
            return check_path(folder), kept

    return check


@pytest.mark.parametrize("archive", RELEASED, ids=lambda path: path.name)
def test_the_whole_export_of_each_release_passes(checked, archive):
    result, _ = checked(archive)
    assert result.exit_code == 0, result.lines
    assert {"thm-3.2: proved.", "thm-4.2: conditional on feige-goemans."} <= set(result.lines)
    assert not any("lacks" in line or "not built in" in line for line in result.lines)


class Forgery:
    """The claims of the first release's export, to be edited and checked again."""

    def __init__(self, real):
        self.real, self.symbols, self.cited = real, dict(real.symbols), copy.deepcopy(real.cited)
        claims = json.loads((real.folder / "manifest.json").read_text())["claims"]
        self.claims = {claim["id"]: claim for claim in claims}

    def check(self, *names):
        export = Export(self.real.folder, self.real.derivation, self.symbols, self.cited)
        claims = [self.claims[name] for name in names]
        return [*export.check_claims(claims), *export.assumptions(claims)]

    def point(self, name, at):
        self.claims[name] = self.claims[at] | {"id": name}
        return [name]

    def counterexample(self, name, **fields):
        entry = self.claims[name]["counterexamples"][0]
        text = json.dumps(json.loads((self.real.folder / entry["file"]).read_text()) | fields)
        (self.real.folder / "forged.json").write_text(text)
        entry.update(file="forged.json", sha256=sha256(text.encode()).hexdigest())
        return [name]

    def redefine(self, symbol, body):
        self.symbols[symbol] = self.symbols[symbol] | {"body": body}
        return ["thm-3.2"]

    def restate_axiom(self, **fields):
        next(iter(self.cited.values())).update(fields)
        return ["claim-4.4"]


@pytest.fixture
def forgery(checked):
    return Forgery(checked(RELEASED[0])[1][0])


OTHER_STATEMENT, OTHER_BOUND = "not the one that this id stands for", "not about the algorithm"


@pytest.mark.parametrize(
    ("forge", "reason"),
    [
        (lambda f: f.point("thm-3.1", at="thm-3.2"), OTHER_STATEMENT),
        (lambda f: f.point("thm-5.1", at="thm-5.1-repaired"), OTHER_STATEMENT),
        (lambda f: f.point("thm-3.2", at="thm-5.1"), OTHER_BOUND),
        (lambda f: f.point("thm-4.1", at="rem-4.1"), OTHER_BOUND),
        (lambda f: f.point("claim-4.1", at="claim-4.2"), OTHER_BOUND),
        (lambda f: ["claim-3.1", "claim-3.1"], "claim-3.1 is given twice"),
        (lambda f: f.counterexample("thm-5.1", bound="2"), OTHER_BOUND),
        (lambda f: f.counterexample("thm-5.1", model="positive"), OTHER_BOUND),
        (lambda f: f.counterexample("thm-4.1", reading="mine"), OTHER_BOUND),
        (lambda f: f.redefine("pay", "(to_real 0)"), "a definition that has been changed"),
        (lambda f: f.restate_axiom(statement="(< 1 0)"), "not the one that has this name"),
        (lambda f: f.restate_axiom(meaning="obvious"), "not the one that has this name"),
        (lambda f: f.restate_axiom(name="folklore"), "folklore, which this id does not cite"),
    ],
)
def test_a_forgery_is_rejected(forgery, forge, reason):
    with pytest.raises(Rejected, match=reason):
        forgery.check(*forge(forgery))


def test_what_is_missing_is_listed_and_a_users_statement_is_shown(forgery):
    forgery.point("mine", at="claim-3.1")
    forgery.redefine("pay", "(to_real 0)")
    verdict, statement, lacking, *rest = forgery.check("mine")
    assert verdict == "mine: proved."
    assert statement.startswith("  It is not built in, and states: 1 <= n and every((_0 -> 1 <=")
    assert lacking.count(",") == 17
    assert any(line.startswith("Not a built-in definition: pay(price, valuation)") for line in rest)
