"""The two general theorems, for any random prices over any sample space.

A customer is served by prices under which the bundle costs from 1 to D. If each is served with a
chance of at least 1/odds, then the sum of all valuations is at most

    odds * (1 + H_l - H_s)   times the expected profit of `best_multiple`, for D = 1, and
    odds * (1 + ln(D/r))     times that of `best_scale`.
"""

from ..lemmas.cuts import best_multiple_covers, expected_value_of_cut
from ..vocabulary import *
from .scales import best_scale_covers, dearest

pattern, odds = Real("pattern", 2), Real("odds")


def served(prices: Family, dearest: Value) -> Family:
    return lambda j: between(1, BundlePrice(prices, j), dearest)


def _on_average(name: str, dearest: Value, covers: Theorem) -> Theorem:
    """`covers` bounds the served valuations by a factor times a step's profit, at any prices."""

    def at(point: Term) -> Family:
        return lambda i: pattern(point, i)

    def chance(j: Term) -> Term:
        return ANY_SPACE.chance(lambda point: served(at(point), dearest)(j))

    E, covers = ANY_SPACE.mean, covers.at(prices=at(point))
    value, (factor, earned) = left_of(covers), factors_of(right_of(covers))
    likely = Every(lambda j: odds * chance(j) >= 1, m)
    given = And(hypothesis_of(covers), ANY_SPACE.is_distribution, odds >= 0, likely)
    by_customer = expected_value_of_cut(ANY_SPACE, lambda point: served(at(point), dearest))
    return (
        calc(name, given, TOTAL_VALUATION)
        .le(
            Sum(lambda j: odds * (w(j) * chance(j)), m),
            "each customer is served with a chance of 1/odds",
            scaled(w(j), 1, odds * chance(j)),
            each=j,
        )
        .eq(odds * right_of(by_customer), "the odds are constant", linearity)
        .eq(odds * E(value), "the expected value of those served", by_customer)
        .le(odds * E(factor * earned), "the step covers those served", covers, each=point)
        .eq(odds * (factor * E(earned)), "linearity of expectation", linearity)
        .qed(Implies(given, TOTAL_VALUATION <= odds * factor * E(earned)))
    )


@cache
def ratio_of_best_multiple() -> Theorem:
    return _on_average("the ratio of best_multiple", 1, best_multiple_covers())


@cache
def ratio_of_best_scale() -> Theorem:
    return _on_average("the ratio of best_scale", dearest, best_scale_covers())
