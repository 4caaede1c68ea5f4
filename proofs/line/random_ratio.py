"""Theorem 3.1 and its sharper form: what one customer pays under Line_Random."""

from ..definitions import line_statements as stated
from ..definitions.line_statements import RANDOM_CASES, RANDOM_RATIO, m_of, payment, profit_from, x
from ..lemmas.market import range_of_r
from ..vocabulary import *
from .random_sums import (
    EXPECTED,
    SETTING,
    SIGMA,
    E,
    claim_3_1,
    claim_3_2,
    over_valuations,
    profit_by_valuation,
)

ratio, share = Real("ratio"), Real("share")
# Real stand-ins for x, l and r, which let the solver use real algebra.
X, L, R = Real("X"), Real("L"), Real("R")


@cache
def ratio_from_each_valuation() -> Theorem:
    """The proof of Theorem 3.1, for any ratio that holds for one customer of each valuation."""
    given, x = SETTING & _holds_for_each(ratio), s + k

    def earned_from(x: Term) -> Term:
        return profit_from(x, SIGMA)

    return (
        calc("a ratio for each valuation is a ratio for all", given, OPTIMUM)
        .eq(
            over_valuations(lambda x: profit_from(x, better)), "by valuation", profit_by_valuation()
        )
        .le(over_valuations(lambda x: m_of(x) * x), "Claim 3.1", claim_3_1().at(x=x), each=k)
        .le(
            over_valuations(lambda x: m_of(x) * (ratio * payment(x))),
            "the ratio for one customer",
            not_negative(m_of(x)),
            each=k,
        )
        .eq(
            over_valuations(lambda x: ratio * E(earned_from(x))),
            "Claim 3.2",
            claim_3_2().at(x=x),
            equally_scaled(ratio, E(earned_from(x)), m_of(x) * payment(x)),
            each=k,
        )
        .eq(ratio * over_valuations(lambda x: E(earned_from(x))), "a constant factor", linearity)
        .eq(ratio * E(over_valuations(earned_from)), "linearity of expectation", exchange)
        .eq(ratio * EXPECTED, "by valuation", profit_by_valuation().at(better=SIGMA), each=point)
        .qed()
    )


def _holds_for_each(ratio: Term) -> Term:
    return Every(lambda k: s + k <= ratio * payment(s + k), l - s + 1)


def ratio_holds(given: Term, ratio: Term, per_customer: Theorem) -> Facts:
    """Line_Random has a ratio, if `per_customer` shows x <= ratio * payment(x) on [s, l]."""
    name, each = "the ratio for each valuation", _holds_for_each(ratio)
    return [
        for_each(name, given, each, [per_customer.at(x=s + k)], each=k),
        ratio_from_each_valuation().at(ratio=ratio),
    ]


@cache
def theorem_3_1() -> Theorem:
    return (
        calc("thm-3.1", SETTING, OPTIMUM)
        .le(
            RANDOM_CASES * EXPECTED,
            "3/r or 6 is the ratio for each customer",
            ratio_holds(SETTING, RANDOM_CASES, per_customer()),
        )
        .eq(RANDOM_RATIO * EXPECTED, "the two cases are a maximum", cases_are_a_maximum())
        .qed(stated.THM_3_1.term)
    )


def f(x: Term, l: Term) -> Term:
    return (x + 1) * (3 * l - 2 * x + 2)


@cache
def ratio_from_f() -> Theorem:
    """A customer pays x f(x) / 6(l + 1)^2, so a lower bound on f is a ratio."""
    square = (l + 1) ** 2
    given = And(between(1, x, l), ratio >= 0, ratio * share == 6, share * square <= f(x, l))
    by: Facts = [
        [dividing_by(square), prove("a square is positive", Implies(l >= 1, square >= 1))],
        [scaled(1 / square, share * square, f(x, l)), equally_scaled(share, square / square, 1)],
        [scaled(ratio, share, f(x, l) / square), scaled(x, 6, ratio * f(x, l) / square)],
    ]
    return prove("a lower bound on f is a ratio", Implies(given, x <= ratio * payment(x)), by)


@cache
def per_customer() -> Theorem:
    real_range, in_range = And(between(1, X, L), R > 0, R * L <= X), between(1, s, x) & (x <= l)
    low = prove(
        "f for r <= 1/2", Implies(real_range & (2 * R <= 1), 2 * R * (L + 1) ** 2 <= f(X, L))
    )
    high = prove("f for r > 1/2", Implies(real_range & (2 * R > 1), (L + 1) ** 2 <= f(X, L)))
    by = [
        prove(
            "the ratio 3/r for one customer",
            Implies(in_range & (2 * r <= 1), x <= 3 / r * payment(x)),
            [
                low.at(X=x, L=l, R=r),
                ratio_from_f().at(ratio=3 / r, share=2 * r),
                range_of_r(),
                dividing_by(r),
            ],
        ),
        prove(
            "the ratio 6 for one customer",
            Implies(in_range & (2 * r > 1), x <= 6 * payment(x)),
            [high.at(X=x, L=l, R=r), ratio_from_f().at(ratio=6, share=1), range_of_r()],
        ),
        equally_scaled(payment(x), RANDOM_CASES, 3 / r),
        equally_scaled(payment(x), RANDOM_CASES, 6),
    ]
    return prove(
        "the ratio for one customer", Implies(in_range, x <= RANDOM_CASES * payment(x)), by
    )


@cache
def cases_are_a_maximum() -> Theorem:
    by: Facts = [range_of_r(), dividing_by(r), scaled(1 / r, 2 * r, 1), scaled(1 / r, 1, 2 * r)]
    statement = Implies(between(1, s, l), RANDOM_CASES == RANDOM_RATIO)
    return prove("the two cases are max(3/r, 6)", statement, by)


@cache
def sharper_line_random() -> Theorem:
    sharper, part = stated.sharper_random_ratio(r), r * (3 - 2 * r)
    shape = prove(
        "f(x)/(l + 1)^2 is at least r(3 - 2r)",
        Implies(
            And(between(1, X, L), R > 0, 2 * R <= 1, R * L <= X),
            R * (3 - 2 * R) * (L + 1) ** 2 <= f(X, L),
        ),
    )
    by: Facts = [
        [shape.at(X=x, L=l, R=r), ratio_from_f().at(ratio=sharper, share=part)],
        [range_of_r(), dividing_by(part), scaled(r, 2, 3 - 2 * r)],
    ]
    statement = Implies(And(between(1, s, x), x <= l, 2 * r <= 1), x <= sharper * payment(x))
    each = prove("the sharper ratio for one customer", statement, by)
    return prove(
        "thm-3.1-improved",
        stated.THM_3_1_IMPROVED.term,
        ratio_holds(SETTING & stated.WIDE, sharper, each),
    )
