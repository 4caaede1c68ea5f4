"""A finite family of instances, which a search covers or draws from."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement, pairwise, product
from math import comb, factorial
from typing import TypeAlias

from highway_verify.model.errors import InputError
from highway_verify.model.instance import TOPOLOGIES, Customer, Instance, Priced, Topology

MAX_ITEMS = 64
MAX_CUSTOMERS = 1_000
MAX_VALUATION = 100_000

Ends: TypeAlias = tuple[int, int]


@dataclass(frozen=True)
class Space:
    """Every instance with at most `items` items and `customers` people, each with a valuation
    from `valuations`.

    A tree's vertices are numbered away from the root, and edge i leads to vertex i + 1, so every
    rooted shape occurs. `priced` is None for trees of both kinds. Without `whole_cycle`, nobody
    wants every item of a cycle.
    """

    topology: Topology
    items: int = 3
    customers: int = 4
    valuations: Sequence[int] = range(1, 13)
    single_valuation: bool = False
    priced: Priced | None = None
    whole_cycle: bool = True

    def __post_init__(self) -> None:
        if self.topology not in TOPOLOGIES:
            raise InputError(f"topology {self.topology!r} is not one of {', '.join(TOPOLOGIES)}")
        require_whole("the number of items", self.items, MAX_ITEMS)
        require_whole("the number of customers", self.customers, MAX_CUSTOMERS)
        for valuation in self.valuations:
            require_whole("a valuation", valuation, MAX_VALUATION)
        object.__setattr__(self, "valuations", tuple(sorted(set(self.valuations))))
        if not self.valuations:
            raise InputError("there are no valuations to choose from")
        if self.priced not in (None, "edges", "vertices"):
            raise InputError(f"'priced' must be 'edges' or 'vertices', not {self.priced!r}")
        if self.priced and self.topology != "tree":
            raise InputError(f"only a tree has priced {self.priced}, and this is a {self.topology}")
        if not self.whole_cycle and self.topology != "cycle":
            raise InputError(f"a {self.topology} has no whole-cycle customers to leave out")
        if not self.whole_cycle and self.items == 1:
            raise InputError("on a cycle of one item, every customer wants the whole cycle")

    @property
    def pricings(self) -> tuple[Priced, ...]:
        return (self.priced,) if self.priced else ("edges", "vertices")

    def frames(self, items: int) -> Iterator[Instance]:
        """Each arrangement of exactly so many items, as an instance without customers."""
        if self.topology != "tree":
            if self.whole_cycle or items > 1:
                yield Instance(self.topology, items, ())
            return
        for priced in self.pricings:
            children = range(2, items + 1 + (priced == "edges"))
            for parents in product(*(range(1, child) for child in children)):
                yield Instance.tree(zip(parents, children, strict=True), (), priced)

    def bundles(self, frame: Instance) -> list[Ends]:
        """The `first` and `last` of every bundle that a customer may want."""
        ends = range(1, frame.items + 1 + (frame.priced == "edges"))
        return [(a, b) for a in ends for b in ends if self._allows(frame, a, b)]

    def _allows(self, frame: Instance, first: int, last: int) -> bool:
        if self.topology == "cycle":
            return self.whole_cycle or (last + 1 - first) % frame.items != 0
        return first < last if frame.priced == "edges" else first <= last

    def ranges(self, customers: int) -> Iterator[tuple[int, int]]:
        """Each s and l that so many customers can have, by rising l."""
        for top, l in enumerate(self.valuations):
            yield l, l
            if customers > 1 and not self.single_valuation:
                yield from ((self.valuations[below], l) for below in reversed(range(top)))

    def between(self, s: int, l: int) -> Sequence[int]:
        values = self.valuations
        return values[bisect_left(values, s) : bisect_right(values, l)]

    def __iter__(self) -> Iterator[Instance]:
        """Every instance once, by items, then customers, then the greatest valuation."""
        for items, people in product(range(1, self.items + 1), range(1, self.customers + 1)):
            for top, l in enumerate(self.valuations):
                lower = () if self.single_valuation or people == 1 else self.valuations[:top]
                for frame in self.frames(items):
                    bundles = self.bundles(frame)
                    types = [(*ends, w) for w in (*lower, l) for ends in bundles]
                    for last in range(len(types) - len(bundles), len(types)):
                        for rest in combinations_with_replacement(types[: last + 1], people - 1):
                            yield populated(frame, (*rest, types[last]))

    @property
    def size(self) -> int:
        """How many instances there are. Customers have no order."""
        levels = len(self.valuations)
        copies, levels = (levels, 1) if self.single_valuation else (1, levels)
        total = 0
        for n in range(1, self.items + 1):
            bundles, frames = n * (n + 1) // 2, 1
            if self.topology == "cycle":
                bundles = n * (n - (not self.whole_cycle))
            if self.topology == "tree":
                frames = sum(factorial(n - (priced == "vertices")) for priced in self.pricings)
            total += frames * copies * (comb(bundles * levels + self.customers, self.customers) - 1)
        return total

    def admits(self, instance: Instance) -> bool:
        """Whether an instance has the space's kind, items and valuations, whatever its counts."""
        valuations = {c.valuation for c in instance.customers}
        return (
            instance.topology == self.topology
            and instance.items <= self.items
            and self.priced in (None, instance.priced)
            and bool(valuations)
            and valuations.issubset(self.valuations)
            and not (self.single_valuation and len(valuations) > 1)
            and (
                self.whole_cycle
                or all(self._allows(instance, c.first, c.last) for c in instance.customers)
            )
        )

    def describe(self, customers: str | None = None, items: str | None = None) -> str:
        """Such as "lines with up to 3 items, up to 4 customers and valuations 1 to 12"."""
        kind = f"{self.topology}s"
        if self.topology == "tree":
            kind += f" ({' or '.join(self.pricings)} priced)"
        valued = "a single valuation from" if self.single_valuation else "valuations"
        if len(self.valuations) == 1:
            valued = "the valuation"
        return (
            f"{kind} with {items or up_to(self.items, 'item')}, "
            f"{customers or up_to(self.customers, 'customer')} "
            f"and {valued} {describe_valuations(self.valuations)}"
            + ("" if self.whole_cycle else ", where nobody wants the whole cycle")
        )


def require_whole(what: str, value: object, most: int) -> None:
    if type(value) is not int or not 1 <= value <= most:
        raise InputError(f"{what} must be a whole number from 1 to {most:,}, not {value!r}")


def counted(count: int, noun: str) -> str:
    """A count with its noun, as a power of ten once it is too long to read."""
    if count < 10**15:
        return f"{count:,} {noun}{'' if count == 1 else 's'}"
    return f"about 10^{round(count.bit_length() * 0.30103)} {noun}s"


def up_to(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"up to {count:,} {noun}s"


def describe_valuations(valuations: Sequence[int]) -> str:
    if len(valuations) > 2 and all(b == a + 1 for a, b in pairwise(valuations)):
        return f"{valuations[0]} to {valuations[-1]}"
    return ", ".join(map(str, valuations))


def lengths_of(frame: Instance, bundles: Iterable[Ends]) -> list[int]:
    wanted = frame.with_customers((*ends, 1) for ends in bundles)
    return list(map(int, wanted.bundle_prices([1] * frame.items)))


def populated(frame: Instance, people: Iterable[tuple[int, int, int]]) -> Instance:
    """The frame with one customer for each `(first, last, valuation)`, equal ones counted."""
    return frame.with_customers(Customer(*row, n) for row, n in sorted(Counter(people).items()))
