"""Decide every instance of a shard. Most need no optimum: the sum of valuations settles them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from math import floor, lcm

import numpy as np

from highway_verify.expectation.arrays import Array, largest
from highway_verify.expectation.batch import expectations
from highway_verify.expectation.errors import TooLargeError
from highway_verify.expectation.expected_profit import expected_profit
from highway_verify.expectation.plan_facts import builds_on_a_choice
from highway_verify.expectation.symmetry import relabellings
from highway_verify.expectation.tables import PayoffTable, customer_types, tables_by_type
from highway_verify.model.instance import Instance
from highway_verify.optimum.solve import exact_optimum
from highway_verify.search.question import Question
from highway_verify.search.sweep.shards import Block, comes_before, customers_of
from highway_verify.spaces.space import lengths_of, populated
from highway_verify.steps.plan import Plan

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


@lru_cache(maxsize=1)
def tabulated_plan(question: Question) -> Plan | None:
    """The plan, unless its tables outgrow the runs of the function, as those with guards can."""
    plan, space = question.plan, question.space
    if plan and builds_on_a_choice(plan):
        frame, l = next(space.frames(space.items)), space.valuations[-1]
        try:
            _tables(plan, question, frame, l if space.single_valuation else space.valuations[0], l)
        except TooLargeError:
            return None
    return plan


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
    # This only picks the instances to look at, so the least over every k will do.
    n = block.frame.items
    lengths = set(lengths_of(block.frame, bundles)) if "k" in question.bound.uses else [None]
    allowed = min(
        question.bound.enclosure(block.s, block.l, n, block.people, k).low for k in lengths
    )

    def instance_at(column: int) -> Instance:
        return populated(block.frame, (types[t] for t in people[:, column]))

    if plan := tabulated_plan(question):
        for image in relabellings(plan, n, bundles) if question.symmetric_plan else ():
            renamed = (np.arange(0, len(types), len(bundles))[:, None] + image).ravel()
            people = people[:, ~comes_before(np.sort(renamed[people], axis=0), people)]
        cases = _tables(plan, question, block.frame, block.s, block.l)
        earned, denominator = expectations(cases, people)
    else:
        instances = map(instance_at, range(people.shape[1]))
        means = [expected_profit(question.algorithm, i, question.model, True) for i in instances]
        denominator = lcm(*(mean.denominator for mean in means))
        earned = np.array([int(mean * denominator) for mean in means], object)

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
        instance, expected = instance_at(column), Fraction(int(earned[column]), denominator)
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
    if max(largest(most) * bottom, largest(earned) * top) >= 2**63:
        most, earned = most.astype(object), earned.astype(object)
    return np.asarray(most * bottom > earned * top, bool)


def _best_by_bundle(values: Array, bundles: Array) -> Array:
    """The profit if each bundle could be priced by itself. Valuations rise down each column."""
    best = np.zeros_like(values)
    for k in range(len(values)):
        alike = bundles == bundles[k]
        revenue = values[k] * alike[k:].sum(axis=0)
        first, columns = alike.argmax(axis=0), np.arange(values.shape[1])
        best[first, columns] = np.maximum(best[first, columns], revenue)
    return np.asarray(best.sum(axis=0))


@lru_cache(maxsize=16)
def _tables(plan: Plan, question: Question, frame: Instance, s: int, l: int) -> list[PayoffTable]:
    types = customer_types(question.space.bundles(frame), question.space.between(s, l))
    return tables_by_type(plan, frame, types, question.model)
