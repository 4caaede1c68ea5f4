"""A random cut of the harmonic family: the profit at each price x, its mean and its variance."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache

from highway_verify.kernel.rules import Theorem, instantiate
from highway_verify.kernel.terms import Term, number
from highway_verify.theories.arithmetic import dividing_by, equally_scaled, scaled
from highway_verify.theories.concentration import max_is_monotone
from highway_verify.theories.draws import Draws, sum_in, written_out
from highway_verify.theories.every import for_each
from highway_verify.theories.proving import Facts, prove, unfolded
from highway_verify.theories.sums import Max, Sum
from highway_verify.theories.syntax import And, Family, Implies, between, indicator, real
from highway_verify.theories.tactics import linearity, termwise
from highway_verify.theories.variance import (
    equally_likely,
    mean_of_winnings,
    pairwise_independent,
    variance,
    variance_of_winnings,
    winnings,
)

from ..definitions.line_statements import x
from ..definitions.notions import l, s
from ..definitions.tight_statements import CUT_EXPECTED, HARMONIC, N
from ..lemmas.cuts import takings
from ..lemmas.steps import best_multiple_earns_maximum
from ..line import cut
from .harmonic_counts import LEVEL, SIZES, demand, demand_is_level, harmonic_family_sells, offer

COINS, QUARTER = Draws(2, 2 * N + 1), real(Fraction(1, 4))
SPACE, SPREAD = COINS.space, Fraction(3, 16) * real(l) * LEVEL


def _rises(before: Term, after: Term) -> Term:
    return (before != 1) & (after == 1)


def _is_cut(point: Term, j: Term) -> Term:
    return _rises(COINS(point, 2 * j + 1), COINS(point, 2 * j + 2))


def profit_at(x: Term) -> Family:
    return winnings(_is_cut, offer(x), N)


EXPECTED = HARMONIC.of(CUT_EXPECTED)
BEST = SPACE.expect(lambda point: Max(lambda k: profit_at(s + k)(point), l - s + 1))


@cache
def _cuts_are_independent() -> Theorem:
    """No two customers share a node."""
    name = "any two customers are cut independently"
    likely = equally_likely(SPACE, _is_cut, QUARTER, N)
    independent = pairwise_independent(SPACE, _is_cut, QUARTER, N)

    def counted(event: Callable[..., Term], *customers: Term) -> Facts:
        nodes = [2 * j + end for j in customers for end in (1, 2)]
        averaged = COINS.averaged(lambda *coins: indicator(event(*coins)), *nodes)
        ways, outcomes = sum_in(averaged), number(2) ** len(nodes)
        one_way = [dividing_by(outcomes), equally_scaled(1 / outcomes, ways, 1)]
        return [averaged, written_out(ways), one_way]

    def both_rise(*coins: Term) -> Term:
        return _rises(*coins[:2]) & _rises(*coins[2:])

    def with_others(j: Term, here: Term) -> Facts:
        return for_each(name, here, independent.args[0](j), lambda k, _: counted(both_rise, j, k))

    by: Facts = [
        for_each(name, And(), likely, lambda j, _: counted(_rises, j)),
        for_each(name, And(), independent, with_others),
    ]
    return prove(name, likely & independent, by)


@cache
def profit_is_steady() -> Theorem:
    """The mean is demand/4 <= sN/4. The variance is 3/16 of the squared offers, each <= l offer."""
    name, given = "the mean and variance of the profit at x", SIZES & between(s, x, l)
    laws = [
        SPACE.under(law).at(event=_is_cut, amount=offer(x), share=QUARTER, other_size=N)
        for law in (mean_of_winnings(), variance_of_winnings())
    ]
    squares, most = Sum(lambda j: offer(x)(j) ** 2, N), Sum(lambda j: l * offer(x)(j), N)
    by: Facts = [
        [laws, COINS.form_a_distribution(), _cuts_are_independent(), demand_is_level()],
        termwise(name, given, squares <= most, lambda *_: [scaled(x, x, l)]),
        [linearity(most), scaled(l, demand(x), LEVEL)],
    ]
    mean, spread = SPACE.expect(profit_at(x)), variance(SPACE, profit_at(x))
    return prove(name, Implies(given, (mean <= LEVEL / 4) & (spread <= SPREAD)), by)


@cache
def line_cut_keeps_best_x() -> Theorem:
    name, given = "Line_Cut earns the best x's takings from the cut", SIZES & SPACE.is_distribution

    def one_point(point: Term, here: Term) -> Facts:
        side = cut.FAIR.sides(point)
        keeps = best_multiple_earns_maximum().at(prices=cut.pattern(side))
        best = instantiate(keeps, HARMONIC.market)
        gain, count = best.statement.args[1].args
        law = max_is_monotone().at(f=gain, g=BEST.args[0](point).args[0], size=count)

        def one_x(k: Term, _: Term) -> Facts:
            taken = HARMONIC.of(takings(cut.cut(side), s + k))
            return [
                instantiate(cut.only_k_pays().at(side=side, x=s + k), HARMONIC.market),
                harmonic_family_sells(),
                termwise(name, And(), taken == profit_at(s + k)(point)),
            ]

        return [best, law, for_each(name, here, law.statement.args[0].args[1], one_x)]

    by: Facts = [
        [unfolded(EXPECTED), COINS.form_a_distribution()],
        termwise(name, given, HARMONIC.of(cut.EXPECTED) <= BEST, one_point),
    ]
    return prove(name, Implies(SIZES, EXPECTED <= BEST), by)
