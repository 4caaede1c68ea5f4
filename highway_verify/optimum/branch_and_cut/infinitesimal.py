"""Strict inequalities, for customers who would buy at a loss and so must be priced out.

All money is multiplied by a `zoom` so large that a margin of 1 acts as an infinitesimal: it can
break ties, and change nothing else. docs/optimum.md shows that the zoom is large enough.
"""

from dataclasses import replace

from highway_verify.model.numbers import Number
from highway_verify.optimum.branch_and_cut.pieces import best_within, pieces_at, sawteeth
from highway_verify.optimum.problem import PricePoint, Problem, ratio

_MARGIN_DIGITS = 6


def magnified(problem: Problem) -> tuple[Problem, int]:
    """The problem to search, and its zoom, which is 1 if no valuation is negative."""
    if all(valuation >= 0 for _, valuation, _ in problem.demands):
        return problem, 1
    people = sum(count for _, _, count in problem.demands)
    enough = 4 * people * (len(problem.columns) + 1) * problem.determinant**2
    zoom = 10 ** max(_MARGIN_DIGITS, enough.bit_length() // 3 + 1)
    demands = [(bundle, valuation * zoom, count) for bundle, valuation, count in problem.demands]
    floors = {bundle: floor * zoom for bundle, floor in problem.floors.items()}
    return replace(problem, demands=demands, floors=floors, step=0), zoom


def approach(problem: Problem, zoom: int, best: PricePoint) -> tuple[PricePoint, Number]:
    """Prices with the buyers of `best` and readable margins, and the supremum for those buyers.

    The prices earn the supremum if any with these buyers do.
    """
    pieces = pieces_at(best, sawteeth(problem))
    closed = best_within(problem, pieces, margin=0)
    supremum = ratio(closed.value, closed.scale)
    margin = zoom // 10**_MARGIN_DIGITS
    while margin:
        tableau = best_within(problem, pieces, margin)
        point = problem.point(tableau.prices, tableau.scale)
        if tableau.feasible and (point.value == supremum or best.value < supremum):
            return point, supremum
        margin //= 10
    return best, supremum
