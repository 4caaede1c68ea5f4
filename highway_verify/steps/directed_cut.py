"""Maximum directed cuts, the subroutine of the single-valuation algorithms."""

from collections.abc import Callable, Sequence
from random import Random
from typing import TypeAlias

from highway_verify.model.dag import Arc

# Given a node count and arcs, returns each node's side: 0 for L, 1 for R.
DirectedCut: TypeAlias = Callable[[int, Sequence[Arc], Random], list[int]]
# The number of customers on each arc, by tail and head.
Weights: TypeAlias = dict[tuple[int, int], int]

_FEW_NODES = 10


def cut_size(arcs: Sequence[Arc], sides: Sequence[int]) -> int:
    """How many customers have an arc from L to R."""
    return sum(arc.count for arc in arcs if sides[arc.tail] < sides[arc.head])


def arc_weights(arcs: Sequence[Arc]) -> Weights:
    """Parallel arcs merged, and without loops, which no cut holds."""
    weights: Weights = {}
    for arc in arcs:
        if arc.tail != arc.head:
            weights[arc.tail, arc.head] = weights.get((arc.tail, arc.head), 0) + arc.count
    return weights


def routine_of(cut: DirectedCut) -> str:
    """What a plan records of a cut: its `routine`, or "any" if it promises nothing."""
    return str(getattr(cut, "routine", "any"))


def exact_cut(nodes: int, arcs: Sequence[Arc], rng: Random) -> list[int]:
    """A maximum directed cut: the lexicographically first, at least up to 20 nodes.

    Time is exponential in the width of the graph, and too wide a graph is an `InputError`.
    """
    weights = arc_weights(arcs)
    if nodes > _FEW_NODES:
        from highway_verify.steps.cut_by_elimination import cut_by_elimination

        return cut_by_elimination(nodes, weights)

    bits = [1 << (nodes - 1 - node) for node in range(nodes)]
    tests = [(bits[tail] | bits[head], bits[head], w) for (tail, head), w in weights.items()]
    best = max(
        range(2**nodes), key=lambda split: sum(w for ends, head, w in tests if split & ends == head)
    )
    return [int(best & bit > 0) for bit in bits]


vars(exact_cut)["routine"] = "exact"
