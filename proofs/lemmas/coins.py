"""Two ways to put nodes on random sides, each making any two nodes fair and independent."""

from collections.abc import Callable
from dataclasses import dataclass

from highway_verify.theories.arithmetic import power_is_positive
from highway_verify.theories.draws import sum_in, written_out
from highway_verify.theories.expectation import uniform_is_distribution
from highway_verify.theories.foundations import Expect, Power

from ..definitions.steps import Digits, seed, seeded_coins
from ..vocabulary import *
from . import parities

nodes, u, v = Int("nodes"), Int("u"), Int("v")
u_side, v_side = Bool("u_side"), Bool("v_side")
_TWO_NODES = And(below(u, nodes), below(v, nodes), u != v)


@dataclass(frozen=True, eq=False)
class Coins:
    """`sides(point)` tells which nodes are in R. `pair` is about any two different nodes."""

    space: SampleSpace
    sides: Callable[[Term], Family]
    form_a_distribution: Callable[[], Facts]
    pair: Callable[[Term, bool, Term, bool], Theorem]

    def land(self, one: Term, one_side: Value, other: Term, other_side: Value) -> Family:
        """The event that two nodes are on given sides."""
        return lambda point: And(
            self.sides(point)(one) == one_side, self.sides(point)(other) == other_side
        )


def _pair(law: Callable[[], Theorem], count: Term) -> Callable[[Term, bool, Term, bool], Theorem]:
    return lambda one, one_side, other, other_side: law().at(
        nodes=count, u=one, u_side=one_side, v=other, v_side=other_side
    )


def _quarter(coins: Coins) -> Term:
    return Implies(_TWO_NODES, 4 * coins.space.chance(coins.land(u, u_side, v, v_side)) == 1)


def fair_coins(count: Term) -> Coins:
    """One independent draw from {0, 1} a node."""
    bits = Draws(2, count)
    return Coins(
        bits.space,
        lambda point: lambda node: bits(point, node) == 1,
        bits.form_a_distribution,
        _pair(_fair_pair, count),
    )


@cache
def _fair_pair() -> Theorem:
    average = Draws(2, nodes).averaged(
        lambda a, b: indicator(((a == 1) == u_side) & ((b == 1) == v_side)), u, v
    )
    by: Facts = [average, written_out(sum_in(average)), dividing_by(4)]
    return prove("fair coins are pairwise independent", _quarter(fair_coins(nodes)), by)


def pairwise_coins(count: Term) -> Coins:
    """Node u gets the parity of the digits that u + 1 shares with a short seed."""
    digits = Digits(count)
    return Coins(
        SampleSpace.uniform(Power(2, digits)),
        lambda seed: seeded_coins(count, seed),
        lambda: [
            power_is_positive().at(q=2, size=digits),
            uniform_is_distribution().at(size=Power(2, digits)),
        ],
        _pair(_pairwise_pair, count),
    )


@cache
def _pairwise_pair() -> Theorem:
    """Four times the event's indicator is 1 plus three signed agreements, each summing to 0."""
    coins, digits = pairwise_coins(nodes), Digits(nodes)
    seeds, event = coins.space.size, coins.land(u, u_side, v, v_side)
    pairs: list[tuple[Value, Value]] = [(u + 1, 0), (v + 1, 0), (u + 1, v + 1)]
    signs = [If(same, real(1), real(-1)) for same in (~u_side, ~v_side, u_side == v_side)]

    def expanded(seed: Term) -> Term:
        signed = (
            sign * parities.agreement(seed, *pair, digits)
            for sign, pair in zip(signs, pairs, strict=True)
        )
        return sum(signed, real(1))

    hits = Sum(lambda seed: 4 * indicator(event(seed)), seeds)
    enough = parities.digits_suffice().at(coins=nodes)
    counted = (
        calc("a quarter of the seeds give any two sides", _TWO_NODES, hits)
        .eq(
            Sum(expanded, seeds),
            "an indicator in terms of agreements",
            [parities.zero_is_even().at(digits=digits), enough],
            each=seed,
        )
        .eq(
            seeds,
            "two different numbers agree under half of the seeds",
            linearity,
            [parities.parities_are_orthogonal().at(a=a, b=b, digits=digits) for a, b in pairs],
            enough,
        )
        .qed()
    )
    weighted = Sum(lambda seed: 1 / seeds * indicator(event(seed)), seeds)
    by: Facts = [
        counted,
        linearity(hits),
        linearity(weighted),
        dividing_by(seeds),
        power_is_positive().at(q=2, size=digits),
    ]
    return prove("the small space is pairwise independent", _quarter(coins), by, unfold=[Expect])
