"""Theorem 3.3, and where its two bounds cross."""

from collections.abc import Iterator
from fractions import Fraction

import sympy

from highway_verify.audit.algebra import Decided, algebra, less, positive, same
from highway_verify.audit.claim import Note, PaperClaim
from highway_verify.audit.proof import Twin
from highway_verify.model.instance import Instance
from highway_verify.theories.foundations import ln

from ..definitions.line_statements import (
    COMBINED_RATIO,
    CUT_RATIO,
    LINE_COMBINED,
    THM_3_3,
    alpha,
    beta,
)
from ..definitions.market import r
from ..line import combined
from .common import coupon_model, proof_of, ratio_searches

_r, _t = sympy.symbols("r t", positive=True)
_CUT = 4 * (1 - sympy.log(_r))
# Positive exactly where 3/r is the smaller bound.
_GAP = _r * _CUT - 3
ALPHA_BETWEEN = ("0.38240356960216", "0.38240356960217")


def _cut_at(r: str) -> str:
    return f"4*(1 - ln({r}))"


def _closed_form() -> Iterator[Decided]:
    w = sympy.Symbol("w", real=True)
    yield same(_GAP.subs(_r, sympy.exp(w + 1)), -4 * sympy.E * w * sympy.exp(w) - 3)
    root = sympy.exp(1 + sympy.LambertW(-3 / (4 * sympy.E), -1)).evalf(30)
    low, high = map(sympy.Rational, ALPHA_BETWEEN)
    yield from (positive(root - low), positive(high - root))


def _enclosed_and_unique() -> Iterator[Decided]:
    low, high = ALPHA_BETWEEN
    yield from (less(_cut_at(low), f"3/{low}"), less(f"3/{high}", _cut_at(high)))
    yield positive(_GAP.diff(_r).subs(_r, sympy.exp(-_t)))


def _second_breakpoint() -> Iterator[Decided]:
    yield from (same(_CUT.subs(_r, 1 / sympy.sqrt(sympy.E)), 6), positive(-_CUT.diff(_r)))


def _case_split() -> Iterator[Decided]:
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
THEOREM = PaperClaim(
    "thm-3.3",
    "the better of the two",
    "On a line, the better of Line_Random and Line_Cut has the ratio 4(1 - ln r) for r <= alpha "
    "and for r >= 1/sqrt(e), 3/r for alpha < r <= 1/2, and 6 in between. Here alpha, about "
    "0.3824, solves 3/x = 4(1 - ln x).",
    formula=r"\mathrm{Opt} \leq \min(\max(3/r,\ 6),\ 4(1 - \ln r)) \cdot "
    r"\mathrm{E}[\mathrm{Profit}(p)]",
    proof=proof_of(
        THM_3_3,
        combined.theorem_3_3,
        Twin(
            "2.5 in place of 4",
            CUT_RATIO,
            Fraction("2.5") * (1 - ln(r)),
            Instance.line(1, [(1, 1, 12)]),
            {alpha: Fraction("0.3824"), beta: Fraction("0.6065")},
        ),
    ),
    depends_on=["thm-3.1", "thm-3.2"],
    checks=[*CHECKS, *ratio_searches(LINE_COMBINED, COMBINED_RATIO)],
    notes=NOTES,
    assumptions=[coupon_model(LINE_COMBINED, COMBINED_RATIO)],
)
