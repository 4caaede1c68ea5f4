"""The least of a convex cost over a cone, per unit of gain, by an exact simplex method.

    minimise cost(c)  subject to  gain . c = 1,  c >= 0,  a . c >= 0 for each condition a

The cost is the greatest of very many planes, so the method works on the dual and asks for a
plane only when it needs one. It pivots in integers, and the lexicographic rule stops it cycling.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import gcd
from operator import mul
from typing import TypeAlias

Vector: TypeAlias = Sequence[int]


@dataclass(frozen=True)
class Least:
    """`counts` cost `value` per unit of gain. `planes` and `conditions` hold the dual solution:
    multipliers that show that no counts cost less."""

    value: Fraction
    counts: list[int]
    planes: list[tuple[Fraction, Vector]]
    conditions: list[tuple[Fraction, Vector]]


def least_cost(
    gain: Vector,
    used: Sequence[int],
    conditions: Sequence[Vector],
    plane_at: Callable[[list[int]], Vector],
    enough: Fraction | None = None,
) -> Least:
    """Only the counts at the positions `used` may be positive.

    `counts` is empty if the least is shown to be at least `enough`, which `value` then is too, or
    if no counts in the cone gain anything, which the conditions' multipliers alone then show.
    """
    size = len(used) + 1
    # `scale` times the inverse of the basis. Its first column holds the basic values.
    rows = [[int(i == j) for j in range(size)] for i in range(size)]
    duals, scale = [0] * size, 1
    basis: list[tuple[str, Vector]] = [("slack", ())] * size

    def entering() -> tuple[str, Vector, list[int]] | None:
        if (lowest := min(duals)) < 0:
            return "slack", (), [int(j == duals.index(lowest)) for j in range(size)]
        if _dot(gain, counts) < scale:
            return "gain", (), [0, *(gain[t] for t in used)]
        worst = min(conditions, key=lambda row: _dot(row, counts), default=None)
        if worst is not None and _dot(worst, counts) < 0:
            return "condition", worst, [0, *(worst[t] for t in used)]
        plane = plane_at(_primitive(counts))
        if _dot(plane, counts) > duals[0]:
            return "plane", plane, [1, *(-plane[t] for t in used)]
        return None

    def multipliers(kind: str, amounts: Sequence[int]) -> list[tuple[Fraction, Vector]]:
        pairs = zip(basis, amounts, strict=True)
        return [(Fraction(x, scale), vector) for (own, vector), x in pairs if own == kind and x]

    while True:
        counts = [0] * len(gain)
        for position, t in enumerate(used, 1):
            counts[t] = duals[position]
        early = enough is not None and duals[0] >= enough * scale
        if early or (found := entering()) is None:
            values = [row[0] for row in rows]
            planes, held = multipliers("plane", values), multipliers("condition", values)
            return Least(
                Fraction(duals[0], scale), [] if early else _primitive(counts), planes, held
            )

        kind, vector, column = found
        steps = [_dot(row, column) for row in rows]
        cost = _dot(duals, column) - (scale if kind == "gain" else 0)
        leaving = _leaving(rows, steps)
        if leaving is None:
            # A ray of the dual: these conditions add up to at most minus the gain.
            held = multipliers("condition", [-step for step in steps])
            held += [(Fraction(1), vector)] if kind == "condition" else []
            return Least(Fraction(-cost, scale), [], [], held)
        pivot, step = rows[leaving], steps[leaving]
        *rows, duals = (
            row
            if row is pivot
            else [(a * step - b * own) // scale for a, b in zip(row, pivot, strict=True)]
            for row, own in zip((*rows, duals), (*steps, cost), strict=True)
        )
        basis[leaving], scale = (kind, vector), step


def _leaving(rows: Sequence[Vector], steps: Vector) -> int | None:
    """The row that is lexicographically least once divided by its step, which must be positive."""
    best = None
    for i, step in enumerate(steps):
        if step > 0 and (
            best is None or [a * steps[best] for a in rows[i]] < [b * step for b in rows[best]]
        ):
            best = i
    return best


def _dot(one: Vector, other: Vector) -> int:
    return sum(map(mul, one, other))


def _primitive(counts: list[int]) -> list[int]:
    divisor = gcd(*counts) or 1
    return [count // divisor for count in counts]
