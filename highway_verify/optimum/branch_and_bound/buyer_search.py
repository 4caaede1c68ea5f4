"""The search for few customers: branch on who buys, in integers and the standard library alone."""

from highway_verify.optimum.incumbent import Incumbent, check_clock
from highway_verify.optimum.problem import Demand, Problem
from highway_verify.optimum.simplex import FREE, Tableau


def search_buyers(problem: Problem, incumbent: Incumbent) -> None:
    """Search depth first. A node's tableau prices for the customers chosen so far."""
    root = Tableau(problem.columns, [(b, -1, -floor) for b, floor in problem.floors.items()])
    demands = sorted(problem.demands, key=lambda demand: -abs(demand[1]) * demand[2])
    # A node waits as its parent's tableau, the decision still to be applied, and a bound.
    waiting: list[tuple[Tableau, list[Demand], Demand | None, bool, int]] = [
        (root, demands, None, False, sum([v * c for _, v, c in demands if v > 0]))
    ]
    while waiting:
        tableau, undecided, decided, buys, bound = waiting.pop()
        best, _, denominator = incumbent.best
        if bound * denominator <= best * tableau.scale:
            continue
        check_clock(incumbent.deadline)
        if decided and buys:
            tableau = tableau.copy()
            if not tableau.sell(*decided):
                continue
        elif decided and not problem.forgives_losses:
            # A loss cannot be ignored here, so the customer has to be priced out.
            bundle, valuation, _ = decided
            tableau = tableau.copy()
            tableau.require((bundle, -1, -valuation - (valuation < 0)))
        if not tableau.settle():
            continue
        bound, chosen, stake = _look_ahead(tableau, undecided)
        if bound * denominator <= best * tableau.scale:
            continue
        if chosen is None:
            incumbent.offer(problem.point(tableau.prices, tableau.scale))
            continue
        rest = undecided[:]
        rest.remove(chosen)
        buying = (tableau, rest, chosen, True, bound)
        leaving = (tableau, rest, chosen, False, bound - stake)
        waiting += (leaving, buying) if stake else (buying, leaving)
    incumbent.finished = True


def _look_ahead(tableau: Tableau, undecided: list[Demand]) -> tuple[int, Demand | None, int]:
    """A bound on the node, whom to branch on, and how far the bound falls if they do not buy.

    An undecided customer whose price the basis fixes away from their valuation costs something
    either way: all they are worth if they leave, or a dual step if they buy. The steps draw on one
    stock of spare weight, so their losses add up. Nobody is chosen if the prices suit everybody.
    """
    prices, scale, columns = tableau.prices, tableau.scale, tableau.columns
    free = [columns[k] for k, tight in enumerate(tableau.basis) if tight is FREE]
    spare = tableau.weights[:]
    bound = tableau.value
    chosen, urgency, stake = None, -1, 0
    for demand in undecided:
        bundle, valuation, count = demand
        excess = prices[bundle] - valuation * scale
        if valuation < 0:
            if excess < scale and chosen is None:
                chosen = demand
            continue
        worth, loss = valuation * count * scale, 0
        if not excess:
            bound += worth
            continue
        for column in free:
            if column[bundle]:
                break
        else:
            direction, distance = (1, excess) if excess > 0 else (-1, -excess)
            step = -(-worth // distance)
            if excess < 0 and count < step:
                step = count
            rates = [(k, r) for k, c in enumerate(columns) if (r := c[bundle] * direction) > 0]
            for k, rate in rates:
                if spare[k] < step * rate:
                    step = spare[k] // rate
            for k, rate in rates:
                spare[k] -= step * rate
            loss = min(worth, step * distance)
        bound += worth - loss
        if (loss and worth) > urgency:
            chosen, urgency, stake = demand, loss and worth, worth - loss
    return bound, chosen, stake
