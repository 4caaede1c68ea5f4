"""A sharper ratio for Cyc_Single_Val: three prices of h are enough."""

from fractions import Fraction
from functools import cache

from highway_verify.audit.algebra import algebra, less
from highway_verify.audit.claim import PaperClaim
from highway_verify.audit.proof import Proof, Twin
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import number
from highway_verify.theories.arithmetic import scaled
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.syntax import And, Implies, Real, between

from .claim_4_3 import claim_4_3
from .claim_4_4 import tau_out_for_any_routine
from .claim_4_5 import sums_beside_h
from .claim_4_6 import on_average
from .lemmas.market import n
from .lemmas.max_dicut import side, v
from .models.cut_routines import (
    ANY_ROUTINE,
    FEIGE_GOEMANS,
    a,
    for_any_routine,
    said_of_feige_goemans,
)
from .models.cycle_single_val import (
    INSIDE,
    OPT,
    OPT_IN,
    OPT_OUT,
    PRICES_OF_H,
    SETTING,
    best_tau_profit,
    optimum_is_not_negative,
    optimum_splits,
    partial_sums,
    profit_outside,
    some_price_of_h_earns,
    tau,
)
from .models.cycle_single_val_tie import MODEL
from .standard_checks import ratio_searches
from .thm_4_2 import TWO_ITEMS_OUTSIDE, assumptions, output_beats_both

RATIO = number(Fraction("2.553"))
BY_ANY_CUT = for_any_routine(Implies(a <= 3, OPT <= (1 + 2 * a / 3) * ANY_ROUTINE.earned))
STATEMENT = Implies(SETTING, (OPT <= RATIO * FEIGE_GOEMANS.earned) & BY_ANY_CUT)


@cache
def a_third_pays() -> Theorem:
    """Every bundle through h also passes the last node of G_out, whose sum is fixed."""
    high = partial_sums(side)(n - 1) == v
    by = [
        some_price_of_h_earns("the last sum is v", high, side, PRICES_OF_H[:3], sums_beside_h),
        some_price_of_h_earns("the last sum is 0", ~high, side, PRICES_OF_H[1:], sums_beside_h),
    ]
    share = profit_outside(tau(side)) + v * INSIDE / 3
    return prove(
        "a third of those who want h pay", Implies(SETTING, share <= best_tau_profit(side)), by
    )


@cache
def combination() -> Theorem:
    """Weigh sigma by 1 - a/3 and tau by a."""
    inside, outside, from_outside, earned = map(
        Real, ("inside", "outside", "from_outside", "earned")
    )
    given = And(
        between(2, a, 3),
        inside <= earned,
        outside <= a * from_outside,
        from_outside + inside / 3 <= earned,
    )
    by = [scaled(1 - a / 3, inside, earned), scaled(a, from_outside + inside / 3, earned)]
    return prove(
        "the weighted average", Implies(given, inside + outside <= (1 + 2 * a / 3) * earned), by
    )


@cache
def sharper_single_valuation() -> Theorem:
    by: Facts = [
        [on_average(ANY_ROUTINE, 3, a_third_pays()), tau_out_for_any_routine()],
        [claim_4_3(), optimum_splits(), output_beats_both(ANY_ROUTINE)],
        combination().at(
            inside=OPT_IN,
            outside=OPT_OUT,
            from_outside=ANY_ROUTINE.earned_outside,
            earned=ANY_ROUTINE.earned,
        ),
    ]
    general = prove("the ratio 1 + 2a/3", Implies(SETTING, BY_ANY_CUT), by)
    by = [general, said_of_feige_goemans(general), optimum_is_not_negative()]
    return prove("thm-4.2-improved", STATEMENT, by)


CLAIM = PaperClaim(
    "thm-4.2-improved",
    "Cyc_Single_Val: 1 + 2a/3",
    "On a cycle with a single valuation, Cyc_Single_Val has the ratio 1 + 2a/3 if its directed "
    "cut has the ratio 2/a, for 2 <= a <= 3. That is 7/3 with an exact cut, and below 2.553 with "
    "the cut of Feige and Goemans.",
    formula=r"\mathrm{Opt} \leq (1 + 2a/3) \cdot \mathrm{E}[\mathrm{Profit}(p)]",
    amends="thm-4.2",
    finding="Cyc_Single_Val has the ratio 2.553 in place of 2.747, from the same cited cut ratio.",
    expected="conditional",
    proof=Proof(
        STATEMENT,
        sharper_single_valuation,
        Twin("1.99 in place of 2.553", RATIO, Fraction("1.99"), TWO_ITEMS_OUTSIDE),
        model=MODEL,
    ),
    depends_on=["claim-4.3", "claim-4.5"],
    checks=[
        algebra(
            "At a = 2/0.859, 1 + 2a/3 is below 2.553.", lambda: [less("1 + 2*(2/0.859)/3", "2.553")]
        ),
        *ratio_searches("cycle-single-val", "7/3"),
    ],
    assumptions=assumptions("7/3"),
)
