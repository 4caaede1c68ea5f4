"""The line of those who avoid h as a graph, G_out, whose maximum cut bounds their optimum."""

from functools import cache

from highway_verify.kernel.notation import as_term
from highway_verify.kernel.rules import Theorem, instantiate
from highway_verify.kernel.terms import Term, substitute
from highway_verify.theories.every import for_each, specialised
from highway_verify.theories.proving import Facts, expanded, induct, prove, unfolded
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import And, Bool, If, Implies, Int, below, real, recursive
from highway_verify.theories.tactics import telescoping, termwise

from ..definitions.cuts import GRAPH, MaxCut, head, nodes, tail
from ..definitions.cycle_statements import OPT_OUT, SETTING
from ..definitions.cycles import (
    CountUpTo,
    OutsideFirst,
    OutsideLast,
    Place,
    WantedOutside,
    outside_line,
    wants_last_item,
)
from ..definitions.market import BundlePrice, Pay, better, is_arc_of_cycle
from ..definitions.notions import first, l, last, m, n
from ..definitions.steps import sums
from ..lemmas.market import item_prices
from . import max_dicut

u, d, v = Int("u"), Int("d"), real(l)
LINE = outside_line(single_valuation=True)
G_OUT = (as_term(lambda j: OutsideFirst(j) - 1, tail.sort), LINE[last], Place(n) + 1)
ON_G_OUT = dict(zip((tail, head, nodes), G_OUT, strict=True))
_holds = Bool("holds", 1)
LastWith = recursive("last_with", [_holds, u], 0, lambda before: If(_holds(u), u, before))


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
