"""What a customer of valuation x pays on average, when partial sums are uniform on 0..q-1."""

from collections.abc import Callable

from ..vocabulary import *
from . import counting
from .counting import DRAWS, POSITIONS, d, in_range, q

x = Int("x")


@cache
def payment_by_price() -> Theorem:
    """The expected payment is the sum over d <= x of d times the chance of the price d."""
    price, E = Int("price", 1)(point), ANY_SPACE.mean
    spread = Sum(lambda d: d * indicator(price == d), x + 1)
    one_term = telescoping(
        "a price has one value", x >= 0, spread, lambda d: If(below(price, d), real(price), 0)
    )
    return (
        calc("a payment, price by price", x >= 0, E(Pay(price, x)))
        .eq(E(spread), "one of the prices 0..x is paid", one_term, each=point, unfold=[Pay])
        .eq(Sum(lambda d: E(d * indicator(price == d)), x + 1), "linearity", exchange)
        .eq(Sum(lambda d: d * E(indicator(price == d)), x + 1), "d is constant", linearity, each=d)
        .qed()
    )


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
    mean, weighted = sides_of(law)
    plain = Sum(lambda d: d * ways(q, d), x + 1)
    closed = telescoping(f"{name}: the closed form", x >= 0, plain, lambda d: summed(q, d - 1))
    chain = (
        calc(name, given, summed(q, x) / outcomes)
        .eq(plain / outcomes, "a sum in closed form", closed)
        .eq(Sum(lambda d: 1 / outcomes * (d * ways(q, d)), x + 1), "a constant factor", linearity)
    )
    if exactly:
        chain = chain.eq(weighted, "the chance of each price", chance, each=d)
    else:
        true_ways, _ = factors_of(right_of(chance))
        fewer = [
            prove(f"{name}: outcomes", Implies(q >= 1, outcomes >= 1)),
            dividing_by(outcomes),
            scaled(1 / outcomes, ways(q, d), true_ways),
            scaled(d, ways(q, d) / outcomes, true_ways / outcomes),
        ]
        chain = chain.le(weighted, "the chance of each price", chance, fewer, each=d)
    return chain.eq(mean, "price by price", law).qed()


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
