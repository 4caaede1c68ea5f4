"""Functions that take the public steps which no built-in algorithm takes, so that all are tied."""

from random import Random

from highway_verify import steps
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number

from ..definitions.traced import traced


@steps.assumes("tree")
def _weights_and_scale(instance: Instance, rng: Random) -> list[Number]:
    sums = steps.draw_sums(instance, rng, top=3, weights=(6, 0, 2, 4))
    return steps.best_scale(instance, steps.prices_from_sums(instance, sums))


@steps.assumes("cycle")
def _best_top_outside(instance: Instance, rng: Random) -> list[Number]:
    def price(line: Instance) -> list[Number]:
        sums = steps.draw_sums(line, rng, top=steps.best_top(line))
        return steps.best_multiple(line, steps.prices_from_sums(line, sums))

    return steps.price_outside_last_item(instance, price)


OTHER_STEPS = (
    traced("A function of weighted draws and best_scale", _weights_and_scale, "tree"),
    traced("A function of best_top on a cycle's outside line", _best_top_outside, "cycle"),
)
