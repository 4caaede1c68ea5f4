"""The oracle: try every vertex. Slow, short, and sharing no code with the fast methods.

Once the buyers are fixed, profit is linear over a polyhedron, so some optimum is a point where as
many independent constraints as the rank allows are tight: a bundle at a valuation, or a price at
its floor. A customer who would buy at a loss is kept out only by a price strictly above their
valuation, so points and profits are pairs (a, b) that stand for a + b * epsilon.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TypeAlias

from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, exact
from highway_verify.model.pricing import COUPON, PriceModel, profit
from highway_verify.optimum.solution import Solution

# One coefficient an item, then the two parts of the right-hand side.
Equation: TypeAlias = tuple[Number, ...]
PricePoint: TypeAlias = tuple[list[Number], list[Number]]


def exhaustive_optimum(instance: Instance, model: PriceModel = COUPON) -> Solution:
    """The exact optimum, in time about (customers choose items): fit for a dozen customers."""
    reduced, floors = instance.reduced(), model.floors(instance)
    equations = _equations(reduced, model, floors)
    points = (point for point in _vertices(equations, instance.items) if _allowed(point, floors))
    base, drift = max(points, key=lambda point: _earnings(reduced, model, point))
    supremum, slope = _earnings(reduced, model, (base, drift))

    epsilon = Fraction(1, 10**6)
    while True:
        prices = [exact(a + b * epsilon) for a, b in zip(base, drift, strict=True)]
        if _allowed((prices, [0] * instance.items), floors):
            earned = profit(instance, prices, model)
            if earned == supremum + slope * epsilon:
                return Solution(tuple(prices), earned, exact(supremum), "exhaustive", slope == 0)
        epsilon /= 10


def _equations(
    reduced: Instance, model: PriceModel, floors: Sequence[Number] | None
) -> list[Equation]:
    items = range(1, reduced.items + 1)
    equations: list[Equation] = []
    for customer in reduced.customers:
        bundle = reduced.bundle(customer)
        row = [int(item in bundle) for item in items]
        equations.append((*row, customer.valuation, 0))
        if customer.valuation < 0 and not model.forgives_losses:
            equations.append((*row, customer.valuation, 1))
    for priced, floor in enumerate(floors or (), 1):
        equations.append((*(int(item == priced) for item in items), floor, 0))
    return list(dict.fromkeys(equations))


def _vertices(equations: list[Equation], items: int) -> Iterator[PricePoint]:
    """A solution of each largest independent set of the equations."""
    rank, rest = 0, equations
    while rest:
        rank, rest = rank + 1, _eliminate(rest[0], rest[1:])

    def extend(chosen: list[Equation], rest: list[Equation]) -> Iterator[PricePoint]:
        if len(chosen) == rank:
            yield _substitute(chosen, items, -2), _substitute(chosen, items, -1)
            return
        for position in range(len(rest) - (rank - len(chosen)) + 1):
            equation = rest[position]
            yield from extend([*chosen, equation], _eliminate(equation, rest[position + 1 :]))

    return extend([], equations)


def _independent(equations: list[Equation]) -> list[Equation]:
    return [equation for equation in equations if any(equation[:-2])]


def _lead(equation: Equation) -> int:
    return next(item for item, coefficient in enumerate(equation) if coefficient)


def _eliminate(pivot: Equation, others: list[Equation]) -> list[Equation]:
    lead = _lead(pivot)
    return _independent(
        [
            tuple(a * pivot[lead] - b * other[lead] for a, b in zip(other, pivot, strict=True))
            for other in others
        ]
    )


def _substitute(triangle: list[Equation], items: int, side: int) -> list[Number]:
    values: list[Number] = [0] * items
    for equation in reversed(triangle):
        lead = _lead(equation)
        known = sum(a * value for a, value in zip(equation, values, strict=False))
        values[lead] = exact(Fraction(equation[side] - known, equation[lead]))
    return values


def _allowed(point: PricePoint, floors: Sequence[Number] | None) -> bool:
    return floors is None or all(
        (a, b) >= (floor, 0) for a, b, floor in zip(*point, floors, strict=True)
    )


def _earnings(reduced: Instance, model: PriceModel, point: PricePoint) -> tuple[Number, Number]:
    base: Number = 0
    slope: Number = 0
    for customer, a, b in zip(reduced.customers, *map(reduced.bundle_prices, point), strict=True):
        if (a, b) <= (customer.valuation, 0) and ((a, b) > (0, 0) or not model.forgives_losses):
            base += customer.count * a
            slope += customer.count * b
    return base, slope
