"""An incremental simplex method that says which bounds contradict each other, and how.

Values are integers, in units of 1/SCALE. A strict bound is moved by STRICTLY, which is far more
than rounding and far less than any number in a proof.
"""

from collections.abc import Mapping
from fractions import Fraction
from math import gcd
from typing import NamedTuple, TypeAlias

SCALE, STRICTLY, ROUNDING = 1 << 300, 1 << 160, 1 << 80
_PIVOTS_BEFORE_BLAND = 50


class Bound(NamedTuple):
    """It is `weight` times the constraint `reason`."""

    value: int
    reason: int
    weight: Fraction


# A weight for some of the reasons, with which their constraints add up to a falsehood.
Conflict: TypeAlias = dict[int, Fraction]


class Simplex:
    """The basic variable b is the sum of `rows[b]`, over `denominators[b]`."""

    def __init__(self) -> None:
        self.rows: dict[int, dict[int, int]] = {}
        self.denominators: dict[int, int] = {}
        self.columns: list[set[int]] = []
        # For a basic variable, this is its value times its denominator.
        self.values: list[int] = []
        # By side: 1 for lower bounds, -1 for upper ones.
        self.bounds: dict[int, list[Bound | None]] = {1: [], -1: []}
        self.replaced: list[tuple[int, int, Bound | None]] = []
        self.suspects: set[int] = set()

    def variable(self, parts: Mapping[int, int] | None = None) -> int:
        """A new variable, which is free or else a sum of multiples of others."""
        new = len(self.values)
        self.values.append(0)
        self.columns.append(set())
        for side in self.bounds.values():
            side.append(None)
        if parts:
            self._store(new, dict(parts), 1)
            for basic in [part for part in parts if part in self.rows]:
                self._eliminate(basic, new)
        return new

    def value(self, variable: int) -> int:
        return self.values[variable] // self.denominators.get(variable, 1)

    def restrict(self, variable: int, side: int, bound: Bound) -> Conflict | None:
        old, opposite = self.bounds[side][variable], self.bounds[-side][variable]
        if old and side * old.value >= side * bound.value:
            return None
        if opposite and side * bound.value > side * opposite.value:
            return {bound.reason: bound.weight, opposite.reason: opposite.weight}
        self.replaced.append((variable, side, old))
        self.bounds[side][variable] = bound
        if variable in self.rows:
            self.suspects.add(variable)
        elif side * self.values[variable] < side * bound.value:
            change = bound.value - self.values[variable]
            self.values[variable] = bound.value
            for basic in self.columns[variable]:
                self.values[basic] += change * self.rows[basic][variable]
            self.suspects |= self.columns[variable]
        return None

    def relax(self, kept: int) -> None:
        """Forget all but the first so many restrictions."""
        while len(self.replaced) > kept:
            variable, side, old = self.replaced.pop()
            self.bounds[side][variable] = old

    def conflict(self) -> Conflict | None:
        pivots = 0
        while self.suspects:
            basic = min(self.suspects)
            if not (violated := self._violated(basic)):
                self.suspects.remove(basic)
                continue
            side, bound = violated
            row = self.rows[basic]
            blocks = {k: self._blocking(k, side if c > 0 else -side) for k, c in row.items()}
            if not (movable := [k for k, block in blocks.items() if not block]):
                reasons = {b.reason: abs(row[k]) * b.weight for k, b in blocks.items() if b}
                return {bound.reason: self.denominators[basic] * bound.weight, **reasons}
            pivots += 1
            if pivots < _PIVOTS_BEFORE_BLAND:
                self._pivot(basic, min(movable, key=lambda k: (len(self.columns[k]), k)), bound)
            else:
                self._pivot(basic, min(movable), bound)
        return None

    def _violated(self, basic: int) -> tuple[int, Bound] | None:
        for side, bounds in self.bounds.items():
            bound = bounds[basic]
            if bound and side * self.values[basic] < side * bound.value * self.denominators[basic]:
                return side, bound
        return None

    def _blocking(self, variable: int, direction: int) -> Bound | None:
        bound = self.bounds[-direction][variable]
        return bound if bound and bound.value == self.values[variable] else None

    def _pivot(self, leaving: int, entering: int, bound: Bound) -> None:
        row, denominator = self.rows.pop(leaving), self.denominators.pop(leaving)
        for variable in row:
            self.columns[variable].remove(leaving)
        self.suspects.remove(leaving)
        self.values[leaving] = bound.value
        pivot = row.pop(entering)
        sign = 1 if pivot > 0 else -1
        solved = {leaving: sign * denominator, **{k: -sign * c for k, c in row.items()}}
        self._store(entering, solved, abs(pivot))
        for basic in list(self.columns[entering]):
            self._eliminate(entering, basic)

    def _eliminate(self, basic: int, target: int) -> None:
        scale, multiple = self.denominators[basic], self.rows[target][basic]
        row = {k: scale * c for k, c in self.rows[target].items() if k != basic}
        for variable, coefficient in self.rows[basic].items():
            if total := row.pop(variable, 0) + multiple * coefficient:
                row[variable] = total
        self._store(target, row, scale * self.denominators[target])

    def _store(self, basic: int, row: dict[int, int], denominator: int) -> None:
        if (divisor := gcd(denominator, *row.values())) > 1:
            row, denominator = {k: c // divisor for k, c in row.items()}, denominator // divisor
        old = self.rows.get(basic, {})
        for variable in old.keys() - row.keys():
            self.columns[variable].remove(basic)
        for variable in row.keys() - old.keys():
            self.columns[variable].add(basic)
        self.rows[basic], self.denominators[basic] = row, denominator
        self.values[basic] = sum(c * self.values[k] for k, c in row.items())
        self.suspects.add(basic)
