"""What can be read off a plan without running it."""

from functools import lru_cache
from types import UnionType

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.model.errors import InputError
from highway_verify.model.numbers import Number
from highway_verify.steps import plan as p
from highway_verify.steps.sums import best_top_for
from highway_verify.steps.symbolic import NoPlanError


def exact_plan(algorithm: Algorithm) -> p.Plan:
    """A plan that says all that the algorithm does, or an `InputError` that says why not."""
    if any(isinstance(d, p.CutSums) and d.routine != "exact" for d in algorithm.plan.draws):
        raise InputError(f"{algorithm.name} has a cut that is not exact, which no table describes")
    return algorithm.plan


@lru_cache(maxsize=64)
def plan_if_any(algorithm: Algorithm) -> p.Plan | None:
    try:
        return algorithm.plan
    except NoPlanError:
        return None


def exact_plan_if_any(algorithm: Algorithm) -> p.Plan | None:
    try:
        return plan_if_any(algorithm) and exact_plan(algorithm)
    except InputError:
        return None


def takes(step: p.Step, kind: type | UnionType) -> bool:
    return any(isinstance(part, kind) for part in p.steps_in(step))


def top_of(draw: p.DrawnSums, s: Number, l: Number) -> int:
    if isinstance(draw.top, int):
        return draw.top
    return int(l) if draw.top == "l" else best_top_for(s, l)


def grows_with_l(plan: p.Plan) -> bool:
    """Whether there are at least (l + 1)^n outcomes."""
    return any(isinstance(draw, p.DrawnSums) and draw.top == "l" for draw in plan.draws)


def random_draws(plan: p.Plan, *steps: p.Step) -> set[p.Step]:
    """The draws from the algorithm's `rng` on which the steps depend."""
    used = {part for step in steps for part in p.steps_in(step)}
    return used & {draw for draw in plan.draws if not isinstance(draw, p.CutSums)}


def independent_parts(plan: p.Plan) -> list[p.MostProfitable]:
    """The plan returns the first best of these, and no two of them share a draw."""

    def flat(step: p.Prices) -> list[p.Prices]:
        if isinstance(step, p.MostProfitable):
            return [leaf for candidate in step.candidates for leaf in flat(candidate)]
        return [step]

    candidates = flat(plan.prices)
    parts: list[list[p.Prices]] = [[]]
    for index, candidate in enumerate(candidates):
        before, after = random_draws(plan, *parts[-1]), random_draws(plan, *candidates[index:])
        if before and random_draws(plan, candidate) and before.isdisjoint(after):
            parts.append([])
        parts[-1].append(candidate)
    return [p.MostProfitable(tuple(part)) for part in parts]


def builds_on_a_choice(plan: p.Plan) -> bool:
    """Whether a step goes on from the best of several drawn vectors, so that E is not convex."""
    chooses = p.BestMultiple | p.BestScale | p.MostProfitable | p.Derandomize
    builds = p.BestMultiple | p.BestScale | p.PriceLastItem | p.PriceOutsideLastItem
    return any(
        isinstance(inner, chooses) and takes(inner, p.DrawnSums | p.MarkedEnds)
        for step in p.steps_in(plan.prices)
        if isinstance(step, builds)
        for inner in list(p.steps_in(step))[1:]
    )


def price_limits(step: p.Prices, l: int) -> tuple[int, int]:
    """In whole units, limits on the size of any bundle's price, and on the prices' denominator."""
    match step:
        case p.PricesFromSums(p.DrawnSums() as draw):
            return 2 * top_of(draw, 1, l) + abs(draw.turn or 0), 1
        case p.PricesFromSums():
            return 2, 2
        case p.MostProfitable(candidates):
            sizes, denominators = zip(*(price_limits(c, l) for c in candidates), strict=True)
            return max(sizes), max(denominators)
        case p.PriceLastItem(multiple, others):
            size, denominator = price_limits(others, l) if others else (0, 1)
            return 2 * size + abs(multiple) * l, denominator
    size, denominator = price_limits(step.prices, l)
    if isinstance(step, p.BestScale):  # x is a valuation over a price of 1/denominator or more.
        return size * l * denominator, max(1, size) * denominator
    return size * (l if isinstance(step, p.BestMultiple) else 2), denominator
