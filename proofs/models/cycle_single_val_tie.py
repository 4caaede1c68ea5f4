"""Ties the model of Cyc_Single_Val to the real steps, for every cut that Step 6 could get."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from random import Random

from highway_verify.algorithms import cycle_single_val as code
from highway_verify.algorithms.line_single_val import line_single_val
from highway_verify.audit.evaluate import Values
from highway_verify.audit.tie import Binding, Model
from highway_verify.chance.exact import expectation
from highway_verify.kernel.terms import Term
from highway_verify.model.dag import Arc, line_arcs
from highway_verify.model.instance import Customer, Instance
from highway_verify.model.numbers import Number
from highway_verify.model.pricing import profit as real_profit
from highway_verify.spaces.space import Space
from highway_verify.steps import directed_cut
from highway_verify.steps.coins import fair_sides
from highway_verify.steps.directed_cut import DirectedCut, exact_cut
from highway_verify.steps.last_item import outside_line, price_last_item, price_outside_last_item

from ..lemmas.max_dicut import side, v
from ..variants import reprice_h
from . import cut_routines as routines
from . import cycle_single_val as model
from .binding import Choices, all_splits, among, best_prices, market, optimum, people

_SLIP = Fraction(1, 10)


def always(sides: Sequence[int]) -> DirectedCut:
    return lambda *_: list(sides)


def nearly_exact_cut(nodes: int, arcs: Sequence[Arc], rng: Random) -> list[int]:
    """It meets the cited ratio and may return any cut, so it stands in for every routine."""
    return (
        fair_sides(nodes, rng)
        if rng.randrange(_SLIP.denominator) == 0
        else exact_cut(nodes, arcs, rng)
    )


def split_by_h(instance: Instance) -> tuple[Instance, Instance]:
    """The customers who want h, the last item, and the others."""

    def wants_h(customer: Customer) -> bool:
        return instance.items in instance.bundle(customer)

    return among(instance, wants_h), among(instance, lambda customer: not wants_h(customer))


def sums_beside_h(
    instance: Instance, customer: Customer, prices: Sequence[Number]
) -> tuple[Number, Number]:
    """What the items of a bundle cost before h, and after it."""
    wrapped = customer.last if customer.first > customer.last else 0
    return sum(prices[customer.first - 1 : instance.items - 1]), sum(prices[:wrapped])


def _output(instance: Instance) -> object:
    return expectation(
        lambda rng: real_profit(instance, code.cycle_single_val(instance, rng, nearly_exact_cut))
    )


def _price_outside(instance: Instance, cut: DirectedCut, rng: Random) -> list[Number]:
    return price_outside_last_item(instance, lambda line: line_single_val(line, rng, cut))


def _routine_quantities(
    instance: Instance, routine: routines.Routine
) -> dict[Term, Callable[[Values], object]]:
    outside = split_by_h(instance)[1]

    def tau_out(rng: Random) -> list[Number]:
        return _price_outside(instance, nearly_exact_cut, rng)

    return {
        routine.earned_outside: lambda _: expectation(
            lambda rng: real_profit(outside, tau_out(rng))
        ),
        routine.earned_by_tau: lambda _: expectation(
            lambda rng: real_profit(instance, reprice_h(instance, tau_out(rng)))
        ),
        routine.earned: lambda _: _output(instance),
    }


def bind(instance: Instance) -> Binding:
    rng = Random(0)
    inside, outside = split_by_h(instance)
    items, line = outside_line(instance)
    arcs = line_arcs(line) if line else []
    splits, best = all_splits(len(items) + 1), exact_cut(len(items) + 1, arcs, rng)

    def by_item(sides: Sequence[int]) -> Callable[[int], bool]:
        right = {item for item, bit in zip([0, *items], sides, strict=True) if bit}
        return lambda item: item in right

    def beside_h(values: Values) -> tuple[Number, Number]:
        cut = always([int(values[side](item)) for item in (0, *items)])
        prices = _price_outside(instance, cut, rng)
        return sums_beside_h(instance, people(instance)[values[model.j]], prices)

    any_split = list(map(by_item, splits))
    weights = [_SLIP / len(splits) + (1 - _SLIP) * (list(sides) == best) for sides in splits]
    choices: Choices = {
        v: [instance.valuation_range[0]],
        side: any_split,
        model.j: range(len(people(instance))),
        routines.a: [2 / (1 - _SLIP)],
        routines.ANY_ROUTINE.space.size: [len(splits)],
        routines.WEIGHT: [weights.__getitem__],
        routines.CUT_SIDE: [lambda point, item: any_split[point](item)],
        # The cited routine's symbols take the graph first.
        routines.FG_CUTS: [lambda *_: len(splits)],
        routines.FG_WEIGHT: [lambda *arguments: weights[arguments[-1]]],
        routines.FG_SIDE: [lambda *arguments: any_split[arguments[-2]](arguments[-1])],
    }
    return Binding(
        market(instance) | choices,
        {
            model.OPT: lambda _: optimum(instance),
            model.OPT_IN: lambda _: real_profit(inside, best_prices(instance)),
            model.OPT_OUT: lambda _: real_profit(outside, best_prices(instance)),
            model.INSIDE: lambda _: len(people(inside)),
            model.SIGMA_PROFIT: lambda _: real_profit(instance, price_last_item(instance, 1)),
            model.MAX_DICUT_OUT: lambda _: directed_cut.cut_size(arcs, best),
            model.LEFT_OF_H: lambda values: beside_h(values)[0],
            model.RIGHT_OF_H: lambda values: beside_h(values)[1],
            **_routine_quantities(instance, routines.FEIGE_GOEMANS),
            **_routine_quantities(instance, routines.ANY_ROUTINE),
        },
    )


MODEL = Model(
    "cycle_single_val",
    bind,
    exhaustively=[Space("cycle", 4, 2, [1]), Space("cycle", 3, 2, [2])],
    by_fuzzing=[Space("cycle", 5, 5, range(1, 10), single_valuation=True)],
)
