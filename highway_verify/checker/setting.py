"""An instance as the paper's algorithms see it, and the steps that several of them share."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import lcm
from typing import TypeAlias

from .errors import Undecided
from .instances import Instance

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

    def afford(self, choices: int, draws: int = 1, vectors_each: int = 1) -> None:
        """Give up at once if choices^draws outcomes, each scoring some vectors, are too many."""
        if draws > 64 or choices**draws * vectors_each * self._steps_to_score > MAX_STEPS:
            raise Undecided("the algorithm has too many outcomes on this instance to go through")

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

    def best(self, candidates: Iterable[Prices]) -> Prices:
        """The first of the most profitable."""
        return max(candidates, key=self.earned)

    def best_x(self, pattern: Prices) -> Prices:
        """The most profitable x * pattern for x in s..l, the least x on a tie."""
        xs: Iterable[int] = range(self.s, self.l + 1)
        if self.l - self.s >= PRINTED_LOOP_LIMIT:
            # While nobody stops buying, a greater x earns more, or all earn 0 and s wins.
            costs = [(b, sum(pattern[item - 1] for item in b.bundle)) for b in self.buyers]
            lasts = {buyer.valuation // cost for buyer, cost in costs if cost > 0}
            xs = sorted({self.s, self.l} | {x for x in lasts if self.s < x < self.l})
        return self.best(tuple(x * price for price in pattern) for x in xs)

    def splits(self, nodes: int, derandomized: bool) -> Iterable[Sequence[int]]:
        """All splits into sides 0 and 1, or the points of the pairwise independent space."""
        narrow = self.l - self.s < PRINTED_LOOP_LIMIT
        xs = self.l - self.s + 1 if narrow else len(self.buyers) + 2
        if not derandomized:
            self.afford(2, nodes, xs)
            return product((0, 1), repeat=nodes)
        self.afford(2, nodes.bit_length(), xs)
        seeds = range(2 ** nodes.bit_length())
        return ([(seed & u).bit_count() % 2 for u in range(1, nodes + 1)] for seed in seeds)


def uniform(outcomes: Iterable[Prices]) -> Distribution:
    """The distribution of equally likely outcomes."""
    times = Counter(outcomes)
    total = times.total()
    return {prices: Fraction(count, total) for prices, count in times.items()}
