"""What a customer of valuation x pays on average, when partial sums are uniform on 0..q-1."""

from collections.abc import Callable
from functools import cache

from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.theories.arithmetic import dividing_by, equally_scaled, scaled
from highway_verify.theories.expectation import ANY_SPACE
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import If, Implies, Int, below, indicator, real
from highway_verify.theories.tactics import exchanged, linearity, telescoping, termwise

from ..definitions.market import Pay
from . import counting
from .counting import DRAWS, POSITIONS, in_range, q

x = Int("x")


@cache
def payment_by_price() -> Theorem:
    """The expected payment is the sum over d <= x of d times the chance of the price d."""
    price, space, name = Int("price", 1), ANY_SPACE, "a payment, price by price"
    mean = space.expect(lambda p: Pay(price(p), x))
    spread = space.expect(lambda p: Sum(lambda d: d * indicator(price(p) == d), x + 1))
    weighted = Sum(lambda d: d * space.chance(lambda p: price(p) == d), x + 1)
    by_price = exchanged(spread).statement.args[1]

    def one_point(p: Term, _: Term) -> Facts:
        total = spread.args[0](p)
        return [
            telescoping(name, x >= 0, total, lambda d: If(below(price(p), d), real(price(p)), 0))
        ]

    by = [
        termwise(name, x >= 0, mean == spread, one_point, unfold=[Pay]),
        exchanged(spread),
        termwise(name, x >= 0, by_price == weighted, lambda d, _: linearity(by_price.args[0](d))),
    ]
    return prove(name, Implies(x >= 0, mean == weighted), by)


def _payment(
    name: str,
    difference: Callable[..., Term],
    arity: int,
    chance: Theorem,
    ways: Callable[[Term, Term], Term],
    summed: Callable[[Term, Term], Term],
    exactly: bool = True,
) -> Theorem:
    """`summed(q, x)` is the sum of d * ways(q, d) up to x, where `ways` counts, or undercounts."""
    positions, outcomes = POSITIONS[:arity], q**arity
    given = in_range(positions) & below(x, q)
    law = DRAWS.space.under(payment_by_price()).at(
        price=lambda p: difference(*(DRAWS(p, u) for u in positions))
    )
    mean, weighted = law.statement.args[1].args
    plain = Sum(lambda d: d * ways(q, d), x + 1)
    shares = Sum(lambda d: 1 / outcomes * (d * ways(q, d)), x + 1)

    def one_price(d: Term, _: Term) -> Facts:
        fact = chance.at(d=d)
        if exactly:
            return [fact]
        true_ways = fact.statement.args[1].args[1].args[0]
        positive = prove(f"{name}: outcomes", Implies(q >= 1, outcomes >= 1))
        return [
            [fact, positive, dividing_by(outcomes)],
            [scaled(1 / outcomes, ways(q, d), true_ways)],
            [scaled(d, ways(q, d) / outcomes, true_ways / outcomes)],
        ]

    def compare(low: Term, high: Term) -> Term:
        return low == high if exactly else low <= high

    closed = telescoping(f"{name}: the closed form", x >= 0, plain, lambda d: summed(q, d - 1))
    by: Facts = [
        law,
        termwise(name, given, compare(shares, weighted), one_price),
        linearity(shares),
        equally_scaled(1 / outcomes, plain, summed(q, x)),
        prove(f"{name}: the sum", Implies(x >= 0, plain == summed(q, x)), [closed]),
    ]
    return prove(name, Implies(given, compare(summed(q, x) / outcomes, mean)), by)


def straight_total(q: Term, x: Term) -> Term:
    return real(x) * (x + 1) * (3 * q - 2 * x - 1) / 6


@cache
def straight_payment() -> Theorem:
    chance, ways = counting.straight_chance(), counting.straight_ways
    return _payment("paying a difference", counting.straight, 2, chance, ways, straight_total)


def edge_total(q: Term, x: Term) -> Term:
    return real(x) * (x + 1) * (4 * q * q - 2 - x * (x + 1)) / 16


@cache
def edge_payment() -> Theorem:
    """A lower bound that is free of the four parity cases."""

    def fewest_ways(q: Term, d: Term) -> Term:
        return (2 * real(q) * q - real(d) * d - 1) / 4

    difference, chance = counting.bent_over_edges, counting.edge_chance()
    name = "paying for a bent path of edges"
    return _payment(name, difference, 3, chance, fewest_ways, edge_total, exactly=False)


def vertex_total(q: Term, x: Term) -> Term:
    q, x = real(q), real(x)
    pairs = x * (x + 1)
    return pairs * (20 * q**3 + 10 * q - 15 * q * pairs + 3 * (2 * x + 1) * (pairs - 2)) / 60


@cache
def vertex_payment() -> Theorem:
    difference, chance = counting.bent_over_vertices, counting.vertex_chance()
    name = "paying for a bent path of vertices"
    return _payment(name, difference, 4, chance, counting.vertex_ways, vertex_total)
