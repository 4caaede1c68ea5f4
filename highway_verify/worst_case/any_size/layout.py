"""Groups of customers laid out as an instance, each bundle on nodes of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count, islice
from random import Random

from highway_verify.model import dag
from highway_verify.model.instance import Customer, Instance
from highway_verify.model.numbers import Number
from highway_verify.worst_case.any_size.kinds import (
    STRAIGHT,
    THROUGH_SEAM,
    UP_TO_SEAM,
    Kind,
    Network,
)

_LONGEST_SCATTERED = 256


@dataclass(frozen=True)
class Group:
    """`bundles` bundles of one kind, each wanted by `count` people with this valuation.

    `centre` is a hint for `expected.py`, and does not affect the instance.
    """

    kind: Kind
    valuation: int
    count: int
    bundles: int
    centre: Fraction = Fraction(0)


@dataclass(frozen=True)
class Layout:
    """`prices` charge every customer exactly their valuation."""

    instance: Instance
    prices: Sequence[Number]


def lay_out(network: Network, groups: Sequence[Group], scattered: bool) -> Layout:
    """Side by side, or if `scattered`, straight bundles that cross one another at random.

    Derandomised coins follow the nodes' numbers, and would cut a regular pattern whole.
    """
    rows = [group for group in groups for _ in range(group.bundles)]
    # The nodes of a tree's root and of a cycle's seam are left free.
    seam = sum(row.kind == THROUGH_SEAM for row in rows)
    first = seam + (network.topology != "line") + (network.priced == "vertices")
    fresh = count(first)
    nodes = (
        list(islice(_scattered(first, len(rows)), len(rows)))
        if scattered
        else [[*islice(fresh, len(row.kind.shape) * (row.kind.turned is None))] for row in rows]
    )
    last = max((node for own in nodes for node in own), default=first - 1)
    build = _tree if network.topology == "tree" else _road
    instance, sums = build(network, rows, nodes, last)
    return Layout(
        instance,
        dag.prices_from_sums(instance, [sums.get(u, 0) for u in range(instance.items + 1)]),
    )


def _scattered(first: int, bundles: int) -> Iterator[list[int]]:
    rng, taken = Random(0), set[int]()
    longest = min(_LONGEST_SCATTERED, 1 << (bundles.bit_length() - 1))
    while True:
        tail = first + rng.randrange(3 * bundles)
        if taken.isdisjoint(ends := [tail, tail + 1 + rng.randrange(longest)]):
            taken.update(ends)
            yield ends


def _road(
    network: Network, rows: Sequence[Group], nodes: Sequence[Sequence[int]], last: int
) -> tuple[Instance, dict[int, int]]:
    seam = sum(row.kind == THROUGH_SEAM for row in rows)
    ending = sum(row.kind == UP_TO_SEAM for row in rows)
    items = last if network.topology == "line" else last + ending + seam + 1
    # At most one row is up to the seam or all the way round, and it sets the price of a turn.
    turn = sum(row.valuation for row in rows if row.kind not in (STRAIGHT, THROUGH_SEAM))
    sums, customers, depths = {items: turn}, [], count(1)
    for row, own in zip(rows, nodes, strict=True):
        if row.kind == STRAIGHT:
            tail, head = own
            sums[head] = row.valuation
        elif row.kind == THROUGH_SEAM:
            head = next(depths)
            tail, sums[head] = items - head, row.valuation - turn
        else:
            tail, head = last + 1 if ending else 0, items
        customers.append(Customer(tail + 1, head, row.valuation, row.count))
    return Instance(network.topology, items, tuple(customers)), sums


def _tree(
    network: Network, rows: Sequence[Group], nodes: Sequence[Sequence[int]], last: int
) -> tuple[Instance, dict[int, int]]:
    """Each bundle is a small branch of the root, whose last leaf bears its whole price."""
    on_edges = network.priced == "edges"
    parents, sums, customers = dict.fromkeys(range(2, last + on_edges + 1), 1), {}, []
    for row, own in zip(rows, nodes, strict=True):
        *stem, leaf = (node + on_edges for node in own)
        other = stem.pop() if row.kind != STRAIGHT else stem[0] if on_edges else leaf
        parents |= {*zip(stem[1:], stem, strict=False), (leaf, stem[-1])}
        if row.kind != STRAIGHT:
            parents[other] = stem[-1]
        sums[own[-1]] = row.valuation
        customers.append(Customer(other, leaf, row.valuation, row.count))
    edges = ((parent, vertex) for vertex, parent in parents.items())
    return Instance.tree(edges, customers, "edges" if on_edges else "vertices"), sums
