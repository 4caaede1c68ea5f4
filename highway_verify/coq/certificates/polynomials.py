"""Comparisons as polynomials, whose unknowns are the terms that arithmetic does not look into."""

from collections.abc import Iterable
from fractions import Fraction
from functools import reduce
from math import gcd, lcm
from operator import add, mul
from typing import Literal, NamedTuple, TypeAlias

from highway_verify.coq.subterms import is_builtin
from highway_verify.kernel.terms import BOOL, INT, Term

# The numbers of its unknowns, in order, each as often as its power.
Monomial: TypeAlias = tuple[int, ...]
Polynomial: TypeAlias = dict[Monomial, int | Fraction]
Form: TypeAlias = tuple[tuple[Monomial, int], ...]


class Constraint(NamedTuple):
    """The polynomial stands in this relation to 0."""

    polynomial: Polynomial
    relation: Literal[">=", ">", "="]


def combined(parts: Iterable[tuple[int | Fraction, Polynomial]]) -> Polynomial:
    total: Polynomial = {}
    for weight, polynomial in parts:
        for monomial, coefficient in polynomial.items():
            total[monomial] = total.get(monomial, 0) + weight * coefficient
    return {monomial: coefficient for monomial, coefficient in total.items() if coefficient}


def product(left: Polynomial, right: Polynomial) -> Polynomial:
    return combined(
        (weight, {tuple(sorted(factor + monomial)): c for monomial, c in right.items()})
        for factor, weight in left.items()
    )


def whole(numbers: Iterable[int | Fraction]) -> list[int]:
    """The least integers in the same proportion."""
    numbers = list(numbers)
    denominator = lcm(*(number.denominator for number in numbers))
    integers = [int(number * denominator) for number in numbers]
    divisor = gcd(*integers) or 1
    return [integer // divisor for integer in integers]


def primitive(polynomial: Polynomial) -> tuple[Fraction, Form]:
    """Apart from its constant, the polynomial is this multiple of this form."""
    monomials = sorted(filter(None, polynomial))
    if not monomials:
        return Fraction(0), ()
    leading = polynomial[monomials[0]]
    coefficients = whole(Fraction(polynomial[monomial]) / leading for monomial in monomials)
    return Fraction(leading) / coefficients[0], tuple(zip(monomials, coefficients, strict=True))


def is_comparison(term: Term) -> bool:
    return is_builtin(term, "<", "<=", "=") and term.args[0].sort != BOOL


class Polynomials:
    def __init__(self) -> None:
        self.unknowns: list[Term] = []
        self._known: dict[Term, Polynomial] = {}
        self._apart: dict[tuple[Term, Term], bool] = {}

    def of(self, term: Term) -> Polynomial:
        if term not in self._known:
            self._known[term] = self._expanded(term)
        return self._known[term]

    def _expanded(self, term: Term) -> Polynomial:
        if isinstance(term.head, int | Fraction):
            return {(): term.head} if term.head else {}
        if is_builtin(term, "to_real"):
            return self.of(term.args[0])
        if is_builtin(term, "*"):
            return product(*map(self.of, term.args))
        if is_builtin(term, "+", "-"):
            signs = (1, 1 if term.head == "+" else -1)
            return combined(zip(signs, map(self.of, term.args), strict=True))
        self.unknowns.append(term)
        return {(len(self.unknowns) - 1,): 1}

    def difference(self, left: Term, right: Term) -> Polynomial:
        return combined([(1, self.of(left)), (-1, self.of(right))])

    def always_differ(self, left: Term, right: Term) -> bool:
        if (left, right) not in self._apart:
            self._apart[left, right] = list(self.difference(left, right)) == [()]
        return self._apart[left, right]

    def term(self, form: Form) -> Term:
        monomials = (reduce(mul, (self.unknowns[k] for k in monomial)) for monomial, _ in form)
        return reduce(
            add, (t if c == 1 else c * t for t, (_, c) in zip(monomials, form, strict=True))
        )

    def constraint(self, comparison: Term, holds: bool) -> Constraint | None:
        """As `inequality` in Checker.v has it. That two things differ is no constraint."""
        low, high = comparison.args if holds else comparison.args[::-1]
        gap = self.difference(high, low)
        if comparison.head == "=":
            return Constraint(gap, "=") if holds else None
        if (comparison.head == "<=") == holds:
            return Constraint(gap, ">=")
        if low.sort == INT:
            return Constraint(combined([(1, gap), (-1, {(): 1})]), ">=")
        return Constraint(gap, ">")

    def is_integral(self, form: Form) -> bool:
        return all(self.unknowns[k].sort == INT for monomial, _ in form for k in monomial)
