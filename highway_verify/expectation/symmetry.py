"""Relabellings of the items that leave a built-in algorithm's expectation as it is.

They hold in every price model, and never change the optimum, s, l or n. A derandomised or
tie-breaking algorithm tells items apart by number, and has none.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import TypeAlias

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.algorithms.cycle_as_printed import READINGS, cycle_as_printed
from highway_verify.algorithms.line_combined import line_combined
from highway_verify.algorithms.line_cut import line_cut
from highway_verify.algorithms.line_random import line_random
from highway_verify.algorithms.tree_cut import tree_cut
from highway_verify.algorithms.tree_random import tree_random
from highway_verify.expectation.lotteries import built_in
from highway_verify.model.instance import Instance
from highway_verify.spaces.space import Ends, Space

_Edges: TypeAlias = tuple[tuple[int, int], ...]


def distinct_frames(algorithm: Algorithm, space: Space, items: int) -> dict[Instance, int]:
    """The frames that the algorithm tells apart, and how many of the space's each stands for."""
    if algorithm.function not in (tree_random, tree_cut):
        return dict.fromkeys(space.frames(items), 1)
    return {
        Instance.tree(edges, (), priced): copies
        for priced in space.pricings
        for edges, copies in _rooted_shapes(items + (priced == "edges")).items()
    }


@cache
def _rooted_shapes(vertices: int) -> dict[_Edges, int]:
    """One numbering of each rooted tree, and how many numberings away from the root it has."""
    if vertices == 1:
        return {(): 1}
    first: dict[str, _Edges] = {}
    copies: Counter[_Edges] = Counter()
    for smaller, count in _rooted_shapes(vertices - 1).items():
        for parent in range(1, vertices):
            edges = (*smaller, (parent, vertices))
            copies[first.setdefault(_shape(edges, 1), edges)] += count
    return copies


def _shape(edges: _Edges, vertex: int) -> str:
    branches = (_shape(edges, child) for parent, child in edges if parent == vertex)
    return f"({''.join(sorted(branches))})"


def relabellings(algorithm: Algorithm, items: int, bundles: Sequence[Ends]) -> list[list[int]]:
    """Each mirror image or rotation, as the position that it sends each bundle to."""
    function, reading = built_in(algorithm)
    images: list[list[Ends]] = []
    if function in (line_random, line_cut, line_combined):
        images = [[(items + 1 - last, items + 1 - first) for first, last in bundles]]
    if function is cycle_as_printed and READINGS[reading].closes_cycle:
        images = [
            [((first + turn) % items + 1, (last + turn) % items + 1) for first, last in bundles]
            for turn in range(items - 1)
        ]
    return [[bundles.index(ends) for ends in image] for image in images]
