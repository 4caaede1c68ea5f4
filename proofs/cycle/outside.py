"""Cyc_Single_Val on the customers who avoid h: Claims 4.4 and 4.5."""

from functools import cache

from highway_verify.kernel.notation import as_term
from highway_verify.kernel.rules import Theorem, instantiate
from highway_verify.kernel.terms import Term, number, substitute
from highway_verify.theories.arithmetic import equally_scaled, scaled
from highway_verify.theories.every import for_each, specialised
from highway_verify.theories.proving import Facts, expanded, induct, prove, unfolded
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import (
    And,
    Bool,
    Family,
    If,
    Implies,
    Int,
    below,
    between,
    real,
    recursive,
)
from highway_verify.theories.tactics import linearity, telescoping, termwise

from ..definitions.cuts import (
    CITED,
    GRAPH,
    PAPER_A,
    CutSize,
    CutSums,
    MaxCut,
    any_routine,
    feige_goemans,
    head,
    nodes,
    tail,
)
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
from ..definitions.cycles import (
    CountUpTo,
    OutsideFirst,
    OutsideLast,
    Place,
    PriceOutsideLastItem,
    WantedOutside,
    outside_line,
    wants_last_item,
)
from ..definitions.market import CYCLE, BundlePrice, Pay, better, is_arc_of_cycle, j, prices
from ..definitions.notions import first, l, last, m, n
from ..definitions.steps import BestMultiple, PricesFromSums, sums, vector
from ..lemmas.market import has_sums, item_prices, price_on_cycle
from ..lemmas.steps import best_multiplier_is_in_range
from . import max_dicut

u, d, point, v = Int("u"), Int("d"), Int("point"), real(l)
LINE = outside_line(single_valuation=True)
G_OUT = (as_term(lambda j: OutsideFirst(j) - 1, tail.sort), LINE[last], Place(n) + 1)
ON_G_OUT = dict(zip((tail, head, nodes), G_OUT, strict=True))
ROUTINE = any_routine(G_OUT)
_holds = Bool("holds", 1)
LastWith = recursive("last_with", [_holds, u], 0, lambda before: If(_holds(u), u, before))


def side(u: Term) -> Term:
    return ROUTINE.sides(point, u)


_PATTERN = vector(PricesFromSums, vector(CutSums, side))
_ON_LINE = substitute(as_term(vector(BestMultiple, _PATTERN), prices.sort), LINE)
TAU_OUT = vector(PriceOutsideLastItem, _ON_LINE)


def partial_sum(i: Term) -> Term:
    """v on R and 0 on L. An item off the outside line shares the node before it."""
    return If((Place(i) != 0) & side(Place(i)), v, 0)


def at_point(quantity: Term) -> Family:
    return lambda chosen: substitute(quantity, {point: chosen})


@cache
def next_place() -> Theorem:
    grows = Place(u) == Place(u - 1) + If(WantedOutside(u), 1, 0)
    statement = (Place(0) == 0) & Implies(u >= 1, grows)
    return prove("the next item's place", statement, expanded(statement, Place, CountUpTo))


def kept_sum(item: Term) -> Term:
    """A partial sum of the better prices, kept on the outside line alone."""
    return Sum(lambda i: If(WantedOutside(i + 1), better(i + 1), 0), item)


def sum_at_place(place: Term, items: Term) -> Term:
    return kept_sum(LastWith(lambda i: Place(i) <= place, items))


@cache
def places_rise() -> Theorem:
    """Places never fall, and items that share a place share a kept sum."""
    same = Implies(Place(u + d) == Place(u), kept_sum(u + d) == kept_sum(u))
    statement = And(Place(u) <= Place(u + d), same, sum_at_place(Place(u), u + d) == kept_sum(u))
    by = [next_place().at(u=u + d + 1), unfolded(kept_sum(u + d + 1))]
    return induct("places rise", Implies(u >= 0, statement), d, by, [LastWith])


def placed(j: Term) -> Facts:
    """Where the ends of customer j's bundle stand on the outside line."""
    return [
        [places_rise().at(u=0, d=end), places_rise().at(u=end, d=n - end)]
        for end in (first(j) - 1, last(j))
    ] + [[next_place().at(u=0), unfolded(OutsideFirst(j)), unfolded(OutsideLast(j))]]


def is_wanted(i: Term, j: Term) -> Facts:
    """The items of a customer who avoids h are on the outside line."""
    wanted = unfolded(WantedOutside(i))
    return [wanted, specialised(wanted.statement.args[1].args[0], j)]


@cache
def g_out_is_a_graph() -> Theorem:
    name, graph = "the arcs of G_out join nodes", substitute(GRAPH, ON_G_OUT)
    all_places = [next_place().at(u=0), places_rise().at(u=0, d=n)]
    joined = for_each(name, SETTING, graph.args[1], lambda j, _: [placed(j), all_places])
    return prove(name, Implies(SETTING, graph), [joined, all_places])


@cache
def opt_out_is_at_most_twice_max_dicut() -> Theorem:
    """The better prices, kept on V_out alone, are prices for the line G_out."""

    def same_price(j: Term, _: Term) -> Facts:
        price = telescoping(
            "a bundle that avoids h lies in V_out",
            And(below(j, m), ~wants_last_item(j), is_arc_of_cycle(j)),
            item_prices(better, j),
            lambda k: kept_sum(first(j) + k - 1),
            lambda k, _: [is_wanted(first(j) + k, j), unfolded(kept_sum(first(j) + k))],
        )
        return [price, placed(j), unfolded(BundlePrice(better, j)), nothing]

    nothing = unfolded(Pay(0, v))
    on_line = {**ON_G_OUT, max_dicut.v: v, sums: as_term(lambda p: sum_at_place(p, n), sums.sort)}
    takings = substitute(max_dicut.takings(sums, max_dicut.v), on_line)
    by = [
        termwise("Opt_out is a profit on G_out", SETTING, OPT_OUT == takings, same_price),
        instantiate(max_dicut.at_most_twice_max_dicut(), on_line),
        g_out_is_a_graph(),
    ]
    return prove("Opt_out <= 2 maxdicut", Implies(SETTING, OPT_OUT <= 2 * v * MaxCut(*G_OUT)), by)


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


EARNED_OUTSIDE = ROUTINE.space.expect(at_point(profit_outside(TAU_OUT)))


@cache
def tau_out_for_any_routine() -> Theorem:
    size, paid = (
        ROUTINE.expected_size,
        ROUTINE.space.expect(at_point(v * CutSize(*G_OUT[:2], side))),
    )
    by: Facts = [
        termwise(
            "on average over the cuts",
            SETTING & ROUTINE.space.is_distribution,
            paid <= EARNED_OUTSIDE,
            lambda point, _: [each_cut_arc_pays().at(point=point)],
        ),
        [linearity(paid), opt_out_is_at_most_twice_max_dicut()],
        [scaled(v, 2 * MaxCut(*G_OUT), a * size), scaled(a, v * size, EARNED_OUTSIDE)],
    ]
    return prove("tau_out under a cut of ratio 2/a", Implies(SETTING, OUTSIDE_BY_ANY_CUT), by)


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
