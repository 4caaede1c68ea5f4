"""The claims that the ratios of Line_Random and Line_Cut are exact."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

import sympy

from highway_verify.audit.algebra import Decided, algebra, same
from highway_verify.audit.claim import PaperClaim
from highway_verify.audit.proof import Twin
from highway_verify.model.instance import Instance

from ..definitions import tight_statements as stated
from ..definitions.line_statements import HARMONIC_FACTOR, LINE_CUT, LINE_RANDOM
from ..definitions.notions import l, s
from ..definitions.tight_statements import N, c
from ..tightness.line_cut import line_cut_is_tight
from ..tightness.line_random import line_random_is_tight
from .common import proof_of
from .families import LowerBound, convolved_cut, enumerated

ON_CROWD = LowerBound(
    LINE_RANDOM.function,
    stated.CROWD,
    stated.RANDOM_EXPECTED,
    stated.CROWD_IS_LARGE,
    partial(enumerated, LINE_RANDOM.function),
)
ON_HARMONIC = LowerBound(
    LINE_CUT.function, stated.HARMONIC, stated.CUT_EXPECTED, stated.HARMONIC_IS_LARGE, convolved_cut
)


def _ends_of_f() -> Iterator[Decided]:
    x, low, high = sympy.symbols("x s l")
    f = (x + 1) * (3 * high - 2 * x + 2)
    yield same(f - f.subs(x, low), (x - low) * (3 * high - 2 * x - 2 * low))
    yield same(f - f.subs(x, high), (high - x) * (2 * x - high))


RANDOM = PaperClaim(
    "thm-3.1-tight",
    "Line_Random: the exact ratio",
    "Let R = 6(l + 1)^2 / min(f(s), f(l)), where f(x) = (x + 1)(3l - 2x + 2). On a line, the "
    "optimum is at most R times the expected profit of Line_Random. For all whole 1 <= s <= l and "
    "0 <= c < R, it is more than c times that on this instance, once N >= 1 and "
    "N >= l(l - s)/(1 - c/R): N customers want item 1 at whichever of s and l has the smaller f, "
    "and one wants item 2 at the other.",
    formula=r"\sup \frac{\mathrm{Opt}}{\mathrm{E}[\mathrm{Profit}(\sigma)]} = "
    r"\frac{6(\ell+1)^2}{\min(f(s), f(\ell))}, \quad f(x) = (x+1)(3\ell-2x+2)",
    amends="thm-3.1",
    finding="For each s and l, Line_Random's worst ratio over all sizes is exactly "
    "6(l + 1)^2 / min(f(s), f(l)), with f(x) = (x + 1)(3l - 2x + 2).",
    proof=proof_of(
        stated.THM_3_1_TIGHT,
        line_random_is_tight,
        Twin(
            "1/100 above the ratio",
            stated.ExactRandomRatio(),
            stated.ExactRandomRatio() + Fraction(1, 100),
            Instance.line(1, [(1, 1, 1), (1, 1, 2)]),
            {c: Fraction(9, 2), N: 902},
        ),
    ),
    depends_on=["claim-3.1", "claim-3.2"],
    checks=[
        ON_CROWD.agrees_with_code([(1, 1, 1), (1, 3, 2), (2, 3, 3)]),
        algebra(
            "f(x) - f(s) = (x - s)(3l - 2x - 2s) and f(x) - f(l) = (l - x)(2x - l).", _ends_of_f
        ),
        ON_CROWD.beats(1, 3, Fraction("5.3")),
        ON_CROWD.beats(3, 4, Fraction("4.95")),
    ],
)

CUT = PaperClaim(
    "thm-3.2-tight",
    "Line_Cut: no smaller ratio",
    "Let R = 4(1 + H_l - H_s). For all whole 1 <= s <= l and 0 <= c < R, the optimum is more than "
    "c times the expected profit of Line_Cut on this line, once N >= l and "
    "N >= 6l(l - s)/(1 - c/R)^2: for k = 1..N, one customer wants item 2k at the valuation "
    "min(l, floor(sN/k)).",
    formula=r"\sup \frac{\mathrm{Opt}}{\mathrm{E}[\mathrm{Profit}(\tau)]} \geq 4(1 + H_\ell - H_s)",
    amends="thm-3.2",
    finding="For each s and l, no ratio below 4(1 + H_l - H_s) holds for Line_Cut at all sizes. "
    "So thm-3.2-improved is exact.",
    proof=proof_of(
        stated.THM_3_2_TIGHT,
        line_cut_is_tight,
        # For s < l, a twin this near speaks only of instances with millions of coins.
        Twin(
            "4.01 in place of 4",
            stated.EXACT_CUT_RATIO,
            Fraction("4.01") * HARMONIC_FACTOR,
            {s: 2, l: 2, c: 4, N: 2},
        ),
    ),
    checks=[
        ON_HARMONIC.agrees_with_code([(1, 2, 2), (1, 3, 3), (2, 3, 3)]),
        ON_HARMONIC.beats(1, 2, Fraction("4.5")),
        ON_HARMONIC.beats(1, 3, 4),
    ],
)
