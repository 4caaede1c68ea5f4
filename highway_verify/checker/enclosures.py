"""Arithmetic on rational intervals that are certain to hold the true value.

`decimal` rounds ln, exp and sqrt correctly, so the neighbours of its result enclose the truth.
"""

from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal, Inexact
from fractions import Fraction
from functools import cache
from math import floor
from typing import TypeAlias

Interval: TypeAlias = tuple[Fraction, Fraction]

_MAX_BITS = 40_000
_MAX_EXPONENT = 10_000
_SUMMED_TERMS = 2_048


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


def exp(x: Interval, digits: int) -> Interval:
    return _rising(Context.exp, x, digits)


def log2(x: Interval, digits: int) -> Interval:
    whole = x[0].numerator.bit_length() - x[0].denominator.bit_length()
    if x[0] == x[1] == Fraction(2) ** whole:
        return Fraction(whole), Fraction(whole)
    return multiply(ln(x, digits), invert(ln((Fraction(2), Fraction(2)), digits)))


def harmonic(x: Interval, digits: int) -> Interval:
    """1 + 1/2 + ... + 1/floor(x)."""
    if x[0] < 0:
        raise Undefined("it takes H of a negative number") if x[1] < 0 else TooWide
    return _harmonic(floor(x[0]), digits)[0], _harmonic(floor(x[1]), digits)[1]


@cache
def _harmonic(b: int, digits: int) -> Interval:
    """The first a terms are added, and the others come from the Euler-Maclaurin formula.

    Every even derivative of 1/x is positive, so its error is below the first term left out.
    """
    a = min(b, _SUMMED_TERMS)
    total = sum((Fraction(1, j) for j in range(1, a + 1)), Fraction(0))
    if a == b:
        return total, total
    total += Fraction(1, 2 * b) - Fraction(1, 2 * a)
    error = Fraction(1, 10**digits)
    row: list[Fraction] = []
    while True:  # Akiyama and Tanigawa's triangle leaves the i-th Bernoulli number in row[0].
        i = len(row)
        row.append(Fraction(1, i + 1))
        for j in range(i, 0, -1):
            row[j - 1] = j * (row[j - 1] - row[j])
        if i and i % 2 == 0:
            term = row[0] / i * (Fraction(1, a**i) - Fraction(1, b**i))
            if abs(term) < error:
                break
            total += term
    low, high = ln((Fraction(b, a), Fraction(b, a)), digits)
    return _rising(Context.plus, (total + low - error, total + high + error), digits)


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
    return exp(exponent, digits)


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
