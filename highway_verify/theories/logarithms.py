"""What follows from the two axioms on ln: order, tangents, and rational enclosures."""

from fractions import Fraction
from functools import cache
from itertools import pairwise
from math import ceil, isqrt

from highway_verify.kernel.rules import Theorem
from highway_verify.theories.arithmetic import (
    Harmonic,
    dividing_by,
    equally_scaled,
    harmonic_bound,
    harmonic_grows,
    l,
    ln_of_quotient,
    s,
    scaled,
)
from highway_verify.theories.every import size
from highway_verify.theories.foundations import LN_BELOW_TANGENT, LN_OF_PRODUCT, ln, x, y
from highway_verify.theories.parts import summand_of
from highway_verify.theories.proving import Facts, induct, prove
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import And, Implies, between, real

_POSITIVE = (x > 0) & (y > 0)
# Each square root halves the error of an enclosure, and 40 leave about 12 decimals.
_ROOTS, _DECIMALS = 40, 13


@cache
def ln_of_one() -> Theorem:
    return prove("ln 1 is 0", ln(1) == 0, [LN_OF_PRODUCT.at(x=1, y=1)])


@cache
def ln_of_reciprocal() -> Theorem:
    statement = Implies(x > 0, (1 / x > 0) & (ln(1 / x) == -ln(x)))
    by = [ln_of_quotient().at(x=1, y=x), ln_of_one(), dividing_by(x)]
    return prove("ln of a reciprocal", statement, by)


@cache
def ln_below_any_tangent() -> Theorem:
    gap = ln(x) - ln(y)
    by = [
        ln_of_quotient(),
        dividing_by(y),
        scaled(x, 0, 1 / y),
        LN_BELOW_TANGENT.at(x=x / y),
        scaled(y, 1 + gap, x / y),
        equally_scaled(x, y * (1 / y), 1),
    ]
    return prove("ln lies below its tangent at y", Implies(_POSITIVE, y * (1 + gap) <= x), by)


@cache
def ln_keeps_order() -> Theorem:
    gap, tangent = ln(y) - ln(x), ln_below_any_tangent().at(x=y, y=x)
    rises = prove(
        "a greater ln has a greater argument",
        Implies(_POSITIVE & (ln(x) <= ln(y)), x + x * gap <= y),
        [tangent],
    )
    strictly = prove("a positive product", Implies(_POSITIVE, x * y > 0))
    by: Facts = [
        [rises, scaled(x, 0, gap)],
        [rises.at(x=y, y=x), strictly.at(x=y, y=ln(x) - ln(y))],
    ]
    return prove("ln keeps order", Implies(_POSITIVE, (x <= y) == (ln(x) <= ln(y))), by)


@cache
def _ln_below_twice_its_root() -> Theorem:
    statement = Implies(_POSITIVE & (x <= y * y), ln(x) <= 2 * ln(y))
    return prove("ln and a root", statement, [ln_keeps_order().at(y=y * y), LN_OF_PRODUCT.at(x=y)])


@cache
def _roots(value: Fraction) -> list[Fraction]:
    """Each is a little above the square root of the one before."""
    roots = [value]
    for _ in range(_ROOTS):
        scale = 10 ** (2 * _DECIMALS + 2) * ceil(1 / roots[-1])
        roots.append(Fraction(isqrt(ceil(roots[-1] * scale * scale)) + 1, scale))
    return roots


def above_ln(value: Fraction) -> Fraction:
    """A rational just above ln(value), or 0 for ln 1."""
    estimate = 0 if value == 1 else 2**_ROOTS * (_roots(value)[-1] - 1)
    return Fraction(ceil(estimate * 10**_DECIMALS), 10**_DECIMALS)


def below_ln(value: Fraction) -> Fraction:
    return -above_ln(1 / value)


@cache
def ln_at_most(value: Fraction) -> Theorem:
    """ln(value) <= above_ln(value), since ln x = 2^k ln(x^(1/2^k)) <= 2^k (x^(1/2^k) - 1)."""
    roots = [value] if value == 1 else _roots(value)
    halvings = [_ln_below_twice_its_root().at(x=a, y=b) for a, b in pairwise(roots)]
    by: Facts = [halvings, LN_BELOW_TANGENT.at(x=roots[-1])]
    return prove("ln of a constant", ln(value) <= above_ln(value), by)


def ln_at_least(value: Fraction) -> Facts:
    """Facts from which ln(value) >= below_ln(value)."""
    return [ln_at_most(1 / value), LN_OF_PRODUCT.at(x=value, y=1 / value), ln_of_one()]


@cache
def harmonic_above_ln() -> Theorem:
    """H_l - H_s >= ln(l + 1) - ln(s + 1), for 0 <= s <= l."""
    step = prove(
        "ln grows by at most 1/x",
        Implies(x > 0, ln(x + 1) - ln(x) <= 1 / x),
        [ln_of_quotient().at(x=x + 1, y=x), LN_BELOW_TANGENT.at(x=(x + 1) / x), dividing_by(x)],
    )
    stepwise = induct(
        "harmonic numbers keep up with ln",
        Implies(s >= 0, Harmonic(s + size) - Harmonic(s) >= ln(s + size + 1) - ln(s + 1)),
        size,
        [harmonic_grows().at(size=s + size), step.at(x=real(s + size + 1))],
    )
    statement = Implies(between(0, s, l), Harmonic(l) - Harmonic(s) >= ln(l + 1) - ln(s + 1))
    return prove("harmonic numbers from below", statement, [stepwise.at(size=l - s)])


@cache
def harmonic_near_ln() -> Theorem:
    """Where `size` is x rounded down, H is not negative, and from 1 on it is within 1 of ln x."""
    shares, value = summand_of(Harmonic(0)), Harmonic(size)
    near = (value >= 1) & between(ln(x), value, 1 + ln(x))
    statement = Implies(And(size >= 0, size <= x, x < size + 1), (value >= 0) & ((x < 1) | near))
    by: Facts = [
        [[Sum.equation.at(f=shares, size=count) for count in (0, 1)], dividing_by(1), ln_of_one()],
        [harmonic_above_ln().at(s=0, l=size), harmonic_bound().at(s=1, l=size)],
        [ln_of_quotient().at(x=1, y=size), ln_keeps_order().at(x=size, y=x)],
        ln_keeps_order().at(y=size + 1),
    ]
    return prove("harmonic numbers stay near ln", statement, by)
