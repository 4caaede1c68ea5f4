"""Turn the solution of a linear program into a real instance, and replay it.

The solution may lack a customer of valuation s or l, or lie on the edge of its case. A few more
customers mend that, and matter less the more the solution is scaled up.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from math import inf
from operator import attrgetter
from random import Random

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.expectation.errors import DisagreementError, TooLargeError
from highway_verify.expectation.expected_profit import expected_profit
from highway_verify.expectation.interpreter import follows_its_plan, function_of
from highway_verify.expectation.market import CustomerType
from highway_verify.expectation.measure import Measurement
from highway_verify.expectation.tables import PayoffTable, with_counts
from highway_verify.model.dag import Arc
from highway_verify.model.instance import Instance
from highway_verify.model.pricing import COUPON
from highway_verify.optimum.solve import exact_optimum
from highway_verify.steps.directed_cut import cut_size, exact_cut

_NEAR = Fraction(9_999, 10_000)
_NEAR_INFINITY = 10_000
_MAX_POWER = 30


@dataclass(frozen=True)
class Extreme:
    """With `counts` customers of each type, some prices earn `ratio` times E.

    The counts `inside` meet the table's strict conditions too, and have both s and l.
    """

    ratio: Fraction | float
    frame: Instance
    types: Sequence[CustomerType]
    table: PayoffTable
    counts: Sequence[int]
    inside: Sequence[int]


def witness(algorithm: Algorithm, extreme: Extreme) -> Measurement:
    """An instance at or near the ratio, replayed on the algorithm's function if affordable."""
    measured = _realised(extreme)
    instance = measured.instance
    if not follows_its_plan(algorithm, instance):
        raise DisagreementError(instance)
    if extreme.table.cut:
        cut = partial(_given_cut, extreme.table.cut)
        algorithm = replace(algorithm, function=function_of(algorithm.plan, cut))
    with suppress(TooLargeError):
        if expected_profit(algorithm, instance, COUPON, enumerated=True) != measured.expected:
            raise DisagreementError(instance)
    if measured.ratio > extreme.ratio:
        raise DisagreementError(instance)
    return measured


def _given_cut(sides: Sequence[int], nodes: int, arcs: Sequence[Arc], rng: Random) -> list[int]:
    if cut_size(arcs, sides) < cut_size(arcs, exact_cut(nodes, arcs, rng)):
        raise ArithmeticError(f"{sides} is not a maximum cut")
    return list(sides)


def _realised(extreme: Extreme) -> Measurement:
    def measure(counts: list[int]) -> Measurement:
        instance = with_counts(extreme.frame, extreme.types, counts)
        best = exact_optimum(instance)
        return Measurement(instance, best.prices, best.profit, extreme.table.expected(counts))

    target = _NEAR_INFINITY if extreme.ratio == inf else extreme.ratio * _NEAR
    for power in range(_MAX_POWER):
        scaled = (
            [10**power * own + extra for own, extra in zip(extreme.counts, padding, strict=True)]
            for padding in _paddings(extreme)
        )
        nearest = max(map(measure, filter(extreme.table.applies, scaled)), key=attrgetter("ratio"))
        if nearest.ratio >= target:
            return nearest
    raise DisagreementError(nearest.instance)


def _paddings(extreme: Extreme) -> Iterator[list[int]]:
    """Customers to add, so that s and l both occur. The last always lands inside the case."""
    bundles, size = len({row[:2] for row in extreme.types}), len(extreme.counts)
    ends = {0, size - bundles}
    missing = {start for start in ends if not any(extreme.counts[start : start + bundles])}
    for bundle in range(bundles if missing else 1):
        yield [int(t - bundle in missing) for t in range(size)]
    yield list(extreme.inside)
