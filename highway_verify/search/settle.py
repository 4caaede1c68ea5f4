"""Decide every instance of a shard. Most need no optimum: the sum of valuations settles them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from math import floor, prod

import numpy as np

from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.optimum.solve import exact_optimum
from highway_verify.search.lotteries import Array, has_lotteries
from highway_verify.search.measure import expected_profit
from highway_verify.search.question import Question
from highway_verify.search.shards import Block, comes_before, customers_of
from highway_verify.search.space import populated
from highway_verify.search.symmetry import relabellings
from highway_verify.search.tables import Payoffs, Table, customer_types, tables

_GRID = 2**24


@dataclass(frozen=True)
class Tally:
    """What is known of the first `covered` instances. Ties for the worst go to the earliest."""

    covered: int = 0
    worst_ratio: Fraction = Fraction(0)
    worst: Instance | None = None
    undecided: int = 0
    violation: Instance | None = None

    def then(self, later: "Tally") -> "Tally":
        worse = later if later.worst and later.worst_ratio > self.worst_ratio else self
        return Tally(
            self.covered + later.covered,
            worse.worst_ratio,
            worse.worst,
            self.undecided + later.undecided,
            later.violation,
        )


def tabulated(question: Question) -> bool:
    return not question.enumerated and has_lotteries(question.algorithm)


def settle(question: Question, shard: Sequence[Block], worst_so_far: Fraction) -> Tally:
    """Stop at the first violation. A ratio up to `worst_so_far` is of no further interest."""
    tally = Tally(worst_ratio=worst_so_far)
    for block in shard:
        tally = _settle_block(question, block, tally)
        if tally.violation:
            break
        tally = replace(tally, covered=tally.covered + block.size)
    return tally


def _settle_block(question: Question, block: Block, tally: Tally) -> Tally:
    bundles = question.space.bundles(block.frame)
    valuations = question.space.between(block.s, block.l)
    types = customer_types(bundles, valuations)
    people = customers_of(block, len(bundles), len(valuations))
    allowed = question.bound.enclosure(block.s, block.l, block.frame.items).low

    def instance_at(column: int) -> Instance:
        return populated(block.frame, (types[t] for t in people[:, column]))

    def enumerated(column: int) -> Number:
        return expected_profit(question.algorithm, instance_at(column), question.model, True)

    expected_at: Callable[[int], Number] = enumerated
    earned, denominator = np.zeros(people.shape[1], np.int64), 1
    if tabulated(question):
        for image in relabellings(question.algorithm, block.frame.items, bundles):
            renamed = (np.arange(0, len(types), len(bundles))[:, None] + image).ravel()
            people = people[:, ~comes_before(np.sort(renamed[people], axis=0), people)]
        cases = _tables(question, block.frame, block.s, block.l)
        earned, denominator = _least_earned(cases, people)

        def expected_at(column: int) -> Number:
            if len(cases[0].draws) == 1:
                return Fraction(int(earned[column]), denominator)
            own, counts = np.unique(people[:, column], return_counts=True)
            return cases[0].only(own.tolist()).expected(counts)

    # The people of a column are in rising order, so these are the valuations that they have.
    values = np.array(valuations)[people // len(bundles)]
    most = values.sum(axis=0)
    open_ = _may_exceed(most, earned, min(allowed, tally.worst_ratio) / denominator).nonzero()[0]
    most[open_] = _best_by_bundle(values[:, open_], people[:, open_] % len(bundles))

    threshold = None
    while len(open_):
        if threshold != min(allowed, tally.worst_ratio):
            threshold = min(allowed, tally.worst_ratio)
            open_ = open_[_may_exceed(most[open_], earned[open_], threshold / denominator)]
            continue
        column, open_ = int(open_[0]), open_[1:]
        expected = expected_at(column)
        if expected > 0 and int(most[column]) <= threshold * expected:
            continue
        instance = instance_at(column)
        optimum = exact_optimum(instance, question.model).profit
        holds = question.bound.holds_on(instance, optimum, expected)
        if holds is False:
            return replace(tally, violation=instance)
        if holds is None:
            tally = replace(tally, undecided=tally.undecided + 1)
        if optimum > tally.worst_ratio * expected:
            tally = replace(tally, worst_ratio=Fraction(optimum) / expected, worst=instance)
    return tally


def _may_exceed(most: Array, earned: Array, factor: Fraction) -> Array:
    """Where `most > factor * earned`, erring toward yes if the factor is too long to use."""
    if factor <= 0:
        return np.ones(len(most), bool)
    if factor.denominator > _GRID**2:
        factor = Fraction(floor(factor * _GRID**2), _GRID**2)
    top, bottom = factor.numerator, factor.denominator
    if max(int(most.max(initial=1)) * bottom, int(abs(earned).max(initial=1)) * top) >= 2**63:
        most, earned = most.astype(object), earned.astype(object)
    return np.asarray(most * bottom > earned * top, bool)


def _best_by_bundle(values: Array, bundles: Array) -> Array:
    """The profit if each bundle could be priced by itself: no less than the optimum."""
    best = np.zeros_like(values)
    for k in range(len(values)):
        alike = bundles == bundles[k]
        revenue = values[k] * alike[k:].sum(axis=0)
        first, columns = alike.argmax(axis=0), np.arange(values.shape[1])
        best[first, columns] = np.maximum(best[first, columns], revenue)
    return np.asarray(best.sum(axis=0))


@lru_cache(maxsize=16)
def _tables(question: Question, frame: Instance, s: int, l: int) -> list[Table]:
    types = customer_types(question.space.bundles(frame), question.space.between(s, l))
    return tables(question.algorithm, frame, types, question.model)


def _least_earned(cases: Sequence[Table], people: Array) -> tuple[Array, int]:
    """Each expectation as a numerator, and their denominator.

    For the better of two draws it is only a lower bound, and 0 stands for no bound at all.
    """
    denominator = int(np.lcm.reduce([case.denominator for case in cases], dtype=object))
    earned = np.zeros(people.shape[1], np.int64 if denominator < 2**32 else object)
    for case in cases:
        if len(case.draws) > 1 and not case.convex:
            continue
        met = (_summed(case.conditions.T, people) >= case.strict).all(axis=1)
        own = people if met.all() else people[:, met]
        totals = [int(draw.weights.sum()) for draw in case.draws]
        means = [
            _weighted(draw, own).astype(earned.dtype) * (prod(totals) // total)
            for draw, total in zip(case.draws, totals, strict=True)
        ]
        earned[met] = np.max(means, axis=0) * (denominator // case.denominator)
    return earned, denominator


def _summed(by_type: Array, people: Array) -> Array:
    """For each instance, the sum of its people's rows."""
    if by_type.dtype != object:
        largest = int(abs(by_type).max(initial=0)) * len(people)
        by_type = np.ascontiguousarray(by_type, np.int16 if largest < 2**15 else np.int64)
    total = by_type.take(people[0], axis=0)
    for person in people[1:]:
        total += by_type.take(person, axis=0)
    return total


def _weighted(draw: Payoffs, people: Array) -> Array:
    """For each instance, the weighted sum over the menus of what the chosen option earns."""
    options = draw.score.shape[1]
    if options == 1:
        return _summed(draw.weights @ draw.earned[:, 0], people)
    best = _summed(draw.score[:, 0].T, people)
    got = best if draw.earned is draw.score else _summed(draw.earned[:, 0].T, people)
    for option in range(1, options):
        score = _summed(draw.score[:, option].T, people)
        if got is best:
            got = best = np.maximum(best, score)
        else:
            got = np.where(score > best, _summed(draw.earned[:, option].T, people), got)
            best = np.maximum(best, score)
    return np.asarray(got @ draw.weights)
