"""A menu: price vectors of which an algorithm keeps the first with the greatest coupon profit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from math import lcm, prod

import numpy as np

from highway_verify.expectation.arrays import Array, afford, integers, largest, widened
from highway_verify.expectation.market import Market
from highway_verify.model.dag import prices_from_sums
from highway_verify.model.instance import Instance


@dataclass(frozen=True)
class Menu:
    """`prices[..., option, item]` count in 1/`scale`. Each earlier axis belongs to one draw.

    The options are `multiples` multiples of one pattern, then as many of the next. A `muted` one
    counts as earning nothing, so it is kept only where no later one earns anything.
    """

    prices: Array
    scale: int = 1
    multiples: int = 1
    muted: tuple[int, ...] = ()

    @property
    def options(self) -> int:
        return int(self.prices.shape[-2])

    def in_scale(self, scale: int) -> "Menu":
        factor = scale // self.scale
        if factor == 1:
            return self
        return replace(self, prices=widened(self.prices, factor) * factor, scale=scale)

    def scores(self, paid: Array) -> Array:
        score: Array = np.maximum(paid, 0)
        score[..., list(self.muted), :] = 0
        return score


def joined(menus: Sequence[Menu]) -> Menu:
    if len(menus) == 1:
        return menus[0]
    scale = lcm(*(menu.scale for menu in menus))
    draws = np.broadcast_shapes(*(menu.prices.shape[:-2] for menu in menus))
    starts = np.cumsum([0, *(menu.options for menu in menus)]).tolist()
    afford(prod(draws) * starts[-1])
    parts = [np.broadcast_to(m.in_scale(scale).prices, draws + m.prices.shape[-2:]) for m in menus]
    alike = len({menu.multiples for menu in menus}) == 1
    muted = tuple(start + i for start, menu in zip(starts, menus, strict=False) for i in menu.muted)
    return Menu(
        np.concatenate(parts, -2), scale, menus[0].multiples if alike else starts[-1], muted
    )


def multiples_of(pattern: Menu, market: Market, whole: bool) -> Menu:
    """What `best_multiple` chooses from, or without `whole`, `best_scale`.

    A best x is the last at which somebody buys. If nobody can, it is s, or without `whole`, 1.
    """
    costs = [cost for cost in np.unique(pattern.prices @ market.wants).tolist() if cost > 0]
    afford(len(costs) * len(market.valuations))
    limits = [(w * pattern.scale, cost) for w in market.valuations for cost in costs]
    s, l = market.valuations[0], market.valuations[-1]
    if whole:
        unit, xs = 1, sorted({s} | {min(l, max(s, w // cost)) for w, cost in limits})
    else:
        exact = [Fraction(1), *sorted({Fraction(*limit) for limit in limits})]
        unit = lcm(*(x.denominator for x in exact))
        xs = [int(x * unit) for x in exact]
    afford(prod(pattern.prices.shape[:-1]) * len(xs))
    factors = integers(xs)
    prices = widened(pattern.prices, largest(factors)) * factors[:, None]
    return Menu(prices, pattern.scale * unit, len(xs), () if whole else (0,))


def differences(frame: Instance, sums: Array, turn: int | None = None) -> Array:
    """`prices_from_sums` for each row. With a `turn`, the rows lack the last node."""
    if turn is not None:
        sums = np.hstack((sums, sums[:, :1] + integers([turn])))
    units = np.eye(frame.items + 1, dtype=int).tolist()
    return np.asarray(sums @ np.array([prices_from_sums(frame, row) for row in units]))


@lru_cache(maxsize=16)
def drawn_patterns(
    frame: Instance, top: int, weights: tuple[int, ...] | None, turn: int | None
) -> tuple[Array, Array]:
    """The price vectors that `draw_sums` leads to, and the weight of each."""
    nodes = frame.items + (turn is None)
    afford(max(2, top + 1) ** min(nodes, 64))
    sums = np.indices((top + 1,) * nodes).reshape(nodes, -1).T
    # Sums that differ by a constant give the same prices.
    sums = sums[sums.min(axis=1) == 0]
    chances = top + 1 - sums.max(axis=1)
    if weights:
        padded = widened(integers([*weights, *[0] * top]), sum(weights) ** nodes)
        chances = sum(padded[sums + shift].prod(axis=1) for shift in range(top + 1))
    return differences(frame, sums[chances > 0], turn), chances[chances > 0]
