"""Theorem 3.2: the ratio of Line_Cut."""

from collections.abc import Iterator
from functools import cache

import sympy

from highway_verify.audit.algebra import Answer, algebra, positive, same
from highway_verify.audit.claim import PaperClaim
from highway_verify.audit.proof import Proof, Twin
from highway_verify.audit.searches import swept
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.model.instance import Instance
from highway_verify.spaces.space import Space
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.syntax import Implies

from . import variants
from .claim_3_3 import claim_3_3
from .claim_3_4 import claim_3_4
from .lemmas.coins import Coins
from .lemmas.cuts import (
    CUT_RATIO,
    NEARLY_CUT_RATIO,
    best_x_covers_layers,
    harmonic_ratio,
    ln_ratio,
    value_of,
)
from .lemmas.market import better, on_line
from .models.line_cut import EXPECTED, FAIR, MODEL, OPT, SETTING, best_profit, in_k, profit_of_tau
from .standard_checks import CUT_BOUND, coupon_model, independence, ratio_searches

STATEMENT = Implies(SETTING, OPT <= CUT_RATIO * EXPECTED)


def harmonic_ratio_under(name: str, coins: Coins, quarter: Theorem) -> Theorem:
    def covered(point: Term, _: Term) -> Facts:
        sides = coins.sides(point)
        return [claim_3_4().at(side=sides), best_x_covers_layers().at(gain=profit_of_tau(sides))]

    return harmonic_ratio(
        name,
        SETTING,
        coins.space,
        lambda point: value_of(in_k(coins.sides(point))),
        lambda point: best_profit(coins.sides(point)),
        covered,
        [quarter, coins.form_a_distribution()],
    )


@cache
def against_all_valuations() -> Theorem:
    return harmonic_ratio_under("the ratio 4(1 + H_l - H_s)", FAIR, claim_3_3())


@cache
def theorem_3_2() -> Theorem:
    return prove(
        "thm-3.2", STATEMENT, [against_all_valuations(), ln_ratio(on_line(better), EXPECTED)]
    )


def _facts_about_ln() -> Iterator[Answer]:
    x, y = sympy.symbols("x y", positive=True)
    yield same(sympy.expand_log(sympy.log(x * y)), sympy.log(x) + sympy.log(y))
    gap = x - 1 - sympy.log(x)
    yield from (same(gap.subs(x, 1), 0), same(gap.diff(x).subs(x, 1), 0), positive(gap.diff(x, 2)))


def _harmonic_bound() -> Iterator[Answer]:
    k = sympy.Symbol("k", positive=True)
    gap = sympy.log(k + 1) - sympy.log(k) - 1 / (k + 1)
    yield from (positive(-gap.diff(k)), same(sympy.limit(gap, k, sympy.oo), 0))


LN_FACTS = algebra(
    "The two trusted facts about ln: ln(xy) = ln x + ln y, and x - 1 - ln x is convex with its "
    "minimum 0 at x = 1.",
    _facts_about_ln,
)
_DEPENDENT = variants.as_algorithm("line", variants.line_cut_with_dependent_marks)

CLAIM = PaperClaim(
    "thm-3.2",
    "Line_Cut: 4(1 - ln r)",
    "On a line, the optimum is at most 4(1 - ln r) times the expected profit of Line_Cut.",
    formula=r"\mathrm{Opt} \leq 4(1 - \ln r) \cdot \mathrm{E}[\mathrm{Profit}(\tau)]",
    proof=Proof(
        STATEMENT,
        theorem_3_2,
        Twin("3.99 in place of 4", CUT_RATIO, NEARLY_CUT_RATIO, Instance.line(1, [(1, 1, 1)])),
        model=MODEL,
    ),
    depends_on=["claim-3.3", "claim-3.4"],
    checks=[
        LN_FACTS,
        algebra(
            "The harmonic bound: ln(k + 1) - ln k - 1/(k + 1) falls toward 0, so it is positive.",
            _harmonic_bound,
        ),
        *ratio_searches("line-cut", CUT_BOUND),
    ],
    assumptions=[
        independence(swept(_DEPENDENT, CUT_BOUND, Space("line", 3, 2, [1, 2]))),
        coupon_model("line-cut", CUT_BOUND),
    ],
)
