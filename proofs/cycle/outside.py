"""Cyc_Single_Val on the customers who avoid h: Claims 4.4 and 4.5."""

from highway_verify.kernel.notation import as_term
from highway_verify.kernel.terms import substitute

from ..definitions import cycle_statements as stated
from ..definitions.cuts import CITED, PAPER_A, CutSums, any_routine, feige_goemans
from ..definitions.cycle_statements import SETTING, a, profit_outside, span
from ..definitions.cycles import Place, PriceOutsideLastItem
from ..definitions.steps import BestMultiplier
from ..lemmas.market import has_sums, price_on_cycle
from ..lemmas.steps import best_multiplier_is_in_range
from ..vocabulary import *
from .g_out import (
    G_OUT,
    OUTSIDE_LINE,
    g_out_is_a_graph,
    is_wanted,
    next_place,
    opt_out_is_at_most_twice_max_dicut,
    placed,
    places_rise,
)
from .max_dicut import on_graph, v
from .priced_cut import ratio_of_priced_cut, size_of_cut

ROUTINE = any_routine(G_OUT)
E = ROUTINE.space.mean


def side(u: Term) -> Term:
    return ROUTINE.sides(point, u)


_PATTERN = vector(PricesFromSums, vector(CutSums, side))
_ON_LINE = substitute(as_term(vector(BestMultiple, _PATTERN), prices.sort), OUTSIDE_LINE)
TAU_OUT = vector(PriceOutsideLastItem, _ON_LINE)
PAID_OUTSIDE = profit_outside(TAU_OUT)
EARNED_OUTSIDE = E(PAID_OUTSIDE)


def partial_sum(i: Term) -> Term:
    """v on R and 0 on L. An item off the outside line shares the node before it."""
    return If((Place(i) != 0) & side(Place(i)), v, 0)


@cache
def sums_of_tau_out() -> Theorem:
    name, goal = "the partial sums of tau_out", has_sums(TAU_OUT, partial_sum)
    multiplier = substitute(BestMultiplier(_PATTERN), OUTSIDE_LINE)
    one_item: Facts = [
        expanded(TAU_OUT(i + 1), PriceOutsideLastItem, BestMultiple, PricesFromSums, CutSums),
        next_place().at(u=i + 1),
        instantiate(best_multiplier_is_in_range().at(prices=_PATTERN), OUTSIDE_LINE),
        equally_scaled(_PATTERN(Place(i + 1)), multiplier, l),
    ]
    return prove(name, Implies(SETTING, goal), for_each(name, SETTING, goal, one_item, each=i))


def price_of_tau_out() -> Facts:
    """What bundle j costs, from the partial sums."""
    return [sums_of_tau_out(), price_on_cycle().at(prices=TAU_OUT, sums=partial_sum)]


@cache
def each_cut_arc_pays() -> Theorem:
    size = size_of_cut(ROUTINE)
    arcs = right_of(unfolded(size))
    head_is_not_u0 = [next_place().at(u=last(j)), places_rise().at(u=0, d=last(j) - 1)]
    return (
        calc("tau_out earns v for each arc of the cut", SETTING, v * size)
        .eq(v * arcs, "the size counts the arcs from L to R", unfolded(size))
        .eq(Sum(lambda j: v * summand_of(arcs)(j), m), "arc by arc", linearity)
        .le(
            PAID_OUTSIDE,
            "an arc from L to R costs v",
            [price_of_tau_out(), placed(j), is_wanted(last(j), j), head_is_not_u0],
            each=j,
            unfold=[Pay],
        )
        .qed()
    )


@cache
def tau_out_for_any_routine() -> Theorem:
    return ratio_of_priced_cut(
        SETTING, ROUTINE, opt_out_is_at_most_twice_max_dicut(), each_cut_arc_pays()
    )


def said_of_cited_cut(theorem: Theorem) -> Facts:
    """A theorem about any routine, with what is needed to use it for the cited one."""
    cited = feige_goemans(G_OUT)
    values = {
        ROUTINE.sides: cited.sides,
        ROUTINE.space.weight: cited.space.weight,
        ROUTINE.space.size: cited.space.size,
        a: as_term(PAPER_A),
    }
    return [instantiate(CITED, on_graph(G_OUT)), g_out_is_a_graph(), instantiate(theorem, values)]


@cache
def claim_4_4() -> Theorem:
    general = tau_out_for_any_routine()
    return prove("claim-4.4", stated.CLAIM_4_4.term, [general, said_of_cited_cut(general)])


@cache
def spans_beside_h() -> Theorem:
    """On either side of h, the prices of bundle j telescope to a difference of two sums."""
    name, known = "the price of a bundle on either side of h", has_sums(TAU_OUT, partial_sum)

    def telescoped(start: Term, end: Term) -> Theorem:
        return telescoping(
            name,
            And(known, start >= 1, between(start - 1, end, n)),
            span(TAU_OUT, start, end),
            lambda i: partial_sum(start + i - 1),
            specialised(known, start + i - 1),
            each=i,
        )

    ends = ((number(1), last(j)), (first(j), n - 1))
    differences = (
        span(TAU_OUT, start, end) == partial_sum(end) - partial_sum(start - 1)
        for start, end in ends
    )
    by: Facts = [[telescoped(*each) for each in ends], sums_of_tau_out(), specialised(CYCLE, j)]
    return prove(name, Implies(SETTING & below(j, m), And(*differences)), by)


@cache
def claim_4_5() -> Theorem:
    """Each partial sum is 0 or v, and the one at u_0 is 0."""
    return prove("claim-4.5", stated.CLAIM_4_5.term, [spans_beside_h(), next_place().at(u=0)])
