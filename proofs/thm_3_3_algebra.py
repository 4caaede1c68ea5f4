"""Where the two bounds of Theorem 3.3 cross."""

from collections.abc import Iterator

import sympy

from highway_verify.audit.algebra import Answer, algebra, less, positive, same
from highway_verify.audit.claim import Note

_r, _t = sympy.symbols("r t", positive=True)
_CUT = 4 * (1 - sympy.log(_r))
# Positive exactly where 3/r is the smaller bound.
_GAP = _r * _CUT - 3
ALPHA_BETWEEN = ("0.38240356960216", "0.38240356960217")


def _cut_at(r: str) -> str:
    return f"4*(1 - ln({r}))"


def _closed_form() -> Iterator[Answer]:
    w = sympy.Symbol("w", real=True)
    yield same(_GAP.subs(_r, sympy.exp(w + 1)), -4 * sympy.E * w * sympy.exp(w) - 3)
    alpha = sympy.exp(1 + sympy.LambertW(-3 / (4 * sympy.E), -1)).evalf(30)
    low, high = map(sympy.Rational, ALPHA_BETWEEN)
    yield from (positive(alpha - low), positive(high - alpha))


def _enclosed_and_unique() -> Iterator[Answer]:
    low, high = ALPHA_BETWEEN
    yield from (less(_cut_at(low), f"3/{low}"), less(f"3/{high}", _cut_at(high)))
    yield positive(_GAP.diff(_r).subs(_r, sympy.exp(-_t)))


def _second_breakpoint() -> Iterator[Answer]:
    yield from (same(_CUT.subs(_r, 1 / sympy.sqrt(sympy.E)), 6), positive(-_CUT.diff(_r)))


def _case_split() -> Iterator[Answer]:
    yield from _enclosed_and_unique()
    yield from _second_breakpoint()
    yield from (less(ALPHA_BETWEEN[1], "1/2"), less("6", _cut_at("1/2")), less(_cut_at("1"), "6"))


CHECKS = [
    algebra("alpha = exp(1 + W(-3/(4e))), on the branch -1 of Lambert's W.", _closed_form),
    algebra(
        "alpha lies between {} and {}, by interval arithmetic. It is the only root in (0, 1], "
        "where 4r(1 - ln r) rises.".format(*ALPHA_BETWEEN),
        _enclosed_and_unique,
    ),
    algebra("4(1 - ln r) falls, and equals 6 at r = 1/sqrt(e).", _second_breakpoint),
    algebra(
        "alpha < 1/2 < 1/sqrt(e) < 1, so each case of the theorem names the smaller of the two "
        "bounds.",
        _case_split,
    ),
]
NOTES = [
    Note(
        "The first case allows r = 0, where ln r is undefined. Positive valuations rule it out.",
        algebra(
            "ln r has no finite limit at 0.", lambda: [sympy.limit(_CUT, _r, 0, "+").is_infinite]
        ),
    ),
    Note(
        "The equation for alpha has a second solution, near 1.78627, which no r reaches.",
        algebra(
            "3/x - 4(1 - ln x) changes sign between 1.78627 and 1.78628.",
            lambda: [less("3/1.78627", _cut_at("1.78627")), less(_cut_at("1.78628"), "3/1.78628")],
        ),
    ),
]
