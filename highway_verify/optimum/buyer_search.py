"""The search for few customers: branch on who buys, in integers and the standard library alone."""

from highway_verify.optimum.problem import Demand, Problem
from highway_verify.optimum.progress import Progress, check_clock
from highway_verify.optimum.simplex import FREE, Tableau


def search_buyers(problem: Problem, progress: Progress, budget: int = -1) -> None:
    """Search depth first, and give up after `budget` nodes if that is not negative."""
    root = Tableau(problem.columns, [(b, -1, -floor) for b, floor in problem.floors.items()])
    demands = sorted(problem.demands, key=lambda demand: -abs(demand[1]) * demand[2])
    # A node waits with the decision that is still to be applied, and a bound on its profit.
    waiting: list[tuple[Tableau, list[Demand], Demand | None, bool, int]] = [
        (root, demands, None, False, sum(v * c for _, v, c in demands if v > 0))
    ]
    while waiting:
        tableau, undecided, decided, buys, bound = waiting.pop()
        best, _, denominator = progress.best
        if bound * denominator <= best * tableau.scale:
            continue
        if budget == 0:
            return
        budget -= 1
        check_clock(progress.deadline)
        if decided and buys:
            tableau = tableau.copy()
            if not tableau.sell(*decided):
                continue
        elif decided and not problem.forgives_losses:
            tableau = tableau.copy()
            tableau.require((decided[0], -1, -decided[1] - (decided[1] < 0)))
        if not tableau.settle():
            continue
        bound, chosen, stake = _look_ahead(tableau, undecided)
        if bound * denominator <= best * tableau.scale:
            continue
        if chosen is None:
            progress.offer(problem.point(tableau.prices, tableau.scale))
            continue
        rest = undecided[:]
        rest.remove(chosen)
        buying = (tableau, rest, chosen, True, bound)
        leaving = (tableau, rest, chosen, False, bound - stake)
        waiting += (leaving, buying) if stake else (buying, leaving)
    progress.finished = True


def _look_ahead(tableau: Tableau, undecided: list[Demand]) -> tuple[int, Demand | None, int]:
    """A bound on the node, whom to branch on, and how far the bound falls if they do not buy."""
    prices, scale, columns = tableau.prices, tableau.scale, tableau.columns
    free = [column for column, tight in zip(columns, tableau.basis) if tight is FREE]
    spare = tableau.weights[:]
    bound = tableau.value
    chosen, chosen_loss, stake = None, -1, 0
    for demand in undecided:
        bundle, valuation, count = demand
        excess = prices[bundle] - valuation * scale
        if valuation < 0:
            if excess < scale and chosen is None:
                chosen = demand
            continue
        worth = valuation * count * scale
        loss = 0
        for column in free:
            if column[bundle]:
                break
        else:
            if not excess:
                bound += worth
                continue
            direction = 1 if excess > 0 else -1
            size = excess * direction
            step = -(-worth // size)
            if excess < 0 and count < step:
                step = count
            rates = [
                (k, rate)
                for k, column in enumerate(columns)
                if (rate := column[bundle] * direction) > 0
            ]
            for k, rate in rates:
                if spare[k] < step * rate:
                    step = spare[k] // rate
            if step:
                for k, rate in rates:
                    spare[k] -= step * rate
                loss = min(worth, step * size)
        bound += worth - loss
        score = loss and worth
        if score > chosen_loss:
            chosen, chosen_loss, stake = demand, score, worth - loss
    return bound, chosen, stake
