import json
import shutil
import subprocess
import sys
from hashlib import sha256
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import highway_verify.checker
from highway_verify import InputError
from highway_verify.audit.export import export
from highway_verify.audit.results import Report
from highway_verify.checker import proofs, solvers
from highway_verify.checker.dispatch import check_path
from highway_verify.checker.errors import Unreadable

# Written by the first release. It must open, unchanged, in every later one.
FORMAT_1 = Path(__file__).with_name("format-1")


class Copy:
    def __init__(self, folder):
        self.folder = Path(shutil.copytree(FORMAT_1, folder / "evidence"))
        self.manifest = json.loads((self.folder / "manifest.json").read_text())
        self.scripts = sorted(self.folder.glob("steps/*"))

    def step(self, rule, position=0):
        return [step for step in self.manifest["steps"] if step["rule"] == rule][position]

    def claim(self, name):
        return next(claim for claim in self.manifest["claims"] if claim["id"] == name)

    def symbol(self, name):
        return next(symbol for symbol in self.manifest["symbols"] if symbol["name"] == name)

    def forge(self, name, **fields):
        """Change a counterexample, and its checksum with it."""
        entry = self.claim(name)["counterexamples"][0]
        path = self.folder / entry["file"]
        path.write_text(json.dumps(json.loads(path.read_text()) | fields))
        entry["sha256"] = sha256(path.read_bytes()).hexdigest()

    def check(self):
        (self.folder / "manifest.json").write_text(json.dumps(self.manifest))
        return check_path(self.folder)


@pytest.fixture
def copy(tmp_path):
    return Copy(tmp_path)


@pytest.mark.xdist_group("audit")
def test_cvc5_confirms_every_step_of_the_whole_audit(full_report, cli, tmp_path):
    export(full_report, tmp_path)
    run = cli("check", tmp_path, "--solver", "cvc5", "--json")
    assert run.code == 0, run.out
    steps = len(list(tmp_path.glob("steps/*.smt2")))
    assert any(
        line.endswith(f"confirmed {steps} of {steps} solver steps.") for line in run.json["lines"]
    )
    for result in full_report.results:
        assert any(
            line.startswith(f"{result.claim.id}: {result.verdict}") for line in run.json["lines"]
        )


@pytest.mark.xdist_group("audit")
def test_an_export_replaces_only_an_earlier_export(full_report, tmp_path):
    one, other = (Report([result], 0) for result in full_report.results[1:3])
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(InputError, match="not an earlier export"):
        export(one, tmp_path)
    folder = tmp_path / "evidence"
    export(other, folder)
    (folder / "steps" / "notes.txt").write_text("mine")
    export(one, folder)
    listed = {
        step.get("file") for step in json.loads((folder / "manifest.json").read_text())["steps"]
    }
    assert {f"steps/{path.name}" for path in folder.glob("steps/*")} - listed == {"steps/notes.txt"}


def test_format_1_is_accepted_by_the_checker_copied_out_alone(tmp_path):
    shutil.copytree(Path(highway_verify.checker.__file__).parent, tmp_path / "checker")
    command = [sys.executable, "-m", "checker", FORMAT_1]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    for line in (
        "cancels: proved.",
        "cited: conditional on hearsay.",
        "claim-4.2: refuted",
        "cvc5",
    ):
        assert line in done.stdout


def test_without_cvc5_it_uses_z3_and_says_so(monkeypatch):
    monkeypatch.setattr(solvers, "installed", lambda solver: solver == "z3")
    (line,) = (line for line in check_path(FORMAT_1).lines if "solver steps" in line)
    assert line.startswith("Z3 ")
    assert ".[cvc5]" in line
    with pytest.raises(Unreadable, match=r"pip install '.\[cvc5\]'"):
        check_path(FORMAT_1, "cvc5")


def test_a_step_that_cvc5_leaves_open_is_named_and_no_answer_is_no_pass(monkeypatch):
    answers = {"cvc5": "unknown", "z3": "unsat"}
    monkeypatch.setattr(solvers.Solvers, "ask", lambda _, solver, script: answers[solver])
    assert "cvc5 left open, and Z3 confirmed: odd numbers, step." in check_path(FORMAT_1).lines
    assert check_path(FORMAT_1, "cvc5").exit_code == 3
    answers["z3"] = "unknown"
    assert check_path(FORMAT_1).exit_code == 3


def swap_files(copy):
    one, other = (path.read_text() for path in copy.scripts[:2])
    copy.scripts[0].write_text(other)
    copy.scripts[1].write_text(one)


def assume_a_step(copy):
    step = copy.step("solver", -1)
    del step["file"]
    step.update(rule="axiom", premises=[], meaning="", name="reciprocal")


def restate_a_step(copy):
    """The manifest and the script are changed together, so only the solver can object."""
    step = copy.step("solver", -1)
    copy.manifest["steps"].append(
        step | {"id": "new", "statement": "(< 1 0)", "premises": [], "file": "steps/new.smt2"}
    )
    script = "(set-logic QF_UFNIRA)\n(assert (not (< 1 0)))\n(check-sat)\n"
    (copy.folder / "steps/new.smt2").write_text(script)


TAMPERING = {
    "missing": lambda c: c.scripts[0].unlink(),
    "not the step": lambda c: c.scripts[0].write_text("(assert false)(check-sat)"),
    "not the step that": swap_files,
    "missing or comes later": lambda c: c.manifest["steps"].remove(c.step("solver")),
    "comes later": lambda c: c.manifest["steps"].reverse(),
    "not the step that the manifest needs": lambda c: c.step("solver", -1).update(
        statement="(true)"
    ),
    "appears twice": lambda c: c.manifest["steps"].append(c.step("solver")),
    "not its base case": lambda c: c.step("induction")["premises"].reverse(),
    "not its base case and its step": lambda c: c.step("induction")["premises"].pop(),
    "not an induction": lambda c: c.step("induction").update(assuming=[{"k:Int": "(+ k:Int 1)"}]),
    "another sort": lambda c: c.step("instance")["values"].update({"size:Int": "1/2"}),
    "before it is introduced": lambda c: c.symbol("sum").update(step="(sum f:Real^1 size:Int)"),
    "not well formed": lambda c: c.symbol("sum").update(body="x:Real"),
    "introduced twice": lambda c: c.manifest["symbols"].append(c.symbol("sum")),
    "proves something else": lambda c: c.claim("odd-numbers").update(
        step=c.claim("cancels")["step"]
    ),
    "assumes hearsay": lambda c: c.claim("cited").update(verdict="proved"),
    "assumes reciprocal": assume_a_step,
    "called proved, and assumes": lambda c: c.manifest["symbols"].append(
        {"name": "ln", "parameters": ["x:Real"], "body": "x:Real"}
    ),
    "does not follow": restate_a_step,
    "has no counterexample": lambda c: c.claim("cancels").update(verdict="refuted"),
    "needs a proof": lambda c: c.claim("too-good").update(verdict="proved"),
    "is missing from": lambda c: c.step("solver").update(file="../evidence/../../outside"),
    "not the file": lambda c: next(c.folder.glob("counterexamples/*")).write_text("{}"),
    "expected profit is": lambda c: c.forge("too-good", expected_profit="1/5"),
    "not about a built-in": lambda c: c.forge("too-good", algorithm="mine.py:f"),
    "do not show": lambda c: c.forge("claim-4.2", multiples=[1, 1, 1]),
    "is not cut": lambda c: c.forge("claim-4.2", marked=[1]),
    "not what the file says": lambda c: c.forge("claim-4.1", expected_value="1/8"),
    "as claim-4.1 says": lambda c: c.forge("claim-4.1", arcs="shifted", expected_value="1/4"),
}


@pytest.mark.parametrize("reason", TAMPERING)
def test_tampering_is_rejected(copy, reason):
    TAMPERING[reason](copy)
    result = copy.check()
    assert result.exit_code == 1
    assert reason in result.lines[0]


def test_an_export_with_nothing_to_check_is_no_pass(copy):
    copy.manifest["claims"].clear()
    assert copy.check().exit_code == 3


def test_a_newer_format_is_refused(copy):
    copy.manifest["format"] = 2
    with pytest.raises(Unreadable, match="format 2"):
        copy.check()


def places(value):
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


WORDS = [
    "(",
    ")",
    "lambda",
    "%0",
    "$0",
    "$99",
    "sum",
    "+",
    "ite",
    "1",
    "1/0",
    "k:Int",
    "f:Real^1",
    "\x00",
]
JUNK = st.one_of(
    st.sampled_from([None, 7, True, [], {}, [[]], {"a": []}, "(" * 999, "\ud800"]),
    st.lists(st.sampled_from(WORDS), max_size=8).map(" ".join),
)


@settings(max_examples=300)
@given(st.data(), JUNK)
def test_a_damaged_manifest_gives_only_a_clean_answer(data, junk):
    manifest = json.loads((FORMAT_1 / "manifest.json").read_text())
    container, key = data.draw(st.sampled_from(list(places(manifest))))
    container[key] = junk
    real_load = proofs.load_json
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            proofs, "load_json", lambda p: manifest if p.stem == "manifest" else real_load(p)
        )
        patch.setattr(proofs, "_solve", lambda *_: [])
        try:
            lines = check_path(FORMAT_1).lines
        except Unreadable as error:
            lines = [str(error)]
    assert all(line.isprintable() for line in lines)
