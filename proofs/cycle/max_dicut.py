"""With a single valuation, any prices on a line earn at most twice the maximum directed cut.

Put each node on a circle of length 2 by its partial sum, and cut the circle in half at one of
2N evenly spaced angles. An arc that pays d is cut at about N*d of them, and N is arbitrary.
"""

from typing import TypeAlias

from highway_verify.kernel.notation import as_term
from highway_verify.kernel.terms import substitute
from highway_verify.theories.every import every_in
from highway_verify.theories.foundations import Power
from highway_verify.theories.syntax import floor, recursive
from highway_verify.theories.tactics import at_most_max

from ..definitions.cuts import GRAPH, CutSize, Digit, MaxCut, head, node, nodes, side, tail
from ..definitions.steps import sums
from ..vocabulary import *

# The tails, the heads and the number of nodes.
Graph: TypeAlias = tuple[Term, Term, Term]
# Everybody's valuation.
v = real(l)
N, unit = Int("N"), Real("unit")
MAX_DICUT, _top = MaxCut(tail, head, nodes), Power(2, nodes - 1)
_Code = recursive("code_of", [side, nodes], 0, lambda lower: lower + If(side(nodes - 1), _top, 0))


def cut_size(side: Family) -> Term:
    return Sum(lambda j: indicator(~side(tail(j)) & side(head(j))), m)


def takings(sums: Family, valuation: Value) -> Term:
    return Sum(lambda j: Pay(sums(head(j)) - sums(tail(j)), valuation), m)


def on_graph(graph: Graph) -> dict[Term, Term]:
    return dict(zip((tail, head, nodes), graph, strict=True))


def is_graph(name: str, market: Term, graph: Graph, by: Facts = (), by_arc: Facts = ()) -> Theorem:
    """`by_arc` has the facts about arc j."""
    name, goal = f"the arcs of {name} join nodes", substitute(GRAPH, on_graph(graph))
    joined = for_each(name, market, every_in(goal), [by, by_arc], each=j)
    return prove(name, Implies(market, goal), [joined, by])


def twice_max_dicut_on(graph: Graph, partial_sums: Family) -> Theorem:
    values = on_graph(graph) | {unit: v, sums: as_term(partial_sums, sums.sort)}
    return instantiate(at_most_twice_max_dicut(), values)


@cache
def no_cut_beats_maximum() -> Theorem:
    code = _Code(side, nodes)
    coded = induct(
        "every split has a code",
        below(code, Power(2, nodes))
        & Implies(below(node, nodes), Digit(code, node, nodes) == side(node)),
        nodes,
        unfold=[_Code, Digit, Power],
    )
    maximum = right_of(unfolded(MAX_DICUT))
    return (
        calc("no cut beats the maximum", GRAPH, cut_size(side))
        .eq(
            CutSize(tail, head, lambda u: Digit(code, u, nodes)),
            "a split and its code cut the same arcs",
            [coded.at(node=tail(j)), coded.at(node=head(j))],
            each=j,
            unfold=[CutSize],
        )
        .le(maximum, "it is among the codes", coded.at(node=0), at_most_max(maximum, code))
        .eq(MAX_DICUT, "by definition", unfolded(MAX_DICUT))
        .qed()
    )


def _in_right_half(notch: Term, turn: Term) -> Term:
    return between(N, notch + turn, 2 * N - 1) | (notch + turn >= 3 * N)


@cache
def _turns_that_cut() -> Theorem:
    """Of the 2N turns, as many cut an arc as there are notches from its tail to its head."""
    start, end, gap = Int("start"), Int("end"), Int("gap")
    given = And(
        below(start, 2 * N),
        below(end, 2 * N),
        between(0, gap, N),
        (end == start + gap) | (end == start + gap - 2 * N),
    )
    turns = Sum(lambda k: indicator(~_in_right_half(start, k) & _in_right_half(end, k)), 2 * N)

    def so_far(k: Term) -> Term:
        windows = (k - (edge - start - gap) for edge in (N, 3 * N))
        return real(sum(If(into < 0, 0, If(into > gap, gap, into)) for into in windows))

    name = "the turns that cut an arc"
    return prove(name, Implies(given, turns == gap), [telescoping(name, given, turns, so_far)])


def _phase(partial_sum: Term) -> Term:
    return partial_sum - 2 * floor(partial_sum / 2)


def _angle(partial_sum: Term) -> Term:
    return N * _phase(partial_sum)


@cache
def _paying_arc_is_often_cut() -> Theorem:
    low, high = Real("low"), Real("high")
    start, end, paid = _angle(low), _angle(high), N * (high - low)
    given = (N >= 1) & between(0, high - low, 1)
    laps = floor(high / 2) - floor(low / 2)
    few_laps = prove(
        "an arc passes angle 0 at most once", Implies(given, (laps == 0) | (laps == 1))
    )
    phase = Real("phase")
    stretched = prove(
        "stretching the circle", Implies((N >= 1) & below(phase, 2), below(N * phase, 2 * N))
    )
    angles = prove(
        "the angles of an arc's ends",
        Implies(
            given,
            And(below(start, 2 * N), below(end, 2 * N), between(0, paid, N))
            & ((end == start + paid) | (end == start + paid - 2 * N)),
        ),
        [
            few_laps,
            [stretched.at(phase=_phase(each)) for each in (low, high)],
            [scaled(N, 0, high - low), scaled(N, high - low, 1)],
        ],
    )
    at, to, along = Real("at"), Real("to"), Real("along")
    counted = _turns_that_cut().at(
        start=floor(at), end=floor(to), gap=floor(at + along) - floor(at)
    )
    turns = left_of(counted)
    on_circle = And(below(at, 2 * N), below(to, 2 * N), between(0, along, N))
    rounded = prove(
        "rounding to notches loses at most one turn",
        Implies(on_circle & ((to == at + along) | (to == at + along - 2 * N)), along <= turns + 1),
        [counted],
    ).at(at=start, to=end, along=paid)
    name = "an arc that pays d is cut by N*d - 1 turns"
    return prove(name, Implies(given, conclusion_of(rounded)), [angles, rounded])


@cache
def _nearly_twice_maximum() -> Theorem:
    def split(turn: Term) -> Family:
        return lambda u: _in_right_half(floor(_angle(sums(u))), turn)

    def turns(j: Term) -> Term:
        return Sum(lambda k: summand_of(cut_size(split(k)))(j), 2 * N)

    paid = takings(sums, 1)
    return (
        calc("twice the maximum, up to m/N", GRAPH & (N >= 1), N * paid)
        .eq(Sum(lambda j: N * summand_of(paid)(j), m), "arc by arc", linearity)
        .le(
            Sum(lambda j: turns(j) + 1, m),
            "an arc that pays d is cut by N*d - 1 turns",
            _paying_arc_is_often_cut().at(low=sums(tail(j)), high=sums(head(j))),
            not_negative(turns(j)),
            each=j,
            unfold=[Pay],
        )
        .eq(Sum(turns, m) + m, "there are m arcs", linearity)
        .eq(Sum(lambda k: cut_size(split(k)), 2 * N) + m, "turn by turn", exchange)
        .le(
            Sum(lambda _: MAX_DICUT, 2 * N) + m,
            "each turn is a cut",
            no_cut_beats_maximum().at(side=split(k)),
            each=k,
        )
        .eq(2 * N * MAX_DICUT + m, "there are 2N turns", linearity)
        .qed()
    )


@cache
def _small_multiples_are_nothing() -> Theorem:
    excess = Real("excess")
    many = floor(m / excess) + 1
    statement = Implies((excess > 0) & (m >= 0), (many >= 1) & (many * excess > m))
    share = Real("share")
    outgrows = prove(
        "more than m/excess copies",
        Implies((excess > 0) & (N > share), N * excess > share * excess),
    )
    by = [
        outgrows.at(N=many, share=m / excess),
        dividing_by(excess),
        equally_scaled(m, excess / excess, 1),
        scaled(m, 0, 1 / excess),
    ]
    return prove("enough copies of a positive number exceed m", statement, by)


@cache
def _payment_scales() -> Theorem:
    low, high = Real("low"), Real("high")
    in_units = high / unit - low / unit
    return prove(
        "a payment scales with the valuation",
        Implies(unit > 0, Pay(high - low, unit) == unit * Pay(in_units, 1)),
        [
            [dividing_by(unit), equally_scaled(high - low, unit / unit, 1)],
            [scaled(1 / unit, 0, high - low), scaled(1 / unit, high - low, unit)],
            [
                scaled(unit, 0, in_units),
                scaled(unit, in_units, 1),
                equally_scaled(unit, Pay(in_units, 1), in_units),
            ],
        ],
        unfold=[Pay],
    )


@cache
def at_most_twice_max_dicut() -> Theorem:
    excess = takings(sums, 1) - 2 * MAX_DICUT
    at_valuation_1 = prove(
        "Opt <= 2 maxdicut at valuation 1",
        Implies(GRAPH, takings(sums, 1) <= 2 * MAX_DICUT),
        [
            _nearly_twice_maximum().at(N=floor(m / excess) + 1),
            _small_multiples_are_nothing().at(excess=excess),
        ],
    ).at(sums=lambda u: sums(u) / unit)
    in_units = left_of(at_valuation_1)
    return (
        calc("Opt <= 2 maxdicut", GRAPH & (unit > 0), takings(sums, unit))
        .eq(
            Sum(lambda j: unit * summand_of(in_units)(j), m),
            "counting in units of the valuation",
            _payment_scales().at(low=sums(tail(j)), high=sums(head(j))),
            each=j,
        )
        .eq(unit * in_units, "they share one valuation", linearity)
        .le(unit * (2 * MAX_DICUT), "the bound at valuation 1", at_valuation_1)
        .qed()
    )
