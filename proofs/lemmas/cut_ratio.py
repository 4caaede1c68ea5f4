"""From a cut that holds each customer with chance 1/4 to the ratio 4(1 - ln r)."""

from collections.abc import Callable
from functools import cache

from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.theories.arithmetic import harmonic_bound, scaled
from highway_verify.theories.every import Every, Pointwise, for_each
from highway_verify.theories.expectation import ANY_SPACE, SampleSpace, expectation_below_maximum
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import And, Bool, Family, Implies, Real, indicator, real
from highway_verify.theories.tactics import exchanged, linearity, termwise

from ..definitions.line_statements import CUT_RATIO, HARMONIC_FACTOR, value_of
from ..definitions.market import OPTIMUM, TOTAL_VALUATION, VALUATIONS, Profit
from ..definitions.notions import m, w
from ..definitions.steps import BestMultiple, vector
from .coins import Coins, pairwise_coins
from .market import nobody_overpays
from .parities import digits_suffice
from .steps import derandomized_earns_maximum


@cache
def expected_value_of_cut() -> Theorem:
    """E[Val] is the sum of each valuation times its chance of being cut."""
    is_cut, space = Bool("is_cut", 2), ANY_SPACE
    mean = space.expect(lambda point: value_of(lambda j: is_cut(point, j)))
    by_customer = exchanged(mean).statement.args[1]
    weighted = Sum(lambda j: w(j) * space.chance(lambda point: is_cut(point, j)), m)

    def one_customer(j: Term, _: Term) -> Facts:
        times = space.expect(lambda point: w(j) * indicator(is_cut(point, j)))
        same = termwise("a cut valuation", And(), by_customer.args[0](j) == times)
        return [same, linearity(times)]

    name = "the expected value of a cut"
    by = [exchanged(mean), termwise(name, And(), by_customer == weighted, one_customer)]
    return prove(name, mean == weighted, by)


def quarter_is_cut(
    name: str,
    given: Term,
    space: SampleSpace,
    cut: Callable[[Term], Family],
    by: Pointwise,
    exactly: bool = False,
) -> Theorem:
    """E[Val] is at least, or exactly, a quarter of all valuations, where `by` gives the chances."""
    law = space.under(expected_value_of_cut()).at(is_cut=lambda point, j: cut(point)(j))
    mean, weighted = law.statement.args
    quarters = Sum(lambda j: real(1) / 4 * w(j), m)

    def one_customer(j: Term, here: Term) -> Facts:
        return [by(j, here), scaled(w(j), real(1) / 4, space.chance(lambda point: cut(point)(j)))]

    def compare(low: Term, high: Term) -> Term:
        return low == high if exactly else low <= high

    each = termwise(name, given, compare(quarters, weighted), one_customer)
    statement = Implies(given, compare(TOTAL_VALUATION, 4 * mean))
    return prove(name, statement, [law, each, linearity(quarters)])


@cache
def _averaging() -> Theorem:
    value, best, space = Real("value", 1), Real("best", 1), ANY_SPACE
    covered = Every(lambda point: value(point) <= HARMONIC_FACTOR * best(point), space.size)
    given = And(space.is_distribution, covered, TOTAL_VALUATION <= 4 * space.expect(value))
    factored = space.expect(lambda point: HARMONIC_FACTOR * best(point))
    by: Facts = [
        termwise("average over the cuts", given, space.expect(value) <= factored),
        linearity(factored),
    ]
    statement = Implies(given, within_harmonic_ratio(space.expect(best)))
    return prove("from one cut to the expectation", statement, by)


def within_harmonic_ratio(earned: Term) -> Term:
    return TOTAL_VALUATION <= 4 * HARMONIC_FACTOR * earned


def harmonic_ratio(
    name: str,
    given: Term,
    coins: Coins,
    cut: Callable[[Family], Family],
    pattern: Callable[[Family], Family],
    covered: Callable[[Family], Facts],
    quarter: Theorem,
) -> Theorem:
    """The ratio 4(1 + H_l - H_s). Given sides, `cut` has the customers whom `pattern` charges 1."""

    def value(point: Term) -> Term:
        return value_of(cut(coins.sides(point)))

    def best(point: Term) -> Term:
        return Profit(vector(BestMultiple, pattern(coins.sides(point))))

    every = Every(lambda point: value(point) <= HARMONIC_FACTOR * best(point), coins.space.size)
    facts: Facts = [
        for_each(name, given, every, lambda point, _: covered(coins.sides(point))),
        coins.space.under(_averaging()).at(value=value, best=best),
        [quarter, coins.form_a_distribution()],
    ]
    return prove(name, Implies(given, within_harmonic_ratio(coins.space.expect(best))), facts)


@cache
def _harmonic_to_ln() -> Theorem:
    earned = Real("earned")
    given = VALUATIONS & within_harmonic_ratio(earned)
    statement = Implies(given, (earned >= 0) & (OPTIMUM <= CUT_RATIO * earned))
    return prove("from H_l - H_s to -ln r", statement, [nobody_overpays(), harmonic_bound()])


def ln_ratio(earned: Term) -> Theorem:
    """The harmonic ratio against all valuations gives 4(1 - ln r) against any prices."""
    return _harmonic_to_ln().at(earned=earned)


def best_seed_keeps_ratio(count: Term, pattern: Callable[[Family], Family]) -> Facts:
    """The best seed for so many coins has the ratio 4(1 - ln r), if the average seed has."""
    coins = pairwise_coins(count)
    law = derandomized_earns_maximum().at(
        coins=count, candidates=lambda seed, i: BestMultiple(pattern(coins.sides(seed)), i)
    )
    earned, at_seed = law.statement.args[0], law.statement.args[1].args[0]
    return [
        [law, coins.space.under(expectation_below_maximum()).at(f=at_seed)],
        [coins.form_a_distribution(), digits_suffice().at(coins=count)],
        [harmonic_bound(), scaled(4 * HARMONIC_FACTOR, coins.space.expect(at_seed), earned)],
        ln_ratio(earned),
    ]
