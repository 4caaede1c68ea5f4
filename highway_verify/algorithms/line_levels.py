"""Line_Cut with more than two levels and a real scale. It is not in the paper."""

from random import Random

from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.steps import assumes, best_scale, best_top, draw_sums, prices_from_sums


@assumes("line")
def line_levels(instance: Instance, rng: Random) -> list[Number]:
    """Draw every partial sum from {0, x, ..., (q - 1)x}, for the best real x, with q chosen from r.

    Ratio (2q/(q - 1))(1 + ln((q - 1)/r)) (thm-3.2-levels). Time O(n + m log m).
    """
    sums = draw_sums(instance, rng, top=best_top(instance))
    return best_scale(instance, prices_from_sums(instance, sums))
