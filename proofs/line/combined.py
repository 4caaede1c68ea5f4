"""Theorem 3.3: the better of Line_Random and Line_Cut."""

from highway_verify.theories.arithmetic import harmonic_bound

from ..definitions import line_statements as stated
from ..lemmas.steps import more_profitable_earns_larger
from ..vocabulary import *
from . import cut, random_sums
from .cut import FAIR, theorem_3_2
from .random_ratio import theorem_3_1
from .random_sums import SETTING, SIGMA, SUMS

# `point` is the outcome of Line_Random's draws, and `marks` that of Line_Cut's.
marks = Int("marks")
TAU = cut.tau(FAIR.sides(marks))


def E(quantity: Term) -> Term:
    return SUMS.space.mean(FAIR.space.mean(quantity, over=marks))


EXPECTED = E(Profit(vector(MoreProfitable, SIGMA, TAU)))


@cache
def theorem_3_3() -> Theorem:
    """Each of the two algorithms passes its ratio on, so it matters not which one is taken."""
    by: Facts = [
        _keeps(stated.CUT_RATIO, theorem_3_2(), _beats_line_cut()),
        _keeps(stated.RANDOM_CASES, theorem_3_1(), _beats_line_random()),
        _keeps(stated.RANDOM_RATIO, theorem_3_1(), _beats_line_random()),
        [
            equally_scaled(EXPECTED, choice, branch)
            for choice in (stated.COMBINED_CASES, stated.COMBINED_RATIO)
            for _, *branches in [cases_of(choice)]
            for branch in branches
        ],
    ]
    return prove("thm-3.3", stated.THM_3_3.term, by)


def _keeps(ratio: Term, own_theorem: Theorem, beaten: Theorem) -> Theorem:
    by = [dividing_by(l), dividing_by(r), harmonic_bound()]
    positive = prove("the ratio is positive", Implies(between(1, s, l), ratio >= 0), by)
    return (
        calc("the ratio of one of the two", SETTING, OPTIMUM)
        .le(ratio * left_of(beaten), "Theorem 3.1 or 3.2", own_theorem)
        .le(ratio * EXPECTED, "the better of the two earns no less", beaten, positive)
        .qed()
    )


def _outcome_by_outcome(chain: Chain) -> Theorem:
    better_of_two = more_profitable_earns_larger().at(prices=SIGMA, others=TAU)
    return chain.le(EXPECTED, "outcome by outcome", better_of_two, each=(point, marks)).qed()


@cache
def _beats_line_random() -> Theorem:
    return _outcome_by_outcome(
        calc("it beats Line_Random", SETTING, random_sums.EXPECTED).eq(
            E(Profit(SIGMA)), "sigma ignores the marks", linearity, each=point
        )
    )


@cache
def _beats_line_cut() -> Theorem:
    return _outcome_by_outcome(
        calc("it beats Line_Cut", SETTING, cut.EXPECTED).eq(
            E(Profit(TAU)), "tau ignores Line_Random's draws", linearity
        )
    )
