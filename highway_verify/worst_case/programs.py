"""The linear programs of one case of an algorithm: one for each price vector still in the race."""

from collections.abc import Sequence
from fractions import Fraction
from math import floor, inf

import numpy as np

from highway_verify.expectation.arrays import Array
from highway_verify.expectation.market import CustomerType
from highway_verify.expectation.tables import PayoffTable
from highway_verify.model.instance import Instance
from highway_verify.worst_case.cones import interior_point
from highway_verify.worst_case.simplex import Least, least_cost
from highway_verify.worst_case.witness import Extreme


class Programs:
    """Each row of `payments` gives, in `unit`s, what each bundle earns under one price vector."""

    def __init__(
        self,
        frame: Instance,
        types: Sequence[CustomerType],
        table: PayoffTable,
        payments: Array,
        unit: int,
    ) -> None:
        self.frame, self.types, self.table, self.unit = frame, types, table, unit
        self.conditions = table.conditions.tolist()
        self.bundles = payments.shape[1]
        self.payments = payments
        # Of those who pay a bundle's price, the one with the least valuation adds least to E.
        valuations = np.array([valuation for *_, valuation in types[:: self.bundles]])
        levels = (valuations * unit).searchsorted(payments)
        self.payers = levels * self.bundles + np.arange(self.bundles)
        rows = table.conditions.reshape(-1, len(valuations), self.bundles)
        mixed = (rows.min(axis=(1, 2)) < 0) & (rows.max(axis=(1, 2)) > 0)
        if mixed.any() or (rows != rows[:, :1]).any():  # Then it may take any type to stay inside.
            self.payments = np.hstack([payments * (payments <= w * unit) for w in valuations])
            self.payers = np.broadcast_to(np.arange(len(types)), self.payments.shape)

    @property
    def left(self) -> int:
        return len(self.payments)

    def solve_next(self, worst: Extreme | None) -> Extreme | None:
        """The worst case, given one more price vector. Drop all that its dual rules out."""
        if worst and worst.ratio == inf:
            self._keep(np.zeros(self.left, bool))
            return worst
        gain = np.zeros(len(self.types), np.int64)
        gain[self.payers[0]] = self.payments[0]
        used = [t for t in self.payers[0].tolist() if gain[t] or self.conditions]
        # A least cost of `value` means the ratio `per_value / value`.
        per_value = Fraction(self.table.denominator, self.unit)
        enough = per_value / Fraction(worst.ratio) if worst else None
        least = least_cost(
            gain.tolist(), used, self.conditions, lambda c: self.table.plane(c).tolist(), enough
        )
        if least.counts:
            ratio = per_value / least.value if least.value else inf
            if worst is None or ratio > worst.ratio:
                inside = interior_point(
                    self.conditions, self.table.strict.tolist(), self.bundles, len(self.types)
                )
                if inside is None:  # No instance is in this case.
                    self._keep(np.zeros(self.left, bool))
                    return worst
                worst = Extreme(ratio, self.frame, self.types, self.table, least.counts, inside)
            if ratio == inf:
                return worst
        # Without planes, a dual bounds the gain by 0, at any multiple.
        factor = Fraction(worst.ratio) / per_value if worst and least.planes else 1 / least.value
        beyond = (self.payments > self._caps(least, factor)[self.payers]).any(axis=1)
        if beyond[0]:
            raise ArithmeticError("a linear program's dual does not bound its own value")
        self._keep(beyond)
        return worst

    def _keep(self, rows: Array) -> None:
        self.payments, self.payers = self.payments[rows], self.payers[rows]

    def _caps(self, least: Least, factor: Fraction) -> Array:
        """`factor` times a linear function of the counts that is at most E in this case.

        That it is follows from the multipliers alone, whatever the simplex method did.
        """
        multipliers = [x for x, _ in (*least.planes, *least.conditions)]
        if min(multipliers, default=0) < 0 or sum(x for x, _ in least.planes) > 1:
            raise ArithmeticError("a linear program's dual is not feasible")
        terms = [*least.planes, *((-x, row) for x, row in least.conditions)]
        below_e = (sum(x * row[t] for x, row in terms) for t in range(len(self.types)))
        top = self.unit * self.types[-1][2]
        return np.array([max(-1, min(top, floor(factor * value))) for value in below_e])
