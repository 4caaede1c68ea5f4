"""A random cut of the harmonic family: the profit at each price x, its mean and its variance."""

from collections.abc import Callable
from fractions import Fraction

from highway_verify.theories.concentration import max_is_monotone
from highway_verify.theories.draws import sum_in, written_out
from highway_verify.theories.every import every_in
from highway_verify.theories.variance import (
    equally_likely,
    mean_of_winnings,
    pairwise_independent,
    variance,
    variance_of_winnings,
    winnings,
)

from ..definitions.line_statements import x
from ..definitions.tight_statements import CUT_EXPECTED, HARMONIC, N
from ..lemmas.steps import best_multiple_earns_maximum
from ..line import cut
from ..vocabulary import *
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

    others = summand_of(independent)(j)
    with_others = for_each(name, below(j, N), others, counted(both_rise, j, k), each=k)
    by: Facts = [
        for_each(name, And(), likely, counted(_rises, j), each=j),
        for_each(name, And(), independent, with_others, each=j),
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
        termwise(name, given, squares <= most, [scaled(x, x, l)]),
        [linearity(most), scaled(l, demand(x), LEVEL)],
    ]
    mean, spread = SPACE.expect(profit_at(x)), variance(SPACE, profit_at(x))
    return prove(name, Implies(given, (mean <= LEVEL / 4) & (spread <= SPREAD)), by)


@cache
def line_cut_keeps_best_x() -> Theorem:
    name, side, x = "Line_Cut earns the best x's takings from the cut", cut.FAIR.sides(point), s + k
    keeps = instantiate(best_multiple_earns_maximum().at(prices=cut.pattern(side)), HARMONIC.market)
    only_k_pays = instantiate(cut.only_k_pays().at(side=side, x=x), HARMONIC.market)
    same = termwise(name, And(), left_of(only_k_pays) == profit_at(x)(point))
    law = max_is_monotone().at(
        f=summand_of(right_of(keeps)), g=lambda k: profit_at(s + k)(point), size=l - s + 1
    )
    facts = [only_k_pays, harmonic_family_sells(), same]
    at_each_x = for_each(name, SIZES, every_in(hypothesis_of(law)), facts, each=k)
    return (
        calc(name, SIZES, EXPECTED)
        .eq(HARMONIC.of(cut.EXPECTED), "by definition", unfolded(EXPECTED))
        .le(BEST, "at each x only the cut pays", keeps, law, at_each_x, each=point)
        .qed()
    )
