"""The DAG representation: nodes u_0..u_n carry partial sums, and prices are their differences."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number


@dataclass(frozen=True, slots=True)
class Arc:
    tail: int
    head: int
    valuation: Number
    count: int


def line_arcs(instance: Instance) -> list[Arc]:
    """The bundle first..last of a line is the arc from u_(first-1) to u_last."""
    return [Arc(c.first - 1, c.last, c.valuation, c.count) for c in instance.customers]


def tree_node(instance: Instance, vertex: int) -> int:
    """The node of a tree's vertex. Where vertices are priced, u_0 stands above the root."""
    return vertex - (instance.priced == "edges")


def prices_from_sums(instance: Instance, sums: Sequence[Number]) -> list[Number]:
    """Each item's price: its partial sum less the one before it, or on a tree above it."""
    if instance.topology != "tree":
        return [after - before for before, after in pairwise(sums)]
    prices: list[Number] = [0] * instance.items
    for vertex, item in instance.item_above.items():
        above = instance.rooted.parent[vertex]
        prices[item - 1] = sums[tree_node(instance, vertex)] - sums[tree_node(instance, above)]
    return prices
