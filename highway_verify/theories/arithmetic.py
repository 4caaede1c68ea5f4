"""Facts about division, powers, logarithms and harmonic numbers."""

from functools import cache

from highway_verify.kernel.notation import Value
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.theories.every import size
from highway_verify.theories.foundations import (
    LN_BELOW_TANGENT,
    LN_OF_PRODUCT,
    RECIPROCAL,
    Power,
    ln,
    q,
    x,
    y,
)
from highway_verify.theories.proving import induct, prove
from highway_verify.theories.sums import Sum, factor
from highway_verify.theories.syntax import Implies, Int, between, real

s, l = Int("s"), Int("l")


def Harmonic(count: Value) -> Term:
    return Sum(lambda k: 1 / (k + 1), count)


@cache
def _positive_reciprocal() -> Theorem:
    statement = Implies(x > 0, (1 / x > 0) & (x * (1 / x) == 1))
    return prove("a positive number has a positive reciprocal", statement, [RECIPROCAL])


def dividing_by(denominator: Value) -> Theorem:
    """If the denominator is positive, so is its reciprocal, and their product is 1."""
    return _positive_reciprocal().at(x=denominator)


@cache
def _scaling_keeps_order() -> Theorem:
    return prove("scaling keeps order", Implies((factor >= 0) & (x <= y), factor * x <= factor * y))


def scaled(by: Value, smaller: Value, greater: Value) -> Theorem:
    """An inequality survives multiplication by something that is not negative."""
    return _scaling_keeps_order().at(factor=by, x=smaller, y=greater)


@cache
def _scaling_keeps_equality() -> Theorem:
    return prove("scaling keeps equality", Implies(x == y, factor * x == factor * y))


def equally_scaled(by: Value, one: Value, other: Value) -> Theorem:
    return _scaling_keeps_equality().at(factor=by, x=one, y=other)


@cache
def power_is_positive() -> Theorem:
    statement = Implies(q >= 1, Power(q, size) >= 1)
    natural = induct("natural powers are positive", statement, size, unfold=[Power])
    return prove("powers are positive", statement, [natural], unfold=[Power])


@cache
def ln_of_quotient() -> Theorem:
    positive = (x > 0) & (y > 0)
    cancels = prove(
        "y cancels", Implies(positive, (x / y > 0) & (x / y * y == x)), [dividing_by(y)]
    )
    statement = Implies(positive, ln(x / y) == ln(x) - ln(y))
    return prove("ln of a quotient", statement, [cancels, LN_OF_PRODUCT.at(x=x / y)])


@cache
def harmonic_grows() -> Theorem:
    statement = Implies(size >= 0, Harmonic(size + 1) == Harmonic(size) + 1 / (size + 1))
    return prove("the next harmonic number", statement, unfold=[Sum])


@cache
def harmonic_bound() -> Theorem:
    """0 <= H_l - H_s <= -ln(s/l)."""
    ln_grows = prove(
        "ln grows by at least 1/(x + 1)",
        Implies(x > 0, between(0, 1 / (x + 1), ln(x + 1) - ln(x))),
        [ln_of_quotient().at(y=x + 1), LN_BELOW_TANGENT.at(x=x / (x + 1)), dividing_by(x + 1)],
    )
    gap = Harmonic(s + size) - Harmonic(s)
    stepwise = induct(
        "harmonic numbers grow more slowly than ln",
        Implies(s >= 1, between(0, gap, ln(s + size) - ln(s))),
        size,
        [harmonic_grows().at(size=s + size), ln_grows.at(x=real(s + size))],
    )
    statement = Implies(between(1, s, l), between(0, Harmonic(l) - Harmonic(s), -ln(s / l)))
    by = [stepwise.at(size=l - s), ln_of_quotient().at(x=s, y=l)]
    return prove("the harmonic bound", statement, by)
