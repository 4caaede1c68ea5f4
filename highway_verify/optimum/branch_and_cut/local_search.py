"""Good prices from a guess at who buys. The search prunes by them, and returns them if stopped."""

from collections.abc import Sequence

from highway_verify.optimum.best_step import Ascent
from highway_verify.optimum.branch_and_cut.pieces import Piece, best_within, loosened, pieces_at
from highway_verify.optimum.incumbent import Incumbent, check_clock
from highway_verify.optimum.problem import PricePoint, Problem
from highway_verify.optimum.simplex import Tableau


def climb(
    problem: Problem, teeth: Sequence[Sequence[Piece]], guess: list[Piece], incumbent: Incumbent
) -> None:
    """Price for these pieces, walk the edges that leave that vertex, and repeat while it pays."""
    reached = None
    while True:
        tableau = best_within(problem, loosened(problem, guess), deadline=incumbent.deadline)
        if not tableau.feasible:
            return
        vertex = problem.point(tableau.prices, tableau.scale)
        if reached and vertex.value < reached.value:
            return
        incumbent.offer(vertex)
        reached = _ascend(problem, tableau, incumbent.deadline)
        if reached.profit == vertex.profit:
            return
        incumbent.offer(reached)
        guess = pieces_at(reached, teeth)


def _ascend(problem: Problem, tableau: Tableau, deadline: float | None) -> PricePoint:
    scale = tableau.scale
    ascent = Ascent(
        tableau.prices,
        [(bundle, valuation * scale, count) for bundle, valuation, count in problem.demands],
        {bundle: floor * scale for bundle, floor in problem.floors.items()},
        problem.forgives_losses,
    )
    for column in tableau.columns:
        check_clock(deadline)
        ascent.advance([(bundle, rate) for bundle, rate in enumerate(column) if rate])
    return problem.point(ascent.prices, scale)
