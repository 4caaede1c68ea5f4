"""Cones of counts: a point inside one, and the cones on which a table with guards is convex."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from math import gcd
from operator import mul

import numpy as np

from highway_verify.expectation.errors import TooLargeError
from highway_verify.expectation.tables import Payoffs, PayoffTable
from highway_verify.worst_case.simplex import Vector, least_cost

_MAX_CONES = 2_000


def interior_point(
    rows: Sequence[Vector], strict: Sequence[int], bundles: int, types: int
) -> list[int] | None:
    """Counts with both s and l that meet all the conditions, or None if there are none."""
    lowest = [int(t < bundles) for t in range(types)]
    point = [0] * types
    for row in (*compress(rows, strict), lowest, lowest[::-1]):
        if sum(map(mul, row, point)) <= 0:
            if not (found := least_cost(row, range(types), rows, lambda _: [1] * types).counts):
                return None
            point = [a + b for a, b in zip(point, found, strict=True)]
    return point


def convex_cases(table: PayoffTable, bundles: int) -> list[PayoffTable]:
    """The table cut along its guards, so that the same menus count throughout each piece."""
    if table.convex:
        return [table]
    (draw,), types = table.draws, table.conditions.shape[1]
    whole = table.conditions.tolist(), table.strict.tolist()
    cones = [(*whole, inside)] if (inside := interior_point(*whole, bundles, types)) else []
    guards = zip(draw.guards.reshape(-1, types).tolist(), draw.strict.ravel().tolist(), strict=True)
    for row, least in sorted({(tuple(a // gcd(*r) for a in r), s) for r, s in guards if any(r)}):
        for index, (rows, strict, inside) in enumerate(cones[:]):
            own, other = (row, least), (tuple(-a for a in row), 1 - least)
            if sum(map(mul, row, inside)) < least:
                own, other = other, own
            beyond = [*rows, other[0]], [*strict, other[1]]
            if point := interior_point(*beyond, bundles, types):
                cones[index] = [*rows, own[0]], [*strict, own[1]], inside
                cones.append((*beyond, point))
        if len(cones) > _MAX_CONES:
            raise TooLargeError(
                f"the choices that the plan builds on make over {_MAX_CONES:,} cases"
            )

    def piece(rows: Sequence[Vector], strict: Sequence[int], inside: list[int]) -> PayoffTable:
        kept = draw.open_menus(inside)
        weights, score = draw.weights[kept], draw.score[kept]
        menus = Payoffs(weights, score, score, draw.guards[kept, :0], draw.strict[kept, :0])
        conditions = np.array(rows, object).reshape(-1, types)
        return replace(table, draws=(menus,), conditions=conditions, strict=np.array(strict))

    return [piece(*cone) for cone in cones]
