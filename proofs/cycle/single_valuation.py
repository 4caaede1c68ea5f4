"""Cyc_Single_Val as a whole: Theorem 4.2 and its sharper forms, from Claims 4.3 and 4.6."""

from ..definitions import cycle_statements as stated
from ..definitions.cuts import PAPER_A
from ..definitions.cycle_statements import CITED_CUT, INSIDE, OPT_IN, OPT_OUT, SETTING, a
from ..lemmas.market import nobody_overpays, payments, profit_is_not_negative
from ..lemmas.steps import more_profitable_earns_larger
from ..vocabulary import *
from .inside import SIGMA, TAU, a_third_pays, claim_4_3, claim_4_6, on_average
from .max_dicut import v
from .outside import EARNED_OUTSIDE, ROUTINE, E, said_of_cited_cut, tau_out_for_any_routine

EARNED = E(Profit(vector(MoreProfitable, SIGMA, TAU)))


@cache
def theorem_4_2() -> Theorem:
    """The paper's proof, which weighs sigma by 1 - a/4 and tau by a."""
    on_sigma, on_tau, earned = 1 - PAPER_A / 4, PAPER_A, CITED_CUT.expected
    promised, by_tau = sides_of(claim_4_6())
    step_8 = said_of_cited_cut(output_beats_both())
    return (
        calc("thm-4.2", SETTING, OPTIMUM)
        .eq(OPT_IN + OPT_OUT, "a customer wants h or avoids it", optimum_splits())
        .eq(on_sigma * OPT_IN + on_tau * promised, "a/4 of Opt_in joins Opt_out")
        .le(on_sigma * Profit(SIGMA) + on_tau * promised, "Claim 4.3", claim_4_3())
        .le(on_sigma * Profit(SIGMA) + on_tau * by_tau, "Claim 4.6", claim_4_6())
        .le((on_sigma + on_tau) * earned, "Step 8 keeps the better of the two", step_8)
        .le(
            stated.SINGLE_RATIO * earned,
            "(3a + 4)/4 is below 2.747, and no profit is negative",
            [step_8, profit_is_not_negative().at(prices=SIGMA)],
        )
        .qed(stated.THM_4_2.term)
    )


@cache
def ratio_for_any_routine() -> Theorem:
    """The same with a third in place of a quarter, and for any cut of ratio 2/a."""
    given, on_sigma = SETTING & stated.GOOD_CUT & (a <= 3), 1 - a / 3
    return (
        calc("the ratio 1 + 2a/3", given, OPTIMUM)
        .eq(OPT_IN + OPT_OUT, "a customer wants h or avoids it", optimum_splits())
        .le(OPT_IN + a * EARNED_OUTSIDE, "Claim 4.4, for any cut", tau_out_for_any_routine())
        .eq(on_sigma * OPT_IN + a * (EARNED_OUTSIDE + OPT_IN / 3), "a/3 of Opt_in changes sides")
        .le(
            on_sigma * Profit(SIGMA) + a * (EARNED_OUTSIDE + v * INSIDE / 3),
            "Claim 4.3",
            claim_4_3(),
        )
        .le(
            on_sigma * Profit(SIGMA) + a * E(Profit(TAU)),
            "under tau, a third of those who want h pay",
            on_average(a_third_pays(), one_in=3),
        )
        .le(on_sigma * EARNED + a * EARNED, "Step 8 keeps the better", output_beats_both())
        .eq((1 + 2 * a / 3) * EARNED, "the weights add up")
        .qed(Implies(SETTING, stated.RATIO_BY_ANY_CUT))
    )


@cache
def sharper_single_valuation() -> Theorem:
    general = ratio_for_any_routine()
    by: Facts = [general, said_of_cited_cut(general), nobody_overpays()]
    return prove("thm-4.2-improved", stated.THM_4_2_IMPROVED.term, by)


@cache
def with_exact_cut() -> Theorem:
    return prove("thm-4.2-exact", stated.THM_4_2_EXACT.term, [ratio_for_any_routine().at(a=2)])


@cache
def with_certified_cut() -> Theorem:
    by = [ratio_for_any_routine().at(a=PAPER_A), nobody_overpays()]
    return prove("thm-4.2-certified", stated.THM_4_2_CERTIFIED.term, by)


@cache
def optimum_splits() -> Theorem:
    inside, outside = summand_of(OPT_IN), summand_of(OPT_OUT)
    return (
        calc("Opt is Opt_in plus Opt_out", And(), OPTIMUM)
        .eq(payments(better), "profit is what the customers pay", unfold=[Profit])
        .eq(Sum(lambda j: inside(j) + outside(j), m), "each is of one kind", each=j)
        .eq(OPT_IN + OPT_OUT, "kind by kind", linearity)
        .qed()
    )


@cache
def output_beats_both() -> Theorem:
    given = ROUTINE.space.is_distribution
    step_8 = more_profitable_earns_larger().at(prices=SIGMA, others=TAU)
    beats_sigma = (
        calc("Step 8 beats sigma", given, Profit(SIGMA))
        .eq(E(Profit(SIGMA)), "sigma does not depend on the cut", linearity)
        .le(EARNED, "whatever the cut", step_8, each=point)
    )
    beats_tau = calc("Step 8 beats tau", given, E(Profit(TAU))).le(
        EARNED, "whatever the cut", step_8, each=point
    )
    statement = Implies(given, (Profit(SIGMA) <= EARNED) & (E(Profit(TAU)) <= EARNED))
    return prove("Step 8 beats both", statement, [beats_sigma.links, beats_tau.links])
