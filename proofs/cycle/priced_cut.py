"""Why a cut of ratio 2/a gives prices of ratio a, on a line of its own or on a cycle's G_out."""

from ..definitions.cuts import CutSize, MaxCut, Routine
from ..definitions.cycle_statements import a
from ..vocabulary import *
from .max_dicut import v


def size_of_cut(routine: Routine) -> Term:
    """Of the cut that the routine returns at `point`."""
    tails, heads, _ = routine.graph
    return CutSize(tails, heads, lambda u: routine.sides(point, u))


def ratio_of_priced_cut(
    market: Term, routine: Routine, twice_max_dicut: Theorem, cut_arcs_pay: Theorem
) -> Theorem:
    """From optimum <= v * 2 maxdicut, and v * (the cut's size) <= earned."""
    optimum, earned = left_of(twice_max_dicut), right_of(cut_arcs_pay)
    given = And(market, routine.space.is_distribution, routine.meets_ratio(a), a >= 2)
    E, size = routine.space.mean, size_of_cut(routine)
    return (
        calc("a cut of ratio 2/a earns 1/a of the optimum", given, optimum)
        .le(v * (2 * MaxCut(*routine.graph)), "no prices beat twice maxdicut", twice_max_dicut)
        .le(v * (a * E(size)), "the cut has the ratio 2/a")
        .eq(a * (v * E(size)), "the factors change places")
        .eq(a * E(v * size), "linearity of expectation", linearity)
        .le(a * E(earned), "each arc of the cut pays v", cut_arcs_pay, each=point)
        .qed()
    )
