"""Rational intervals that are certain to hold the value of an expression.

ln and exp come from `decimal`, which rounds both correctly, so the true value lies within one
unit in the last place. Everything else is integer arithmetic.
"""

from collections.abc import Callable, Mapping
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from math import ceil, floor, isqrt
from typing import NamedTuple

from highway_verify.bounds.expression import Node
from highway_verify.bounds.harmonic import EXACT_TERMS, exact_harmonics, excess_over_logarithm

MAX_BITS = 10_000
_MAX_EXPONENT = 2_000
_TOO_LARGE = "the value is too large or too small to compute"


class Interval(NamedTuple):
    low: Fraction
    high: Fraction

    @classmethod
    def at(cls, value: int | Fraction) -> "Interval":
        return cls(Fraction(value), Fraction(value))


class UndefinedError(Exception):
    """An operation has no value, or unless `certain`, may have none on so wide an interval."""

    def __init__(self, problem: str, certain: bool = True) -> None:
        super().__init__(problem)
        self.certain = certain
        self.column = 0


def enclose(node: Node, variables: Mapping[str, Interval], digits: int) -> Interval:
    """Enclose the node's value, working to `digits` digits wherever it is irrational."""
    if node.kind == "number":
        return Interval.at(node.value)
    if node.kind == "e":
        return _increasing(Context.exp, Interval.at(1), digits)
    if not node.operands:
        return variables[node.kind]
    operands = [enclose(operand, variables, digits) for operand in node.operands]
    try:
        result = _apply(node.kind, operands, digits)
        if _bits(result) > MAX_BITS and result.low != result.high:
            result = _rounded(result, digits)
        if _bits(result) > MAX_BITS:
            raise UndefinedError(_TOO_LARGE)
    except UndefinedError as error:
        error.column = node.column
        raise
    return result


def _apply(kind: str, operands: list[Interval], digits: int) -> Interval:
    x, y = operands[0], operands[-1]
    match kind:
        case "+":
            return Interval(x.low + y.low, x.high + y.high)
        case "-":
            return Interval(x.low - y.high, x.high - y.low)
        case "neg":
            return Interval(-x.high, -x.low)
        case "*":
            return _product(x, y)
        case "/":
            return _product(x, _reciprocal(y))
        case "^":
            return _power(x, y, digits)
        case "ln":
            return _ln(x, digits)
        case "sqrt":
            return _sqrt(x, digits)
        case "log2":
            return _log2(x, digits)
        case "H":
            return _harmonic(x, digits)
        case "ceil":
            return Interval(Fraction(ceil(x.low)), Fraction(ceil(x.high)))
        case "floor":
            return Interval(Fraction(floor(x.low)), Fraction(floor(x.high)))
    pick = min if kind == "min" else max
    return Interval(pick(o.low for o in operands), pick(o.high for o in operands))


def _bits(x: Interval) -> int:
    return max(part.bit_length() for end in x for part in (end.numerator, end.denominator))


def _product(x: Interval, y: Interval) -> Interval:
    corners = [a * b for a in x for b in y]
    return Interval(min(corners), max(corners))


def _reciprocal(x: Interval) -> Interval:
    if x.low <= 0 <= x.high:
        raise UndefinedError("division by zero", certain=x.low == x.high)
    return Interval(1 / x.high, 1 / x.low)


def _decimal(value: Fraction, digits: int, rounding: str) -> Decimal:
    return Context(digits, rounding).divide(value.numerator, value.denominator)


def _rounded(x: Interval, digits: int) -> Interval:
    low, high = _decimal(x.low, digits, ROUND_FLOOR), _decimal(x.high, digits, ROUND_CEILING)
    return Interval(Fraction(low), Fraction(high))


def _increasing(f: Callable[[Context, Decimal], Decimal], x: Interval, digits: int) -> Interval:
    context = Context(digits)
    low = Fraction(f(context, _decimal(x.low, digits, ROUND_FLOOR)))
    high = Fraction(f(context, _decimal(x.high, digits, ROUND_CEILING)))
    last_place = Fraction(10, 10**digits)
    return Interval(low - abs(low) * last_place, high + abs(high) * last_place)


def _ln(x: Interval, digits: int) -> Interval:
    if x.low <= 0:
        raise UndefinedError("ln of a number that is not positive", certain=x.high <= 0)
    return _increasing(Context.ln, x, digits)


def _log2(x: Interval, digits: int) -> Interval:
    """Exact at a power of two, so that its ceiling and floor are decided."""
    if x.low <= 0:
        raise UndefinedError("log2 of a number that is not positive", certain=x.high <= 0)
    top, bottom = x.low.as_integer_ratio()
    if x.low == x.high and (top * bottom).bit_count() == 1:
        return Interval.at(top.bit_length() - bottom.bit_length())
    return _product(_ln(x, digits), _reciprocal(_ln(Interval.at(2), digits)))


def _harmonic(x: Interval, digits: int) -> Interval:
    """The sum of 1/j over the whole j from 1 to x."""
    if x.low < 0:
        raise UndefinedError("H of a negative number", certain=x.high < 0)

    def at(terms: int) -> Interval:
        if terms <= EXACT_TERMS:
            return Interval.at(exact_harmonics()[terms])
        # Euler's constant cancels in H(terms) - H(EXACT_TERMS).
        far, error = excess_over_logarithm(terms, digits)
        near, _ = excess_over_logarithm(EXACT_TERMS, digits)
        rest = exact_harmonics()[-1] + far - near
        low, high = _ln(Interval.at(Fraction(terms, EXACT_TERMS)), digits)
        return _rounded(Interval(rest + low - 2 * error, rest + high + 2 * error), digits)

    low = at(floor(x.low))
    return low if x.low == x.high else Interval(low.low, at(floor(x.high)).high)


def _sqrt(x: Interval, digits: int) -> Interval:
    if x.low < 0:
        raise UndefinedError("sqrt of a negative number", certain=x.high < 0)

    def root(value: Fraction, upward: bool) -> Fraction:
        scale = value.denominator * 10**digits
        square = value.numerator * value.denominator * 100**digits
        whole = isqrt(square)
        return Fraction(whole + (upward and whole * whole < square), scale)

    return Interval(root(x.low, upward=False), root(x.high, upward=True))


def _power(x: Interval, y: Interval, digits: int) -> Interval:
    if y.low == y.high and y.low.denominator == 1:
        return _whole_power(x, y.low.numerator, digits)
    if x.low < 0:
        certain = x.high < 0 and floor(y.high) < ceil(y.low)
        raise UndefinedError("a negative number to a power that is not whole", certain)
    if x.low == 0:
        if y.low <= 0:
            raise UndefinedError("division by zero", certain=x.high == 0 and y.high < 0)
        high = _power(Interval.at(x.high), y, digits).high if x.high else x.high
        return Interval(x.low, high)
    exponent = _product(y, _ln(x, digits))
    if max(-exponent.low, exponent.high) > _MAX_EXPONENT:
        raise UndefinedError(_TOO_LARGE, max(exponent.low, -exponent.high) > _MAX_EXPONENT)
    return Interval.at(1) if not any(exponent) else _increasing(Context.exp, exponent, digits)


def _whole_power(x: Interval, exponent: int, digits: int) -> Interval:
    if exponent < 0:
        return _whole_power(_reciprocal(x), -exponent, digits)
    if exponent > 1 and (_bits(x) - 1) * exponent > MAX_BITS:
        if x.low == x.high or exponent > _MAX_EXPONENT:
            raise UndefinedError(_TOO_LARGE)
        x = _rounded(x, min(digits, 3 * MAX_BITS // exponent))
    ends = [end**exponent for end in x]
    straddles = exponent > 0 and x.low < 0 < x.high
    return Interval(min(*ends, Fraction(0)) if straddles else min(ends), max(ends))
