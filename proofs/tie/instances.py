"""The instances on which a plan is tied: all the small ones, and seeded ones up to real sizes."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from random import Random
from typing import NamedTuple

from highway_verify.model.instance import Customer, Instance, Priced
from highway_verify.spaces.space import Space
from highway_verify.steps.plan import CutSums, Derandomize, Plan, steps_in


class Shape(NamedTuple):
    """`valuation` and `people` are the most in a row. With `cents`, valuations have decimals."""

    items: int
    rows: int
    valuation: int
    people: int
    cents: bool = False
    costs: bool = False


NARROW = (Shape(3, 6, 12, 2), Shape(4, 8, 30, 3), Shape(5, 5, 9, 2, cents=True, costs=True))
WIDE = (
    Shape(2, 9, 300, 1),
    Shape(7, 30, 1_000, 1_000, cents=True),
    Shape(9, 300, 10**9, 10**9),
    Shape(12, 20, 3, 1),
    Shape(14, 40, 10**6, 10**9, costs=True),
    Shape(20, 30, 50, 600, cents=True, costs=True),
    Shape(40, 60, 10**4, 3),
    Shape(70, 50, 10**9, 10**5, cents=True),
    Shape(300, 400, 10**9, 10**9, costs=True),
)
# A derandomised plan runs about 2n times, so it gets fewer items, and fewer rows with many items.
_MOST_DERANDOMISED_ITEMS, _MOST_DERANDOMISED_CELLS = 200, 2_000
# An exact cut takes time exponential in how many bundles overlap.
_LONGEST_SHORT_BUNDLE, _LONG_BUNDLES_WITH_CUT = 5, 2


def small_space(plan: Plan) -> Space:
    if plan.single_valuation:
        return Space(plan.topology, 3, 2, [2])
    return Space(plan.topology, 2, 2, [1, 2])


def seeded(plan: Plan, shapes: tuple[Shape, ...]) -> Iterator[Instance]:
    kinds = {type(step) for step in steps_in(plan.prices)}
    for number, shape in enumerate(shapes):
        if Derandomize in kinds:
            items = min(shape.items, _MOST_DERANDOMISED_ITEMS)
            shape = shape._replace(
                items=items, rows=min(shape.rows, _MOST_DERANDOMISED_CELLS // items)
            )
        long = _LONG_BUNDLES_WITH_CUT if CutSums in kinds else shape.rows // 8 + 2
        pricings: tuple[Priced, ...] = ("edges", "vertices")
        for priced in pricings if plan.topology == "tree" else pricings[:1]:
            yield _instance(plan, shape, long, priced, Random(number))


def _instance(plan: Plan, shape: Shape, long: int, priced: Priced, rng: Random) -> Instance:
    frame = (
        _tree(shape.items, priced, rng)
        if plan.topology == "tree"
        else Instance(plan.topology, shape.items, ())
    )
    through_last = rng.choice((0.1, 0.3, 0.7)) * (plan.topology == "cycle")
    distinct = range(2 * shape.rows // 3)
    bundles = [_ends(frame, k < long, rng.random() < through_last, rng) for k in distinct]
    bundles += rng.choices(bundles, k=shape.rows - len(bundles))
    rng.shuffle(bundles)
    least = shape.valuation if plan.single_valuation else rng.choice((1, shape.valuation // 3))
    unit = Fraction(1, 100) if shape.cents else 1
    quarters = [rng.randrange(40) for _ in range(shape.items)] if shape.costs else None
    customers = []
    for ends in bundles:
        # With costs, some value their bundle at its cost or below.
        margin = (
            rng.randint(-1, 0)
            if quarters and rng.random() < 0.1
            else rng.randint(least, shape.valuation)
        )
        valuation = margin * unit
        if quarters:
            valuation += Fraction(sum(quarters[i - 1] for i in frame.bundle(Customer(*ends, 1))), 4)
        customers.append(Customer(*ends, valuation, rng.randint(1, shape.people)))
    costs = tuple(Fraction(each, 4) for each in quarters) if quarters else None
    return replace(frame, customers=tuple(customers), costs=costs)


def _tree(items: int, priced: Priced, rng: Random) -> Instance:
    """A deep tree, whose vertices and edges come in no order."""
    size = items + (priced == "edges")
    names = rng.sample(range(1, size + 1), size)
    edges = [
        rng.sample((names[k], names[rng.randrange(max(0, k - 6), k)]), 2) for k in range(1, size)
    ]
    return Instance.tree(rng.sample(edges, len(edges)), (), priced)


def _ends(frame: Instance, long: bool, through_last: bool, rng: Random) -> tuple[int, int]:
    n = frame.items
    if frame.topology == "tree":
        first, last = (
            rng.sample(range(1, len(frame.edges) + 2), 2) if long else rng.choice(frame.edges)
        )
        return first, first if frame.priced == "vertices" and rng.random() < 0.1 else last
    if through_last:
        first = rng.randint(1, n)
        return first, rng.randrange(first) or n
    length = rng.randint(1, n if long else min(n, _LONGEST_SHORT_BUNDLE))
    first = rng.randint(1, n - length + 1)
    return first, first + length - 1
