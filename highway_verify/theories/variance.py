"""The mean and variance of a sum of amounts, each won on one of pairwise independent events."""

from collections.abc import Callable
from functools import cache
from typing import TypeAlias

from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.theories.arithmetic import equally_scaled
from highway_verify.theories.every import Every, for_each, specialised
from highway_verify.theories.expectation import ANY_SPACE, E, SampleSpace
from highway_verify.theories.parts import hypothesis_of, right_of, sides_of, summand_of
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.sums import Sum, other_size, table
from highway_verify.theories.syntax import And, Bool, Family, If, Implies, Real, indicator
from highway_verify.theories.tactics import exchanged, linearity, telescoping, termwise

# Whether event j happens at a point.
Events: TypeAlias = Callable[[Term, Term], Term]

event, amount, share = Bool("event", 2), Real("amount", 1), Real("share")


def variance(space: SampleSpace, quantity: Family) -> Term:
    mean = space.expect(quantity)
    return space.expect(lambda point: (quantity(point) - mean) ** 2)


def winnings(happens: Events, amounts: Family, count: Term) -> Family:
    """At each point, the amounts of the events that happen."""
    return lambda point: Sum(lambda j: amounts(j) * indicator(happens(point, j)), count)


def equally_likely(space: SampleSpace, happens: Events, chance: Term, count: Term) -> Term:
    return Every(lambda j: space.chance(lambda p: happens(p, j)) == chance, count)


def pairwise_independent(space: SampleSpace, happens: Events, chance: Term, count: Term) -> Term:
    """Any two different events, each of this chance, happen together with its square."""
    return _each_pair(
        lambda j, k: space.chance(lambda p: happens(p, j) & happens(p, k)) == chance**2, count
    )


def _each_pair(holds: Callable[[Term, Term], Term], count: Term) -> Term:
    return Every(lambda j: Every(lambda k: (j == k) | holds(j, k), count), count)


@cache
def _squares_add() -> Theorem:
    """Multiply out the square of a sum. If the mixed products have mean 0, the squares remain."""
    name = "the mean square of a sum of orthogonal terms"

    def row(p: Term) -> Term:
        return Sum(lambda j: table(p, j), other_size)

    def product(j: Term, k: Term) -> Term:
        return E(lambda p: table(p, j) * table(p, k))

    orthogonal = _each_pair(lambda j, k: product(j, k) == 0, other_size)
    square, squares = E(lambda p: row(p) ** 2), Sum(lambda j: product(j, j), other_size)
    opened = E(lambda p: Sum(lambda j: row(p) * table(p, j), other_size))
    by_term = right_of(exchanged(opened))

    def one_term(j: Term, here: Term) -> Facts:
        pairs = E(lambda p: Sum(lambda k: table(p, j) * table(p, k), other_size))
        same = summand_of(by_term)(j) == pairs
        return [
            termwise(name, And(), same, lambda p, _: linearity(summand_of(pairs)(p))),
            exchanged(pairs),
            telescoping(
                f"{name}: only the diagonal is left",
                here & summand_of(orthogonal)(j),
                right_of(exchanged(pairs)),
                lambda k: If(j < k, product(j, j), 0),
            ),
        ]

    by = [
        termwise(name, And(), square == opened, lambda p, _: linearity(summand_of(opened)(p))),
        exchanged(opened),
        termwise(name, orthogonal, by_term == squares, one_term),
    ]
    return prove(name, Implies(orthogonal, square == squares), by)


@cache
def _covariance() -> Theorem:
    name, chance = "the covariance of two winnings", ANY_SPACE.chance
    one, other, a, b = Bool("one", 1), Bool("other", 1), Real("a"), Real("b")
    product = E(lambda p: a * (indicator(one(p)) - share) * (b * (indicator(other(p)) - share)))
    cross = -a * b * share
    opened = E(
        lambda p: (
            a * b * indicator(one(p) & other(p))
            + cross * indicator(one(p))
            + cross * indicator(other(p))
            + a * b * share**2
        )
    )
    by: Facts = [
        [termwise(name, And(), product == opened), linearity(opened)],
        [equally_scaled(cross, chance(happens), share) for happens in (one, other)],
    ]
    given = And(ANY_SPACE.is_distribution, chance(one) == share, chance(other) == share)
    together = chance(lambda p: one(p) & other(p))
    return prove(name, Implies(given, product == a * b * (together - share**2)), by)


_WON = winnings(event, amount, other_size)
_LIKELY = equally_likely(ANY_SPACE, event, share, other_size)


@cache
def mean_of_winnings() -> Theorem:
    name, shares = "the mean of winnings", Sum(lambda j: share * amount(j), other_size)
    by_event = right_of(exchanged(E(_WON)))

    def one_event(j: Term, _: Term) -> Facts:
        chance = ANY_SPACE.chance(lambda p: event(p, j))
        return [linearity(summand_of(by_event)(j)), equally_scaled(amount(j), chance, share)]

    by: Facts = [
        exchanged(E(_WON)),
        termwise(name, _LIKELY, by_event == shares, one_event),
        linearity(shares),
    ]
    return prove(name, Implies(_LIKELY, E(_WON) == share * Sum(amount, other_size)), by)


@cache
def variance_of_winnings() -> Theorem:
    """Winnings less their mean are a sum of centred terms, and those are orthogonal."""
    name = "the variance of winnings"
    independent = pairwise_independent(ANY_SPACE, event, share, other_size)
    given = And(ANY_SPACE.is_distribution, _LIKELY, independent)

    def centred(p: Term, j: Term) -> Term:
        return amount(j) * (indicator(event(p, j)) - share)

    law = _squares_add().at(table=centred)
    orthogonal, (square, squares) = hypothesis_of(law), sides_of(law)
    spreads = Sum(lambda j: share * (1 - share) * amount(j) ** 2, other_size)

    def covariance(j: Term, k: Term, chance: Term) -> Facts:
        together = ANY_SPACE.chance(lambda p: event(p, j) & event(p, k))
        events = {"one": lambda p: event(p, j), "other": lambda p: event(p, k)}
        return [
            _covariance().at(a=amount(j), b=amount(k), **events),
            equally_scaled(amount(j) * amount(k), together, chance),
            specialised(_LIKELY, j),
        ]

    def against_others(j: Term, here: Term) -> Facts:
        known = here & summand_of(independent)(j)
        return for_each(
            name, known, summand_of(orthogonal)(j), lambda k, _: covariance(j, k, share**2)
        )

    def against_itself(j: Term, _: Term) -> Facts:
        twice = ANY_SPACE.chance(lambda p: event(p, j) & event(p, j))
        once = ANY_SPACE.chance(lambda p: event(p, j))
        return [termwise(name, And(), twice == once), covariance(j, j, share)]

    def deviation(p: Term, _: Term) -> Facts:
        total, gap = Sum(lambda j: centred(p, j), other_size), _WON(p) - E(_WON)
        split = Sum(lambda j: summand_of(_WON(p))(j) + -share * amount(j), other_size)
        by: Facts = [termwise(name, And(), total == split), linearity(split), mean_of_winnings()]
        same = prove("winnings less their mean", Implies(_LIKELY, gap == total), by)
        return [same, equally_scaled(gap + total, gap, total)]

    by: Facts = [
        termwise(name, _LIKELY, variance(ANY_SPACE, _WON) == square, deviation),
        [law, for_each(name, given, orthogonal, against_others)],
        [termwise(name, given, squares == spreads, against_itself), linearity(spreads)],
    ]
    total = share * (1 - share) * Sum(lambda j: amount(j) ** 2, other_size)
    return prove(name, Implies(given, variance(ANY_SPACE, _WON) == total), by)
