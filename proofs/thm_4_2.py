"""Theorem 4.2: the ratio of Cyc_Single_Val."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache

import sympy

from highway_verify.audit.algebra import Answer, algebra, less, positive, same
from highway_verify.audit.claim import Assumption, Note, PaperClaim
from highway_verify.audit.proof import Proof, Twin
from highway_verify.audit.searches import swept
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import number
from highway_verify.model.instance import Instance
from highway_verify.spaces.space import Space
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.syntax import Implies
from highway_verify.theories.tactics import linearity, termwise

from . import variants
from .claim_4_3 import claim_4_3
from .claim_4_6 import claim_4_6
from .models.cut_routines import FEIGE_GOEMANS, PAPER_A, Routine, cited_ratio_holds
from .models.cycle_single_val import (
    OPT,
    SETTING,
    SIGMA,
    optimum_is_not_negative,
    optimum_splits,
    profit,
)
from .models.cycle_single_val_tie import MODEL
from .standard_checks import coupon_model, ratio_searches, single_valuation

RATIO = number(Fraction("2.747"))
STATEMENT = Implies(SETTING, OPT <= RATIO * FEIGE_GOEMANS.earned)


def output_beats_both(routine: Routine) -> Facts:
    given, output = routine.space.is_distribution, routine.earned
    constant = routine.expect(lambda _: profit(SIGMA))
    return [
        termwise("Step 8 beats sigma", given, constant <= output),
        termwise("Step 8 beats tau", given, routine.earned_by_tau <= output),
        linearity(constant),
    ]


@cache
def theorem_4_2() -> Theorem:
    by: Facts = [
        [claim_4_3(), claim_4_6(), optimum_splits(), optimum_is_not_negative()],
        [output_beats_both(FEIGE_GOEMANS), cited_ratio_holds()],
    ]
    return prove("thm-4.2", STATEMENT, by)


def _combination() -> Iterator[Answer]:
    a, inside, outside = sympy.symbols("a inside outside", positive=True)
    on_sigma, on_tau = (4 - a) / (3 * a + 4), 4 * a / (3 * a + 4)
    yield same(on_sigma + on_tau, 1)
    mixed = on_sigma * inside + on_tau * (outside / a + inside / 4)
    yield same(mixed, 4 * (inside + outside) / (3 * a + 4))
    yield from (positive(weight.subs(a, sympy.Rational(PAPER_A))) for weight in (on_sigma, on_tau))


TWO_ITEMS_OUTSIDE = Instance.cycle(3, [(1, 1, 1), (2, 2, 1)])
_ANY_VALUATIONS = variants.as_algorithm("cycle", variants.cycle_single_val_on_any_valuations)


def assumptions(bound: str) -> list[Assumption]:
    several = swept(_ANY_VALUATIONS, bound, Space("cycle", 2, 2, range(1, 7)))
    return [single_valuation(several), coupon_model("cycle-single-val", bound)]


CLAIM = PaperClaim(
    "thm-4.2",
    "Cyc_Single_Val: 2.747",
    "On a cycle with a single valuation, the optimum is at most 2.747 times the expected profit "
    "of Cyc_Single_Val with the cut of Feige and Goemans.",
    formula=r"\mathrm{Opt} \leq 2.747 \cdot \mathrm{E}[\mathrm{Profit}(p)]",
    expected="conditional",
    proof=Proof(
        STATEMENT,
        theorem_4_2,
        Twin("1.99 in place of 2.747", RATIO, Fraction("1.99"), TWO_ITEMS_OUTSIDE),
        model=MODEL,
    ),
    depends_on=["claim-4.3", "claim-4.6"],
    checks=[
        algebra(
            "The weights (4 - a)/(3a + 4) and 4a/(3a + 4) are positive, add up to 1, and give "
            "4/(3a + 4) of the optimum.",
            _combination,
        ),
        algebra(
            "At a = 2/0.859, (3a + 4)/4 lies between 2.74621 and 2.74622, below 2.747.",
            lambda: [less("2.74621", "(3*2/0.859 + 4)/4"), less("(3*2/0.859 + 4)/4", "2.74622")],
        ),
        *ratio_searches("cycle-single-val", "2.747"),
    ],
    notes=[
        Note(
            "At the printed a = 2.33, (3a + 4)/4 is 2.7475, which is above 2.747. The unrounded a "
            "= 2/0.859 is needed.",
            algebra(
                "(3 * 2.33 + 4)/4 is more than 2.747.", lambda: [less("2.747", "(3*2.33 + 4)/4")]
            ),
        ),
        Note(
            "Step 2 of Figure 4 has the index i for j, and the proof opens with E_in and E_out "
            "where it means V_in and V_out."
        ),
    ],
    assumptions=assumptions("2.747"),
)
