"""Constraints as bounds in a simplex tableau, where each monomial is a variable of its own."""

from collections.abc import Sequence
from fractions import Fraction
from math import floor

from .polynomials import Constraint, Form, Monomial, Polynomial, combined, primitive
from .simplex import ROUNDING, SCALE, STRICTLY, Bound, Conflict, Simplex

# The reason of a constraint that is only tried. No literal has this number.
_ON_TRIAL = 0


def is_falsehood(weighed: Sequence[tuple[Fraction, Constraint]]) -> bool:
    """Whether a conflict is exact. The tableau rounds, so tiny numbers can make a false one."""
    constant = combined((weight, each.polynomial) for weight, each in weighed).get((), 0)
    relations = {each.relation for _, each in weighed}
    return constant < 0 or (relations == {"="} if constant else ">" in relations)


class Linearised:
    def __init__(self) -> None:
        self.simplex = Simplex()
        self._variables: dict[Form, int] = {}
        self._bounds: dict[int, list[tuple[int, int, Bound]]] = {}

    def assume(self, reason: int, constraint: Constraint) -> Conflict | None:
        """A conflict that shows at once. The others are found by `simplex.conflict`."""
        polynomial, relation = constraint
        if not any(polynomial):
            constant = polynomial.get((), 0)
            holds = {">=": constant >= 0, ">": constant > 0, "=": constant == 0}[relation]
            return None if holds else {reason: Fraction(1)}
        if reason not in self._bounds:
            self._bounds[reason] = self._as_bounds(reason, constraint)
        conflicts = (self.simplex.restrict(*bound) for bound in self._bounds[reason])
        return next(filter(None, conflicts), None)

    def excludes(self, constraint: Constraint) -> bool:
        kept = len(self.simplex.replaced)
        conflict = self.assume(_ON_TRIAL, constraint) or self.simplex.conflict()
        self._bounds.pop(_ON_TRIAL, None)
        self.simplex.relax(kept)
        return bool(conflict)

    def _as_bounds(self, reason: int, constraint: Constraint) -> list[tuple[int, int, Bound]]:
        polynomial, relation = constraint
        multiple, form = primitive(polynomial)
        limit, margin = -polynomial.get((), 0) / multiple * SCALE, STRICTLY * (relation == ">")
        sides = (1, -1) if relation == "=" else (1 if multiple > 0 else -1,)
        values = {side: side * (floor(side * limit) + margin) for side in sides}
        variable = self._variable(form)
        return [(variable, side, Bound(values[side], reason, side / multiple)) for side in sides]

    def _variable(self, form: Form) -> int:
        if form not in self._variables:
            parts = {self._variable(((m, 1),)): c for m, c in form} if len(form) > 1 else None
            self._variables[form] = self.simplex.variable(parts)
        return self._variables[form]

    def _scaled(self, monomial: Monomial) -> int:
        return self.simplex.value(self._variable(((monomial, 1),))) if monomial else SCALE

    def value(self, polynomial: Polynomial) -> Fraction:
        """Its value at a point that meets the constraints, with the rounding taken off."""
        scaled = sum(c * self._scaled(monomial) for monomial, c in polynomial.items())
        return Fraction((scaled + ROUNDING // 2) // ROUNDING, SCALE // ROUNDING)
