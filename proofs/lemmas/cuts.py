"""The argument behind every ratio 4(1 - ln r), whatever the topology.

A cut customer is charged exactly x, for each x in [s, l]. The cut's value is then a harmonic
combination of profits, and each customer is cut with a chance of at least a quarter.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import cache

from highway_verify.kernel.notation import Value
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.theories.arithmetic import (
    Harmonic,
    dividing_by,
    equally_scaled,
    harmonic_bound,
    harmonic_grows,
    scaled,
)
from highway_verify.theories.every import Every, Pointwise, for_each
from highway_verify.theories.expectation import ANY_SPACE, SampleSpace, expectation_below_maximum
from highway_verify.theories.foundations import ln
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.sums import Max, Sum
from highway_verify.theories.syntax import (
    And,
    Bool,
    Family,
    If,
    Implies,
    Real,
    between,
    indicator,
    real,
)
from highway_verify.theories.tactics import at_most_max, exchanged, linearity, telescoping, termwise

from .market import TOTAL_VALUATION, VALUATIONS, Pay, charge, l, m, nobody_overpays, profit, r, s, w

cut, gain, earned = Bool("cut", 1), Real("gain", 1), Real("earned")
HARMONIC_FACTOR = 1 + Harmonic(l) - Harmonic(s)
CUT_RATIO = 4 * (1 - ln(r))
NEARLY_CUT_RATIO = Fraction("3.99") * (1 - ln(r))


def value_of(cut: Family) -> Term:
    """The paper's Val: the valuations of the cut customers."""
    return Sum(lambda j: If(cut(j), real(w(j)), 0), m)


def takings(cut: Family, x: Term) -> Term:
    """The profit from charging each cut customer x, and nobody else anything."""
    return Sum(lambda j: If(cut(j) & (x <= w(j)), real(x), 0), m)


def layered(gain: Family) -> Term:
    """gain(s) plus gain(x)/x for x from s + 1 to l."""
    return gain(s) + Sum(lambda k: 1 / (s + k + 1) * gain(s + k + 1), l - s)


def best_over_x(gain: Family) -> Term:
    return Max(lambda k: gain(s + k), l - s + 1)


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
    goal = layered(lambda x: takings(cut, x))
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
    given, best = between(1, s, l), best_over_x(gain)
    shares = Sum(lambda k: 1 / (s + k + 1), l - s)
    all_best = Sum(lambda k: best * (1 / (s + k + 1)), l - s)

    def at_most_best(k: Term, _: Term) -> Facts:
        x = s + k + 1
        return [at_most_max(best, k + 1), dividing_by(x), scaled(1 / x, gain(x), best)]

    by: Facts = [
        at_most_max(best, s - s),
        termwise("no x beats the best", given, layered(gain).args[1] <= all_best, at_most_best),
        linearity(all_best),
        telescoping(
            "the shares add up to H_l - H_s",
            given,
            shares,
            lambda k: Harmonic(s + k),
            lambda k, _: [harmonic_grows().at(size=s + k)],
        ),
    ]
    statement = Implies(given, layered(gain) <= HARMONIC_FACTOR * best)
    return prove("the best x covers the layers", statement, by)


def cut_is_covered(
    name: str,
    given: Term,
    cut: Family,
    charges: Callable[[Term], Family],
    by: Callable[[Term, Term], Facts],
) -> Theorem:
    """Val <= (1 + H_l - H_s) * best profit, where `by(x, j)` shows that a cut j is charged x."""

    def earnings(x: Term) -> Term:
        return profit(charges(x))

    def earns_takings(x: Term, here: Term) -> Theorem:
        comparison = takings(cut, x) <= earnings(x)
        return termwise(f"{name}: the cut pays x", here, comparison, lambda j, _: by(x, j), [Pay])

    def upper_layer(k: Term, here: Term) -> Facts:
        x = s + k + 1
        return [earns_takings(x, here), dividing_by(x), scaled(1 / x, takings(cut, x), earnings(x))]

    upper = layered(lambda x: takings(cut, x)).args[1] <= layered(earnings).args[1]
    facts = [
        value_is_layered().at(cut=cut),
        earns_takings(s, given),
        termwise(f"{name}: layer by layer", given, upper, upper_layer),
        best_x_covers_layers().at(gain=earnings),
    ]
    covered = value_of(cut) <= HARMONIC_FACTOR * best_over_x(earnings)
    return prove(name, Implies(given, covered), facts)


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
    space: SampleSpace,
    value: Family,
    best: Family,
    covered: Pointwise,
    by: Facts,
) -> Theorem:
    """Conclude the ratio 4(1 + H_l - H_s), where `covered` bounds Val at each point."""
    every = Every(lambda point: value(point) <= HARMONIC_FACTOR * best(point), space.size)
    facts: Facts = [
        for_each(name, given, every, covered),
        space.under(_averaging()).at(value=value, best=best),
        by,
    ]
    return prove(name, Implies(given, within_harmonic_ratio(space.expect(best))), facts)


@cache
def _harmonic_to_ln() -> Theorem:
    given = VALUATIONS & within_harmonic_ratio(earned)
    by = [nobody_overpays(), harmonic_bound()]
    statement = Implies(given, (earned >= 0) & (profit(charge) <= CUT_RATIO * earned))
    return prove("from H_l - H_s to -ln r", statement, by)


def ln_ratio(charges: Family, earned: Value) -> Theorem:
    """The harmonic ratio against all valuations gives 4(1 - ln r) against any prices."""
    return _harmonic_to_ln().at(charge=charges, earned=earned)


def best_point_keeps_ratio(charges: Family, expected: Term) -> Facts:
    """The best point of a sample space has the ratio 4(1 - ln r), if the average has."""
    earned, weight, size = expected.args
    best = Max(earned, size)
    return [
        expectation_below_maximum().at(f=earned, weight=weight, size=size),
        harmonic_bound(),
        scaled(4 * HARMONIC_FACTOR, expected, best),
        ln_ratio(charges, best),
    ]
