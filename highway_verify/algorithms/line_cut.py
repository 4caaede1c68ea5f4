"""Line_Cut, Figure 2 of the paper, and its derandomisation by Remark 3.1."""

from random import Random

from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.steps import assumes, best_multiple, derandomize, draw_sums, prices_from_sums


@assumes("line")
def line_cut(instance: Instance, rng: Random) -> list[Number]:
    """Split the DAG's nodes at random, and charge the best x for each arc from L to R.

    Ratio 4(1 - ln r) (thm-3.2). Time O(n + m log m).
    """
    sums = draw_sums(instance, rng, top=1)  # Steps 1 to 4
    return best_multiple(instance, prices_from_sums(instance, sums))  # Steps 5 and 6


@assumes("line")
def line_cut_derandomized(instance: Instance, rng: Random) -> list[Number]:
    """Line_Cut at the best point of a pairwise independent sample space.

    Ratio 4(1 - ln r) with certainty (rem-3.1), for at most 2(n + 1) runs of Line_Cut.
    """
    return derandomize(instance, line_cut)
