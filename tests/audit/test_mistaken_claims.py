"""Statements that the kernel proves, and that still must not be called proved."""

from fractions import Fraction

import pytest

from highway_verify.audit.empty_cases import empty_case
from highway_verify.audit.grounding import grounded
from highway_verify.audit.proof import attempt
from highway_verify.audit.runner import run_audit
from highway_verify.claims import (
    Claim,
    If,
    Implies,
    Int,
    Profit,
    Proof,
    Real,
    Sum,
    Twin,
    axiom,
    l,
    ln,
    prove,
    r,
    recursive,
    s,
)
from highway_verify.report.audit.as_json import audit_to_json
from highway_verify.theories.every import Every
from highway_verify.theories.syntax import floor, larger, real

x, y, k, w = Real("x"), Real("y"), Int("k"), Int("w", 1)
ORDERED, WIDE, SQUARE = (s >= 1) & (s <= l), r >= 2, x * x >= 0
SMALL = Every(lambda j: w(j) <= l, k)


def empty_in(statement, *lemmas):
    """Any theorem will do, so the statement is assumed beside the lemmas."""
    return empty_case(prove("it", statement, [axiom("it", statement, ""), *lemmas]))


@pytest.mark.parametrize(
    ("statement", "case"),
    [
        (Implies(ORDERED, x <= If(WIDE, 1, y)), "2 <= s / l"),
        (Implies(ORDERED, x <= If(r <= 1, y, 1)), "not (s / l <= 1)"),
        (Implies(ORDERED, SQUARE & Implies(WIDE, x == 1)), "2 <= s / l"),
        (Implies(ORDERED & (WIDE | (s == l)), x == 1), "2 <= s / l"),
        (Implies(ORDERED, (r < 2) | (x == 1)), "not (s / l < 2)"),
        (Implies(ORDERED, ~(WIDE & (x > 1))), "2 <= s / l"),
        (Implies(ORDERED, x <= If(ln(r) > 0, 1, y)), "0 < ln(s / l)"),
        (x <= If(y > 0, If(y < 0, 1, 2), 3), "y < 0"),
        (x <= ln(2 + If(y * y < 0, 1, y)), "y^2 < 0"),
        (Implies(SMALL, x <= Sum(lambda j: If(w(j) > l, 1, y), k)), "l < w(index0)"),
        (x <= Sum(lambda j: If(j == k, 1, y), k), "index0 = k"),
        (Implies(ORDERED & WIDE & (k > 0), x == 1), "2 <= s / l"),
        (Implies(ORDERED, (x > y) == WIDE), "2 <= s / l"),
        (Implies(ORDERED & (ln(l) < 0), x == 1), "ln(l) < 0"),
        (Implies(SMALL & (k > 0), x <= If(w(0) > l, 1, y)), "l < w(0)"),
        (Implies(ORDERED, x <= Sum(w, If(WIDE, 1, k))), "2 <= s / l"),
        (Implies(ORDERED, x <= Profit(lambda _: If(WIDE, 1, y))), "2 <= s / l"),
        (Implies(ORDERED, Every(lambda j: x > j, s - l)), "0 < s - l"),
        (recursive("count", [k], 0, lambda so_far: so_far + If(k < 0, 5, 1))(k) >= 0, "k < 0"),
    ],
)
def test_an_empty_case_is_found_wherever_it_stands(statement, case):
    assert str(empty_in(statement)) == case


@pytest.mark.parametrize(
    "statement",
    [
        Implies(ORDERED, x <= If(1000 * r <= 1, 1, y)),
        Implies(ORDERED, x <= larger(3 / r, real(2))),
        (x <= y) | (y <= x),
        Implies(SMALL, x <= Sum(lambda j: If(w(j) == l, 1, y), k)),
    ],
)
def test_a_rare_case_or_a_maximum_is_no_error(statement):
    assert empty_in(statement) is None


def test_a_case_that_only_the_proof_shows_to_be_empty():
    total = Sum(lambda j: w(j) * w(j), k)
    statement = x <= If(total < 0, 1, y)
    assert empty_in(statement) is None
    assert empty_in(statement, axiom("squares", total >= 0, "")) is (total < 0)


def proof(statement, *premises):
    twin = Twin("strict", SQUARE, x * x > 0, {x: 0, y: 0})
    return Proof(statement, lambda: prove("my step", statement, premises), twin)


def summary_of(attempted):
    theorem, (evidence,) = attempt(attempted)
    assert (theorem, evidence.status) == (None, "failed")
    return evidence.summary


def test_an_empty_case_fails_the_proof():
    summary = summary_of(proof(SQUARE & Implies(y * y < 0, y == 1)))
    assert summary == "No proof. The case y^2 < 0 of the statement can never occur."


@pytest.mark.parametrize("name", ["reciprocal", "feige-goemans"])
def test_an_axiom_cannot_take_a_built_in_name(name):
    assert "takes the name of a built-in" in summary_of(proof(SQUARE, axiom(name, SQUARE, "")))


def test_a_failed_step_shows_its_goal_and_a_counter_model():
    given = (2 * y == -1) & (x == 3) & (ln(x) == Fraction(1, 3))
    lines = summary_of(proof(Implies(given, SQUARE & (ln(x) < y)))).splitlines()
    assert lines[0] == "No proof. my step: the statement does not follow from its premises."
    assert "  if 2 * y = -1 and x = 3 and ln(x) = 1/3 then 0 <= x^2 and ln(x) < y" in lines
    assert lines[-3:] == ["  y  is  -1/2", "  x  is  3", "  ln(x)  is  1/3"]


def test_a_conditional_verdict_names_its_cause():
    cited = Claim("cited", "", "", proof=proof(SQUARE, axiom("hearsay", SQUARE, "")))
    leaning = Claim("leaning", "", "", proof=proof(SQUARE), depends_on=["cited"])
    report = run_audit([cited, leaning], {"cited": cited, "leaning": leaning})
    assert [(c["verdict"], c["conditional_on"]) for c in audit_to_json(report)["claims"]] == [
        ("conditional", ["hearsay"]),
        ("conditional", ["hearsay through cited"]),
    ]


def test_grounding_handles_floor():
    assert grounded(floor(x + k) > x + floor(k / 2) - 1, {k: 3}).run().status == "bounded"
    assert grounded(floor(x + k) == x + k, {k: 1}).run().status == "failed"
