"""Bundles, coupon profit, and the three topologies."""

from highway_verify.kernel.terms import Term
from highway_verify.theories.every import Every
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import And, If, Implies, Int, Real, between

from .notions import (
    down,
    first,
    item,
    l,
    last,
    length,
    m,
    n,
    notion,
    parent,
    s,
    up,
    vertices_priced,
    w,
)

r = s / l
i, j, k = Int("i"), Int("j"), Int("k")
prices, _price, _valuation = Real("prices", 1), Real("price"), Real("valuation")

Pay = notion(
    "pay",
    [_price, _valuation],
    If(between(0, _price, _valuation), _price, 0),
    "what a customer pays: the price, or nothing if it is negative or above the valuation",
)
BundlePrice = notion(
    "bundle_price",
    [prices, j],
    Sum(lambda k: prices(item(j, k)), length(j)),
    "the sum of the prices of customer j's items",
)
Profit = notion(
    "profit",
    [prices],
    Sum(lambda j: Pay(BundlePrice(prices, j), w(j)), m),
    "the coupon profit of a price vector: what all the customers pay",
)

# `better` is any price vector, so what holds of its profit holds of the optimum.
better = Real("better", 1)
OPTIMUM = Profit(better)
TOTAL_VALUATION = Sum(w, m)
VALUATIONS = And(between(1, s, l), Every(lambda j: between(s, w(j), l), m))
SINGLE_VALUATION = (s == l) & (m >= 0)


def is_interval(j: Term) -> Term:
    """Customer j wants the items first..last of a line."""
    return And(
        between(1, first(j), last(j)) & (last(j) <= n),
        length(j) == last(j) - first(j) + 1,
        Every(lambda k: item(j, k) == first(j) + k, length(j)),
    )


def is_arc_of_cycle(j: Term) -> Term:
    """The same clockwise, passing from item n to item 1 if first > last."""
    return And(
        between(1, first(j), n) & between(1, last(j), n),
        length(j) == last(j) - first(j) + 1 + If(first(j) > last(j), n, 0),
        Every(lambda k: item(j, k) == first(j) + k - If(first(j) + k > n, n, 0), length(j)),
    )


Ancestor = notion("ancestor", [i, k], i, "the node k steps above node i", step=parent)


def top(j: Term) -> Term:
    return Ancestor(first(j), up(j))


def start(j: Term) -> Term:
    """The node just above the path's highest item."""
    return If(vertices_priced, parent(top(j)), top(j))


def is_path(j: Term) -> Term:
    """The nodes are 0..n, and each but the root carries the item just above it.

    Where vertices are priced the root is an extra node. Customer j climbs from each end to the
    same top, whose own item is wanted only where vertices are priced.
    """

    def on_path(k: Term) -> Term:
        return If(k < up(j), Ancestor(first(j), k), Ancestor(last(j), k - up(j)))

    return And(
        *(between(0, node, n) for node in (first(j), last(j), top(j), start(j))),
        And(up(j) >= 0, down(j) >= 0, Ancestor(last(j), down(j)) == top(j)),
        (first(j) != last(j)) | (vertices_priced & (first(j) == top(j))),
        Implies(vertices_priced, And(*(start(j) != node for node in (first(j), last(j), top(j))))),
        length(j) == up(j) + down(j) + If(vertices_priced, 1, 0),
        Every(lambda k: item(j, k) == on_path(k), length(j)),
    )


LINE = And(n >= 1, Every(is_interval, m))
CYCLE = And(n >= 1, Every(is_arc_of_cycle, m))
TREE = And(n >= 1, Every(is_path, m))
TOPOLOGY = {"line": LINE, "cycle": CYCLE, "tree": TREE}
