"""Cyc_Single_Val, Figure 4 of the paper."""

from random import Random

from highway_verify.algorithms.line_single_val import line_single_val
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.steps import assumes, most_profitable, price_last_item, price_outside_last_item
from highway_verify.steps.directed_cut import DirectedCut, exact_cut


@assumes("cycle", single_valuation=True)
def cycle_single_val(instance: Instance, rng: Random, cut: DirectedCut = exact_cut) -> list[Number]:
    """Earn from the customers who want h, the last item, or price the others as on a line.

    With a cut of ratio rho and a = 2/rho, the paper's ratio is (3a + 4)/4 (thm-4.2), and
    1 + 2a/3 holds too (thm-4.2-improved): 7/3 with the exact cut (thm-4.2-exact), and 2.553 with
    the certified one (thm-4.2-certified). The cut dominates the time.
    """
    sigma = price_last_item(instance, 1)  # Steps 1 and 4
    # Steps 2, 3, 5 and 6
    tau_out = price_outside_last_item(instance, lambda line: line_single_val(line, rng, cut))
    # Step 7. Each price for h is scored together with tau_out.
    tau = most_profitable(instance, [price_last_item(instance, x, tau_out) for x in (-1, 0, 1, 2)])
    return most_profitable(instance, [sigma, tau])  # Step 8
