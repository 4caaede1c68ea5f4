"""The algorithm of the paper's section 3.3."""

from random import Random

from highway_verify.algorithms.line_cut import line_cut
from highway_verify.algorithms.line_random import line_random
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.steps.assumptions import assumes
from highway_verify.steps.best_of import most_profitable


@assumes("line")
def line_combined(instance: Instance, rng: Random) -> list[Number]:
    """Run Line_Random and Line_Cut, and keep the better prices.

    Its ratio is the smaller of theirs (thm-3.3). Time O(n + m log m).
    """
    sigma = line_random(instance, rng)
    tau = line_cut(instance, rng)
    return most_profitable(instance, [sigma, tau])
