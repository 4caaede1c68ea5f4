"""Make a large instance smaller in big steps. Rows keep their order, and good prices follow."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from typing import TypeAlias

from highway_verify.model.instance import Customer, Instance
from highway_verify.model.numbers import Number
from highway_verify.spaces.planted.family import Family
from highway_verify.spaces.planted.prices import Planted, priced

# A smaller instance, and prices that may suit it.
Smaller: TypeAlias = tuple[Instance, Sequence[Number]]

_PLACES_TRIED = 6
_ALL_PLACES_UP_TO = 24


def shrunk(found: Planted, family: Family, still_fails: Callable[[Planted], bool]) -> Planted:
    tried = {found.instance}

    def take(candidates: Iterator[Smaller]) -> bool:
        nonlocal found
        for instance, hint in candidates:
            if instance not in tried and family.admits(instance):
                tried.add(instance)
                if still_fails(smaller := priced(instance, family.model, hint)):
                    found = smaller
                    return True
        return False

    def cut(size: Callable[[], int], without: Callable[[Planted, range], Smaller]) -> None:
        width = size() // 2
        while width:
            if not take(without(found, gone) for gone in _stretches(size(), width)):
                width //= 2
            width = min(width, size() // 2)

    start = None
    while found is not start:
        start = found
        cut(lambda: len(found.instance.customers), _without_rows)
        take(_without_idle_branches(found))
        cut(lambda: found.instance.items, _without_items)
        while take(_lower_numbers(found, family)):
            pass
    return found


def _stretches(size: int, width: int) -> Iterator[range]:
    """Positions from 0, the last first."""
    room = size - width
    places = room if size <= _ALL_PLACES_UP_TO and width == 1 else min(_PLACES_TRIED, room // width)
    for place in range(places, -1, -1):
        start = room * place // places
        yield range(start, start + width)


def _without_rows(found: Planted, gone: range) -> Smaller:
    rows = found.instance.customers
    return found.instance.with_customers(rows[: gone.start] + rows[gone.stop :]), found.best.prices


def _without_items(found: Planted, gone: range) -> Smaller:
    instance, prices = found.instance, found.best.prices
    if instance.topology == "tree":
        start = min(gone.start, len(instance.edges) - len(gone))
        return _contracted(found, range(start, start + len(gone)))
    items = instance.items - len(gone)

    def kept(up_to: int) -> int:
        return up_to - min(max(up_to - gone.start, 0), len(gone))

    rows = []
    for c in instance.customers:
        first, last = kept(c.first - 1) + 1, kept(c.last)
        if first <= last if c.first <= c.last else first <= items or last:
            rows.append(
                Customer(first if first <= items else 1, last or items, c.valuation, c.count)
            )
    smaller = replace(instance, items=items, customers=tuple(rows))
    return smaller, prices[: gone.start] + prices[gone.stop :]


def _without_idle_branches(found: Planted) -> Iterator[Smaller]:
    """In a tree the items that nobody wants lie anywhere in the list, and not in stretches."""
    instance = found.instance
    if instance.topology == "tree":
        wanted = {item for c in instance.customers for item in instance.bundle(c)}
        lower_ends = (max(edge, key=instance.rooted.depth.__getitem__) for edge in instance.edges)
        idle = {i for i, end in enumerate(lower_ends) if instance.item_above[end] not in wanted}
        if idle:
            yield _contracted(found, idle)


def _contracted(found: Planted, gone: Collection[int]) -> Smaller:
    """Contracting an edge takes away one item, whether edges or vertices are priced."""
    instance, tree = found.instance, found.instance.rooted
    merged = {max(instance.edges[i], key=tree.depth.__getitem__) for i in gone}
    survivors = [vertex for vertex in range(1, tree.size + 1) if vertex not in merged]
    name = {vertex: number for number, vertex in enumerate(survivors, 1)}
    for vertex in tree.top_down:
        name.setdefault(vertex, name.get(tree.parent[vertex], 1))
    edges = [(name[a], name[b]) for i, (a, b) in enumerate(instance.edges) if i not in gone]
    frame = Instance.tree(edges, (), instance.priced or "edges")
    rows = []
    for c in instance.customers:
        first, last = sorted((name[c.first], name[c.last]), reverse=c.first > c.last)
        rows.append(Customer(first, last, c.valuation, c.count))
    lost = {instance.item_above[vertex] for vertex in merged}
    prices = [price for item, price in enumerate(found.best.prices, 1) if item not in lost]
    return frame.with_customers(row for row in rows if not frame.fault_of(row)), prices


def _lower_numbers(found: Planted, family: Family) -> Iterator[Smaller]:
    instance, rows = found.instance, found.instance.customers
    for factor in (10**10, 10**4, 100, 10, 2):
        fewer = (replace(c, count=max(1, c.count // factor)) for c in rows)
        yield instance.with_customers(fewer), found.best.prices
    levels = sorted({int(c.valuation) for c in rows})
    for factor in (10**10, 10**4, 100, 10, 2):
        # Valuations that differ still do, and in the same order.
        lower = {0: 0}
        for below, w in zip([0, *levels], levels, strict=False):
            next_up = family.valuation(lower[below], lower[below] > 0)
            lower[w] = max(family.valuation(w // factor), next_up)
        cheaper = (replace(c, valuation=lower[int(c.valuation)]) for c in rows)
        yield instance.with_customers(cheaper), [price // factor for price in found.best.prices]
