"""The pricing problem in integers, as the searches see it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from highway_verify.model.numbers import Number

# A bundle, by position; a valuation; a count.
Demand: TypeAlias = tuple[int, int, int]


class PricePoint(NamedTuple):
    """A profit and the price of each bundle, all over one denominator."""

    profit: int
    prices: Sequence[int]
    denominator: int

    @property
    def value(self) -> Number:
        return ratio(self.profit, self.denominator)


@dataclass(slots=True)
class Problem:
    """Bundle b costs the sum over k of columns[k][b] * x_k, for free variables x.

    A customer with a negative valuation stays away only at a price at least 1 above it. Such a
    problem is first magnified (see infinitesimal.py), so that this means "strictly above".

    Unless `step` is 0, the optimum is a multiple of step / d for some d up to `determinant`.
    """

    columns: list[list[int]]
    demands: list[Demand]
    floors: dict[int, int]
    forgives_losses: bool
    step: int = 0
    determinant: int = 1

    def point(self, prices: Sequence[int], denominator: int) -> PricePoint:
        profit = 0
        for bundle, valuation, count in self.demands:
            price = prices[bundle]
            if price <= valuation * denominator and (price > 0 or not self.forgives_losses):
                profit += count * price
        return PricePoint(profit, prices, denominator)

    def origin(self) -> PricePoint:
        """Every item at cost, which every price model allows and which earns nothing."""
        return PricePoint(0, [0] * len(self.columns[0]), 1)

    def least_above(self, profit: Number) -> Number:
        """An optimum greater than `profit` is at least this."""
        if not self.step:
            return profit
        steps = Fraction(profit, self.step)
        return profit + ratio(self.step, self.determinant * steps.denominator)

    def rounded_down(self, bound: Number) -> Number:
        """As tight a bound on the optimum as `step` makes of this one."""
        return bound // self.step * self.step if self.step and self.determinant == 1 else bound


def ratio(numerator: int, denominator: int) -> Number:
    return Fraction(numerator, denominator) if numerator % denominator else numerator // denominator


def sum_of_peaks(demands: Iterable[Demand]) -> int:
    """What the bundles would earn if each could be priced on its own."""
    buyers: dict[int, int] = {}
    peaks: dict[int, int] = {}
    for bundle, valuation, count in sorted(demands, reverse=True):
        buyers[bundle] = buyers.get(bundle, 0) + count
        peaks[bundle] = max(peaks.get(bundle, 0), valuation * buyers[bundle])
    return sum(peaks.values())
