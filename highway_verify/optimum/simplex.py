"""An exact dual simplex method, in integers, that takes one constraint at a time."""

from collections.abc import Sequence
from operator import add, sub
from typing import TypeAlias

from highway_verify.optimum.incumbent import check_clock

# (bundle, sign, limit) says: sign * the bundle's price <= limit.
Constraint: TypeAlias = tuple[int, int, int]
# Stands in the basis for a direction that no constraint has claimed yet. Sorts first.
FREE: Constraint = (-1, 0, 0)


class Tableau:
    """A basis of tight constraints with non-negative weights that add up to the objective.

    So `value` always bounds the objective, and is its maximum once `settle` succeeds. Every number
    is multiplied by `scale`, the basis's determinant. `columns[k][b]` is the change in bundle b's
    price as constraint k's limit rises. No list is changed in place, so copies share them.
    """

    __slots__ = (
        "basis",
        "columns",
        "conflict",
        "constraints",
        "deadline",
        "prices",
        "scale",
        "value",
        "weights",
    )

    def __init__(
        self,
        columns: list[list[int]],
        constraints: Sequence[Constraint] = (),
        deadline: float | None = None,
    ) -> None:
        self.deadline = deadline
        self.columns = columns
        self.constraints = tuple(constraints)
        self.basis = [FREE] * len(columns)
        self.weights = [0] * len(columns)
        self.prices = [0] * len(columns[0])
        self.scale = 1
        self.value = 0
        self.conflict = FREE

    def copy(self) -> "Tableau":
        other = Tableau.__new__(Tableau)
        other.columns, other.constraints, other.basis = self.columns, self.constraints, self.basis
        other.weights, other.prices = self.weights, self.prices
        other.scale, other.value = self.scale, self.value
        other.conflict, other.deadline = self.conflict, self.deadline
        return other

    @property
    def feasible(self) -> bool:
        return self.conflict is FREE

    def require(self, constraint: Constraint) -> None:
        self.constraints += (constraint,)

    def sell(self, bundle: int, limit: int, count: int) -> bool:
        """Earn a bundle's price `count` > 0 times, up to `limit`. False if that is impossible."""
        constraint = (bundle, 1, limit)
        self.constraints += (constraint,)
        row = [column[bundle] for column in self.columns]
        excess = self.prices[bundle] - limit * self.scale
        # The new constraint starts with weight `count`, and trades it with the basis.
        leaving = self._first_exhausted(row, 1 if excess > 0 else -1)
        if excess <= 0 and (leaving < 0 or self.weights[leaving] >= count * abs(row[leaving])):
            self.weights = [w + count * a for w, a in zip(self.weights, row, strict=True)]
        elif leaving < 0:
            self.conflict = constraint
            return False
        else:
            self._pivot(leaving, constraint, row, excess)
            self.weights[leaving] += count * self.scale
        self.value += count * self.prices[bundle]
        return True

    def settle(self, greedy_pivots: int = 0) -> bool:
        """Pivot until every constraint holds. False if they cannot all hold.

        The first `greedy_pivots` take the most broken constraint, which is far quicker on a large
        table. Then Bland's rule, with constraints in their natural order, rules out cycling.
        """
        while True:
            prices, scale = self.prices, self.scale
            broken = [c for c in self.constraints if c[1] * prices[c[0]] > c[2] * scale]
            if not broken:
                return True
            if (greedy_pivots := greedy_pivots - 1) >= 0:
                _, constraint = max((c[1] * prices[c[0]] - c[2] * scale, c) for c in broken)
            else:
                constraint = min(broken)
            bundle, sign, limit = constraint
            row = [sign * column[bundle] for column in self.columns]
            leaving = self._first_exhausted(row, 1)
            if leaving < 0:
                self.conflict = constraint
                return False
            self._pivot(leaving, constraint, row, sign * prices[bundle] - limit * scale)

    def drop_conflict(self) -> None:
        """Forget the constraint that could not be met, so that `settle` can go on."""
        self.constraints = tuple(c for c in self.constraints if c != self.conflict)
        self.conflict = FREE

    def weighted_constraints(self) -> list[tuple[Constraint, int]]:
        """The constraints that add up to the objective. After a conflict: to a contradiction."""
        if self.feasible:
            pairs = list(zip(self.basis, self.weights, strict=True))
        else:
            bundle, sign, _ = self.conflict
            weights = [-sign * column[bundle] for column in self.columns]
            pairs = [*zip(self.basis, weights, strict=True), (self.conflict, self.scale)]
        return [pair for pair in pairs if pair[1]]

    def _first_exhausted(self, row: list[int], direction: int) -> int:
        """The ratio test: which basis constraint first loses all its weight, or -1 if none."""
        basis, weights = self.basis, self.weights
        found, found_rate = -1, 0
        for k, entry in enumerate(row):
            if entry:
                if basis[k] is FREE:
                    return k
                rate = entry * direction
                if rate > 0:
                    lead = weights[found] * rate - weights[k] * found_rate
                    if found < 0 or lead > 0 or (lead == 0 and basis[k] < basis[found]):
                        found, found_rate = k, rate
        return found

    def _pivot(self, leaving: int, entering: Constraint, row: list[int], excess: int) -> None:
        check_clock(self.deadline)
        old, new = self.scale, row[leaving]
        pivot, weight = self.columns[leaving], self.weights[leaving]
        if new < 0:
            new, pivot, weight = -new, [-entry for entry in pivot], -weight
        columns, weights = self.columns[:], self.weights[:]
        for k, entry in enumerate(row):
            if k != leaving and (entry or new != old):
                columns[k] = _combine(columns[k], new, pivot, entry, old)
                weights[k] = (new * weights[k] - entry * weight) // old
        columns[leaving], weights[leaving] = pivot, weight
        self.columns, self.weights, self.scale = columns, weights, new
        self.prices = _combine(self.prices, new, pivot, excess, old)
        self.value = (new * self.value - excess * weight) // old
        self.basis = self.basis[:]
        self.basis[leaving] = entering


def _combine(column: list[int], new: int, pivot: list[int], entry: int, old: int) -> list[int]:
    """Bareiss's step, whose division is always exact."""
    if new == old == 1:
        if entry == 1:
            return list(map(sub, column, pivot))
        if entry == -1:
            return list(map(add, column, pivot))
    return [(new * a - entry * b) // old for a, b in zip(column, pivot, strict=True)]
