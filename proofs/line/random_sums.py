"""Line_Random, one valuation at a time: Claims 3.1 and 3.2, and how they add up."""

from functools import cache

from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.theories.arithmetic import equally_scaled, scaled
from highway_verify.theories.draws import Draws
from highway_verify.theories.every import Every, for_each
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.sums import Sum, sum_of_zeros
from highway_verify.theories.syntax import And, Family, If, Implies, Real, between, indicator
from highway_verify.theories.tactics import exchanged, linearity, telescoping, termwise

from ..definitions.line_statements import CLAIM_3_1, CLAIM_3_2, m_of, payment, profit_from, x
from ..definitions.market import LINE, OPTIMUM, VALUATIONS, BundlePrice, Pay, Profit, better
from ..definitions.notions import first, l, last, m, n, s, w
from ..definitions.steps import PricesFromSums, vector
from ..lemmas.market import line_bundle, payments
from ..lemmas.payments import straight_payment

SETTING, SUMS, ratio = LINE & VALUATIONS, Draws(l + 1, n + 1), Real("ratio")


def sigma(point: Term) -> Family:
    return vector(PricesFromSums, lambda u: SUMS(point, u))


EXPECTED = SUMS.space.expect(lambda point: Profit(sigma(point)))
EXPECTED_FROM_X = SUMS.space.expect(lambda point: profit_from(x, sigma(point)))


@cache
def claim_3_1() -> Theorem:
    given, each = SETTING & between(s, x, l), Sum(lambda j: x * indicator(w(j) == x), m)
    by: Facts = [
        termwise("nobody pays more than x", given, profit_from(x, better) <= each, unfold=[Pay]),
        linearity(each),
    ]
    return prove("claim-3.1", CLAIM_3_1.term, by)


@cache
def claim_3_2() -> Theorem:
    given = SETTING & between(s, x, l)
    by_customer = exchanged(EXPECTED_FROM_X).statement.args[1]
    each = Sum(lambda j: payment(x) * indicator(w(j) == x), m)

    def one_customer(j: Term, here: Term) -> Facts:
        paid = straight_payment().at(q=l + 1, draws=n + 1, u1=first(j) - 1, u2=last(j))
        if_x = SUMS.space.expect(
            lambda p: indicator(w(j) == x) * Pay(SUMS(p, last(j)) - SUMS(p, first(j) - 1), x)
        )
        priced = termwise(
            "a bundle costs the difference of two draws",
            here,
            by_customer.args[0](j) == if_x,
            lambda p, _: line_bundle(lambda u: SUMS(p, u), j),
        )
        return [priced, linearity(if_x), paid]

    by: Facts = [
        exchanged(EXPECTED_FROM_X),
        termwise("each customer's expected payment", given, by_customer == each, one_customer),
        linearity(each),
    ]
    return prove("claim-3.2", CLAIM_3_2.term, by)


@cache
def profit_by_valuation() -> Theorem:
    name = "profit is the sum of its parts, valuation by valuation"
    parts = Sum(lambda k: profit_from(s + k, better), l - s + 1)
    by_customer = exchanged(parts).statement.args[1]

    def one_customer(j: Term, here: Term) -> Facts:
        paid, own_part = Pay(BundlePrice(better, j), w(j)), by_customer.args[0](j)
        return [
            telescoping(name, between(s, w(j), l), own_part, lambda k: If(w(j) < s + k, paid, 0))
        ]

    by = [
        exchanged(parts),
        termwise(name, VALUATIONS, payments(better) == by_customer, one_customer),
    ]
    return prove(name, Implies(VALUATIONS, OPTIMUM == parts), by, [Profit])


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
    statement = Implies(given, OPTIMUM <= ratio * EXPECTED)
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
