"""The items and the types of customer, and what a step can ask about how many there are of each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement, compress, product
from typing import TypeAlias

import numpy as np

from highway_verify.expectation.arrays import Array, afford, integers
from highway_verify.expectation.errors import TooLargeError
from highway_verify.model.instance import Customer, Instance
from highway_verify.spaces.space import Ends
from highway_verify.steps.marked_ends import Marking

# The ends of a bundle, and a valuation.
CustomerType: TypeAlias = tuple[int, int, int]
# The counts, each times its weight (first), add up to at least 0 or 1 (second).
Condition: TypeAlias = tuple[tuple[int, ...], int]
_MAX_ITEMS_WITH_CASES = 8


@dataclass(frozen=True)
class Market:
    """A type is None if nobody of it is among the customers here."""

    frame: Instance
    types: tuple[CustomerType | None, ...]

    @cached_property
    def valuations(self) -> list[int]:
        return sorted({row[2] for row in self.types if row})

    @cached_property
    def bundles(self) -> dict[Ends, int]:
        distinct = dict.fromkeys(row[:2] for row in self.types if row)
        return {ends: position for position, ends in enumerate(distinct)}

    @cached_property
    def wants(self) -> Array:
        return incidence(self.frame, list(self.bundles)).T

    def paid(self, prices: Array, scale: int) -> Array:
        """What each type pays, losses included. The prices and the result count in 1/`scale`."""
        price = (prices @ self.wants)[..., [self.bundles[r[:2]] if r else 0 for r in self.types]]
        limits = integers([row[2] * scale if row else 0 for row in self.types])
        price *= price <= limits
        price[..., [row is None for row in self.types]] = 0
        return np.asarray(price)

    def marked_ends(self, marking: Marking) -> Iterator[tuple[tuple[int, ...], list[Condition]]]:
        """Each set of vertices that the customers' arcs can end in."""
        alone = (self.frame.with_customers([row] if row else []) for row in self.types)
        yield from (case for case in _unions([set(marking.ends(one)) for one in alone]) if case[0])

    def cuts(self, first: bool) -> Iterator[tuple[tuple[int, ...], list[Condition]]]:
        """Each cut of a line, and where it is a largest one, or the `first` of the largest."""
        _afford_cases(self.frame.items)
        cuts = [(0, *sides) for sides in fair_splits(self.frame.items)]
        crossing = np.maximum(self.paid(np.diff(cuts), 1), 0)
        for index, cut in enumerate(cuts):
            leads = enumerate((crossing[index] - crossing).tolist())
            yield cut, [(tuple(lead), int(first and other < index)) for other, lead in leads]

    def lines(self) -> Iterator[tuple[tuple[tuple[int, ...], "Market | None"], list[Condition]]]:
        """The items that those who avoid a cycle's last item want, and these as a line."""
        outside = [r if r and r[0] <= r[1] < self.frame.items else None for r in self.types]
        wanted = [set(range(row[0], row[1] + 1)) if row else set() for row in outside]
        for items, conditions in _unions(wanted):
            if not items:
                yield ((), None), conditions
                continue
            place = {item: position for position, item in enumerate(items, 1)}
            for s, l in combinations_with_replacement(self.valuations, 2):
                types = tuple(
                    (place[row[0]], place[row[1]], row[2])
                    if row and own.issubset(items) and s <= row[2] <= l
                    else None
                    for row, own in zip(outside, wanted, strict=True)
                )
                beyond = tuple(-bool(row and not s <= row[2] <= l) for row in outside)
                ends = [(tuple(int(bool(r and r[2] == w)) for r in types), 1) for w in (s, l)]
                line = Market(Instance.line(len(items), ()), types)
                yield (items, line), [*conditions, (beyond, 0), *ends * (len(self.valuations) > 1)]


def _unions(sets: Sequence[set[int]]) -> Iterator[tuple[tuple[int, ...], list[Condition]]]:
    """Each set that the customers' own, one for each type, can make up together."""
    members = sorted(set().union(*sets))
    _afford_cases(len(members))
    for bits in fair_splits(len(members)):
        chosen = tuple(compress(members, bits))
        inside = [own if own.issubset(chosen) else None for own in sets]
        covers = [(tuple(int(item in (own or ())) for own in inside), 1) for item in chosen]
        yield chosen, [(tuple(-(own is None) for own in inside), 0), *covers]


def _afford_cases(items: int) -> None:
    if items > _MAX_ITEMS_WITH_CASES:
        raise TooLargeError("the algorithm splits into too many cases")


def fair_splits(nodes: int) -> Iterator[tuple[int, ...]]:
    afford(2**nodes)
    return product((0, 1), repeat=nodes)


def incidence(frame: Instance, bundles: Sequence[Ends]) -> Array:
    """One row a bundle, with 1 for each item in it."""
    wanted = [frame.bundle(Customer(*ends, 1)) for ends in bundles]
    return np.array([[i in own for i in range(1, frame.items + 1)] for own in wanted], np.int64)
