"""With a single valuation, any prices on a line earn at most twice the maximum directed cut.

Put each node on a circle of length 2 by its partial sum, and cut the circle in half at one of
2N evenly spaced angles. An arc that pays d is cut at about N*d of them, and N is arbitrary.
"""

from functools import cache

from highway_verify.kernel.notation import Value
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.theories.arithmetic import dividing_by, equally_scaled, scaled
from highway_verify.theories.foundations import Power
from highway_verify.theories.proving import Facts, induct, prove, unfolded
from highway_verify.theories.sums import Sum, sum_of_zeros
from highway_verify.theories.syntax import (
    And,
    Family,
    If,
    Implies,
    Int,
    Real,
    below,
    between,
    floor,
    indicator,
    real,
    recursive,
)
from highway_verify.theories.tactics import at_most_max, exchanged, linearity, telescoping, termwise

from ..definitions.cuts import GRAPH, CutSize, Digit, MaxCut, head, node, nodes, side, tail
from ..definitions.market import Pay
from ..definitions.notions import m
from ..definitions.steps import sums

N, v = Int("N"), Real("v")
MAX_DICUT, _top = MaxCut(tail, head, nodes), Power(2, nodes - 1)
_Code = recursive("code_of", [side, nodes], 0, lambda lower: lower + If(side(nodes - 1), _top, 0))


def cut_size(side: Family) -> Term:
    return Sum(lambda j: indicator(~side(tail(j)) & side(head(j))), m)


def takings(sums: Family, valuation: Value) -> Term:
    return Sum(lambda j: Pay(sums(head(j)) - sums(tail(j)), valuation), m)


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
    same = termwise(
        "a split and its code cut the same arcs",
        GRAPH,
        cut_size(side) == cut_size(lambda u: Digit(code, u, nodes)),
        lambda j, _: [coded.at(node=tail(j)), coded.at(node=head(j))],
    )
    maximum = unfolded(MAX_DICUT)
    by = [coded.at(node=0), same, maximum, at_most_max(maximum.statement.args[1], code)]
    return prove(
        "no cut beats the maximum", Implies(GRAPH, cut_size(side) <= MAX_DICUT), by, [CutSize]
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


def _angle(partial_sum: Term) -> Term:
    return N * (partial_sum - 2 * floor(partial_sum / 2))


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
            [stretched.at(phase=angle.args[1]) for angle in (start, end)],
            [scaled(N, 0, high - low), scaled(N, high - low, 1)],
        ],
    )
    at, to, along = Real("at"), Real("to"), Real("along")
    counted = _turns_that_cut().at(
        start=floor(at), end=floor(to), gap=floor(at + along) - floor(at)
    )
    turns = counted.statement.args[1].args[0]
    on_circle = And(below(at, 2 * N), below(to, 2 * N), between(0, along, N))
    rounded = prove(
        "rounding to notches loses at most one turn",
        Implies(on_circle & ((to == at + along) | (to == at + along - 2 * N)), along <= turns + 1),
        [counted],
    ).at(at=start, to=end, along=paid)
    name = "an arc that pays d is cut by N*d - 1 turns"
    return prove(name, Implies(given, rounded.statement.args[1]), [angles, rounded])


@cache
def _nearly_twice_maximum() -> Theorem:
    given = GRAPH & (N >= 1)

    def split(turn: Term) -> Family:
        return lambda u: _in_right_half(floor(_angle(sums(u))), turn)

    def turns(j: Term) -> Term:
        return Sum(lambda k: cut_size(split(k)).args[0](j), 2 * N)

    def one_arc(j: Term, _: Term) -> Facts:
        return [
            _paying_arc_is_often_cut().at(low=sums(tail(j)), high=sums(head(j))),
            termwise("turns are not negative", And(), Sum(lambda _: 0, 2 * N) <= turns(j)),
            sum_of_zeros().at(size=2 * N),
        ]

    paid = Sum(lambda j: N * takings(sums, 1).args[0](j), m)
    cut = Sum(lambda j: turns(j) + 1, m)
    all_cuts, all_maxima = Sum(lambda k: cut_size(split(k)), 2 * N), Sum(lambda _: MAX_DICUT, 2 * N)
    by: Facts = [
        termwise("payments against turns", given, paid <= cut, one_arc, unfold=[Pay]),
        [linearity(paid), linearity(cut), exchanged(all_cuts), linearity(all_maxima)],
        termwise(
            "each turn is a cut",
            given,
            all_cuts <= all_maxima,
            lambda k, _: [no_cut_beats_maximum().at(side=split(k))],
        ),
    ]
    statement = Implies(given, N * takings(sums, 1) <= 2 * N * MAX_DICUT + m)
    return prove("twice the maximum, up to m/N", statement, by)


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
def at_most_twice_max_dicut() -> Theorem:
    excess = takings(sums, 1) - 2 * MAX_DICUT
    in_units = prove(
        "Opt <= 2 maxdicut at valuation 1",
        Implies(GRAPH, takings(sums, 1) <= 2 * MAX_DICUT),
        [
            _nearly_twice_maximum().at(N=floor(m / excess) + 1),
            _small_multiples_are_nothing().at(excess=excess),
        ],
    ).at(sums=lambda u: sums(u) / v)
    unit_takings = takings(lambda u: sums(u) / v, 1)
    rescaled = Sum(lambda j: v * unit_takings.args[0](j), m)
    low, high = Real("low"), Real("high")
    in_v = high / v - low / v
    scales = prove(
        "a payment scales with the valuation",
        Implies(v > 0, Pay(high - low, v) == v * Pay(in_v, 1)),
        [
            [dividing_by(v), equally_scaled(high - low, v / v, 1)],
            [scaled(1 / v, 0, high - low), scaled(1 / v, high - low, v)],
            [scaled(v, 0, in_v), scaled(v, in_v, 1), equally_scaled(v, Pay(in_v, 1), in_v)],
        ],
        unfold=[Pay],
    )
    by: Facts = [
        in_units,
        termwise(
            "counting in units of the valuation",
            v > 0,
            takings(sums, v) == rescaled,
            lambda j, _: [scales.at(low=sums(tail(j)), high=sums(head(j)))],
        ),
        linearity(rescaled),
        scaled(v, unit_takings, 2 * MAX_DICUT),
    ]
    statement = Implies(GRAPH & (v > 0), takings(sums, v) <= 2 * v * MAX_DICUT)
    return prove("Opt <= 2 maxdicut", statement, by)
