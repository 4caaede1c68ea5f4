"""Comparisons on which to take cases, when the constraints have a solution in linear arithmetic."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations
from math import ceil, floor

from highway_verify.kernel.terms import Term
from highway_verify.model.numbers import exact

from .linear import Linearised
from .polynomials import Constraint, Form, Polynomial, Polynomials, combined, primitive
from .squares import square_roots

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
        forms += [*singles, *(primitive(each)[1] for each in self._eliminated())]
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
        """A factor of a product that may still lie on either side of 0, or else of 1 or -1."""
        factors = sorted({k for monomial in self._monomials if monomial[1:] for k in monomial})
        return self._open_sign({(k,): 1, (): shift} for shift in (0, -1, 1) for k in factors)

    def completed_square(self) -> Term | None:
        """A sum whose square would contradict a constraint. Its sign makes the square a product."""
        denied = (combined([(-1, each.polynomial)]) for each in self._constraints.values())
        return self._open_sign(root for each in denied for root in square_roots(each))

    def _open_sign(self, polynomials: Iterable[Polynomial]) -> Term | None:
        scratch = self._scratch()
        for polynomial in polynomials:
            signs = (combined([(sign, polynomial)]) for sign in (1, -1))
            if not any(scratch.excludes(Constraint(sign, ">")) for sign in signs):
                multiple, form = primitive(polynomial)
                limit = -polynomial.get((), 0) / multiple
                return self._polynomials.term(form) <= exact(limit)
        return None

    def _eliminated(self) -> Iterator[Polynomial]:
        """The equations, as each in turn is used to remove an unknown of coefficient 1 or -1."""
        rest = [each.polynomial for each in self._constraints.values() if each.relation == "="]
        while rest:
            used = rest.pop()
            if unit := next((m for m, c in used.items() if m and abs(c) == 1), None):
                changed = [each for each in rest if unit in each]
                changed = [combined([(1, e), (-e[unit] * used[unit], used)]) for e in changed]
                rest = [*(each for each in rest if unit not in each), *changed]
                yield from changed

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
