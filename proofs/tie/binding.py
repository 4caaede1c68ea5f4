"""An instance as values for the market's variables, worked out apart from the code under test."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product
from math import lcm
from typing import Any

from highway_verify.audit.evaluate import Evaluator
from highway_verify.kernel.terms import Symbol, Term
from highway_verify.model.instance import Customer, Instance
from highway_verify.model.numbers import Number, exact
from highway_verify.optimum.solve import exact_optimum
from highway_verify.steps.sums import best_top_for

from ..definitions import notions
from ..definitions.cuts import FG_CUTS, FG_SIDE, FG_WEIGHT, Routine
from ..definitions.market import better
from ..definitions.plans import Meaning
from .shortcuts import Rows


@dataclass(frozen=True)
class BoundMarket:
    """`values` count in `unit`s. `numbers` has the number that each item goes by in the terms."""

    values: dict[Term | Symbol, Any]
    unit: Number
    numbers: Sequence[int]

    @cached_property
    def value(self) -> Evaluator:
        return Evaluator(self.values)


def lookup(values: Sequence[Any]) -> Callable[[int], Any]:
    """A list as a function, which is 0 outside the list."""
    return defaultdict(int, enumerate(values)).__getitem__


def bind_market(instance: Instance, by_rows: bool = False) -> BoundMarket:
    """The instance as `assumes` promises it: no costs, and positive whole valuations."""
    shift, numbers = int(instance.priced == "edges"), list(range(1, instance.items + 1))
    parents = (
        [max(above - shift, 0) for above in instance.rooted.parent[shift:]]
        if instance.priced
        else []
    )
    if shift:
        ends = ((one - 1, other - 1) for one, other in instance.edges)
        numbers = [one if one and parents[one] == other else other for one, other in ends]
    costs = instance.costs or [0] * instance.items
    per = lcm(*(each.denominator for each in costs))
    cost = dict(zip(numbers, (int(each * per) for each in costs), strict=True))
    rows = []
    for c in instance.customers:
        first, last = c.first - shift, c.last - shift
        items, up, down = _path(parents, first, last, not shift) if parents else _arc(instance, c)
        total = sum(map(cost.__getitem__, items))
        if (margin := c.valuation - Fraction(total, per) if total else c.valuation) > 0:
            rows += [(first, last, items, up, down, margin, c.count)] * (1 if by_rows else c.count)
    if not rows:
        return BoundMarket({}, 1, numbers)
    firsts, lasts, bundles, ups, downs, margins, counts = zip(*rows, strict=True)
    scale = lcm(*(margin.denominator for margin in margins))
    valuations = [int(margin * scale) for margin in margins]
    values: dict[Term | Symbol, Any] = {
        notions.n: instance.items,
        notions.m: Rows(counts) if by_rows else len(rows),
        notions.s: min(valuations),
        notions.l: max(valuations),
        notions.w: lookup(valuations),
        notions.first: lookup(firsts),
        notions.last: lookup(lasts),
        notions.item: lambda j, k: bundles[j][k],
        notions.length: lookup(list(map(len, bundles))),
        notions.parent: lookup(parents),
        notions.up: lookup(ups),
        notions.down: lookup(downs),
        notions.vertices_priced: instance.priced == "vertices",
    }
    return BoundMarket(values, exact(Fraction(1, scale)), numbers)


def _arc(instance: Instance, customer: Customer) -> tuple[list[int], int, int]:
    if customer.first <= customer.last:
        return [*range(customer.first, customer.last + 1)], 0, 0
    return [*range(customer.first, instance.items + 1), *range(1, customer.last + 1)], 0, 0


def _path(parents: list[int], first: int, last: int, with_top: bool) -> tuple[list[int], int, int]:
    """The items of a path, and the steps from each end to its top."""
    one, other = [first], [last]
    while one[-1]:
        one.append(parents[one[-1]])
    above_first = set(one)
    while other[-1] not in above_first:
        other.append(parents[other[-1]])
    up, down = one.index(other[-1]), len(other) - 1
    return one[:up] + other[: down + with_top], up, down


def bind_cut(routine: Routine, sides: Sequence[Number]) -> dict[Term | Symbol, Any]:
    """A routine, played by one that always returns these sides."""
    side = lookup([bool(bit) for bit in sides])
    played = (1, lambda *_: 1, lambda *arguments: side(arguments[-1]))
    if routine.sides.kind == "variable":
        return dict(
            zip((routine.space.size, routine.space.weight, routine.sides), played, strict=True)
        )
    return {FG_CUTS: lambda *_: 1, FG_WEIGHT: played[1], FG_SIDE: played[2]}


def values_on(meaning: Meaning, instance: Instance) -> dict[Term | Symbol, Any]:
    """Values for a statement on a small instance: optimal better prices, and a maximum cut."""
    market = bind_market(instance)
    values, best = dict(market.values), exact_optimum(instance).prices
    by_number = dict(
        zip(market.numbers, (exact(Fraction(p) / market.unit) for p in best), strict=True)
    )
    values[better] = lambda number: by_number.get(number, 0)
    for source in meaning.sources:
        values[source.point] = 0
        if isinstance(routine := source.chance, Routine):
            splits = product((0, 1), repeat=Evaluator(values)(routine.graph[-1]))
            cuts = (values | bind_cut(routine, sides) for sides in splits)
            values = max(cuts, key=lambda cut: Evaluator(cut)(routine.expected_size))
        elif source.top is not None:
            values[source.top] = best_top_for(values[notions.s], values[notions.l])
    return values
