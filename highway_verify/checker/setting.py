"""An instance as the paper's algorithms see it, and the choices that they make on it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import TypeAlias

from .errors import Undecided
from .instances import Customer, Instance

# Passes through a customer or an item that one distribution may take: about half a minute.
MAX_STEPS = 30_000_000
# With more values of x than this, the loop over x skips those that cannot win.
PRINTED_LOOP_LIMIT = 300

Prices: TypeAlias = tuple[int | Fraction, ...]
Distribution: TypeAlias = dict[Prices, Fraction]


@dataclass(frozen=True)
class Buyer:
    first: int
    last: int
    bundle: tuple[int, ...]
    valuation: int
    count: int


class Setting:
    """The customers with a positive reduced valuation, counted in `unit` so that each is whole."""

    def __init__(self, instance: Instance) -> None:
        paying = [c for c in instance.customers if c.valuation > 0]
        self.unit = Fraction(1, lcm(*(c.valuation.denominator for c in paying)))
        self.buyers = [
            Buyer(c.first, c.last, c.bundle, int(c.valuation / self.unit), c.count) for c in paying
        ]
        self.n = instance.items
        self.s = min(buyer.valuation for buyer in self.buyers)
        self.l = max(buyer.valuation for buyer in self.buyers)
        # Each item's own node and the node before it. Nodes are numbered from 0.
        root = min((upper for _, upper in instance.steps), default=0)
        self.steps = [(lower - root, upper - root) for lower, upper in instance.steps] or [
            (item, item - 1) for item in range(1, self.n + 1)
        ]
        self._steps_to_score = self.n + sum(len(buyer.bundle) for buyer in self.buyers)
        self._steps_left = 4 * MAX_STEPS

    @cached_property
    def outside(self) -> tuple[list[int], "Setting | None"]:
        """The items wanted by those who avoid the last one, and these items as a line."""
        buyers = [buyer for buyer in self.buyers if self.n not in buyer.bundle]
        place = {item: i for i, item in enumerate(sorted({i for b in buyers for i in b.bundle}), 1)}
        customers = tuple(
            Customer(
                place[b.first],
                place[b.last],
                tuple(place[i] for i in b.bundle),
                Fraction(b.valuation),
                b.count,
            )
            for b in buyers
        )
        return [*place], Setting(Instance("line", len(place), customers)) if buyers else None

    def afford(self, choices: int, draws: int = 1, vectors_each: int = 1) -> None:
        """Give up at once if choices^draws outcomes, each scoring some vectors, are too many."""
        steps = choices ** min(draws, 64) * vectors_each * self._steps_to_score
        self._steps_left -= steps
        if steps > MAX_STEPS or self._steps_left < 0:
            raise Undecided("the algorithm has too many outcomes on this instance to go through")

    def top(self, top: int | str) -> int:
        """The best top is the first t, up to 63, that t + 1 does not beat. e has nine decimals."""
        if top != "best":
            return self.l if top == "l" else int(top)
        e_over_r = Fraction(2_718_281_828 * self.l, 10**9 * self.s)
        stays = (
            t for t in range(1, 63) if e_over_r * t ** (t + 1) ** 2 <= (t + 1) ** (t * (t + 2))
        )
        return next(stays, 63)

    def differences(self, sums: Sequence[int | Fraction]) -> Prices:
        return tuple(sums[own] - sums[before] for own, before in self.steps)

    def earned(self, prices: Prices) -> int | Fraction:
        """The coupon profit, by which the algorithms choose between price vectors."""
        total: int | Fraction = 0
        for buyer in self.buyers:
            price = sum(prices[item - 1] for item in buyer.bundle)
            if 0 < price <= buyer.valuation:
                total += price * buyer.count
        return total

    def best_multiple(self, pattern: Prices) -> Prices:
        """The most profitable x * pattern for x in s..l, the least x on a tie."""
        xs: Iterable[int] = range(self.s, self.l + 1)
        if self.l - self.s >= PRINTED_LOOP_LIMIT:
            # While nobody stops buying, a greater x earns more, or all earn 0 and s wins.
            lasts = {int(x) for x in self._limits(pattern)}
            xs = sorted({self.s, self.l} | {x for x in lasts if self.s < x < self.l})
        return max((tuple(x * price for price in pattern) for x in xs), key=self.earned)

    def best_scale(self, pattern: Prices) -> Prices:
        """The same for real x > 0. If no x earns anything, the pattern stays as it is."""
        scaled = (tuple(x * price for price in pattern) for x in sorted(self._limits(pattern)))
        return max(scaled, key=self.earned, default=pattern)

    def _limits(self, pattern: Prices) -> set[Fraction]:
        """Each x at which a bundle costs just its buyer's valuation."""
        costs = ((b, sum(pattern[item - 1] for item in b.bundle)) for b in self.buyers)
        return {Fraction(buyer.valuation) / cost for buyer, cost in costs if cost > 0}
