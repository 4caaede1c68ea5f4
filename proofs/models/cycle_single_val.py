"""Cyc_Single_Val as the proofs see it. Items are numbered clockwise so that h is item n.

Everybody has the valuation v. The DAG of G_out has a node for each item of V_out and the node
0; an item outside V_out shares the node before it. `side` is the cut that Step 6 is given.
"""

from collections.abc import Callable
from functools import cache

from highway_verify.kernel.notation import Value, as_term
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term, substitute
from highway_verify.theories.every import Every, for_each
from highway_verify.theories.proving import Facts, induct, prove
from highway_verify.theories.sums import Sum, sum_of_zeros
from highway_verify.theories.syntax import (
    And,
    Bool,
    Family,
    If,
    Implies,
    Int,
    between,
    indicator,
    larger,
    real,
    recursive,
)
from highway_verify.theories.tactics import linearity, termwise

from ..lemmas import max_dicut
from ..lemmas.market import (
    CYCLE,
    Pay,
    better,
    cycle_bundle,
    differences,
    first,
    last,
    m,
    n,
    on_cycle,
    span,
)
from ..lemmas.max_dicut import v

SETTING = And(CYCLE, m >= 0, v > 0)
_holds, _u = Bool("holds", 1), Int("u")
LastWith = recursive("last_with", [_holds, _u], 0, lambda before: If(_holds(_u), _u, before))


def wants_h(j: Term) -> Term:
    return (first(j) > last(j)) | (last(j) == n)


def nobody_outside_wants(item: Term) -> Term:
    return Every(lambda j: wants_h(j) | ~between(first(j), item, last(j)), m)


def node(item: Term) -> Term:
    return LastWith(lambda i: ~nobody_outside_wants(i), item)


G_OUT: dict[str, Family | Term] = {
    "is_arc": lambda j: ~wants_h(j),
    "tail": lambda j: node(first(j) - 1),
    "head": lambda j: node(last(j)),
    "nodes": n,
}


def of_g_out(term: Term) -> Term:
    """A term about any graph, said of the DAG of G_out."""
    named = (x for x in term.variables if x.head in G_OUT)
    return substitute(term, {x: as_term(G_OUT[str(x.head)], x.sort) for x in named})


def partial_sums(side: Family, price_of_h: Value = 0) -> Family:
    """v on R and 0 on L, after u_0 has moved into L."""

    def on_line(item: Term) -> Term:
        return If((node(item) != 0) & side(node(item)), v, 0)

    return lambda item: If(item == n, on_line(n - 1) + price_of_h, on_line(item))


def tau(side: Family, price_of_h: Value = 0) -> Family:
    """With h at price 0, this is tau_out."""
    return differences(partial_sums(side, price_of_h))


SIGMA = differences(lambda item: If(item == n, v, 0))
PRICES_OF_H = [k * v for k in (-1, 0, 1, 2)]


def profit(prices: Family, among: Family | None = None) -> Term:
    def paid(j: Term) -> Term:
        return Pay(on_cycle(prices)(j), v)

    return Sum(lambda j: If(among(j), paid(j), 0) if among else paid(j), m)


def profit_outside(prices: Family) -> Term:
    return profit(prices, lambda j: ~wants_h(j))


def best_tau_profit(side: Family) -> Term:
    return larger(*(profit(tau(side, x)) for x in PRICES_OF_H))


def output_profit(side: Family) -> Term:
    return larger(profit(SIGMA), best_tau_profit(side))


INSIDE = Sum(lambda j: indicator(wants_h(j)), m)
OPT_IN, OPT_OUT = profit(better, wants_h), profit_outside(better)
OPT, SIGMA_PROFIT, MAX_DICUT_OUT = profit(better), profit(SIGMA), of_g_out(max_dicut.MAX_DICUT)
j = Int("j")
LEFT_OF_H = span(tau(max_dicut.side), first(j), n - 1)
RIGHT_OF_H = If(first(j) > last(j), span(tau(max_dicut.side), 1, last(j)), 0)


@cache
def node_is_earlier() -> Theorem:
    return induct("an item's node is not after it", between(0, node(_u), _u), _u, unfold=[LastWith])


@cache
def g_out_is_a_graph() -> Theorem:
    name, graph = "the arcs of G_out join nodes", of_g_out(max_dicut.GRAPH)

    def ends(j: Term, _: Term) -> Facts:
        return [node_is_earlier().at(u=end) for end in (first(j) - 1, last(j))]

    return prove(name, Implies(SETTING, graph), for_each(name, SETTING, graph.args[1], ends))


@cache
def optimum_splits() -> Theorem:
    name = "Opt is Opt_in plus Opt_out"
    parts = Sum(lambda j: OPT_IN.args[0](j) + OPT_OUT.args[0](j), m)
    by: Facts = [termwise(name, And(), profit(better) == parts), linearity(parts)]
    return prove(name, profit(better) == OPT_IN + OPT_OUT, by)


@cache
def optimum_is_not_negative() -> Theorem:
    name = "Opt is not negative"
    each = termwise(name, And(), Sum(lambda _: 0, m) <= profit(better), unfold=[Pay])
    return prove(name, profit(better) >= 0, [each, sum_of_zeros().at(size=m)])


def some_price_of_h_earns(
    name: str, condition: Term, side: Family, prices: list[Term], by: Callable[[Term], Facts]
) -> Theorem:
    """If each customer who wants h pays v at one of these prices, the best earns its share."""
    given = SETTING & condition
    floor = Sum(
        lambda j: len(prices) * profit_outside(tau(side)).args[0](j) + v * indicator(wants_h(j)), m
    )
    first_price, *others = (profit(tau(side, x)).args[0] for x in prices)
    together = Sum(lambda j: sum((paid(j) for paid in others), first_price(j)), m)

    def one_customer(j: Term, _: Term) -> Facts:
        return [by(j), [cycle_bundle(partial_sums(side, x), j) for x in (real(0), *prices)]]

    facts: Facts = [
        termwise(name, given, floor <= together, one_customer, unfold=[Pay]),
        linearity(floor),
        linearity(together),
    ]
    share = profit_outside(tau(side)) + v * INSIDE / len(prices)
    return prove(name, Implies(given, share <= best_tau_profit(side)), facts)
