"""What a cut is worth, whatever the topology.

A cut customer is charged exactly x, for each x in [s, l]. The cut's value is then a harmonic
combination of profits, which the best x covers.
"""

from collections.abc import Callable

from highway_verify.theories.arithmetic import harmonic_grows

from ..definitions.line_statements import HARMONIC_FACTOR, layered, value_of, x
from ..vocabulary import *
from .market import charged
from .steps import no_multiple_beats_best

cut, BEST = Bool("cut", 1), Profit(vector(BestMultiple, prices))
# The price of layer k, in a sum over the layers above s.
LAYER = s + k + 1


def above_s(quantity: Family) -> Term:
    """The sum over x = s + 1..l."""
    return Sum(lambda k: quantity(s + k + 1), l - s)


def takings(cut: Family, x: Term) -> Term:
    """The profit from charging each cut customer x, and nobody else anything."""
    return Sum(lambda j: If(cut(j) & (x <= w(j)), real(x), 0), m)


def layered_takings(cut: Family) -> Term:
    return takings(cut, s) + above_s(lambda x: 1 / x * takings(cut, x))


def expected_value_of_cut(space: SampleSpace, cut: Callable[[Term], Family]) -> Theorem:
    """E[Val] is the sum of each valuation times its chance of being in `cut(point)`."""
    return space.under(_expected_value()).at(is_cut=lambda point, j: cut(point)(j))


@cache
def _expected_value() -> Theorem:
    is_cut, E = Bool("is_cut", 2), ANY_SPACE.mean

    def counted(j: Term) -> Term:
        return indicator(is_cut(point, j))

    return (
        calc("the expected value of a cut", And(), E(value_of(lambda j: is_cut(point, j))))
        .eq(E(Sum(lambda j: w(j) * counted(j), m)), "with indicators", each=(point, j))
        .eq(Sum(lambda j: E(w(j) * counted(j)), m), "linearity of expectation", exchange)
        .eq(Sum(lambda j: w(j) * E(counted(j)), m), "a valuation is constant", linearity, each=j)
        .qed()
    )


def _would_pay(j: Term, x: Term) -> Term:
    return indicator(cut(j) & (x <= w(j)))


@cache
def _layer_size() -> Theorem:
    size = Sum(lambda j: _would_pay(j, x), m)
    return (
        calc("a layer's size is its takings over x", x >= 1, 1 / x * takings(cut, x))
        .eq(1 / x * Sum(lambda j: x * _would_pay(j, x), m), "each pays x", each=j)
        .eq(1 / x * (x * size), "x is constant", linearity)
        .eq(size, "x cancels", dividing_by(x), equally_scaled(size, x / x, 1))
        .qed()
    )


@cache
def value_is_layered() -> Theorem:
    def layers_of(j: Term) -> Term:
        return above_s(lambda x: _would_pay(j, x))

    counted = telescoping(
        "one customer's layers",
        between(s, w(j), l),
        layers_of(j),
        lambda k: If(cut(j), real(smaller(k, w(j) - s)), 0),
    )
    lowest = takings(cut, s)
    return (
        calc("a cut's value, layer by layer", VALUATIONS, value_of(cut))
        .eq(
            Sum(lambda j: summand_of(lowest)(j) + layers_of(j), m),
            "a valuation w is s, and 1 for each of w - s more layers",
            counted,
            each=j,
        )
        .eq(lowest + Sum(layers_of, m), "split the sum", linearity)
        .eq(lowest + above_s(lambda x: Sum(lambda j: _would_pay(j, x), m)), "by layers", exchange)
        .eq(layered_takings(cut), "the size of a layer", _layer_size().at(x=LAYER), each=k)
        .qed()
    )


@cache
def best_x_covers_layers() -> Theorem:
    given, shares = between(1, s, l), above_s(lambda x: 1 / x)
    harmonic = telescoping(
        "the shares add up to H_l - H_s",
        given,
        shares,
        lambda k: Harmonic(s + k),
        [harmonic_grows().at(size=s + k)],
        each=k,
    )
    return (
        calc("the best x covers the layers", given, layered(prices))
        .le(
            BEST + above_s(lambda x: BEST * (1 / x)),
            "no x beats the best",
            [no_multiple_beats_best().at(x=x) for x in (s, LAYER)],
            [dividing_by(LAYER), scaled(1 / LAYER, Profit(times(LAYER, prices)), BEST)],
            each=k,
        )
        .eq((1 + shares) * BEST, "the best profit is constant", linearity)
        .eq(HARMONIC_FACTOR * BEST, "the harmonic numbers", harmonic)
        .qed()
    )


@cache
def best_multiple_covers() -> Theorem:
    """The customers whose bundle costs 1 are worth at most 1 + H_l - H_s times the best profit."""

    def costs_1(j: Term) -> Term:
        return between(1, BundlePrice(prices, j), 1)

    pay_x = (
        calc("the cut pays x", And(), takings(costs_1, x))
        .le(
            Profit(times(x, prices)),
            "each of its bundles costs x",
            charged(x, prices, j, 1),
            each=j,
            unfold=[Profit, Pay],
        )
        .qed()
    )
    return (
        calc("the best multiple covers", VALUATIONS, value_of(costs_1))
        .eq(layered_takings(costs_1), "layer by layer", value_is_layered().at(cut=costs_1))
        .le(
            layered(prices),
            "x times the prices earn the takings at x",
            [pay_x.at(x=s), pay_x.at(x=LAYER), dividing_by(LAYER)],
            each=k,
        )
        .le(HARMONIC_FACTOR * BEST, "the best x covers the layers", best_x_covers_layers())
        .qed()
    )
