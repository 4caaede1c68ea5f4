"""Comparisons on which to take cases, when the constraints have a solution in linear arithmetic."""

from collections.abc import Mapping
from itertools import combinations
from math import ceil, floor

from highway_verify.kernel.terms import Term

from .linear import Linearised
from .polynomials import Constraint, Form, Polynomial, Polynomials, primitive

_MOST_PROBES = 300


class Splits:
    def __init__(
        self, constraints: Mapping[int, Constraint], polynomials: Polynomials, linear: Linearised
    ) -> None:
        self._constraints, self._polynomials, self._linear = constraints, polynomials, linear
        self._monomials = sorted({m for c in constraints.values() for m in c.polynomial if m})

    def rounding(self) -> Term | None:
        """A bound on integers that the solution meets only because it is not rounded."""
        for polynomial, relation in self._constraints.values():
            multiple, form = primitive(polynomial)
            if self._is_fractional(form):
                value, limit = self._linear.value(dict(form)), -polynomial.get((), 0) / multiple
                gap = floor(value) - limit if multiple > 0 else limit - ceil(value)
                if gap < 0 or (gap == 0 and relation == ">"):
                    return self._at_most(form)
        return None

    def between_integers(self) -> Term | None:
        """An integer whose value is not whole. The best has a case that fails at once."""
        singles = [((m, 1),) for m in self._monomials if self._polynomials.is_integral(((m, 1),))]
        forms: list[Form] = [primitive(c.polynomial)[1] for c in self._constraints.values()]
        forms += singles
        forms += [
            (a, (b, sign)) for sign in (-1, 1) for (a,), ((b, _),) in combinations(singles, 2)
        ]
        if not (fractional := list(filter(self._is_fractional, dict.fromkeys(forms)))):
            return None
        scratch = self._scratch()
        return self._at_most(
            max(fractional[:_MOST_PROBES], key=lambda form: self._failing_cases(scratch, form))
        )

    def sign(self) -> Term | None:
        """A factor of a product that may still be negative and may still be positive."""
        scratch = self._scratch()
        for k in sorted({k for monomial in self._monomials if monomial[1:] for k in monomial}):
            signs: list[Polynomial] = [{(k,): 1}, {(k,): -1}]
            if not any(scratch.excludes(Constraint(sign, ">")) for sign in signs):
                return self._polynomials.unknowns[k] <= 0
        return None

    def _scratch(self) -> Linearised:
        scratch = Linearised()
        for reason, constraint in self._constraints.items():
            scratch.assume(reason, constraint)
        return scratch

    def _is_fractional(self, form: Form) -> bool:
        integral = self._polynomials.is_integral(form)
        return integral and self._linear.value(dict(form)).denominator > 1

    def _failing_cases(self, scratch: Linearised, form: Form) -> int:
        below = floor(self._linear.value(dict(form)))
        cases: list[Polynomial] = [
            {(): below, **{monomial: -c for monomial, c in form}},
            {(): -below - 1, **dict(form)},
        ]
        return sum(scratch.excludes(Constraint(case, ">=")) for case in cases)

    def _at_most(self, form: Form) -> Term:
        return self._polynomials.term(form) <= floor(self._linear.value(dict(form)))
