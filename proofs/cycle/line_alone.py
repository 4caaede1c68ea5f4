"""The single-valuation line algorithm by itself, outside Cyc_Single_Val."""

from functools import cache

from highway_verify.kernel.notation import as_term
from highway_verify.kernel.rules import Theorem, instantiate
from highway_verify.kernel.terms import Term, substitute
from highway_verify.theories.arithmetic import equally_scaled
from highway_verify.theories.every import Every, for_each
from highway_verify.theories.proving import Facts, prove, unfolded
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import And, Implies, below, indicator
from highway_verify.theories.tactics import linearity, termwise

from ..definitions.cuts import GRAPH, PAPER_A, CutSums, MaxCut, any_routine, head, nodes, tail
from ..definitions.cycle_statements import CLAIM_4_4_CERTIFIED, CLAIM_4_4_EXACT
from ..definitions.market import LINE, OPTIMUM, SINGLE_VALUATION, VALUATIONS, Pay, Profit, better
from ..definitions.notions import first, l, last, m, n
from ..definitions.steps import BestMultiple, PricesFromSums, sums, times, vector
from ..lemmas.market import charged, has_sums, line_bundle, nobody_overpays, payments, price_on_line
from ..lemmas.steps import no_multiple_beats_best
from . import max_dicut
from .priced_cut import point, ratio_of_priced_cut, size_of_cut, v

MARKET = LINE & VALUATIONS & SINGLE_VALUATION
DAG = (as_term(lambda j: first(j) - 1, tail.sort), as_term(lambda j: last(j), head.sort), n + 1)
ROUTINE = any_routine(DAG)


def side(u: Term) -> Term:
    return ROUTINE.sides(point, u)


_SUMS = vector(CutSums, side)
_PATTERN = vector(PricesFromSums, _SUMS)
EARNED = Profit(vector(BestMultiple, _PATTERN))


def _sum_of_better(u: Term) -> Term:
    return Sum(lambda i: better(i + 1), u)


@cache
def optimum_is_at_most_twice_max_dicut() -> Theorem:
    on_dag = dict(zip((tail, head, nodes), DAG, strict=True))
    on_dag |= {max_dicut.v: v, sums: as_term(_sum_of_better, sums.sort)}
    name, summed = "any prices have partial sums", has_sums(better, _sum_of_better)
    each_item = for_each(name, And(), summed, lambda i, _: [unfolded(_sum_of_better(i + 1))])
    has_them = prove(name, summed, each_item)
    arcs = substitute(Every(lambda j: below(tail(j), nodes) & below(head(j), nodes), m), on_dag)
    name = "the arcs of the DAG join nodes"
    graph = prove(name, Implies(MARKET, substitute(GRAPH, on_dag)), for_each(name, MARKET, arcs))
    on_arcs = termwise(
        "a bundle's price is its arc's",
        MARKET,
        payments(better) == substitute(max_dicut.takings(sums, max_dicut.v), on_dag),
        lambda j, _: [has_them, price_on_line().at(prices=better, sums=_sum_of_better, j=j)],
    )
    by = [
        graph,
        on_arcs,
        unfolded(OPTIMUM),
        instantiate(max_dicut.at_most_twice_max_dicut(), on_dag),
    ]
    return prove(
        "Opt <= 2 maxdicut on a line", Implies(MARKET, OPTIMUM <= 2 * v * MaxCut(*DAG)), by
    )


@cache
def each_cut_arc_pays() -> Theorem:
    name, size = "the line algorithm earns v for each arc of the cut", size_of_cut(ROUTINE)

    def is_cut(j: Term) -> Term:
        return indicator(~side(first(j) - 1) & side(last(j)))

    def price(j: Term, _: Term) -> Facts:
        ends = [unfolded(_SUMS(end)) for end in (first(j) - 1, last(j))]
        return [line_bundle(_SUMS, j), ends, charged(l, _PATTERN, j, 1)]

    each, at_v = Sum(lambda j: v * is_cut(j), m), times(l, _PATTERN)
    by: Facts = [
        [unfolded(size), equally_scaled(v, size, Sum(is_cut, m)), linearity(each)],
        termwise(name, MARKET, each <= payments(at_v), price, [Pay]),
        [unfolded(Profit(at_v)), no_multiple_beats_best().at(prices=_PATTERN, x=l)],
    ]
    return prove(name, Implies(MARKET, v * size <= EARNED), by)


@cache
def ratio_for_any_routine() -> Theorem:
    by = [optimum_is_at_most_twice_max_dicut(), each_cut_arc_pays()]
    return ratio_of_priced_cut(MARKET, ROUTINE, OPTIMUM, EARNED, by)


@cache
def with_exact_cut() -> Theorem:
    return prove("claim-4.4-exact", CLAIM_4_4_EXACT.term, [ratio_for_any_routine().at(a=2)])


@cache
def with_certified_cut() -> Theorem:
    by = [ratio_for_any_routine().at(a=PAPER_A), nobody_overpays()]
    return prove("claim-4.4-certified", CLAIM_4_4_CERTIFIED.term, by)
