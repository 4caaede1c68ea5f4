"""Theorem 3.3: the better of Line_Random and Line_Cut."""

from fractions import Fraction
from functools import cache

from highway_verify.algorithms.line_combined import line_combined
from highway_verify.audit.claim import PaperClaim
from highway_verify.audit.proof import Proof, Twin
from highway_verify.audit.tie import Binding, Model
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.model.instance import Instance
from highway_verify.spaces.space import Space
from highway_verify.theories.arithmetic import dividing_by, harmonic_bound, scaled
from highway_verify.theories.foundations import ln
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.syntax import If, Implies, Real, larger
from highway_verify.theories.tactics import linearity, termwise

from . import thm_3_1, thm_3_2, thm_3_3_algebra
from .lemmas.cuts import CUT_RATIO
from .lemmas.market import l, on_line, profit, r, s
from .models import line_cut, line_random
from .models.binding import expected, market, optimum
from .models.line_cut import FAIR, best_profit
from .models.line_random import OPT, SETTING, SUMS, sigma
from .standard_checks import CUT_BOUND, coupon_model, ratio_searches

# The theorem holds wherever its two breakpoints lie. The paper's are where it is sharpest.
alpha, beta = Real("alpha"), Real("beta")
RATIO = If((r <= alpha) | (r >= beta), CUT_RATIO, thm_3_1.RATIO)


def given_sigma(point: Term) -> Term:
    earned = profit(on_line(sigma(point)))
    return FAIR.space.expect(lambda marks: larger(earned, best_profit(FAIR.sides(marks))))


EXPECTED = SUMS.space.expect(given_sigma)
STATEMENT = Implies(SETTING, OPT <= RATIO * EXPECTED)


@cache
def beats_both() -> Theorem:
    given = SUMS.space.is_distribution & FAIR.space.is_distribution

    def beats_sigma(point: Term, _: Term) -> Facts:
        constant = FAIR.space.expect(lambda _: profit(on_line(sigma(point))))
        return [
            termwise("it beats sigma", given, constant <= given_sigma(point)),
            linearity(constant),
        ]

    def beats_tau(point: Term, _: Term) -> Facts:
        return [termwise("it beats tau", given, line_cut.EXPECTED <= given_sigma(point))]

    constant = SUMS.space.expect(lambda _: line_cut.EXPECTED)
    by: Facts = [
        termwise("it beats Line_Random", given, line_random.EXPECTED <= EXPECTED, beats_sigma),
        termwise("it beats Line_Cut", given, constant <= EXPECTED, beats_tau),
        [linearity(constant), SUMS.form_a_distribution(), FAIR.form_a_distribution()],
    ]
    statement = Implies(SETTING, larger(line_random.EXPECTED, line_cut.EXPECTED) <= EXPECTED)
    return prove("the better of two earns at least what each does", statement, by)


@cache
def theorem_3_3() -> Theorem:
    positive = prove(
        "both ratios are positive",
        Implies((s >= 1) & (s <= l), (thm_3_1.RATIO >= 0) & (CUT_RATIO >= 0)),
        [dividing_by(l), dividing_by(r), harmonic_bound()],
    )
    by: Facts = [
        [thm_3_1.theorem_3_1(), thm_3_2.theorem_3_2(), beats_both(), positive],
        scaled(thm_3_1.RATIO, line_random.EXPECTED, EXPECTED),
        scaled(CUT_RATIO, line_cut.EXPECTED, EXPECTED),
    ]
    return prove("thm-3.3", STATEMENT, by)


def _bind(instance: Instance) -> Binding:
    return Binding(
        market(instance) | {alpha: [Fraction("0.3824")], beta: [Fraction("0.6065")]},
        {OPT: lambda _: optimum(instance), EXPECTED: lambda _: expected(line_combined, instance)},
    )


MODEL = Model(
    "line_combined",
    _bind,
    exhaustively=[Space("line", 2, 2, [1, 2])],
    by_fuzzing=[
        Space("line", 1, 3, range(1, 11)),
        Space("line", 2, 3, range(1, 4)),
        Space("line", 4, 3, [1]),
    ],
    cases=15,
)
BOUND = f"min({thm_3_1.BOUND}, {CUT_BOUND})"

CLAIM = PaperClaim(
    "thm-3.3",
    "the better of the two",
    "On a line, the better of Line_Random and Line_Cut has the ratio 4(1 - ln r) for r <= alpha "
    "and for r >= 1/sqrt(e), 3/r for alpha < r <= 1/2, and 6 in between. Here alpha, about "
    "0.3824, solves 3/x = 4(1 - ln x).",
    formula=r"\mathrm{Opt} \leq \min(\max(3/r,\ 6),\ 4(1 - \ln r)) \cdot "
    r"\mathrm{E}[\mathrm{Profit}(p)]",
    proof=Proof(
        STATEMENT,
        theorem_3_3,
        Twin(
            "2.5 in place of 4",
            CUT_RATIO,
            Fraction("2.5") * (1 - ln(r)),
            Instance.line(1, [(1, 1, 12)]),
        ),
        model=MODEL,
    ),
    depends_on=["thm-3.1", "thm-3.2"],
    checks=[*thm_3_3_algebra.CHECKS, *ratio_searches("line-combined", BOUND)],
    notes=thm_3_3_algebra.NOTES,
    assumptions=[coupon_model("line-combined", BOUND)],
)
