"""Fair coins, and the small sample space that stands in for them."""

from collections.abc import Iterator
from random import Random
from typing import Any, cast

from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.steps.assumptions import Pricing
from highway_verify.steps.best_of import most_profitable
from highway_verify.steps.plan import Derandomize, DrawnSums, MarkedEnds
from highway_verify.steps.symbolic import traced

_FAIR_COINS_ONLY = "derandomize takes an algorithm that draws fair coins, once, and nothing else"


def fair_sides(nodes: int, rng: Random) -> list[int]:
    """One independent fair bit a node: 0 for L, and 1 for R."""
    return [rng.randrange(2) for _ in range(nodes)]


def pairwise_independent_sides(nodes: int) -> Iterator[list[int]]:
    """A sample space of at most 2 * nodes points in which any two bits are fair and independent.

    The bit of node u is the parity of the binary digits that u + 1 shares with the seed.
    """
    for seed in range(2 ** nodes.bit_length()):
        yield [(seed & (node + 1)).bit_count() % 2 for node in range(nodes)]


def derandomize(instance: Instance, algorithm: Pricing) -> list[Number]:
    """The first best of an algorithm's prices, as its coins run through the pairwise space."""
    if not callable(algorithm):
        raise InputError(_FAIR_COINS_ONLY)
    if scope := traced(instance):
        with scope.trace.own_source() as (rng, draws):
            prices = scope.prices(algorithm(instance, rng))
        match draws:
            case [DrawnSums(top=1, weights=None) | MarkedEnds() as coins]:
                return cast(list[Number], scope.result(Derandomize(coins, prices)))
        raise InputError(_FAIR_COINS_ONLY)

    def candidates() -> Iterator[list[Number]]:
        # The first point is all zeros, and running it shows how many coins there are.
        zeros = _GivenCoins([])
        yield list(algorithm(instance, zeros))
        for sides in filter(any, pairwise_independent_sides(zeros.thrown)):
            yield list(algorithm(instance, _GivenCoins(sides)))

    return most_profitable(instance, candidates())


class _GivenCoins(Random):
    def __init__(self, sides: list[int]) -> None:
        self.sides, self.thrown = iter(sides), 0

    def randrange(self, start: int, stop: int | None = None, step: int = 1) -> int:
        if (start, stop) != (2, None):
            raise InputError(_FAIR_COINS_ONLY)
        self.thrown += 1
        return next(self.sides, 0)

    def random(self, *_: Any) -> Any:
        raise InputError(_FAIR_COINS_ONLY)

    getrandbits = random
