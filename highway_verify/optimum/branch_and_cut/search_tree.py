"""A finished search: a tree of splits whose leaves say why nothing better is there."""

from typing import NamedTuple, TypeAlias

from highway_verify.optimum.branch_and_cut.cuts import Cut


class Split(NamedTuple):
    """Node `below` has the bundle's price at most `price`, and node `above` has it greater."""

    bundle: int
    price: int
    below: int
    above: int


class Multipliers(NamedTuple):
    """Adding these multiples of the cuts to profit gives a sum that each bundle bounds alone."""

    cuts: list[tuple[Cut, int]]
    denominator: int


class Impossible(NamedTuple):
    """No prices lie in the node's ranges: there the cut's shortfalls cannot add up to its size."""

    cut: Cut


# Nodes by number. The root is 0.
SearchTree: TypeAlias = dict[int, Split | Multipliers | Impossible]
