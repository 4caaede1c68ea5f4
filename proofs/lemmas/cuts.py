"""What a cut is worth, whatever the topology.

A cut customer is charged exactly x, for each x in [s, l]. The cut's value is then a harmonic
combination of profits, which the best x covers.
"""

from collections.abc import Callable
from functools import cache

from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.theories.arithmetic import (
    Harmonic,
    dividing_by,
    equally_scaled,
    harmonic_grows,
    scaled,
)
from highway_verify.theories.proving import Facts, prove, unfolded
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import And, Bool, Family, If, Implies, between, indicator, real
from highway_verify.theories.tactics import exchanged, linearity, telescoping, termwise

from ..definitions.line_statements import HARMONIC_FACTOR, layered, value_of
from ..definitions.market import VALUATIONS, Pay, Profit, prices
from ..definitions.notions import l, m, s, w
from ..definitions.steps import BestMultiple, times, vector
from .market import charged, payments
from .steps import no_multiple_beats_best

cut = Bool("cut", 1)


def takings(cut: Family, x: Term) -> Term:
    """The profit from charging each cut customer x, and nobody else anything."""
    return Sum(lambda j: If(cut(j) & (x <= w(j)), real(x), 0), m)


def layered_takings(cut: Family) -> Term:
    return takings(cut, s) + Sum(lambda k: 1 / (s + k + 1) * takings(cut, s + k + 1), l - s)


@cache
def value_is_layered() -> Theorem:
    """A cut customer of valuation w counts s in the first layer and 1 in each of w - s more."""

    def in_layer(j: Term, k: Term) -> Term:
        return indicator(cut(j) & (s + k + 1 <= w(j)))

    def layers_of(j: Term, here: Term) -> Facts:
        total = Sum(lambda k: in_layer(j, k), l - s)
        return [
            telescoping(
                "one customer's layers",
                between(s, w(j), l),
                total,
                lambda k: If(cut(j), real(If(k <= w(j) - s, k, w(j) - s)), 0),
            )
        ]

    def layer_size(k: Term, here: Term) -> Facts:
        x = s + k + 1
        counted = Sum(lambda j: x * in_layer(j, k), m)
        same = termwise("a layer's takings", And(), takings(cut, x) == counted)
        size = by_layer.args[0](k)
        cancels = [equally_scaled(1 / x, takings(cut, x), x * size), equally_scaled(size, x / x, 1)]
        return [same, linearity(counted), dividing_by(x), cancels]

    upper = Sum(lambda j: Sum(lambda k: in_layer(j, k), l - s), m)
    split = Sum(lambda j: takings(cut, s).args[0](j) + upper.args[0](j), m)
    by_layer = Sum(lambda k: Sum(lambda j: in_layer(j, k), m), l - s)
    goal = layered_takings(cut)
    by: Facts = [
        termwise("a valuation is its layers", VALUATIONS, value_of(cut) == split, layers_of),
        linearity(split),
        exchanged(upper),
        termwise(
            "a layer's size is its takings over x", s >= 1, by_layer == goal.args[1], layer_size
        ),
    ]
    return prove("a cut's value, layer by layer", Implies(VALUATIONS, value_of(cut) == goal), by)


@cache
def best_x_covers_layers() -> Theorem:
    given, best = between(1, s, l), Profit(vector(BestMultiple, prices))
    shares = Sum(lambda k: 1 / (s + k + 1), l - s)
    all_best = Sum(lambda k: best * (1 / (s + k + 1)), l - s)

    def at_most_best(k: Term, _: Term) -> Facts:
        x = s + k + 1
        gain = Profit(times(x, prices))
        return [no_multiple_beats_best().at(x=x), dividing_by(x), scaled(1 / x, gain, best)]

    by: Facts = [
        no_multiple_beats_best().at(x=s),
        termwise("no x beats the best", given, layered(prices).args[1] <= all_best, at_most_best),
        linearity(all_best),
        telescoping(
            "the shares add up to H_l - H_s",
            given,
            shares,
            lambda k: Harmonic(s + k),
            lambda k, _: [harmonic_grows().at(size=s + k)],
        ),
    ]
    statement = Implies(given, layered(prices) <= HARMONIC_FACTOR * best)
    return prove("the best x covers the layers", statement, by)


def cut_is_covered(
    name: str, given: Term, cut: Family, pattern: Family, by: Callable[[Term], Facts]
) -> Theorem:
    """Val <= (1 + H_l - H_s) * best profit, where `by(j)` shows that a cut j costs 1."""

    def earns_takings(x: Term, here: Term) -> Facts:
        def pays_x(j: Term, _: Term) -> Facts:
            return [by(j), charged(x, pattern, j, 1)]

        comparison = takings(cut, x) <= payments(times(x, pattern))
        each = termwise(f"{name}: the cut pays x", here, comparison, pays_x, [Pay])
        return [each, unfolded(Profit(times(x, pattern)))]

    def upper_layer(k: Term, here: Term) -> Facts:
        x = s + k + 1
        earned = Profit(times(x, pattern))
        return [earns_takings(x, here), dividing_by(x), scaled(1 / x, takings(cut, x), earned)]

    upper = layered_takings(cut).args[1] <= layered(pattern).args[1]
    facts: Facts = [
        value_is_layered().at(cut=cut),
        earns_takings(s, given),
        termwise(f"{name}: layer by layer", given, upper, upper_layer),
        best_x_covers_layers().at(prices=pattern),
    ]
    covered = value_of(cut) <= HARMONIC_FACTOR * Profit(vector(BestMultiple, pattern))
    return prove(name, Implies(given, covered), facts)
