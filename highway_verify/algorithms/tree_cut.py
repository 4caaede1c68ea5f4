"""Line_Cut carried over to trees. It is not in the paper."""

from random import Random

from highway_verify.model.dag import prices_from_sums
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.steps.assumptions import assumes
from highway_verify.steps.best_of import best_multiple
from highway_verify.steps.marks import fair_sides


@assumes("tree")
def tree_cut(instance: Instance, rng: Random) -> list[Number]:
    """Draw every partial sum from {0, x}, for the best x.

    Ratio 4(1 - ln r) (thm-5.1-improved). Time O(n + m log(m + n)).
    """
    sides = fair_sides(instance.items + 1, rng)
    return best_multiple(instance, prices_from_sums(instance, sides))
