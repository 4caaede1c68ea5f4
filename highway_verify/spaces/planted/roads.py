"""The items of a planted instance, and the ways to lay bundles on them."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import cycle, islice
from random import Random

from highway_verify.model.instance import Instance
from highway_verify.spaces.planted.family import Family
from highway_verify.spaces.space import Ends

# The parent of the vertex v, among so many vertices.
TREE_SHAPES: dict[str, Callable[[int, int, Random], int]] = {
    "path": lambda v, size, rng: v - 1,
    "star": lambda v, size, rng: 1,
    "two arms": lambda v, size, rng: max(1, v - 2),
    "binary": lambda v, size, rng: v // 2,
    "broom": lambda v, size, rng: min(v - 1, (size + 1) // 2),
    "fork": lambda v, size, rng: v - 1 if v <= size // 2 + 1 else max(1, v - 2),
    "caterpillar": lambda v, size, rng: v - 1 - v % 2,
    "bushy": lambda v, size, rng: rng.randint(1, v - 1),
    "winding": lambda v, size, rng: rng.randint(max(1, v - 4), v - 1),
}


@dataclass(frozen=True)
class Road:
    """Items without customers. `stops` are the ends that lie along a longest bundle, in order."""

    frame: Instance
    stops: tuple[int, ...]
    scrambled: bool = False

    @property
    def length(self) -> int:
        return len(self.stops) - (self.frame.priced == "edges")

    def ends(self, first: int, last: int) -> Ends:
        keeps_order = self.scrambled or self.frame.topology == "cycle" or first <= last
        return (first, last) if keeps_order else (last, first)

    def span(self, start: int, length: int) -> Ends:
        """So many items along the longest bundle, from the one at `start`, counted from 0."""
        last = start + length - (self.frame.priced != "edges")
        return self.ends(self.stops[start], self.stops[last])

    def singles(self) -> list[Ends]:
        if self.frame.priced == "edges":
            return list(self.frame.edges)
        return [(item, item) for item in range(1, self.frame.items + 1)]

    def any_bundle(self, rng: Random) -> Ends:
        n = self.frame.items
        if self.frame.priced == "edges":
            return self.ends(*rng.sample(range(1, n + 2), 2))
        first, last = rng.randint(1, n), rng.randint(1, n)
        if self.length < n and self.frame.topology == "cycle" and (last + 1 - first) % n == 0:
            last = first
        return self.ends(first, last)


def road_of(family: Family, items: int, rng: Random, shape: str | None = None) -> Road:
    """A cycle's stops begin anywhere. One tree in four has its vertices and edges in no order."""
    if family.topology != "tree":
        turn = rng.choice((0, rng.randrange(items))) if family.topology == "cycle" else 0
        stops = ((turn + i) % items + 1 for i in range(items - (not family.whole_cycle)))
        return Road(Instance(family.topology, items, ()), tuple(stops))
    priced = family.priced or rng.choice(("edges", "vertices"))
    size = items + (priced == "edges")
    parent = TREE_SHAPES[shape or rng.choice([*TREE_SHAPES])]
    edges = [(parent(v, size, rng), v) for v in range(2, size + 1)]
    if scrambled := family.scrambled_trees and rng.randrange(4) == 3:
        names = [0, 1, *rng.sample(range(2, size + 1), size - 1)]
        edges = [
            (names[a], names[b]) if rng.randrange(2) else (names[b], names[a]) for a, b in edges
        ]
        rng.shuffle(edges)
    frame = Instance.tree(edges, (), priced)
    tree = frame.rooted
    one = tree.top_down[-1]
    other = max(tree.top_down, key=lambda v: tree.depth[v] - 2 * tree.depth[tree.top(one, v)])
    top = tree.top(one, other)
    return Road(frame, (*tree.climb(other, top), top, *tree.climb(one, top)[::-1]), scrambled)


def apart(road: Road, rows: int, rng: Random) -> list[Ends]:
    """One item each, spread over the road, and shared only where there are too few."""
    singles = road.singles()
    return [singles[-1 - row * len(singles) // rows] for row in range(rows)]


def in_blocks(road: Road, rows: int, rng: Random) -> list[Ends]:
    """Bundles of one length that are equal or have no item in common."""
    length = min(road.length, max(road.length // rows, rng.choice((1, 2, 3, 7))))
    blocks = road.length // length
    return [road.span(road.length - length * (1 + row % blocks), length) for row in range(rows)]


def doubling(road: Road, rows: int, rng: Random) -> list[Ends]:
    """Side by side, with lengths of 1, 2, 4 and so on, which is where ln k comes from."""
    lengths = [2**i for i in range((road.length + 1).bit_length() - 1)]
    return [road.span(k - 1, k) for k in islice(cycle(lengths), rows)]


def together(road: Road, rows: int, rng: Random) -> list[Ends]:
    return [road.any_bundle(rng)] * rows


def nested(road: Road, rows: int, rng: Random) -> list[Ends]:
    """From one end of the road, as commuters to a town."""
    lengths = [road.length - row * road.length // rows for row in range(rows)]
    at_far_end = rng.randrange(2)
    return [road.span(at_far_end * (road.length - length), length) for length in lengths]


def anywhere(road: Road, rows: int, rng: Random) -> list[Ends]:
    return [road.any_bundle(rng) for _ in range(rows)]
