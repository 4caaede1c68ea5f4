"""Polynomials with rational coefficients in the parts of a bound that cannot be taken apart."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import reduce
from itertools import count
from typing import Literal, NamedTuple, TypeAlias

from highway_verify.kernel.terms import Term, number
from highway_verify.theories.foundations import x, y
from highway_verify.theories.syntax import defined

# A product that the solver sees as one unknown, which keeps the steps that use it linear.
Times = defined("times", [x, y], x * y)
Kind: TypeAlias = Literal["plain", "spread", "ln", "reciprocal", "min", "max"]


@dataclass(frozen=True, eq=False)
class Atom:
    """`kind` is the function that it is of its `operands`, and "spread" is ln(1/r) itself.

    It is known to lie between the `lower` and `upper` forms. An atom with a `log` is positive,
    and has that logarithm.
    """

    term: Term
    kind: Kind = "plain"
    operands: Sequence["Form"] = ()
    lower: Sequence["Form"] = ()
    upper: Sequence["Form"] = ()
    log: "Form | None" = None
    positive: bool = False
    serial: int = field(default_factory=count().__next__)


class Factor(NamedTuple):
    atom: Atom
    exponent: int  # 1 or -1

    @property
    def term(self) -> Term:
        return self.atom.term if self.exponent > 0 else 1 / self.atom.term


# The factors that have a logarithm come last, so that they can be estimated as one.
Monomial: TypeAlias = tuple[Factor, ...]


def monomial(factors: Iterable[Factor]) -> Monomial:
    exponents: Counter[Atom] = Counter()
    for atom, exponent in factors:
        exponents[atom] += exponent
    atoms = sorted(exponents, key=lambda atom: (atom.log is not None, atom.serial))
    return tuple(
        Factor(atom, 1 if exponents[atom] > 0 else -1)
        for atom in atoms
        for _ in range(abs(exponents[atom]))
    )


def term_of(product: Monomial) -> Term:
    if not product:
        return number(Fraction(1))
    return product[0].term if len(product) == 1 else Times(product[0].term, term_of(product[1:]))


def log_of(product: Monomial) -> "Form | None":
    logs = [atom.log.scaled(exponent) for atom, exponent in product if atom.log is not None]
    return sum(logs, constant(0)) if len(logs) == len(product) else None


@dataclass(frozen=True, eq=False)
class Form:
    """No coefficient is 0."""

    coefficients: Mapping[Monomial, Fraction]

    def __add__(self, other: "Form") -> "Form":
        return _collected([*self.coefficients.items(), *other.coefficients.items()])

    def __sub__(self, other: "Form") -> "Form":
        return self + other.scaled(-1)

    def __mul__(self, other: "Form") -> "Form":
        return _collected(
            (monomial(one + two), a * b)
            for one, a in self.coefficients.items()
            for two, b in other.coefficients.items()
        )

    def scaled(self, by: Fraction | int) -> "Form":
        return _collected((product, by * c) for product, c in self.coefficients.items())

    @property
    def value(self) -> Fraction | None:
        """The number that it is, if it is one."""
        return None if any(self.coefficients) else self.coefficients.get((), Fraction(0))

    @property
    def single(self) -> tuple[Monomial, Fraction] | None:
        return next(iter(self.coefficients.items())) if len(self.coefficients) == 1 else None

    @property
    def term(self) -> Term:
        ordered = sorted(self.coefficients, key=lambda p: [(a.serial, e) for a, e in p])
        parts = [_multiple(self.coefficients[product], product) for product in ordered]
        return reduce(Term.__add__, parts) if parts else number(Fraction(0))


def _multiple(coefficient: Fraction, product: Monomial) -> Term:
    if not product:
        return number(coefficient)
    return term_of(product) if coefficient == 1 else coefficient * term_of(product)


def _collected(parts: Iterable[tuple[Monomial, Fraction]]) -> Form:
    total: dict[Monomial, Fraction] = {}
    for product, coefficient in parts:
        total[product] = total.get(product, 0) + coefficient
    return Form({product: c for product, c in total.items() if c})


def constant(value: Fraction | int) -> Form:
    return _collected([((), Fraction(value))])


def form_of(part: Atom | Monomial) -> Form:
    return Form({(Factor(part, 1),) if isinstance(part, Atom) else part: Fraction(1)})
