"""Line_Random's exact ratio: that of the one valuation which pays the least share of itself."""

from ..definitions.line_statements import payment, x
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
from ..lemmas.market import payments
from ..line.random_ratio import ratio_holds
from ..line.random_sums import EXPECTED, SETTING, SIGMA, E, mean_payment
from ..vocabulary import *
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
        equally_scaled(x * right_of(unfolded(Portion(x))) / LEAST, square / square, 1),
        equally_scaled(x / LEAST, *sides_of(unfolded(Portion(x)))),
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
    paid = payments(SIGMA)
    return (
        calc("Line_Random earns the sum of the mean payments", SETTING, RANDOM_EXPECTED)
        .eq(EXPECTED, "by definition", unfolded(RANDOM_EXPECTED))
        .eq(E(paid), "profit is the sum of the payments", each=point, unfold=[Profit])
        .eq(Sum(lambda j: E(summand_of(paid)(j)), m), "linearity of expectation", exchange)
        .eq(Sum(lambda j: payment(w(j)), m), "one customer", mean_payment().at(x=w(j)), each=j)
        .qed()
    )


@cache
def _crowd_sells() -> Theorem:
    name, s_is_worse = "the crowd is an instance, and sells in full", Portion(s) <= Portion(l)
    ends = If(s_is_worse, 0, N), If(s_is_worse, N, 0)
    by = selling(name, SIZES, CROWD, *ends, unfolded(CROWD.valuation(j)))
    return prove(name, Implies(SIZES, sells_in_full(CROWD)), by, [CrowdPrice])


@cache
def _crowd_pays_little() -> Theorem:
    name, x = "the crowd pays little", CROWD.valuation(j)
    by_customer = instantiate(_expected_by_customer(), CROWD.market)

    def surplus(j: Term) -> Term:
        return If(j < N, real(0), SURPLUS)

    one = telescoping(name, SIZES, Sum(surplus, N + 1), lambda j: If(j <= N, real(0), SURPLUS))
    return (
        calc(name, SIZES, RATIO * ESTIMATES.expected)
        .eq(RATIO * right_of(by_customer), "customer by customer", by_customer, _crowd_sells())
        .eq(Sum(lambda j: RATIO * payment(CROWD.valuation(j)), N + 1), "a factor", linearity)
        .le(
            Sum(lambda j: summand_of(TOTAL)(j) + surplus(j), N + 1),
            "times the ratio, N customers pay their valuation, and the last a little more",
            [unfolded(x), _pays_at_most().at(x=x, factor=1), _ends_are_near().at(x=x)],
            [_pays_at_most().at(x=x, factor=1 + real(l - s)), scaled(l - s, x, l)],
            each=j,
        )
        .eq(TOTAL + SURPLUS, "split the sum", linearity, one)
        .qed()
    )


@cache
def _estimates_are_close() -> Theorem:
    given = And(SIZES, SMALL, e * N >= SURPLUS)
    large = (
        calc("the crowd is worth more than N", SIZES, N + 1)
        .eq(Sum(lambda _: 1, N + 1), "count the customers", linearity)
        .le(TOTAL, "each is worth 1 or more", each=j, unfold=[CrowdPrice])
        .qed()
    )
    from_below = [_crowd_sells(), large, square_is_positive(), scaled(e**2, 1, TOTAL)]
    return (
        calc("Line_Random's estimates are close", given, RATIO * ESTIMATES.expected)
        .le(TOTAL + SURPLUS, "the crowd pays little", _crowd_pays_little())
        .le((1 + e) * TOTAL, "the surplus is at most eN", large, scaled(e, N, TOTAL))
        .qed(Implies(given, ESTIMATES.are_close), from_below)
    )


@cache
def line_random_is_tight() -> Theorem:
    from_above = ratio_holds(SETTING, RATIO, _pays_at_least())
    from_below: Facts = [
        [_crowd_sells(), large_enough().at(e=Shortfall(c, RATIO), needed=SURPLUS)],
        ESTIMATES.beat_c(_estimates_are_close()),
    ]
    return prove("thm-3.1-tight", THM_3_1_TIGHT.term, [from_above, from_below])
