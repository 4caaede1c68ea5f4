"""Line_Random, Figure 1 of the paper."""

from random import Random

from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.steps import assumes, draw_sums, prices_from_sums


@assumes("line")
def line_random(instance: Instance, rng: Random) -> list[Number]:
    """Draw every partial sum uniformly from 0..l.

    Ratio 3/r for r <= 1/2 and 6 above (thm-3.1). Linear time.
    """
    _, l = instance.valuation_range
    sums = draw_sums(instance, rng, top=l)  # Steps 1 and 2
    return prices_from_sums(instance, sums)  # Step 3
