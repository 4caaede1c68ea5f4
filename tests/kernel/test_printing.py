from fractions import Fraction

import pytest

from highway_verify.kernel.printing import written
from highway_verify.kernel.rules import axiom
from highway_verify.proofs.definitions.market import Profit, better
from highway_verify.proofs.definitions.notions import m, w
from highway_verify.proofs.definitions.steps import BestMultiple, MoreProfitable, vector
from highway_verify.theories.expectation import ANY_SPACE, SampleSpace
from highway_verify.theories.foundations import Power
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import Bool, If, Implies, Int, Real, indicator, larger

x, y, z, j, p, q, f = Real("x"), Real("y"), Real("z"), Int("j"), Bool("p"), Bool("q"), Real("f", 2)


@pytest.mark.parametrize(
    ("term", "text"),
    [
        (x - (y - z), "x - (y - z)"),
        (x - y - z, "x - y - z"),
        (x / (y * z), "x / (y * z)"),
        (x / y * z, "x / y * z"),
        (x * (y / z), "x * (y / z)"),
        (-(x + y) * z, "(-(x + y)) * z"),
        ((x + 1) ** 2 / 6, "(x + 1)^2 / 6"),
        (x / (y * Fraction(2, 3)), "x / (y * (2/3))"),
        (Power(-1, j + 1) * Fraction("2.747"), "(-1)^(j + 1) * 2.747"),
        ((x <= y) & (y < z) & (x != z), "x <= y < z and x != z"),
        ((x <= y) | (y < z), "x <= y or y < z"),
        (~(p & q) | (p & ~q), "not (p and q) or (p and not q)"),
        ((x < y) == p, "(x < y) = p"),
        (Implies(Implies(p, q), Implies(q, p)), "if (if p then q) then (if q then p)"),
        (If(p, x, y) + larger(x, y) + indicator(p), "(if p then x else y) + max(x, y) + [p]"),
        (Sum(lambda a: Sum(lambda b: f(b, a), a), m), "sum(j < m: sum(k < j: f(k, j)))"),
        (Sum(lambda a: f(a, j), m), "sum(k < m: f(k, j))"),
        (SampleSpace.uniform(m).expect(w), "E(p < m: w(p))"),
        (ANY_SPACE.expect(w), "E(p < size with chance weight(p): w(p))"),
        (Profit(vector(BestMultiple, better)), "profit(best_multiple(better))"),
    ],
)
def test_a_term_prints_as_mathematics(term, text):
    assert str(term) == text


def test_a_theorem_prints_with_its_name_and_another_market_is_shown():
    theorem = axiom("gain", Profit(better) >= 0, "")
    assert (
        str(theorem.at(m=2, w=lambda a: a + 1))
        == "gain: 0 <= profit[m := 2, w := i -> i + 1](better)"
    )


def test_a_long_term_is_broken_and_its_repeats_are_named():
    prices = better
    for _ in range(5):
        prices = vector(BestMultiple, prices)
    term = Profit(vector(MoreProfitable, prices, prices)) >= 0
    first, *definition = written(term, 60).splitlines()
    assert first == "0 <= profit(more_profitable(#1, #1))"
    assert max(map(len, definition)) <= 60
    assert "".join("".join(definition).split()) == f"where#1={'best_multiple(' * 5}better{')' * 5}"
