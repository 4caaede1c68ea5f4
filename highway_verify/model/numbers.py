"""Exact numbers: an int where the value is whole, otherwise a Fraction."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from math import isfinite, lcm
from numbers import Rational, Real
from typing import TypeAlias

from highway_verify.model.errors import InputError

Number: TypeAlias = int | Fraction


def exact(value: object) -> Number:
    """Convert an int, Fraction, Decimal, float or NumPy scalar.

    A float means the shortest decimal that prints as it, so 0.1 is 1/10.
    """
    if type(value) is int:
        return value
    if isinstance(value, Fraction):
        fraction = value
    elif isinstance(value, bool):
        raise InputError(f"{value} is not a number")
    elif isinstance(value, Rational):
        fraction = Fraction(int(value.numerator), int(value.denominator))
    elif isinstance(value, Real | Decimal):
        if not (value.is_finite() if isinstance(value, Decimal) else isfinite(value)):
            raise InputError(f"{value} is not a finite number")
        fraction = Fraction(str(value))
    else:
        raise InputError(f"{value!r} is not a number")
    return fraction.numerator if fraction.denominator == 1 else fraction


def common_unit(values: Iterable[Number]) -> Number:
    """The largest 1/k of which every value is a whole multiple: 1 for integers."""
    return exact(Fraction(1, lcm(*{value.denominator for value in values})))


def show(value: Number) -> str:
    """A short exact decimal where there is one, otherwise p/q. `Fraction` reads both."""
    for places in range(7):
        scaled = value * 10**places
        if scaled.denominator == 1:
            whole, part = divmod(abs(scaled.numerator), 10**places)
            return (
                ("-" if value < 0 else "") + str(whole) + (f".{part:0{places}}" if places else "")
            )
    return str(value)
