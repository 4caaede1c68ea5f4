"""The single-valuation line algorithm by itself, outside Cyc_Single_Val."""

from highway_verify.kernel.notation import as_term

from ..definitions.cuts import PAPER_A, CutSums, any_routine, head, tail
from ..definitions.cycle_statements import CLAIM_4_4_CERTIFIED, CLAIM_4_4_EXACT
from ..definitions.market import SINGLE_VALUATION
from ..lemmas.market import charged, has_sums, line_bundle, nobody_overpays, price_on_line
from ..lemmas.steps import no_multiple_beats_best
from ..vocabulary import *
from .max_dicut import is_graph, twice_max_dicut_on, v
from .priced_cut import ratio_of_priced_cut, size_of_cut

MARKET = LINE & VALUATIONS & SINGLE_VALUATION
DAG = (as_term(lambda j: first(j) - 1, tail.sort), as_term(lambda j: last(j), head.sort), n + 1)
ROUTINE = any_routine(DAG)


def side(u: Term) -> Term:
    return ROUTINE.sides(point, u)


def sum_of_better(u: Term) -> Term:
    return Sum(lambda i: better(i + 1), u)


@cache
def optimum_is_at_most_twice_max_dicut() -> Theorem:
    name, summed = "any prices have partial sums", has_sums(better, sum_of_better)
    one_more = [unfolded(sum_of_better(i + 1))]
    has_them = prove(name, summed, for_each(name, And(), summed, one_more, each=i))
    on_dag = twice_max_dicut_on(DAG, sum_of_better)
    takings, twice_max_dicut = sides_of(on_dag)
    return (
        calc("Opt <= 2 maxdicut on a line", MARKET, OPTIMUM)
        .eq(
            takings,
            "a bundle costs the difference of the sums at its arc's ends",
            [has_them, price_on_line().at(prices=better, sums=sum_of_better)],
            each=j,
            unfold=[Profit],
        )
        .le(twice_max_dicut, "as on any graph", on_dag, is_graph("the DAG", MARKET, DAG))
        .qed()
    )


@cache
def each_cut_arc_pays() -> Theorem:
    sums, size = vector(CutSums, side), size_of_cut(ROUTINE)
    pattern, arcs = vector(PricesFromSums, sums), right_of(unfolded(size))
    return (
        calc("the line algorithm earns v for each arc of the cut", MARKET, v * size)
        .eq(v * arcs, "the size counts the arcs from L to R", unfolded(size))
        .eq(Sum(lambda j: v * summand_of(arcs)(j), m), "arc by arc", linearity)
        .le(
            Profit(times(l, pattern)),
            "at the multiple v, an arc from L to R costs v",
            [unfolded(sums(end)) for end in (first(j) - 1, last(j))],
            [line_bundle(sums, j), charged(l, pattern, j, 1)],
            each=j,
            unfold=[Profit, Pay],
        )
        .le(
            Profit(vector(BestMultiple, pattern)),
            "the algorithm takes the best multiple",
            no_multiple_beats_best().at(prices=pattern, x=l),
        )
        .qed()
    )


@cache
def ratio_for_any_routine() -> Theorem:
    return ratio_of_priced_cut(
        MARKET, ROUTINE, optimum_is_at_most_twice_max_dicut(), each_cut_arc_pays()
    )


@cache
def with_exact_cut() -> Theorem:
    return prove("claim-4.4-exact", CLAIM_4_4_EXACT.term, [ratio_for_any_routine().at(a=2)])


@cache
def with_certified_cut() -> Theorem:
    by = [ratio_for_any_routine().at(a=PAPER_A), nobody_overpays()]
    return prove("claim-4.4-certified", CLAIM_4_4_CERTIFIED.term, by)
