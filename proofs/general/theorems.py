"""The two general theorems, for any random prices over any sample space.

A customer is served by prices under which the bundle costs from 1 to D. If each is served with a
chance of at least 1/odds, then the sum of all valuations is at most

    odds * (1 + H_l - H_s)   times the expected profit of `best_multiple`, for D = 1, and
    odds * (1 + ln(D/r))     times that of `best_scale`.
"""

from functools import cache

from highway_verify.kernel.notation import Value
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.theories.arithmetic import scaled
from highway_verify.theories.every import Every
from highway_verify.theories.expectation import ANY_SPACE
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import And, Family, Implies, Real, between
from highway_verify.theories.tactics import linearity, termwise

from ..definitions.level_statements import scale_factor
from ..definitions.line_statements import HARMONIC_FACTOR
from ..definitions.market import TOTAL_VALUATION, VALUATIONS, BundlePrice, Profit, prices
from ..definitions.notions import Notion, m, w
from ..definitions.steps import BestMultiple, BestScale, vector
from ..lemmas.cut_ratio import expected_value_of_cut
from ..lemmas.cuts import cut_is_covered
from .scales import best_scale_covers, dearest

pattern, odds = Real("pattern", 2), Real("odds")


def served(prices: Family, dearest: Value) -> Family:
    return lambda j: between(1, BundlePrice(prices, j), dearest)


def _on_average(name: str, step: Notion, dearest: Value, factor: Term, covers: Theorem) -> Theorem:
    """`covers` bounds the served valuations by `factor` times the step's profit, at any prices."""

    def at(point: Term) -> Family:
        return lambda i: pattern(point, i)

    def chance(j: Term) -> Term:
        return ANY_SPACE.chance(lambda point: served(at(point), dearest)(j))

    law = expected_value_of_cut().at(is_cut=lambda point, j: served(at(point), dearest)(j))
    value, by_customer = law.statement.args
    earned = ANY_SPACE.expect(lambda point: Profit(vector(step, at(point))))
    factored = ANY_SPACE.expect(lambda point: factor * earned.args[0](point))
    enlarged = Sum(lambda j: odds * by_customer.args[0](j), m)
    likely = Every(lambda j: odds * chance(j) >= 1, m)
    given = And(covers.statement.args[0], ANY_SPACE.is_distribution, odds >= 0, likely)

    def one_customer(j: Term, _: Term) -> Facts:
        return [scaled(w(j), 1, odds * chance(j))]

    by: Facts = [
        [termwise(name, given, TOTAL_VALUATION <= enlarged, one_customer), linearity(enlarged)],
        termwise(name, given, value <= factored, lambda point, _: [covers.at(prices=at(point))]),
        [law, linearity(factored), scaled(odds, by_customer, factor * earned)],
    ]
    return prove(name, Implies(given, TOTAL_VALUATION <= odds * factor * earned), by)


@cache
def ratio_of_best_multiple() -> Theorem:
    covers = cut_is_covered(
        "the best multiple covers", VALUATIONS, served(prices, 1), prices, lambda _: []
    )
    return _on_average("the ratio of best_multiple", BestMultiple, 1, HARMONIC_FACTOR, covers)


@cache
def ratio_of_best_scale() -> Theorem:
    factor, covers = scale_factor(dearest), best_scale_covers()
    return _on_average("the ratio of best_scale", BestScale, dearest, factor, covers)
