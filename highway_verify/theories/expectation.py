"""Expectation over a finite space of weighted points, and its laws."""

from dataclasses import dataclass
from functools import cache

from highway_verify.kernel.notation import as_term
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term, abstract
from highway_verify.theories.arithmetic import dividing_by, scaled
from highway_verify.theories.every import Every, for_each, size
from highway_verify.theories.foundations import Expect, weight
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.sums import (
    Max,
    Sum,
    f,
    factor,
    g,
    max_is_upper_bound,
    other_size,
    sum_adds,
    sum_is_monotone,
    sum_of_constant,
    sum_respects_equality,
    sum_scales,
    sums_exchange,
    table,
)
from highway_verify.theories.syntax import And, Family, Implies, Int, indicator

# The outcome of the draws. A random quantity is a term that mentions it.
point = Int("point")


@dataclass(frozen=True, eq=False)
class SampleSpace:
    """The points 0, ..., size - 1, each with a weight."""

    weight: Term
    size: Term

    @classmethod
    def uniform(cls, size: Term) -> "SampleSpace":
        return cls(as_term(lambda _: 1 / size, weight.sort), size)

    def expect(self, quantity: Family) -> Term:
        return Expect(quantity, self.weight, self.size)

    def mean(self, quantity: Term, over: Term = point) -> Term:
        """The expectation of a term in which the variable `over` stands for the outcome."""
        return self.expect(abstract([over], quantity))

    def chance(self, event: Family) -> Term:
        return self.expect(lambda point: indicator(event(point)))

    @property
    def is_distribution(self) -> Term:
        not_negative = Every(lambda point: self.weight(point) >= 0, self.size)
        return not_negative & (Sum(self.weight, self.size) == 1)

    def under(self, law: Theorem) -> Theorem:
        """A theorem about any space, said of this one."""
        return law.at(weight=self.weight, size=self.size)


ANY_SPACE = SampleSpace(weight, size)
E = ANY_SPACE.expect


def _weighted(quantity: Family) -> Family:
    return lambda point: weight(point) * quantity(point)


def _same_sum(name: str, given: Term, left: Family, right: Family) -> Facts:
    equal = Every(lambda point: left(point) == right(point), size)
    return [for_each(name, given, equal), sum_respects_equality().at(f=left, g=right)]


@cache
def uniform_is_distribution() -> Theorem:
    space, name = SampleSpace.uniform(size), "equal weights are a distribution"
    not_negative = Every(lambda point: space.weight(point) >= 0, size)
    by: Facts = [
        for_each(name, size >= 1, not_negative, lambda *_: [dividing_by(size)]),
        sum_of_constant().at(factor=1 / size),
        dividing_by(size),
    ]
    return prove(name, Implies(size >= 1, space.is_distribution), by)


@cache
def expectation_adds() -> Theorem:
    name, left, right = "expectations add", _weighted(f), _weighted(g)
    by: Facts = [
        _same_sum(name, And(), _weighted(lambda p: f(p) + g(p)), lambda p: left(p) + right(p)),
        sum_adds().at(f=left, g=right),
    ]
    return prove(name, E(lambda p: f(p) + g(p)) == E(f) + E(g), by, unfold=[Expect])


@cache
def expectation_scales() -> Theorem:
    name, plain = "expectations scale", _weighted(f)
    by: Facts = [
        _same_sum(name, And(), _weighted(lambda p: factor * f(p)), lambda p: factor * plain(p)),
        sum_scales().at(f=plain),
    ]
    return prove(name, E(lambda p: factor * f(p)) == factor * E(f), by, unfold=[Expect])


@cache
def expectation_of_constant() -> Theorem:
    name = "the expectation of a constant"
    by: Facts = [
        _same_sum(name, And(), _weighted(lambda _: factor), lambda p: factor * weight(p)),
        sum_scales().at(f=weight),
    ]
    statement = Implies(ANY_SPACE.is_distribution, E(lambda _: factor) == factor)
    return prove(name, statement, by, unfold=[Expect])


@cache
def expectation_respects_equality() -> Theorem:
    name, equal = "equal quantities, equal expectations", Every(lambda p: f(p) == g(p), size)
    by = _same_sum(name, equal, _weighted(f), _weighted(g))
    return prove(name, Implies(equal, E(f) == E(g)), by, unfold=[Expect])


@cache
def expectation_is_monotone() -> Theorem:
    name, left, right = "expectation is monotone", _weighted(f), _weighted(g)
    given = ANY_SPACE.is_distribution & Every(lambda p: f(p) <= g(p), size)
    ordered = Every(lambda p: left(p) <= right(p), size)
    by: Facts = [
        for_each(name, given, ordered, lambda p, _: [scaled(weight(p), f(p), g(p))]),
        sum_is_monotone().at(f=left, g=right),
    ]
    return prove(name, Implies(given, E(f) <= E(g)), by, unfold=[Expect])


@cache
def expectation_of_sum() -> Theorem:
    name = "linearity of expectation"

    def row(p: Term) -> Term:
        return Sum(lambda k: table(p, k), other_size)

    def weighted_row(p: Term) -> Term:
        return Sum(lambda k: weight(p) * table(p, k), other_size)

    def mean(k: Term) -> Term:
        return E(lambda p: table(p, k))

    def column(k: Term) -> Term:
        return Sum(lambda p: weight(p) * table(p, k), size)

    def scale(p: Term, _: Term) -> Facts:
        return [sum_scales().at(factor=weight(p), f=lambda k: table(p, k), size=other_size)]

    by: Facts = [
        for_each(name, And(), Every(lambda p: weight(p) * row(p) == weighted_row(p), size), scale),
        sum_respects_equality().at(f=_weighted(row), g=weighted_row),
        sums_exchange().at(table=lambda p, k: weight(p) * table(p, k)),
        for_each(name, And(), Every(lambda k: mean(k) == column(k), other_size), unfold=[Expect]),
        sum_respects_equality().at(f=mean, g=column, size=other_size),
    ]
    return prove(name, E(row) == Sum(mean, other_size), by, unfold=[Expect])


@cache
def expectation_below_maximum() -> Theorem:
    name, best = "some point is at least average", Max(f, size)
    bounded = Every(lambda p: f(p) <= best, size)
    by: Facts = [
        for_each(name, And(), bounded, lambda p, _: [max_is_upper_bound().at(index=p)]),
        expectation_is_monotone().at(g=lambda _: best),
        expectation_of_constant().at(factor=best),
    ]
    return prove(name, Implies(ANY_SPACE.is_distribution, E(f) <= best), by)
