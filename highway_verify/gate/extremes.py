"""Instances of very few customers at the ends of a family, where bounds tend to be tight."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from math import isqrt

from highway_verify.gate.settings import MOST_COUNT
from highway_verify.model.instance import Instance
from highway_verify.spaces.space import Space

# Valuations are named by rank, so that these suit any family. By default a rank is its valuation.
_LADDER = (*range(1, 11), 12, 16, 25, 50, 101, 300)


def extremes(space: Space, most_count: int = MOST_COUNT) -> list[Instance]:
    lopsided = chain.from_iterable(
        map(in_both_orders, _lopsided(space, min(most_count, MOST_COUNT)))
    )
    found = (*_one_valuation(space), *lopsided, *_most_items(space))
    return [i for i in found if space.admits(i) and len(i.customers) <= space.customers]


def _ranked(space: Space, rank: int) -> int:
    return space.valuations[min(max(rank, 1), len(space.valuations)) - 1]


def _frames(space: Space, items: int) -> Iterator[Instance]:
    """The line or cycle. Of the trees, a path from the root and a star around it."""
    if space.topology != "tree":
        yield from space.frames(items)
        return
    for priced in space.pricings:
        children = range(2, items + 1 + (priced == "edges"))
        yield Instance.tree([(child - 1, child) for child in children], (), priced)
        if len(children) > 1:
            yield Instance.tree([(1, child) for child in children], (), priced)


def _one_valuation(space: Space) -> Iterator[Instance]:
    top = space.valuations[-1]
    for valuation in (*(_ranked(space, rank) for rank in _LADDER), top):
        for frame in _frames(space, 1):
            yield frame.with_customers([(*space.bundles(frame)[0], valuation)])
    for items in (2, 3):
        for frame in _frames(space, items):
            # The last bundles include one that wraps around a cycle, or bends in a tree.
            for ends in space.bundles(frame)[-2:]:
                yield frame.with_customers([(*ends, top)])


def _lopsided(space: Space, most_count: int) -> Iterator[Instance]:
    """A few valuations, on one bundle or on several, and each in turn has nearly everybody."""
    top = len(space.valuations)
    pairs = [(1, 2), (1, 10), (5, 10), (1, 30), (1, top), (top // 10, top), (top // 2, top)]
    spreads = [*pairs, (top - 1, top), (1, isqrt(top), top)]
    for items in (1, 2):
        frame = next(_frames(space, items))
        bundles = space.bundles(frame)
        for spread in spreads:
            for heavy in range(len(spread)):
                yield frame.with_customers(
                    (
                        *bundles[-place % len(bundles)],
                        _ranked(space, rank),
                        most_count if place == heavy else 1,
                    )
                    for place, rank in enumerate(spread)
                )
        # The most rows, of which only the last matters.
        light = [(*bundles[0], space.valuations[0])] * (space.customers - 1)
        yield frame.with_customers([*light, (*bundles[-1], space.valuations[-1], most_count)])


def _most_items(space: Space) -> Iterator[Instance]:
    """One customer on the most items, at each end and in the middle."""
    for frame in _frames(space, space.items):
        last = frame.items + (frame.priced == "edges")
        for ends in space.bundles(frame):
            if {*ends} <= {1, (last + 1) // 2, last}:
                yield frame.with_customers([(*ends, space.valuations[0])])
        yield frame.with_customers([(*ends, space.valuations[-1])])


def small_spaces(space: Space) -> Iterator[Space]:
    """Ever larger parts of a space to sweep, each holding the ones before it."""
    for items, customers, top in ((2, 2, 3), (3, 2, 3), (3, 3, 3), (4, 3, 3), (4, 4, 3)):
        yield replace(
            space,
            items=min(items, space.items),
            customers=min(customers, space.customers),
            valuations=space.valuations[:top],
        )


def in_both_orders(instance: Instance) -> tuple[Instance, Instance]:
    return instance, instance.with_customers(reversed(instance.customers))
