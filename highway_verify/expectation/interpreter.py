"""A plan run by the real steps, which shows whether a function does what its plan says."""

from dataclasses import replace
from random import Random

from highway_verify import steps
from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.expectation.plan_facts import top_of
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.steps import plan as p
from highway_verify.steps.assumptions import Pricing
from highway_verify.steps.directed_cut import DirectedCut, exact_cut
from highway_verify.steps.last_item import outside_line
from highway_verify.steps.marked_ends import Marking

_Sums = dict[p.Sums, list[Number]]
_SPOT_CHECKS = 2


def function_of(plan: p.Plan, cut: DirectedCut = exact_cut, name: str = "the plan") -> Pricing:
    """The algorithm that a plan describes, with `cut` for each of its cuts."""
    outside = (s for s in p.steps_in(plan.prices) if isinstance(s, p.PriceOutsideLastItem))
    about_the_line = {part for step in outside for part in p.steps_in(step)}

    def drawn(draws: tuple[p.Sums, ...], instance: Instance, rng: Random) -> _Sums:
        sums: _Sums = {}
        for draw in draws:
            opens = draw in about_the_line and instance.topology == "cycle"
            match draw, outside_line(instance)[1] if opens else instance:
                case p.DrawnSums(weights=weights, turn=turn) as own, Instance() as on:
                    top = top_of(own, *on.valuation_range)
                    sums[draw] = [*steps.draw_sums(on, rng, top, weights, turn=turn)]
                case p.CutSums(), Instance() as on:
                    sums[draw] = [*steps.cut_sums(on, rng, cut)]
                case p.MarkedEnds(_, shifted, copies, closes), Instance() as on:
                    sums[draw] = Marking(shifted, copies, closes)(on, rng)
        return sums

    def priced(step: p.Prices, on: Instance, sums: _Sums) -> list[Number]:
        match step:
            case p.PricesFromSums(draw):
                return steps.prices_from_sums(on, sums[draw])
            case p.BestMultiple(inner):
                return steps.best_multiple(on, priced(inner, on, sums))
            case p.BestScale(inner):
                return steps.best_scale(on, priced(inner, on, sums))
            case p.MostProfitable(candidates):
                return steps.most_profitable(on, [priced(c, on, sums) for c in candidates])
            case p.Derandomize(coins, inner):
                return steps.derandomize(
                    on, lambda _, point: priced(inner, on, sums | drawn((coins,), on, point))
                )
            case p.PriceOutsideLastItem(inner):
                return steps.price_outside_last_item(on, lambda line: priced(inner, line, sums))
            case p.PriceLastItem(multiple, others):
                return steps.price_last_item(
                    on, multiple, priced(others, on, sums) if others else None
                )

    def algorithm(instance: Instance, rng: Random) -> list[Number]:
        return priced(plan.prices, instance, drawn(plan.draws, instance, rng))

    algorithm.__name__ = name
    return steps.assumes(plan.topology, plan.single_valuation)(algorithm)


def follows_its_plan(algorithm: Algorithm, instance: Instance) -> bool:
    """A spot check, since tracing cannot see a function ask whether its instance is real."""
    plan = algorithm.plan
    if plan.topology == "cycle" and not set(plan.draws) <= set(p.steps_in(plan.prices)):
        return True  # An unused draw may be about the line, so its length is not known.
    planned = function_of(replace(plan, single_valuation=False))
    return all(
        list(algorithm.function(instance, Random(seed))) == planned(instance, Random(seed))
        for seed in range(_SPOT_CHECKS)
    )
