"""Floats that are certainly no greater than a bound, for many values of s at once.

Only the operations that IEEE 754 rounds correctly are used, and each result is moved outward by
one place. NaN stands for "not known", and leaves that s to the rational intervals.
"""

from functools import reduce
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from highway_verify.bounds.expression import Node

Floats: TypeAlias = NDArray[np.float64]
_Ends: TypeAlias = tuple[Floats, Floats]

_LN_2 = 0.6931471805599453
_SERIES_TERMS = 18
# The series, its rounding and up to 1,100 times that of ln 2 come to less than a third of this.
_LN_ERROR = 1e-12


def lower_ends(bound: Node, s: Floats, l: int) -> Floats:
    with np.errstate(all="ignore"):
        return _enclosed(bound, {"s": s, "l": np.full_like(s, l), "r": s / l})[0]


def _enclosed(node: Node, variables: dict[str, Floats]) -> _Ends:
    unknown = np.full_like(variables["s"], np.nan)
    operands = [_enclosed(operand, variables) for operand in node.operands] or [(unknown, unknown)]
    (a, b), (c, d) = operands[0], operands[-1]
    match node.kind:
        case "number":
            low = high = np.full_like(unknown, float(node.value))
        case "s" | "l" | "r":
            low = high = variables[node.kind]
        case "+":
            low, high = a + c, b + d
        case "-":
            low, high = a - d, b - c
        case "neg":
            low, high = -b, -a
        case "*":
            low, high = _extremes(a * c, a * d, b * c, b * d)
        case "/":
            signed = np.where((c > 0) | (d < 0), 1, np.nan)
            low, high = _extremes(a / c, a / d, b / c, b / d * signed)
        case "sqrt":
            low, high = np.sqrt(a), np.sqrt(b)
        case "ln":
            low, high = _ln(a) - _LN_ERROR, _ln(b) + _LN_ERROR
        case "min" | "max":
            pick = np.minimum if node.kind == "min" else np.maximum
            low, high = (reduce(pick, ends) for ends in zip(*operands, strict=True))
        case _:
            low = high = unknown
    finite = np.where(np.isfinite(low) & np.isfinite(high), 1, np.nan)
    return np.nextafter(low * finite, -np.inf), np.nextafter(high * finite, np.inf)


def _extremes(*corners: Floats) -> _Ends:
    return reduce(np.minimum, corners), reduce(np.maximum, corners)


def _ln(x: Floats) -> Floats:
    """ln m = 2(z + z^3/3 + ...) with z = (m - 1)/(m + 1), which is within 1/3 of 0 here."""
    mantissa, exponent = np.frexp(np.where(x > 0, x, np.nan))
    z = (mantissa - 1) / (mantissa + 1)
    series = np.zeros_like(x)
    for k in reversed(range(_SERIES_TERMS)):
        series = series * z * z + 1 / (2 * k + 1)
    logarithm: Floats = 2 * z * series + exponent * _LN_2
    return logarithm
