"""The named places of a road or railway, and the items that a trip between two of them wants."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from highway_verify.files.tables.labels import key
from highway_verify.files.tables.options import Note
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Customer, Instance, Topology
from highway_verify.model.numbers import Number


@dataclass(frozen=True)
class Places:
    """Place i is `names[i - 1]`. Places are junctions with an item between, unless `are_items`."""

    topology: Topology
    names: tuple[str, ...]
    are_items: bool = False
    links: tuple[tuple[int, int], ...] = ()

    @cached_property
    def numbers(self) -> dict[str, int]:
        """Each place's number, by the key of its name."""
        return {key(name): number for number, name in enumerate(self.names, 1)}

    @cached_property
    def segments(self) -> list[tuple[str, ...]]:
        """For each item, the two places at its ends, or the one place that it is."""
        if self.are_items:
            return [(name,) for name in self.names]
        if self.topology == "tree":
            return [(self.names[one - 1], self.names[other - 1]) for one, other in self.links]
        return list(pairwise(self.names + self.names[: self.topology == "cycle"]))

    @property
    def labels(self) -> list[str]:
        return [" - ".join(segment) for segment in self.segments]

    def start_of(self, first: int) -> str:
        """The place where a bundle with this `first` begins."""
        return self.names[first - 1]

    def end_of(self, last: int) -> str:
        beyond = not self.are_items and self.topology != "tree"
        return self.names[(last - 1 + beyond) % len(self.names)]

    def instance(
        self, trips: Iterable[tuple[int, int, Number, int]], way: str | None, note: Note
    ) -> Instance:
        """A trip is the numbers of its two places, a valuation and a count."""
        customers, round_trips = [], []
        for origin, destination, valuation, count in trips:
            if origin == destination and not self.are_items:
                round_trips.append(count)
            else:
                customers.append(Customer(*self._ends(origin, destination, way), valuation, count))
        if round_trips:
            note(
                "trips from a place to itself use no segment, and are left out "
                f"({sum(round_trips):,} in all); give --ends items if the places are fare zones"
            )
        if not customers:
            raise InputError("the table has no trip between two places")
        if self.topology == "tree":
            return Instance.tree(self.links, customers, "vertices" if self.are_items else "edges")
        if self.topology == "cycle" and way is None:
            note(
                "each trip goes round the cycle in the order of the places, so a trip back takes "
                "the other side; give --way shorter for the side with fewer segments"
            )
        return Instance(self.topology, len(self.segments), tuple(customers))

    def _ends(self, origin: int, destination: int, way: str | None) -> tuple[int, int]:
        size = len(self.names)
        if self.topology == "tree":
            return origin, destination
        if self.topology == "line":
            turned = origin > destination
        else:
            turned = way == "shorter" and 2 * ((destination - origin) % size) > size
        if turned:
            origin, destination = destination, origin
        return origin, destination if self.are_items else (destination - 2) % size + 1
