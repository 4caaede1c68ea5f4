"""Tree_Random, Figure 5 of the paper."""

from random import Random

from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.steps import assumes, draw_sums, prices_from_sums


@assumes("tree")
def tree_random(instance: Instance, rng: Random) -> list[Number]:
    """Root the tree at vertex 1, and draw every partial sum uniformly from 0..l.

    Ratio max(6, 16/(3r)) (thm-5.1-repaired); the printed 16/(3r) is refuted. Linear time.
    """
    _, l = instance.valuation_range
    sums = draw_sums(instance, rng, top=l)  # Steps 1 and 2
    return prices_from_sums(instance, sums)  # Step 3
