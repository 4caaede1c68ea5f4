"""The line of those who avoid h as a graph, G_out, whose maximum cut bounds their optimum."""

from highway_verify.kernel.notation import as_term
from highway_verify.theories.syntax import recursive

from ..definitions.cuts import tail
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
from ..definitions.market import is_arc_of_cycle
from ..lemmas.market import item_prices
from ..vocabulary import *
from .max_dicut import is_graph, twice_max_dicut_on, v

u, d = Int("u"), Int("d")
OUTSIDE_LINE = outside_line(single_valuation=True)
G_OUT = (as_term(lambda j: OutsideFirst(j) - 1, tail.sort), OUTSIDE_LINE[last], Place(n) + 1)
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
    (nobody_wants_it,) = right_of(wanted).args
    return [wanted, specialised(nobody_wants_it, j)]


@cache
def g_out_is_a_graph() -> Theorem:
    all_places = [next_place().at(u=0), places_rise().at(u=0, d=n)]
    return is_graph("G_out", SETTING, G_OUT, all_places, placed(j))


@cache
def opt_out_is_at_most_twice_max_dicut() -> Theorem:
    kept_price = telescoping(
        "a bundle that avoids h lies in V_out",
        And(below(j, m), ~wants_last_item(j), is_arc_of_cycle(j)),
        item_prices(better, j),
        lambda k: kept_sum(first(j) + k - 1),
        [is_wanted(first(j) + k, j), unfolded(kept_sum(first(j) + k))],
        each=k,
    )
    on_g_out = twice_max_dicut_on(G_OUT, lambda place: sum_at_place(place, n))
    takings, twice_max_dicut = sides_of(on_g_out)
    return (
        calc("Opt_out <= 2 maxdicut", SETTING, OPT_OUT)
        .eq(
            takings,
            "the better prices, kept on V_out alone, are prices for the line G_out",
            [kept_price, placed(j), unfolded(BundlePrice(better, j)), unfolded(Pay(0, v))],
            each=j,
        )
        .le(twice_max_dicut, "as on any graph", on_g_out, g_out_is_a_graph())
        .qed()
    )
