"""The repair of Figure 3, and its derandomisation."""

from random import Random

from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.steps import assumes, best_multiple, derandomize, draw_sums, prices_from_sums


@assumes("cycle")
def cycle_cut(instance: Instance, rng: Random) -> list[Number]:
    """Line_Cut with one full turn of the cycle priced at x.

    Ratio 4(1 - ln r) (thm-4.1-repaired). Time O(n + m log m).
    """
    sums = draw_sums(instance, rng, top=1, turn=1)
    return best_multiple(instance, prices_from_sums(instance, sums))


@assumes("cycle")
def cycle_cut_derandomized(instance: Instance, rng: Random) -> list[Number]:
    """`cycle_cut` at the best point of a pairwise independent sample space.

    Ratio 4(1 - ln r) with certainty (thm-4.1-repaired), for at most 2n runs of `cycle_cut`.
    """
    return derandomize(instance, cycle_cut)
