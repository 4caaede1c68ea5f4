"""The non-linear facts behind the estimates. With constants put in, each is linear."""

from functools import cache
from itertools import product as pairs
from math import prod

from highway_verify.kernel.rules import Theorem
from highway_verify.theories.arithmetic import dividing_by, equally_scaled, scaled
from highway_verify.theories.foundations import LN_OF_PRODUCT, RECIPROCAL, ln, x, y
from highway_verify.theories.logarithms import ln_keeps_order, ln_of_reciprocal
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.syntax import And, Implies, Real, real

from .forms import Factor, Form, Monomial, Times, term_of

a, b = Real("a"), Real("b")


@cache
def _ln_of_times() -> Theorem:
    product = Times(x, y)
    statement = Implies((x > 0) & (y > 0), (product > 0) & (ln(product) == ln(x) + ln(y)))
    return prove("ln of a product", statement, [LN_OF_PRODUCT], unfold=[Times])


def logarithm_facts(product: Monomial) -> Facts:
    """A product of atoms that have logarithms is positive, and has their sum as its own."""
    return [
        [ln_of_reciprocal().at(x=atom.term) for atom, exponent in product if exponent < 0],
        [
            _ln_of_times().at(x=factor.term, y=term_of(product[position + 1 :]))
            for position, factor in enumerate(product[:-1])
        ],
    ]


@cache
def product_near_corner(same_side: bool) -> Theorem:
    """(x - a)(y - b) has a known sign, which bounds xy by a plane."""
    plane, beyond = b * x + a * y - a * b, (y >= b) if same_side else (y <= b)
    within = (y <= b) if same_side else (y >= b)
    compared = Times(x, y) >= plane if same_side else Times(x, y) <= plane
    statement = Implies(((x >= a) & beyond) | ((x <= a) & within), compared)
    by = [scaled(gap, *ends) for gap in (x - a, a - x) for ends in ((y, b), (b, y))]
    return prove("a product near a corner", statement, by, unfold=[Times])


@cache
def reciprocals_turn_order() -> Theorem:
    """b is 1/a, given as a number."""
    given = And(x > 0, a > 0, a * b == 1)
    turned = And(1 / x > 0, Implies(a <= x, 1 / x <= b), Implies(x <= a, b <= 1 / x))
    positive = prove("so is its reciprocal positive", Implies((a > 0) & (a * b == 1), b > 0))
    by: Facts = [
        [positive, dividing_by(x), scaled(b, 0, 1 / x)],
        [scaled(b * (1 / x), a, x), scaled(b * (1 / x), x, a)],
        [equally_scaled(1 / x, a * b, 1), equally_scaled(b, x * (1 / x), 1)],
    ]
    return prove("reciprocals turn order", Implies(given, turned), by)


@cache
def outweighed() -> Theorem:
    given = And(a > 0, x > 0, y > 0, ln(a) + ln(x) <= ln(y))
    by = [LN_OF_PRODUCT.at(x=a, y=x), ln_keeps_order().at(x=a * x)]
    return prove("logarithms compare multiples", Implies(given, a * x <= y), by)


@cache
def only_reciprocal() -> Theorem:
    by = [RECIPROCAL, equally_scaled(1 / x, x * y, 1), equally_scaled(y, x * (1 / x), 1)]
    return prove("a number has one reciprocal", Implies(x * y == 1, 1 / x == y), by)


def multiplied_out(one: Form, other: Form) -> Theorem:
    """The product of two forms, provided that the atoms that cancel are positive."""
    laws, cancelled = [], {}
    for left, right in pairs(one.coefficients, other.coefficients):
        rest = [*left, *right]
        for factor in left:
            if (mate := Factor(factor.atom, -factor.exponent)) in rest:
                rest.remove(factor)
                rest.remove(mate)
                atom, others = factor.atom.term, prod((f.term for f in rest), start=real(1))
                cancelled[atom] = dividing_by(atom)
                laws.append(equally_scaled(others, atom * (1 / atom), 1))
    equal = one.term * other.term == (one * other).term
    statement = Implies(And(*(atom > 0 for atom in cancelled)), equal)
    return prove("multiplying out", statement, [laws, cancelled.values()], unfold=[Times])
