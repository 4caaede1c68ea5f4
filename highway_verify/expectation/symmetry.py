"""Relabellings of the items that leave the expectation of a plan as it is.

Each maps the draws onto equally likely ones, and keeps the order of every menu. So they hold in
every price model, and never change the optimum, s, l or n.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import TypeAlias

from highway_verify.expectation.plan_facts import takes
from highway_verify.model.instance import Instance
from highway_verify.spaces.space import Ends, Space
from highway_verify.steps import plan as p

_Edges: TypeAlias = tuple[tuple[int, int], ...]
_TELLS_ITEMS_APART = p.Derandomize | p.CutSums | p.PriceLastItem | p.PriceOutsideLastItem


def distinct_frames(plan: p.Plan | None, space: Space, items: int) -> dict[Instance, int]:
    """The frames that the plan tells apart, and how many of the space's each stands for."""
    if not plan or plan.topology != "tree" or takes(plan.prices, _TELLS_ITEMS_APART | p.MarkedEnds):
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


def relabellings(plan: p.Plan, items: int, bundles: Sequence[Ends]) -> list[list[int]]:
    """Each mirror image or rotation, as the position that it sends each bundle to."""
    if takes(plan.prices, _TELLS_ITEMS_APART):
        return []
    draws = [step for step in p.steps_in(plan.prices) if isinstance(step, p.Sums)]
    images: list[list[Ends]] = []
    # A mirror turns each sum into top less that sum.
    if plan.topology == "line" and all(
        isinstance(d, p.DrawnSums) and (not d.weights or d.weights == d.weights[::-1])
        for d in draws
    ):
        images = [[(items + 1 - last, items + 1 - first) for first, last in bundles]]
    if plan.topology == "cycle" and all(
        isinstance(d, p.MarkedEnds) and d.closes_cycle for d in draws
    ):
        images = [
            [((first + turn) % items + 1, (last + turn) % items + 1) for first, last in bundles]
            for turn in range(items - 1)
        ]
    return [[bundles.index(ends) for ends in image] for image in images]
