"""Line_Cut carried over to trees. It is not in the paper."""

from random import Random

from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.steps import assumes, best_multiple, draw_sums, prices_from_sums


@assumes("tree")
def tree_cut(instance: Instance, rng: Random) -> list[Number]:
    """Draw every partial sum from {0, x}, for the best x.

    Ratio 4(1 - ln r) (thm-5.1-improved). Time O(n + m log(m + n)).
    """
    sums = draw_sums(instance, rng, top=1)
    return best_multiple(instance, prices_from_sums(instance, sums))
