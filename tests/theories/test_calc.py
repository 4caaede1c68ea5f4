"""A chain proves what its links say, and a wrong link is named."""

import pytest

from highway_verify.kernel.errors import Malformed, Refused
from highway_verify.theories import parts
from highway_verify.theories.calc import calc
from highway_verify.theories.counter_model import explained
from highway_verify.theories.draws import Draws
from highway_verify.theories.every import Every
from highway_verify.theories.expectation import ANY_SPACE, point
from highway_verify.theories.proving import ancestry, prove
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import And, If, Implies, Int, Real, defined
from highway_verify.theories.tactics import exchange, linearity

x, y, c, j, m = Real("x"), Real("y"), Real("c"), Int("j"), Int("m")
f, g, table = Real("f", 1), Real("g", 1), Real("table", 2)
BELOW = Every(lambda j: f(j) <= g(j), m)


def test_the_ends_are_related_as_strongly_as_the_links_allow():
    equal = calc("chain", x <= y, x + x).eq(2 * x, "doubling")
    weak = equal.le(2 * y, "given")
    assert equal.qed().statement is Implies(x <= y, x + x == 2 * x)
    assert weak.eq(y + y, "doubling").qed().statement is Implies(x <= y, x + x <= y + y)
    assert weak.lt(2 * y + 1, "one more").qed().statement is Implies(x <= y, x + x < 2 * y + 1)
    assert calc("chain", And(), 0).le(x * x, "a square").qed().statement is (x * x >= 0)


def test_a_chain_can_end_in_a_statement_that_follows_and_in_no_other():
    chain = calc("chain", x <= y, x).le(y, "given").lt(y + 1, "one more")
    assert chain.qed(Implies(x <= y, x != y + 1)).name == "chain"
    with pytest.raises(Refused):
        chain.qed(x < y + 1)


def test_a_wrong_link_gives_its_number_its_reason_its_goal_and_a_counter_model():
    with pytest.raises(Refused) as refusal:
        calc("my chain", (x == 1) & (y == 3), x).le(y, "given").le(2 * x, "wishful thinking")
    lines = explained(refusal.value).splitlines()
    assert lines[0].startswith("my chain, link 2 (wishful thinking): ")
    assert lines[2] == "  if x = 1 and y = 3 then y <= 2 * x"
    assert lines[-2:] == ["  x  is  1", "  y  is  3"]


def test_a_link_goes_under_sums_factors_and_differences():
    low, high = Sum(f, m), Sum(g, m)
    calc("chain", BELOW & (c >= 0), x + c * low).le(x + c * high, "termwise", each=j)
    calc("chain", BELOW, x - high).le(x - low, "termwise", each=j)
    for start, end in ((c * low, c * high), (x - low, x - high), (high, low)):
        with pytest.raises(Refused, match="link 1"):
            calc("chain", BELOW, start).le(end, "termwise", each=j)


def test_a_link_opens_a_definition_to_reach_its_sum():
    total = defined("total", [f, m], Sum(f, m))
    calc("chain", BELOW, total(f, m)).le(Sum(g, m), "termwise", each=j, unfold=[total])


def test_expectations_are_compared_only_under_a_distribution():
    def compare(space):
        low, high = (space.mean(Sum(lambda j, d=d: table(point, j) + d, m)) for d in (0, 1))
        return calc("chain", m >= 1, low).le(high, "termwise", each=(point, j))

    compare(Draws(2, m).space)
    with pytest.raises(Refused):
        compare(ANY_SPACE)


def test_moves_apply_to_the_totals_that_change():
    E = ANY_SPACE.mean
    theorem = (
        calc("chain", And(), E(c * Sum(lambda j: table(point, j), m)))
        .eq(c * E(Sum(lambda j: table(point, j), m)), "c is constant", linearity)
        .eq(c * Sum(lambda j: E(table(point, j)), m), "linearity of expectation", exchange)
        .qed()
    )
    assert "axiom" not in {step.rule for step in ancestry(theorem)}


@pytest.mark.parametrize(
    ("link", "message"),
    [
        (lambda: calc("chain", x, y), "what is given"),
        (lambda: calc("chain", And(), x).eq(x, prove("it", x == x)), "link 1: .* in words"),
        (lambda: calc("chain", And(), x).eq(x, "why", "and why"), "must be a theorem"),
        (lambda: calc("chain", And(), x).le(y, "why", each=j), "needs a sum"),
        (lambda: calc("chain", BELOW, Sum(f, m)).le(Sum(g, m + 1), "why", each=j), "same indices"),
        (lambda: calc("chain", j == 0, Sum(f, m)).le(Sum(g, m), "why", each=j), "j is in use"),
        (lambda: calc("chain", BELOW, Sum(f, m)).le(Sum(g, m), "why", each=x), "integer variable"),
        (lambda: parts.sides_of(x + y), "x . y is not a comparison"),
        (lambda: parts.hypothesis_of(x < y), "not an implication"),
        (lambda: parts.summand_of(x), "not a sum"),
    ],
)
def test_misuse_is_explained(link, message):
    with pytest.raises(Malformed, match=message):
        link()


def test_parts_have_names():
    theorem = prove("it", Implies(x > 0, Implies(y > x, y >= 0 * x)))
    assert parts.hypothesis_of(theorem) is (x > 0)
    assert parts.conclusion_of(theorem) is (y >= 0 * x)
    assert parts.right_of(theorem) is y
    assert parts.factors_of(parts.left_of(theorem))[1] is x
    assert parts.cases_of(If(x > 0, y, c))[2] is c
    assert parts.summand_of(Sum(f, m))(j) is f(j)
    assert parts.size_of(Sum(f, m)) is m
