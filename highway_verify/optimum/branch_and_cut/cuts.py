"""Cuts: losses that no prices can avoid.

Suppose the bundles' weights cancel item by item, so that the sum of weight * price is always 0.
Then the shortfalls weight * (target - price) add up to the constant `size`. So they still add up
to at least `size` when each is clamped to 0..size, and that is the cut.
"""

from collections.abc import Sequence
from typing import TypeAlias

from highway_verify.optimum.branch_and_cut.pieces import Piece
from highway_verify.optimum.simplex import Tableau

# Terms: a bundle, a weight and a target price.
Cut: TypeAlias = tuple[tuple[int, int, int], ...]


def size_of(cut: Cut) -> int:
    return sum([weight * target for _, weight, target in cut])


def shortfalls(pieces: Sequence[Piece], weight: int, target: int, size: int) -> list[int]:
    """A value at each end of each piece. The line between them bounds the clamped shortfall."""
    values = []
    for piece in pieces:
        ends = [max(0, weight * (target - end)) for end in piece.ends]
        endless = piece.low is None if weight > 0 else piece.high is None
        values += [size] * len(ends) if endless or min(ends) >= size else ends
    return values


def dual_cut(tableau: Tableau, pieces: Sequence[Piece]) -> Cut:
    """Why `best_within` found nothing better, or nothing at all, inside these pieces."""
    weights: dict[tuple[int, int], int] = {}
    if tableau.feasible:
        for bundle, piece in enumerate(pieces):
            if piece.high is not None:
                weights[bundle, piece.high] = piece.buyers * tableau.scale
    for (bundle, sign, _), weight in tableau.weighted_constraints():
        target = pieces[bundle].high if sign > 0 else pieces[bundle].low
        assert target is not None
        weights[bundle, target] = weights.get((bundle, target), 0) - sign * weight
    return tuple((bundle, weight, target) for (bundle, target), weight in weights.items() if weight)
