"""Line_Cut, Figure 2 of the paper, and its derandomisation by Remark 3.1."""

from collections.abc import Sequence
from random import Random

from highway_verify.model.dag import prices_from_sums
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.steps.assumptions import assumes
from highway_verify.steps.best_of import best_multiple, most_profitable
from highway_verify.steps.marks import fair_sides, pairwise_independent_sides


@assumes("line")
def line_cut(instance: Instance, rng: Random) -> list[Number]:
    """Split the DAG's nodes at random, and charge the best x for each arc from L to R.

    Ratio 4(1 - ln r) (thm-3.2). Time O(n + m log m).
    """
    sides = fair_sides(instance.items + 1, rng)  # Steps 1 to 4
    return price_line_cut(instance, sides)  # Steps 5 and 6


@assumes("line")
def line_cut_derandomized(instance: Instance, rng: Random) -> list[Number]:
    """Line_Cut at the best point of a pairwise independent sample space.

    Ratio 4(1 - ln r) with certainty (rem-3.1), for at most 2(n + 1) runs of Line_Cut.
    """
    space = pairwise_independent_sides(instance.items + 1)
    return most_profitable(instance, (price_line_cut(instance, sides) for sides in space))


def price_line_cut(instance: Instance, sides: Sequence[int]) -> list[Number]:
    """Partial sums 0 on L and x on R, for the best x."""
    return best_multiple(instance, prices_from_sums(instance, sides))
