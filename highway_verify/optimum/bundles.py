"""An instance as distinct bundles over partial sums, each of which touches at most four sums."""

from dataclasses import dataclass
from math import gcd, isqrt, lcm
from typing import TypeAlias

from highway_verify.model.dag import tree_node
from highway_verify.model.instance import Instance, Topology
from highway_verify.model.numbers import Number
from highway_verify.model.pricing import PriceModel
from highway_verify.optimum.incumbent import check_clock
from highway_verify.optimum.problem import Demand

# A bundle's price as (node, coefficient) pairs, by node. The sum at node 0 is 0 and is left out.
Form: TypeAlias = tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Bundles:
    """Money is multiplied by `scale`. A customer who can never matter is left out.

    Where prices have floors, every item is a bundle too. `ends[b]` is a `first` and `last` of b.
    At a vertex, profit times the basis's determinant is a multiple of `step`.
    """

    forms: list[Form]
    ends: list[tuple[int, int]]
    demands: list[Demand]
    floors: dict[int, int]
    scale: int
    step: int
    topology: Topology

    def determinant(self, size: int) -> int:
        """A bound on the determinant of any `size` or fewer forms. docs/optimum.md proves it."""
        if self.topology == "tree":
            return isqrt(6**size)
        return size if self.topology == "cycle" else 1


def bundles_of(instance: Instance, model: PriceModel, deadline: float | None) -> Bundles:
    reduced, item_floors = instance.reduced(), model.floors(instance)
    customers = reduced.customers
    scale = whole_scale(reduced, item_floors or ())
    position: dict[Form, int] = {}
    ends: list[tuple[int, int]] = []
    floors: dict[int, int] = {}

    def bundle(first: int, last: int, floor: Number | None) -> int:
        found = position.setdefault(_form(instance, first, last), len(ends))
        if found == len(ends):
            ends.append((first, last))
            if floor is not None:
                floors[found] = int(floor * scale)
        return found

    least: list[Number | None] = [None] * len(customers)
    if item_floors is not None:
        least = [*reduced.bundle_prices(item_floors)]
        for (first, last), item_floor in zip(_item_ends(instance), item_floors, strict=True):
            bundle(first, last, item_floor)
    counts: dict[tuple[int, int], int] = {}
    by_ends: dict[tuple[int, int], int] = {}
    for c, floor in zip(customers, least, strict=True):
        check_clock(deadline)
        if matters(c.valuation, floor, model):
            if (c.first, c.last) not in by_ends:
                by_ends[c.first, c.last] = bundle(c.first, c.last, floor)
            key = by_ends[c.first, c.last], int(c.valuation * scale)
            counts[key] = counts.get(key, 0) + c.count
    demands = [(b, valuation, count) for (b, valuation), count in counts.items()]

    step = gcd(*[valuation for _, valuation in counts], *floors.values()) * gcd(*counts.values())
    return Bundles(list(position), ends, demands, floors, scale, step, instance.topology)


def whole_scale(reduced: Instance, floors: tuple[Number, ...]) -> int:
    """The least factor that makes every valuation and floor whole."""
    return lcm(
        *{c.valuation.denominator for c in reduced.customers}, *{f.denominator for f in floors}
    )


def matters(valuation: Number, floor: Number | None, model: PriceModel) -> bool:
    """Whether any allowed price of their bundle makes a customer add to profit or take from it."""
    if valuation > 0:
        return True
    return not model.forgives_losses and (floor is None or (floor < 0 and floor <= valuation))


def _item_ends(instance: Instance) -> list[tuple[int, int]]:
    if instance.priced == "edges":
        return list(instance.edges)
    return [(item, item) for item in range(1, instance.items + 1)]


def _form(instance: Instance, first: int, last: int) -> Form:
    if instance.topology == "tree":
        top = instance.rooted.top(first, last)
        above = instance.rooted.parent[top] if instance.priced == "vertices" else top
        plus = [tree_node(instance, first), tree_node(instance, last)]
        minus = [tree_node(instance, top), tree_node(instance, above)]
    else:
        plus, minus = [last, instance.items] if first > last else [last], [first - 1]
    coefficients = {node: plus.count(node) - minus.count(node) for node in plus + minus if node}
    return tuple(sorted(pair for pair in coefficients.items() if pair[1]))
