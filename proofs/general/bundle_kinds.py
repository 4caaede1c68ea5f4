"""The few ways in which a bundle's price is made from the levels of different nodes."""

from collections.abc import Callable
from dataclasses import dataclass

from highway_verify.model.instance import Topology

from ..definitions.market import start, top
from ..definitions.notions import vertices_priced
from ..lemmas.market import cycle_bundle, line_bundle
from ..tree.paths import far_end, tree_bundle
from ..vocabulary import *

BUNDLE_PRICE: dict[Topology, Callable[[Family, Term], Facts]] = {
    "line": line_bundle,
    "cycle": cycle_bundle,
    "tree": tree_bundle,
}
STRAIGHT, BENT, FOUR_ENDS = (-1, 1), (-2, 1, 1), (-1, -1, 1, 1)


@dataclass(frozen=True, eq=False)
class BundleKind:
    """If customer j `fits`, the price is `offset` plus the nodes' levels, each times its sign."""

    name: str
    fits: Term
    signs: tuple[int, ...]
    nodes: tuple[Term, ...]
    offset: int = 0


def bundle_kinds(topology: Topology, turn: int | None) -> list[BundleKind]:
    """Every customer fits one, and the nodes of that one differ."""
    before, zero, through_seam = first(j) - 1, number(0), first(j) > last(j)
    if topology == "line":
        return [BundleKind("a bundle", And(), STRAIGHT, (before, last(j)))]
    if topology == "tree":
        straight, ends = (first(j) == top(j)) | (last(j) == top(j)), (first(j), last(j))
        of_edges, of_vertices = ~straight & ~vertices_priced, ~straight & vertices_priced
        return [
            BundleKind("a straight path", straight, STRAIGHT, (start(j), far_end(j))),
            BundleKind("a bent path of edges", of_edges, BENT, (top(j), *ends)),
            BundleKind(
                "a bent path of vertices", of_vertices, FOUR_ENDS, (start(j), top(j), *ends)
            ),
        ]
    if turn is None:
        wraps, whole = through_seam & (before != last(j)), before == last(j)
        return [
            BundleKind("a bundle within 1..n", ~through_seam, STRAIGHT, (before, last(j))),
            BundleKind("the whole cycle", whole, STRAIGHT, (zero, n)),
            BundleKind("a bundle through the seam", wraps, FOUR_ENDS, (before, zero, n, last(j))),
        ]
    holds_n, end = through_seam | (last(j) == n), If(last(j) == n, 0, last(j))
    return [
        BundleKind("a bundle without item n", ~holds_n, STRAIGHT, (before, end)),
        BundleKind(
            "a bundle with item n", holds_n & (before != end), STRAIGHT, (before, end), turn
        ),
        BundleKind("the whole cycle", before == end, (), (), turn),
    ]
