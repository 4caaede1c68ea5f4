"""The single-valuation line algorithm of Balcan et al., as the proof of Claim 4.5 describes it."""

from random import Random

from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.steps import assumes, best_multiple, cut_sums, prices_from_sums
from highway_verify.steps.directed_cut import DirectedCut, exact_cut


@assumes("line", single_valuation=True)
def line_single_val(instance: Instance, rng: Random, cut: DirectedCut = exact_cut) -> list[Number]:
    """Charge the valuation for each arc of a large directed cut of the DAG.

    A cut of ratio rho gives the ratio 2/rho: 2 with the exact cut (claim-4.4-exact), and 2.329
    with the certified one (claim-4.4-certified). The cut dominates the time.
    """
    sums = cut_sums(instance, rng, cut)
    return best_multiple(instance, prices_from_sums(instance, sums))  # x can only be s = l
