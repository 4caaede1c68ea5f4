"""Maximum directed cuts, the subroutine of the single-valuation algorithms."""

from collections.abc import Callable, Sequence
from itertools import product
from random import Random
from typing import TypeAlias

from highway_verify.model.dag import Arc

# Given a node count and arcs, returns each node's side: 0 for L, 1 for R.
DirectedCut: TypeAlias = Callable[[int, Sequence[Arc], Random], list[int]]


def cut_size(arcs: Sequence[Arc], sides: Sequence[int]) -> int:
    """How many customers have an arc from L to R."""
    return sum(arc.count for arc in arcs if sides[arc.tail] < sides[arc.head])


def exact_cut(nodes: int, arcs: Sequence[Arc], rng: Random) -> list[int]:
    """The lexicographically first maximum directed cut."""
    return list(max(product((0, 1), repeat=nodes), key=lambda sides: cut_size(arcs, sides)))
