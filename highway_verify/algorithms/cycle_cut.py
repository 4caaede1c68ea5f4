"""The repair of Figure 3, and its derandomisation."""

from collections.abc import Sequence
from random import Random

from highway_verify.model.dag import prices_from_sums
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.steps.assumptions import assumes
from highway_verify.steps.best_of import best_multiple, most_profitable
from highway_verify.steps.marks import fair_sides, pairwise_independent_sides


@assumes("cycle")
def cycle_cut(instance: Instance, rng: Random) -> list[Number]:
    """Line_Cut with one full turn of the cycle priced at x.

    Ratio 4(1 - ln r) (thm-4.1-repaired). Time O(n + m log m).
    """
    return price_cycle_cut(instance, fair_sides(instance.items, rng))


@assumes("cycle")
def cycle_cut_derandomized(instance: Instance, rng: Random) -> list[Number]:
    """`cycle_cut` at the best point of a pairwise independent sample space.

    Ratio 4(1 - ln r) with certainty (thm-4.1-repaired), for at most 2n runs of `cycle_cut`.
    """
    space = pairwise_independent_sides(instance.items)
    return most_profitable(instance, (price_cycle_cut(instance, sides) for sides in space))


def price_cycle_cut(instance: Instance, sides: Sequence[int]) -> list[Number]:
    """Partial sums s_i = x * sides[i] for i < n and s_n = s_0 + x, for the best x."""
    return best_multiple(instance, prices_from_sums(instance, [*sides, sides[0] + 1]))
