"""Cyc_Single_Val on the customers who avoid h: Claims 4.4 and 4.5."""

from functools import cache

from highway_verify.kernel.notation import as_term
from highway_verify.kernel.rules import Theorem, instantiate
from highway_verify.kernel.terms import Term, number, substitute
from highway_verify.theories.arithmetic import equally_scaled
from highway_verify.theories.every import for_each, specialised
from highway_verify.theories.proving import Facts, expanded, prove, unfolded
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import And, If, Implies, below, between
from highway_verify.theories.tactics import linearity, telescoping, termwise

from ..definitions.cuts import CITED, PAPER_A, CutSize, CutSums, any_routine, feige_goemans
from ..definitions.cycle_statements import (
    CLAIM_4_4,
    CLAIM_4_5,
    OPT_OUT,
    OUTSIDE_BY_ANY_CUT,
    SETTING,
    a,
    profit_outside,
    span,
)
from ..definitions.cycles import Place, PriceOutsideLastItem
from ..definitions.market import CYCLE, Pay, j, prices
from ..definitions.notions import first, l, last, m, n
from ..definitions.steps import BestMultiple, PricesFromSums, vector
from ..lemmas.market import has_sums, price_on_cycle
from ..lemmas.steps import best_multiplier_is_in_range
from .g_out import (
    G_OUT,
    LINE,
    ON_G_OUT,
    g_out_is_a_graph,
    is_wanted,
    next_place,
    opt_out_is_at_most_twice_max_dicut,
    placed,
    places_rise,
    v,
)
from .priced_cut import mean, point, ratio_of_priced_cut

ROUTINE = any_routine(G_OUT)


def side(u: Term) -> Term:
    return ROUTINE.sides(point, u)


_PATTERN = vector(PricesFromSums, vector(CutSums, side))
_ON_LINE = substitute(as_term(vector(BestMultiple, _PATTERN), prices.sort), LINE)
TAU_OUT = vector(PriceOutsideLastItem, _ON_LINE)


def partial_sum(i: Term) -> Term:
    """v on R and 0 on L. An item off the outside line shares the node before it."""
    return If((Place(i) != 0) & side(Place(i)), v, 0)


@cache
def sums_of_tau_out() -> Theorem:
    name, goal = "the partial sums of tau_out", has_sums(TAU_OUT, partial_sum)
    in_range = instantiate(best_multiplier_is_in_range().at(prices=_PATTERN), LINE)
    x = in_range.statement.args[1].args[1].args[0]

    def one_item(i: Term, _: Term) -> Facts:
        steps = (PriceOutsideLastItem, BestMultiple, PricesFromSums, CutSums)
        scale = equally_scaled(_PATTERN(Place(i + 1)), x, l)
        return [expanded(TAU_OUT(i + 1), *steps), next_place().at(u=i + 1), in_range, scale]

    return prove(name, Implies(SETTING, goal), for_each(name, SETTING, goal, one_item))


def price_of_tau_out(j: Term) -> Facts:
    return [sums_of_tau_out(), price_on_cycle().at(prices=TAU_OUT, sums=partial_sum, j=j)]


@cache
def each_cut_arc_pays() -> Theorem:
    name, size = "tau_out earns v for each arc of the cut", CutSize(*G_OUT[:2], side)
    each = Sum(lambda j: v * unfolded(size).statement.args[1].args[0](j), m)

    def price(j: Term, _: Term) -> Facts:
        grows = [next_place().at(u=last(j)), places_rise().at(u=0, d=last(j) - 1)]
        return [price_of_tau_out(j), placed(j), is_wanted(last(j), j), grows]

    by: Facts = [
        termwise(name, SETTING, each <= profit_outside(TAU_OUT), price, [Pay]),
        [linearity(each), equally_scaled(v, *unfolded(size).statement.args)],
    ]
    return prove(name, Implies(SETTING, v * size <= profit_outside(TAU_OUT)), by, [CutSize])


EARNED_OUTSIDE = mean(ROUTINE, profit_outside(TAU_OUT))


@cache
def tau_out_for_any_routine() -> Theorem:
    by = [opt_out_is_at_most_twice_max_dicut(), each_cut_arc_pays()]
    ratio = ratio_of_priced_cut(SETTING, ROUTINE, OPT_OUT, profit_outside(TAU_OUT), by)
    return prove("tau_out under a cut of ratio 2/a", Implies(SETTING, OUTSIDE_BY_ANY_CUT), [ratio])


def said_of_cited_cut(theorem: Theorem) -> Facts:
    """A theorem about any routine, with what is needed to use it for the cited one."""
    cited = feige_goemans(G_OUT)
    values = {
        ROUTINE.sides: cited.sides,
        ROUTINE.space.weight: cited.space.weight,
        ROUTINE.space.size: cited.space.size,
        a: as_term(PAPER_A),
    }
    return [instantiate(CITED, ON_G_OUT), g_out_is_a_graph(), instantiate(theorem, values)]


@cache
def claim_4_4() -> Theorem:
    general = tau_out_for_any_routine()
    return prove("claim-4.4", CLAIM_4_4.term, [general, said_of_cited_cut(general)])


@cache
def spans_beside_h() -> Theorem:
    name, given = "the price of a bundle on either side of h", SETTING & below(j, m)

    def closed(start: Term, end: Term) -> tuple[Term, Theorem]:
        total, known = span(TAU_OUT, start, end), has_sums(TAU_OUT, partial_sum)
        return total == partial_sum(end) - partial_sum(start - 1), telescoping(
            name,
            And(known, start >= 1, between(start - 1, end, n)),
            total,
            lambda i: partial_sum(start + i - 1),
            lambda i, _: specialised(known, start + i - 1),
        )

    (right, by_right), (left, by_left) = closed(number(1), last(j)), closed(first(j), n - 1)
    facts: Facts = [by_right, by_left, sums_of_tau_out(), specialised(CYCLE, j)]
    return prove(name, Implies(given, right & left), facts)


@cache
def claim_4_5() -> Theorem:
    return prove("claim-4.5", CLAIM_4_5.term, [spans_beside_h(), next_place().at(u=0)])
