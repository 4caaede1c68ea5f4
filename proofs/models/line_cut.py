"""Line_Cut and its derandomisation. `side` is true on R, the unmarked nodes."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from highway_verify.algorithms.line_cut import line_cut, line_cut_derandomized
from highway_verify.audit.evaluate import Values
from highway_verify.audit.tie import Binding, Model
from highway_verify.chance.exact import expectation
from highway_verify.kernel.terms import Term
from highway_verify.model.dag import line_arcs, prices_from_sums
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.model.pricing import profit as real_profit
from highway_verify.spaces.space import Space
from highway_verify.steps.coins import fair_sides, pairwise_independent_sides
from highway_verify.theories.sums import Max
from highway_verify.theories.syntax import Bool, Family, If, real

from ..lemmas.coins import Coins, fair_coins, pairwise_coins
from ..lemmas.cuts import best_over_x, layered, value_of
from ..lemmas.market import (
    LINE,
    TOTAL_VALUATION,
    VALUATIONS,
    better,
    differences,
    first,
    last,
    n,
    on_line,
    profit,
)
from .binding import all_splits, expected, lookup, market, optimum

SETTING = LINE & VALUATIONS
FAIR, PAIRWISE = fair_coins(n + 1), pairwise_coins(n + 1)
side = Bool("side", 1)


def in_k(side: Family) -> Family:
    """Whether a customer's arc runs from L to R."""
    return lambda j: (side(first(j) - 1) == False) & (side(last(j)) == True)  # noqa: E712


def sums(side: Family, x: Term) -> Family:
    return lambda u: If(side(u), real(x), 0)


def profit_of_tau(side: Family) -> Family:
    return lambda x: profit(on_line(differences(sums(side, x))))


def best_profit(side: Family) -> Term:
    return best_over_x(profit_of_tau(side))


def expected_profit(coins: Coins) -> Term:
    return coins.space.expect(lambda point: best_profit(coins.sides(point)))


OPT, EXPECTED = profit(on_line(better)), expected_profit(FAIR)
CUT_VALUE, LAYERED = value_of(in_k(side)), layered(profit_of_tau(side))
EXPECTED_VALUE = FAIR.space.expect(lambda point: value_of(in_k(FAIR.sides(point))))
DERANDOMIZED = Max(lambda seed: best_profit(PAIRWISE.sides(seed)), PAIRWISE.space.size)


def cut_value(instance: Instance, sides: Sequence[int]) -> Number:
    return sum(a.count * a.valuation for a in line_arcs(instance) if sides[a.tail] < sides[a.head])


def layered_profits(instance: Instance, sides: Sequence[int], model: str = "coupon") -> Number:
    """The right side of Claim 3.4."""
    s, l = map(int, instance.valuation_range)

    def earned(x: int) -> Number:
        return real_profit(instance, prices_from_sums(instance, [x * bit for bit in sides]), model)

    return earned(s) + sum(Fraction(earned(x), x) for x in range(s + 1, l + 1))


def bind(instance: Instance) -> Binding:
    nodes = instance.items + 1

    def sides(values: Values) -> list[int]:
        return list(map(values[side], range(nodes)))

    return Binding(
        market(instance) | {side: list(map(lookup, all_splits(nodes)))},
        {
            OPT: lambda _: optimum(instance),
            TOTAL_VALUATION: lambda _: instance.total_valuation,
            EXPECTED: lambda _: expected(line_cut, instance),
            EXPECTED_VALUE: lambda _: expectation(
                lambda rng: cut_value(instance, fair_sides(nodes, rng))
            ),
            DERANDOMIZED: lambda _: expected(line_cut_derandomized, instance),
            PAIRWISE.space.size: lambda _: len(list(pairwise_independent_sides(nodes))),
            CUT_VALUE: lambda values: cut_value(instance, sides(values)),
            LAYERED: lambda values: layered_profits(instance, sides(values)),
        },
    )


MODEL = Model(
    "line_cut",
    bind,
    exhaustively=[
        Space("line", 2, 2, range(1, 4)),
        Space("line", 3, 1, range(1, 4)),
        Space("line", 1, 5, range(1, 6)),
    ],
    by_fuzzing=[Space("line", 3, 4, range(1, 41)), Space("line", 6, 4, range(1, 5))],
)
DERANDOMIZED_MODEL = replace(
    MODEL, function="line_cut_derandomized", by_fuzzing=[Space("line", 10, 5, range(1, 13))]
)
