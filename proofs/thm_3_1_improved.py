"""A sharper ratio for Line_Random where r <= 1/2."""

from collections.abc import Iterator
from functools import cache

import sympy

from highway_verify.algorithms.catalogue import algorithm_named
from highway_verify.audit.algebra import Answer, algebra, less, same
from highway_verify.audit.claim import Assumption, PaperClaim
from highway_verify.audit.proof import Proof, Twin
from highway_verify.audit.searches import solver_search
from highway_verify.kernel.rules import Theorem
from highway_verify.model.instance import Instance
from highway_verify.spaces.space import Space
from highway_verify.theories.arithmetic import dividing_by, scaled
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.syntax import And, Implies, between

from .lemmas.market import l, r, s
from .lemmas.payments import x
from .models.line_random import EXPECTED, MODEL, OPT, SETTING, payment
from .standard_checks import coupon_model, ratio_searches
from .thm_3_1 import L, R, X, f, range_of_r, ratio_from_f, ratio_holds

SHARE = r * (3 - 2 * r)
RATIO, WIDE = 6 / SHARE, 2 * r <= 1
STATEMENT = Implies(SETTING, Implies(WIDE, OPT <= RATIO * EXPECTED))


@cache
def per_customer() -> Theorem:
    shape = prove(
        "f(x)/(l + 1)^2 is at least r(3 - 2r)",
        Implies(
            And(between(1, X, L), R > 0, 2 * R <= 1, R * L <= X),
            R * (3 - 2 * R) * (L + 1) ** 2 <= f(X, L),
        ),
    )
    by: Facts = [
        [shape.at(X=x, L=l, R=r), ratio_from_f().at(ratio=RATIO, share=SHARE)],
        [range_of_r(), dividing_by(SHARE), scaled(r, 2, 3 - 2 * r)],
    ]
    statement = Implies(And(between(1, s, x), x <= l, 2 * r <= 1), x <= RATIO * payment(x))
    return prove("the sharper ratio for one customer", statement, by)


@cache
def sharper_line_random() -> Theorem:
    return prove("thm-3.1-improved", STATEMENT, ratio_holds(SETTING & WIDE, RATIO, per_customer()))


def _crossover() -> Iterator[Answer]:
    for crossing, beats_cut in (("0.2537", False), ("0.2539", True)):
        sharper, cut = f"6/({crossing}*(3 - 2*{crossing}))", f"4*(1 - ln({crossing}))"
        yield less(sharper, cut) if beats_cut else less(cut, sharper)


def _gain() -> Iterator[Answer]:
    r = sympy.Symbol("r", positive=True)
    yield same(3 / r - 6 / (r * (3 - 2 * r)), 3 * (1 - 2 * r) / (r * (3 - 2 * r)))


BOUND = "6/(min(r, 1/2)*(3 - 2*min(r, 1/2)))"
CLAIM = PaperClaim(
    "thm-3.1-improved",
    "Line_Random: 6/(r(3 - 2r))",
    "On a line with r <= 1/2, the optimum is at most 6/(r(3 - 2r)) times the expected profit of "
    "Line_Random.",
    formula=r"r \leq 1/2 \ \Rightarrow\ \mathrm{Opt} \leq \frac{6}{r(3-2r)} \cdot "
    r"\mathrm{E}[\mathrm{Profit}(\sigma)]",
    amends="thm-3.1",
    finding="Line_Random has the ratio 6/(r(3 - 2r)) for r <= 1/2, which is below the paper's 3/r "
    "for r < 1/2. It then overtakes Line_Cut's bound near r = 0.2538 instead of 0.3824.",
    proof=Proof(
        STATEMENT,
        sharper_line_random,
        Twin("without r <= 1/2", WIDE, True, Instance.line(1, [(1, 1, 16, 30), (1, 1, 12)])),
        model=MODEL,
    ),
    depends_on=["claim-3.1", "claim-3.2"],
    checks=[
        algebra("3/r exceeds it by 3(1 - 2r)/(r(3 - 2r)).", _gain),
        algebra("It crosses 4(1 - ln r) between r = 0.2537 and 0.2539.", _crossover),
        *ratio_searches("line-random", BOUND),
    ],
    assumptions=[
        Assumption(
            "l-at-least-2s",
            "The ratio is claimed only where r <= 1/2.",
            solver_search(
                algorithm_named("line-random"), "6/(r*(3 - 2*r))", Space("line", 2, 4, range(1, 17))
            ),
        ),
        coupon_model("line-random", BOUND),
    ],
)
