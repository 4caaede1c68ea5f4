"""Good prices from a guess at who buys. The search prunes by them, and returns them if stopped."""

from collections.abc import Sequence

from highway_verify.optimum.best_step import Walk
from highway_verify.optimum.branch_and_cut.pieces import Piece, best_within, loosened, pieces_at
from highway_verify.optimum.incumbent import Progress, check_clock
from highway_verify.optimum.problem import Point, Problem
from highway_verify.optimum.simplex import Tableau


def climb(
    problem: Problem, teeth: Sequence[Sequence[Piece]], guess: list[Piece], progress: Progress
) -> None:
    """Price for these pieces, walk the edges that leave that vertex, and repeat while it pays."""
    reached = None
    while True:
        tableau = best_within(problem, loosened(problem, guess), deadline=progress.deadline)
        if not tableau.feasible:
            return
        vertex = problem.point(tableau.prices, tableau.scale)
        if reached and vertex.value < reached.value:
            return
        progress.offer(vertex)
        reached = _walk(problem, tableau, progress.deadline)
        if reached.profit == vertex.profit:
            return
        progress.offer(reached)
        guess = pieces_at(reached, teeth)


def _walk(problem: Problem, tableau: Tableau, deadline: float | None) -> Point:
    scale = tableau.scale
    walk = Walk(
        tableau.prices,
        [(bundle, valuation * scale, count) for bundle, valuation, count in problem.demands],
        {bundle: floor * scale for bundle, floor in problem.floors.items()},
        problem.forgives_losses,
    )
    for column in tableau.columns:
        check_clock(deadline)
        walk.advance([(bundle, rate) for bundle, rate in enumerate(column) if rate])
    return problem.point(walk.prices, scale)
