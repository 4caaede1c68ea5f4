"""Paths in a rooted tree, and their prices when each item costs its sum less its parent's.

The nodes are 0..n, and each node but the root carries the item just above it. Where vertices
are priced the root is an extra node. Customer j climbs up(j) steps from first(j), and down(j)
steps from last(j), to the same top, whose own item is wanted only where vertices are priced.
"""

from collections.abc import Callable
from functools import cache

from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.theories.draws import Draws
from highway_verify.theories.every import Every, specialised
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import (
    And,
    Bool,
    Family,
    If,
    Implies,
    Int,
    Real,
    between,
    real,
    recursive,
)
from highway_verify.theories.tactics import telescoping, termwise

from .market import first, last, m, n

parent, up, down = Int("parent", 1), Int("up", 1), Int("down", 1)
vertices_priced = Bool("vertices_priced")
_node, _steps = Int("node"), Int("steps")

Ancestor = recursive("ancestor", [parent, _node, _steps], _node, parent)


def top(j: Term) -> Term:
    return Ancestor(parent, first(j), up(j))


def start(j: Term) -> Term:
    """The node just above the path's highest item."""
    return If(vertices_priced, parent(top(j)), top(j))


def _is_simple_path(j: Term) -> Term:
    return And(
        *(between(0, node, n) for node in (first(j), last(j), top(j), start(j))),
        Ancestor(parent, last(j), down(j)) == top(j),
        (up(j) >= 0) & (down(j) >= 0),
        (first(j) != last(j)) | (vertices_priced & (first(j) == top(j))),
        Implies(vertices_priced, And(*(start(j) != node for node in (first(j), last(j), top(j))))),
    )


TREE = And(n >= 1, Every(_is_simple_path, m))


def on_tree(prices: Family) -> Family:
    """What each customer's path costs."""

    def leg(end: Term, steps: Term) -> Term:
        return Sum(lambda i: prices(Ancestor(parent, end, i)), steps)

    return lambda j: (
        leg(first(j), up(j)) + leg(last(j), down(j)) + If(vertices_priced, prices(top(j)), 0)
    )


def from_sums(sums: Family) -> Family:
    return lambda node: real(sums(node)) - real(sums(parent(node)))


@cache
def _leg_telescopes() -> Theorem:
    sums, name = Real("sums", 1), "a climb costs the difference of its end sums"
    leg = Sum(lambda i: from_sums(sums)(Ancestor(parent, _node, i)), _steps)
    closed = telescoping(
        name,
        _steps >= 0,
        leg,
        lambda i: -sums(Ancestor(parent, _node, i)),
        lambda i, _: [Ancestor.equation.at(steps=i + 1)],
    )
    statement = Implies(_steps >= 0, leg == sums(_node) - sums(Ancestor(parent, _node, _steps)))
    return prove(name, statement, [closed, Ancestor.equation.at(steps=0)])


def path_price(sums: Family, j: Term) -> Term:
    return sums(first(j)) + sums(last(j)) - sums(top(j)) - sums(start(j))


def tree_bundle(sums: Family, j: Term) -> Facts:
    """Customer j's path costs `path_price`."""
    legs = ((first(j), up(j)), (last(j), down(j)))
    telescoped = [_leg_telescopes().at(sums=sums, node=end, steps=steps) for end, steps in legs]
    return [telescoped, specialised(TREE, j)]


def far_end(j: Term) -> Term:
    """On a straight path, the end that is not the top."""
    return If(first(j) == top(j), last(j), first(j))


def straight_case(draws: Draws, j: Term, value: Family, outcome: Callable[[Term], Term]) -> Theorem:
    """If one end of the path is its top, only the draws at `start` and `far_end` matter."""

    def sums(point: Term) -> Family:
        return lambda node: value(draws(point, node))

    whole = draws.space.expect(lambda p: outcome(path_price(sums(p), j)))
    short = draws.space.expect(lambda p: outcome(sums(p)(far_end(j)) - sums(p)(start(j))))
    straight = (first(j) == top(j)) | (last(j) == top(j))
    return termwise("a straight path", straight, whole == short)
