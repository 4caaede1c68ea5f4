"""Make an instance minimal while it still shows whatever it was found to show."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain
from math import gcd

from highway_verify.model.instance import Customer, Instance
from highway_verify.model.numbers import Number

# Up to here every smaller number is tried; above, a halving sequence of them.
_TRY_ALL_UP_TO = 32


def shrink(instance: Instance, still_fails: Callable[[Instance], bool]) -> Instance:
    """An instance that fails, from which no single step leads to a smaller one that fails.

    A step drops a customer or an item, lowers counts or valuations, or shortens a bundle.
    Steps keep the topology; any other restriction belongs in `still_fails`. The instance is
    reduced, with whole valuations.
    """
    steps = (_fewer_rows, _fewer_items, _lower_counts, _lower_valuations, _shorter_bundles)
    tried = {instance}

    def fails_anew(candidate: Instance) -> bool:
        if candidate in tried:
            return False
        tried.add(candidate)
        return still_fails(candidate)

    start = None
    while instance is not start:
        start = instance
        for step in steps:
            while smaller := next(filter(fails_anew, step(instance)), None):
                instance = smaller
    return instance


def _merged(frame: Instance, customers: Iterable[Customer]) -> Instance:
    counts: Counter[tuple[int, int, Number]] = Counter()
    for c in customers:
        counts[c.first, c.last, c.valuation] += c.count
    return frame.with_customers(Customer(*row, count) for row, count in sorted(counts.items()))


def _with_row(instance: Instance, position: int, *row: Customer) -> Instance:
    rows = instance.customers
    return _merged(instance, (*rows[:position], *row, *rows[position + 1 :]))


def _below(value: int) -> Iterator[int]:
    if value <= _TRY_ALL_UP_TO:
        return iter(range(1, value))
    halving = (value - (value >> shift) for shift in range(1, value.bit_length()))
    return chain((1, 2, 3), halving)


def _fewer_rows(instance: Instance) -> Iterator[Instance]:
    rows = instance.customers
    if len(rows) > 1:
        yield from (instance.with_customers([row]) for row in rows)
        yield from (_with_row(instance, position) for position in range(len(rows)))
        yield _merged(instance, rows)


def _lower_counts(instance: Instance) -> Iterator[Instance]:
    rows = instance.customers
    most = max(c.count for c in rows)
    for top in (most // gcd(*(c.count for c in rows)), *_below(most)):
        yield _merged(instance, (replace(c, count=max(1, c.count * top // most)) for c in rows))
    for position, row in enumerate(rows):
        yield from (_with_row(instance, position, replace(row, count=k)) for k in _below(row.count))


def _lower_valuations(instance: Instance) -> Iterator[Instance]:
    rows = instance.customers
    levels = sorted({int(c.valuation) for c in rows})
    l = levels[-1]
    maps = chain(
        ({w: max(1, w * top // l) for w in levels} for top in (l // gcd(*levels), *_below(l))),
        ({w: w - levels[0] + s for w in levels} for s in _below(levels[0])),
        ({w: lower} for w in levels for lower in _below(w)),
    )
    for lowered in maps:
        yield _merged(
            instance,
            (replace(c, valuation=lowered.get(int(c.valuation), c.valuation)) for c in rows),
        )
    for position, row in enumerate(rows):
        for lower in _below(int(row.valuation)):
            yield _with_row(instance, position, replace(row, valuation=lower))


def _shorter_bundles(instance: Instance) -> Iterator[Instance]:
    ends = range(1, instance.items + 1 + (instance.priced == "edges"))
    for position, row in enumerate(instance.customers):
        wanted = set(instance.bundle(row))
        for end in ends:
            for shorter in (replace(row, first=end), replace(row, last=end)):
                if not instance.fault_of(shorter) and set(instance.bundle(shorter)) < wanted:
                    yield _with_row(instance, position, shorter)


def _fewer_items(instance: Instance) -> Iterator[Instance]:
    if instance.items == 1:
        return
    without = _without_edge if instance.topology == "tree" else _without_item
    for gone in range(len(instance.edges) or instance.items, 0, -1):
        smaller = without(instance, gone)
        if smaller.customers:
            yield smaller


def _without_item(instance: Instance, gone: int) -> Instance:
    frame = replace(instance, items=instance.items - 1, customers=())
    bundles = (
        ([item - (item > gone) for item in instance.bundle(c) if item != gone], c)
        for c in instance.customers
    )
    return _merged(frame, (replace(c, first=b[0], last=b[-1]) for b, c in bundles if b))


def _without_edge(instance: Instance, gone: int) -> Instance:
    """Contract an edge, which takes away one item whether edges or vertices are priced."""
    kept, lost = sorted(instance.edges[gone - 1])

    def renamed(vertex: int) -> int:
        return kept if vertex == lost else vertex - (vertex > lost)

    edges = [(renamed(a), renamed(b)) for i, (a, b) in enumerate(instance.edges, 1) if i != gone]
    frame = replace(instance, items=instance.items - 1, edges=tuple(edges), customers=())
    paths = (((renamed(c.first), renamed(c.last)), c) for c in instance.customers)
    rows = (replace(c, first=min(ends), last=max(ends)) for ends, c in paths)
    return _merged(frame, (row for row in rows if not frame.fault_of(row)))
