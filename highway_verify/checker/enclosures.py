"""Arithmetic on rational intervals that are certain to hold the true value.

`decimal` rounds ln, exp and sqrt correctly, so the neighbours of its result enclose the truth.
"""

from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal, Inexact
from fractions import Fraction
from typing import TypeAlias

Interval: TypeAlias = tuple[Fraction, Fraction]

_MAX_BITS = 40_000
_MAX_EXPONENT = 10_000


class Undefined(Exception):
    """An operation has no value, or one too large to hold."""


class TooWide(Exception):
    """The interval is too wide to tell whether an operation has a value."""


def add(x: Interval, y: Interval) -> Interval:
    return _bounded((x[0] + y[0], x[1] + y[1]))


def negate(x: Interval) -> Interval:
    return -x[1], -x[0]


def multiply(x: Interval, y: Interval) -> Interval:
    products = [a * b for a in x for b in y]
    return _bounded((min(products), max(products)))


def invert(x: Interval) -> Interval:
    if x[0] <= 0 <= x[1]:
        raise Undefined("it divides by zero") if x[0] == x[1] else TooWide
    return 1 / x[1], 1 / x[0]


def ln(x: Interval, digits: int) -> Interval:
    if x[0] <= 0:
        raise Undefined("it takes ln of a number that is not positive") if x[1] <= 0 else TooWide
    return _rising(Context.ln, x, digits)


def sqrt(x: Interval, digits: int) -> Interval:
    if x[0] < 0:
        raise Undefined("it takes sqrt of a negative number") if x[1] < 0 else TooWide
    # sqrt(p/q) = sqrt(pq)/q, which is exact for the square of any rational.
    low, high = (
        _rising(Context.sqrt, (Fraction(end.numerator * end.denominator),) * 2, digits)[side]
        / end.denominator
        for side, end in enumerate(x)
    )
    return low, high


def power(x: Interval, y: Interval, digits: int) -> Interval:
    if y[0] == y[1] and y[0].denominator == 1:
        base = x if y[0] >= 0 else invert(x)
        result = Fraction(1), Fraction(1)
        for bit in f"{abs(y[0].numerator):b}":
            result = multiply(result, result)
            result = multiply(result, base) if bit == "1" else result
            if result[0] != result[1]:
                result = _bounded(_rising(Context.plus, result, digits))
        return result
    if x[0] == x[1] == 0 and y[0] > 0:
        return x
    if x[1] < 0:
        raise Undefined("it raises a negative number to a power that is not whole")
    exponent = multiply(y, ln(x, digits))
    if max(-exponent[0], exponent[1]) > _MAX_EXPONENT:
        raise Undefined("a power in it is too large or too small to hold")
    return _rising(Context.exp, exponent, digits)


def _rising(function: Callable[[Context, Decimal], Decimal], x: Interval, digits: int) -> Interval:
    ends = []
    for end, rounding, outward in (
        (x[0], ROUND_FLOOR, Context.next_minus),
        (x[1], ROUND_CEILING, Context.next_plus),
    ):
        context = Context(digits)
        value = function(context, Context(digits, rounding).divide(end.numerator, end.denominator))
        ends.append(Fraction(outward(context, value) if context.flags[Inexact] else value))
    return ends[0], ends[1]


def _bounded(x: Interval) -> Interval:
    if any(max(abs(end.numerator), end.denominator).bit_length() > _MAX_BITS for end in x):
        raise Undefined("a number in it is too long to hold")
    return x
