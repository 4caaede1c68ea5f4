"""The pricing problem in integers, as the searches see it."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from highway_verify.model.numbers import Number

# A bundle, by position; a valuation; a count.
Demand: TypeAlias = tuple[int, int, int]


class Point(NamedTuple):
    """A profit and the price of each bundle, all over one denominator."""

    profit: int
    prices: Sequence[int]
    denominator: int


@dataclass(slots=True)
class Problem:
    """Bundle b costs the sum over k of columns[k][b] * x_k, for free variables x.

    A customer with a negative valuation stays away only at a price at least 1 above it. Such a
    problem is first magnified (see infinitesimal.py), so that this means "strictly above".
    """

    columns: list[list[int]]
    demands: list[Demand]
    floors: dict[int, int]
    forgives_losses: bool

    @property
    def total_valuation(self) -> int:
        return sum([valuation * count for _, valuation, count in self.demands if valuation > 0])

    def point(self, prices: Sequence[int], denominator: int) -> Point:
        profit = 0
        for bundle, valuation, count in self.demands:
            price = prices[bundle]
            if price <= valuation * denominator and (price > 0 or not self.forgives_losses):
                profit += count * price
        return Point(profit, prices, denominator)

    def origin(self) -> Point:
        return Point(0, [0] * len(self.columns[0]), 1)


def ratio(numerator: int, denominator: int) -> Number:
    return Fraction(numerator, denominator) if numerator % denominator else numerator // denominator
