"""Line_Random's exact ratio: that of the one valuation which pays the least share of itself."""

from functools import cache

from highway_verify.kernel.rules import Theorem, instantiate
from highway_verify.kernel.terms import Term
from highway_verify.theories.arithmetic import dividing_by, equally_scaled, scaled
from highway_verify.theories.proving import Facts, prove, unfolded
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import And, If, Implies, Real, between, real, smaller
from highway_verify.theories.tactics import exchanged, linearity, telescoping, termwise

from ..definitions.line_statements import payment, x
from ..definitions.market import OPTIMUM, TOTAL_VALUATION, Profit
from ..definitions.notions import first, l, last, m, n, s, w
from ..definitions.tight_statements import (
    CROWD,
    RANDOM_EXPECTED,
    THM_3_1_TIGHT,
    CrowdPrice,
    ExactRandomRatio,
    N,
    Portion,
    Shortfall,
    c,
)
from ..lemmas.market import line_bundle, payments
from ..lemmas.payments import straight_payment
from ..line.random_sums import EXPECTED, SETTING, SUMS, ratio_holds, sigma
from .approaching import (
    SMALL,
    Estimates,
    e,
    large_enough,
    selling,
    sells_in_full,
    square_is_positive,
)

RATIO, LEAST = ExactRandomRatio(), smaller(Portion(s), Portion(l))
IN_RANGE, SIZES = between(1, s, x) & (x <= l), between(1, s, l) & (N >= 1)
# The most by which the ratio times the last customer's payment can exceed that one's valuation.
SURPLUS, TOTAL = real(l) * (l - s), CROWD.of(TOTAL_VALUATION)
ESTIMATES = Estimates(RATIO, CROWD.of(RANDOM_EXPECTED), CROWD.of(OPTIMUM), TOTAL)


@cache
def _least_at_an_end() -> Theorem:
    """f(x) - f(s) = (x - s)(3l - 2x - 2s), and f(x) - f(l) = (l - x)(2x - l)."""
    by: Facts = [
        [scaled(x - s, 0, 3 * l - 2 * x - 2 * s), scaled(l - x, 0, 2 * x - l)],
        [scaled(end, 0, 3 * l - 2 * end) for end in (s, l)],
    ]
    statement = Implies(IN_RANGE, between(l, LEAST, Portion(x)))
    return prove("f is least at s or l, and at least l", statement, by, [Portion])


@cache
def _ends_are_near() -> Theorem:
    """f(l) - f(s) = (l - s)(l - 2s), which lies within (l - s) l of 0."""
    by: Facts = [
        [scaled(l - s, -l, l - 2 * s), scaled(l - s, l - 2 * s, l)],
        [_least_at_an_end(), scaled(l - s, l, LEAST)],
    ]
    statement = Implies(IN_RANGE & ((x == s) | (x == l)), Portion(x) <= (1 + real(l - s)) * LEAST)
    return prove("f(s) and f(l) differ by a bounded factor", statement, by, [Portion])


@cache
def _payment_in_portions() -> Theorem:
    square, name = real((l + 1) ** 2), "the ratio times a payment is x f(x) over the least f"
    by: Facts = [
        equally_scaled(payment(x), RATIO, 6 * square / LEAST),
        [square_is_positive().at(e=l + 1), dividing_by(square)],
        equally_scaled(x * unfolded(Portion(x)).statement.args[1] / LEAST, square / square, 1),
        equally_scaled(x / LEAST, *unfolded(Portion(x)).statement.args),
        [unfolded(RATIO), unfolded(Portion(x))],
    ]
    return prove(name, Implies(l >= 1, RATIO * payment(x) == x * (Portion(x) / LEAST)), by)


@cache
def _pays_at_least() -> Theorem:
    by: Facts = [
        [_least_at_an_end(), dividing_by(LEAST), scaled(1 / LEAST, LEAST, Portion(x))],
        [scaled(x, 1, Portion(x) / LEAST), _payment_in_portions()],
    ]
    return prove("the exact ratio for one customer", Implies(IN_RANGE, x <= RATIO * payment(x)), by)


@cache
def _pays_at_most() -> Theorem:
    factor = Real("factor")
    by: Facts = [
        [_least_at_an_end(), dividing_by(LEAST), scaled(1 / LEAST, Portion(x), factor * LEAST)],
        equally_scaled(factor, LEAST / LEAST, 1),
        [scaled(x, Portion(x) / LEAST, factor), _payment_in_portions()],
    ]
    statement = Implies(IN_RANGE & (Portion(x) <= factor * LEAST), RATIO * payment(x) <= factor * x)
    return prove("a small portion is a small payment", statement, by)


@cache
def _expected_by_customer() -> Theorem:
    name, each = "Line_Random earns the sum of the mean payments", Sum(lambda j: payment(w(j)), m)
    paid = SUMS.space.expect(lambda point: payments(sigma(point)))
    by_customer = exchanged(paid).statement.args[1]

    def one_customer(j: Term, here: Term) -> Facts:
        law = straight_payment().at(q=l + 1, draws=n + 1, u1=first(j) - 1, u2=last(j), x=w(j))
        same = by_customer.args[0](j) == law.statement.args[1].args[1]
        return [law, termwise(name, here, same, lambda p, _: line_bundle(lambda u: SUMS(p, u), j))]

    by: Facts = [
        [unfolded(RANDOM_EXPECTED), termwise(name, And(), EXPECTED == paid, unfold=[Profit])],
        [exchanged(paid), termwise(name, SETTING, by_customer == each, one_customer)],
    ]
    return prove(name, Implies(SETTING, RANDOM_EXPECTED == each), by)


@cache
def _crowd_sells() -> Theorem:
    name, s_is_worse = "the crowd is an instance, and sells in full", Portion(s) <= Portion(l)
    ends = If(s_is_worse, 0, N), If(s_is_worse, N, 0)
    by = selling(name, SIZES, CROWD, *ends, lambda j, _: [unfolded(CROWD.valuation(j))])
    return prove(name, Implies(SIZES, sells_in_full(CROWD)), by, [CrowdPrice])


@cache
def _crowd_pays_little() -> Theorem:
    """Times the ratio, N customers pay just their valuation, and the last at most SURPLUS more."""
    name, each = "the crowd pays little", Sum(lambda j: payment(CROWD.valuation(j)), N + 1)
    times_ratio = Sum(lambda j: RATIO * each.args[0](j), N + 1)
    surpluses = Sum(lambda j: If(j < N, real(0), SURPLUS), N + 1)
    most = Sum(lambda j: TOTAL.args[0](j) + surpluses.args[0](j), N + 1)

    def one_customer(j: Term, _: Term) -> Facts:
        x = CROWD.valuation(j)
        return [
            [unfolded(x), _pays_at_most().at(x=x, factor=1), _ends_are_near().at(x=x)],
            [_pays_at_most().at(x=x, factor=1 + real(l - s)), scaled(l - s, x, l)],
        ]

    by: Facts = [
        [_crowd_sells(), instantiate(_expected_by_customer(), CROWD.market)],
        [equally_scaled(RATIO, ESTIMATES.expected, each), linearity(times_ratio)],
        [termwise(name, SIZES, times_ratio <= most, one_customer), linearity(most)],
        telescoping(name, SIZES, surpluses, lambda j: If(j <= N, real(0), SURPLUS)),
    ]
    return prove(name, Implies(SIZES, RATIO * ESTIMATES.expected <= TOTAL + SURPLUS), by)


@cache
def _estimates_are_close() -> Theorem:
    """ratio E <= W + SURPLUS <= W + eN <= (1 + e) W, and Opt = W."""
    name, ones = "Line_Random's estimates are close", Sum(lambda _: 1, N + 1)
    by: Facts = [
        [termwise(name, SIZES, ones <= TOTAL, unfold=[CrowdPrice]), linearity(ones)],
        [_crowd_pays_little(), scaled(e, N, TOTAL)],
        [_crowd_sells(), square_is_positive(), scaled(e**2, 1, TOTAL)],
    ]
    return prove(name, Implies(And(SIZES, SMALL, e * N >= SURPLUS), ESTIMATES.are_close), by)


@cache
def line_random_is_tight() -> Theorem:
    from_above = ratio_holds(SETTING, RATIO, _pays_at_least())
    from_below: Facts = [
        [_crowd_sells(), large_enough().at(e=Shortfall(c, RATIO), needed=SURPLUS)],
        ESTIMATES.beat_c(_estimates_are_close()),
    ]
    return prove("thm-3.1-tight", THM_3_1_TIGHT.term, [from_above, from_below])
