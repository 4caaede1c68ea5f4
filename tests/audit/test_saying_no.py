"""Each part of the audit is broken once, and must turn it red."""

import sys
from dataclasses import replace
from fractions import Fraction

import pytest
import sympy

from highway_verify import Instance
from highway_verify.algorithms import line_cut
from highway_verify.audit import runner
from highway_verify.audit.algebra import algebra, less, positive, same
from highway_verify.audit.claim import Check, Claim
from highway_verify.audit.evidence import Evidence
from highway_verify.audit.grounding import grounded
from highway_verify.audit.proof import Proof, Twin
from highway_verify.audit.results import decide_verdict
from highway_verify.kernel import rules
from highway_verify.proofs.definitions.notions import l, m, n, s
from highway_verify.proofs.index import audit_claims, built_in
from highway_verify.theories.proving import prove
from highway_verify.theories.syntax import Int

k = Int("k")
SQUARE = k * k >= 0
STRICT = Twin("strictly", SQUARE, k * k > 0, {k: 0})


def audit(*claims):
    return runner.run_audit(claims, {**built_in(), **{claim.id: claim for claim in claims}})


def claim(name="mine", proof=None, **options):
    proof = proof or Proof(SQUARE, lambda: prove("square", SQUARE), STRICT)
    return Claim(name, "title", "words", proof=proof, **options)


def finding(status):
    return Check("exhaustive", "search", lambda: Evidence("exhaustive", "search", status, "found"))


def outcome(report):
    return report.results[-1].verdict, report.exit_code()


@pytest.mark.xdist_group("audit")
def test_a_theorem_loses_proved_when_its_algorithm_is_edited(monkeypatch):
    monkeypatch.setattr(runner, "all_cores", lambda: 1)
    monkeypatch.setattr(line_cut, "best_multiple", lambda _, pattern: list(pattern))
    report = audit_claims(["thm-3.2"])
    assert outcome(report) == ("refuted", 1)
    assert not any("INTERNAL" in problem for problem in report.results[0].problems)


@pytest.mark.parametrize(
    ("name", "sizes"),
    [
        ("claim-3.1", {n: 1, m: 1}),
        ("claim-3.2", {n: 1, m: 1, l: 1}),
        ("claim-3.3", {n: 1, m: 1}),
        ("claim-3.4", {n: 1, m: 1, s: 2, l: 2}),
        ("claim-4.3", {n: 2, m: 1}),
        ("claim-4.5", {n: 3, m: 2}),
    ],
)
def test_the_search_without_the_kernel_breaks_each_twin(name, sizes):
    proof = built_in()[name].proof
    assert grounded(proof.twin.of(proof.statement), sizes).run().status == "failed"


def test_a_sound_claim_is_proved():
    assert outcome(audit(claim())) == ("proved", 0)


def test_a_proof_of_something_else_does_not_count():
    other = Proof(SQUARE, lambda: prove("other", k == k), STRICT)
    assert outcome(audit(claim(proof=other))) == ("unknown", 1)
    assert outcome(audit(claim(proof=replace(other, theorem=lambda: True)))) == ("unknown", 1)
    assert outcome(audit(claim(proof=replace(other, theorem=lambda: 1 / 0)))) == ("unknown", 1)
    assert outcome(audit(claim(proof=replace(other, theorem=sys.exit)))) == ("unknown", 1)


@pytest.mark.parametrize(("name", "verdict"), [("mine", "conditional"), ("reciprocal", "unknown")])
def test_an_axiom_of_ones_own_never_gives_proved(name, verdict):
    assumed = Proof(SQUARE, lambda: rules.axiom(name, SQUARE, "trust me"), STRICT)
    assert outcome(audit(claim(proof=assumed))) == (verdict, 1)


@pytest.mark.parametrize(
    "twin",
    [Twin("weaker", SQUARE, k * k >= -1, {k: 0}), replace(STRICT, false_on={k: 1})],
    ids=["follows", "true on its example"],
)
def test_a_twin_that_is_not_false_withholds_proved(twin):
    proof = Proof(SQUARE, lambda: prove("square", SQUARE), twin)
    assert outcome(audit(claim(proof=proof))) == ("unknown", 1)


def test_a_time_out_is_unknown_and_exits_3(monkeypatch):
    monkeypatch.setattr(rules, "SECONDS_PER_STEP", 0.3)
    cubes = k**3 + Int("b") ** 3 + Int("c") ** 3 != 33
    proof = Proof(cubes, lambda: prove("cubes", cubes), Twin("never", cubes, False, {}))
    assert outcome(audit(claim(proof=proof))) == ("unknown", 3)


def test_nothing_checked_is_never_a_pass():
    assert outcome(audit(Claim("empty", "", "", expected="unknown"))) == ("unknown", 3)


def test_a_proof_beside_a_counterexample_is_a_loud_error():
    report = audit(claim(checks=[finding("refuted")], expected="refuted"))
    assert outcome(report) == ("unknown", 1)
    assert any("INTERNAL ERROR" in problem for problem in report.results[0].problems)


def test_a_refuted_lemma_refutes_nothing_and_withholds_proved():
    lemma = Claim("lemma", "", "", checks=[finding("refuted")], expected="refuted")
    resting = claim(depends_on=["lemma"], checks=[finding("bounded")])
    assert outcome(audit(lemma, resting)) == ("bounded", 1)


def test_a_search_of_the_model_counts_only_while_the_model_is_tied():
    search = Evidence("z3", "search", "bounded", "", on_model=True)
    parted = Evidence("exhaustive", "tie", "failed", "")
    assert decide_verdict([search], [])[0] == "bounded"
    assert decide_verdict([search, parted], [])[0] == "unknown"


def test_a_search_that_ends_otherwise_than_recorded_fails_the_audit():
    checks = [finding("refuted"), replace(finding("bounded"), expected="refuted")]
    assert outcome(audit(Claim("two", "", "", checks=checks, expected="refuted"))) == ("refuted", 1)


x = sympy.Symbol("x", real=True)


@pytest.mark.parametrize(
    ("answers", "status"),
    [
        (lambda: [same((x + 1) ** 2, x**2 + 2 * x + 1), less("ln(2)", "0.6932")], "passed"),
        (lambda: [same((x + 1) ** 2, x**2 + 2 * x + 2)], "failed"),
        (lambda: [less("ln(2)", "0.6931")], "failed"),
        (lambda: [less("2", "2")], "failed"),
        (lambda: [positive(x)], "unknown"),
        (list, "unknown"),
    ],
)
def test_sympy_passes_only_what_it_decides(answers, status):
    assert algebra("fact", answers).run().status == status


def test_a_twin_must_change_its_statement():
    with pytest.raises(ValueError, match="changes nothing"):
        Proof(SQUARE, lambda: None, Twin("none", k + 1, Fraction(1), {}))
    with pytest.raises(ValueError, match="has a model"):
        Proof(SQUARE, lambda: None, replace(STRICT, false_on=Instance.line(1, [(1, 1, 1)])))
