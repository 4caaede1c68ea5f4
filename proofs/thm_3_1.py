"""Theorem 3.1: the ratio of Line_Random."""

from fractions import Fraction
from functools import cache

from highway_verify.algorithms.catalogue import algorithm_named
from highway_verify.audit.claim import Assumption, PaperClaim
from highway_verify.audit.proof import Proof, Twin
from highway_verify.audit.searches import solver_search
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.model.instance import Instance
from highway_verify.spaces.space import Space
from highway_verify.theories.arithmetic import dividing_by, equally_scaled, scaled
from highway_verify.theories.every import Every, for_each
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.sums import Sum, sum_of_zeros
from highway_verify.theories.syntax import And, If, Implies, Real, between
from highway_verify.theories.tactics import exchanged, linearity, telescoping, termwise

from . import thm_3_1_algebra
from .claim_3_1 import claim_3_1
from .claim_3_2 import claim_3_2
from .lemmas.market import VALUATIONS, Pay, better, l, m, on_line, r, s, w
from .lemmas.payments import x
from .models.line_random import (
    EXPECTED,
    MODEL,
    OPT,
    SETTING,
    SUMS,
    m_of,
    payment,
    profit_from,
    sigma,
)
from .standard_checks import coupon_model, ratio_searches

RATIO = If(2 * r <= 1, 3 / r, 6)
STATEMENT = Implies(SETTING, OPT <= RATIO * EXPECTED)

ratio, share = Real("ratio"), Real("share")
# Real stand-ins for x, l and r, which let the solver use real algebra.
X, L, R = Real("X"), Real("L"), Real("R")


@cache
def profit_by_valuation() -> Theorem:
    name = "profit is the sum of its parts, valuation by valuation"
    parts = Sum(lambda k: profit_from(s + k, better), l - s + 1)
    by_customer = exchanged(parts).statement.args[1]

    def one_customer(j: Term, here: Term) -> Facts:
        paid, own_part = Pay(on_line(better)(j), w(j)), by_customer.args[0](j)
        return [
            telescoping(name, between(s, w(j), l), own_part, lambda k: If(w(j) < s + k, paid, 0))
        ]

    by = [exchanged(parts), termwise(name, VALUATIONS, OPT == by_customer, one_customer)]
    return prove(name, Implies(VALUATIONS, OPT == parts), by)


@cache
def _ratio_from_each_valuation() -> Theorem:
    given = And(SETTING, Every(lambda k: s + k <= ratio * payment(s + k), l - s + 1))
    optimum_parts = Sum(lambda k: profit_from(s + k, better), l - s + 1)
    in_parts = SUMS.space.expect(lambda p: Sum(lambda k: profit_from(s + k, sigma(p)), l - s + 1))
    expected_parts = exchanged(in_parts).statement.args[1]
    scaled_parts = Sum(lambda k: ratio * expected_parts.args[0](k), l - s + 1)
    counted = termwise("counts are not negative", And(), Sum(lambda _: 0, m) <= m_of(x))

    def one_valuation(k: Term, _: Term) -> Facts:
        x = s + k
        return [
            [fact.at(x=x) for fact in (claim_3_1(), claim_3_2(), counted)],
            sum_of_zeros().at(size=m),
            scaled(m_of(x), x, ratio * payment(x)),
            equally_scaled(ratio, expected_parts.args[0](k), m_of(x) * payment(x)),
        ]

    def one_outcome(point: Term, _: Term) -> Facts:
        return [profit_by_valuation().at(better=sigma(point))]

    by: Facts = [
        profit_by_valuation(),
        termwise(
            "the ratio within one valuation", given, optimum_parts <= scaled_parts, one_valuation
        ),
        termwise("expected profit in parts", VALUATIONS, EXPECTED == in_parts, one_outcome),
        [
            exchanged(in_parts),
            linearity(scaled_parts),
            equally_scaled(ratio, EXPECTED, expected_parts),
        ],
    ]
    statement = Implies(given, OPT <= ratio * EXPECTED)
    return prove("a ratio for each valuation is a ratio for all", statement, by)


def ratio_holds(given: Term, bound: Term, per_customer: Theorem) -> Facts:
    """Line_Random has a ratio, if `per_customer` shows x <= bound * payment(x) on [s, l]."""
    every = Every(lambda k: s + k <= bound * payment(s + k), l - s + 1)
    return [
        for_each(
            "the ratio for each valuation", given, every, lambda k, _: [per_customer.at(x=s + k)]
        ),
        _ratio_from_each_valuation().at(ratio=bound),
    ]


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
def range_of_r() -> Theorem:
    statement = And(r > 0, r <= 1, r * l == s)
    by = [dividing_by(l), equally_scaled(s, l / l, 1), scaled(1 / l, 1, s), scaled(1 / l, s, l)]
    return prove("r lies in (0, 1]", Implies(between(1, s, l), statement), by)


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
        equally_scaled(payment(x), RATIO, 3 / r),
        equally_scaled(payment(x), RATIO, 6),
    ]
    return prove("the ratio for one customer", Implies(in_range, x <= RATIO * payment(x)), by)


@cache
def theorem_3_1() -> Theorem:
    return prove("thm-3.1", STATEMENT, ratio_holds(SETTING, RATIO, per_customer()))


_LINE_RANDOM, BOUND = algorithm_named("line-random"), "max(3/r, 6)"

CLAIM = PaperClaim(
    "thm-3.1",
    "Line_Random: 3/r, or 6",
    "On a line, the optimum is at most 3/r times the expected profit of Line_Random if r <= 1/2, "
    "and at most 6 times it otherwise.",
    formula=r"\mathrm{Opt} \leq \max(3/r,\ 6) \cdot \mathrm{E}[\mathrm{Profit}(\sigma)]",
    proof=Proof(
        STATEMENT,
        theorem_3_1,
        Twin(
            "5.9 in place of 6",
            RATIO,
            If(2 * r <= 1, 3 / r, Fraction("5.9")),
            Instance.line(1, [(1, 1, 60)]),
        ),
        model=MODEL,
    ),
    depends_on=["claim-3.1", "claim-3.2"],
    checks=[*thm_3_1_algebra.CHECKS, *ratio_searches("line-random", BOUND)],
    notes=thm_3_1_algebra.NOTES,
    assumptions=[
        Assumption(
            "l-at-least-2s",
            "The ratio 3/r is claimed only where l >= 2s.",
            solver_search(_LINE_RANDOM, "3/r", Space("line")),
        ),
        Assumption(
            "l-below-2s",
            "The ratio 6 is claimed only where l < 2s.",
            solver_search(_LINE_RANDOM, "6", Space("line")),
        ),
        Assumption(
            "integer-valuations",
            "Valuations are integers, or are scaled until they are.",
            thm_3_1_algebra.WITH_HALVES,
        ),
        coupon_model("line-random", BOUND),
    ],
)
