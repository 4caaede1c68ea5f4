"""An algorithm's expected profit as a function of how many customers there are of each type.

A type is a bundle with a valuation. Every entry here is an integer, and so is exact.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil, lcm, prod

import numpy as np

from highway_verify.expectation.arrays import Array, integers, largest, widened
from highway_verify.expectation.closed_forms import mean_payments, plain_draw
from highway_verify.expectation.errors import TooLargeError
from highway_verify.expectation.lotteries import Case, Lottery, cases_of
from highway_verify.expectation.market import CustomerType, Market
from highway_verify.expectation.menus import Menu
from highway_verify.model.instance import Customer, Instance
from highway_verify.model.numbers import Number, exact
from highway_verify.model.pricing import PriceModel
from highway_verify.spaces.space import Ends
from highway_verify.steps.plan import Plan

_MAX_ENTRIES = 30_000_000
# An entry beyond 64 bits takes about this many times the room.
_WIDE_ENTRY = 8
_MAX_KEPT, _MAX_KEPT_ENTRIES = 500, 20_000
_kept: dict[object, list["PayoffTable"]] = {}


@dataclass(frozen=True)
class Payoffs:
    """What one customer pays, by menu, option and type. The algorithm chooses by `score`, the
    coupon profit, and gets `earned`, which in the coupon model is the same array. A menu counts
    only where `guards[menu] @ counts >= strict[menu]`."""

    weights: Array
    score: Array
    earned: Array
    guards: Array
    strict: Array
    multiples: int = 1

    def open_menus(self, counts: Sequence[int]) -> Array:
        return np.asarray((_times(self.guards, counts) >= self.strict).all(axis=1))


@dataclass(frozen=True)
class PayoffTable:
    """One case of an algorithm. It applies where `conditions @ counts >= strict`."""

    draws: tuple[Payoffs, ...]
    denominator: int
    conditions: Array
    strict: Array
    cut: tuple[int, ...] | None = None

    @property
    def convex(self) -> bool:
        """Whether the expectation is a sum of maxima, so that no `plane` lies above it."""
        return all(draw.earned is draw.score and not draw.guards.size for draw in self.draws)

    @cached_property
    def reach(self) -> int:
        """No entry of a `plane` is greater in size."""
        chances = prod(sum(draw.weights.tolist()) for draw in self.draws)
        return int(chances * max(largest(draw.earned) for draw in self.draws))

    def applies(self, counts: Sequence[int]) -> bool:
        return bool((_times(self.conditions, counts) >= self.strict).all())

    def plane(self, counts: Sequence[int]) -> Array:
        """Each type's expected payment, times `denominator`, under the choices made at `counts`."""
        chosen = []
        for draw in self.draws:
            scores = _times(draw.score, counts)
            menus, best = np.arange(len(scores)), scores.argmax(axis=1)
            chosen.append((scores[menus, best], draw.earned[menus, best]))
        total: Array = np.zeros(len(counts), dtype=np.int64)
        for mine, (draw, (scores, earned)) in enumerate(zip(self.draws, chosen, strict=True)):
            wins = draw.weights * draw.open_menus(counts) if draw.guards.size else draw.weights
            for other, (rival_scores, _) in enumerate(chosen):
                if other != mine:
                    order = rival_scores.argsort()
                    up_to = np.concatenate(([0], self.draws[other].weights[order].cumsum()))
                    # The earlier draw wins a tie.
                    beaten = rival_scores[order].searchsorted(
                        scores, "right" if mine < other else "left"
                    )
                    wins = wins * up_to[beaten]
            total = total + wins @ earned
        return total

    def expected(self, counts: Sequence[int]) -> Number:
        paid = sum(a * b for a, b in zip(self.plane(counts).tolist(), counts, strict=True))
        return exact(Fraction(paid, self.denominator))


def _times(by_type: Array, counts: Sequence[int]) -> Array:
    """`by_type @ counts`, in Python's own integers where 64 bits might not be enough."""
    present = [t for t, count in enumerate(counts) if count]
    columns = by_type[..., present]
    dtype = np.int64 if sum(counts) * largest(columns) < 2**62 else object
    return np.asarray(columns @ np.array([counts[t] for t in present], dtype))


def customer_types(bundles: Sequence[Ends], valuations: Sequence[int]) -> list[CustomerType]:
    """Type number `v * len(bundles) + b` wants bundle b, and has the v-th valuation."""
    return [(*ends, valuation) for valuation in valuations for ends in bundles]


def with_counts(frame: Instance, types: Sequence[CustomerType], counts: Sequence[int]) -> Instance:
    rows = (Customer(*row, count) for row, count in zip(types, counts, strict=True) if count)
    return frame.with_customers(sorted(rows))


def tables(
    plan: Plan,
    frame: Instance,
    types: Sequence[CustomerType],
    model: PriceModel,
    counts: Sequence[int] | None = None,
    any_cut: bool = False,
) -> list[PayoffTable]:
    """The cases of a plan, for instances whose s and l are those of the types, or for `counts`."""
    if (draw := plain_draw(plan, frame, model)) is not None:
        shares = mean_payments(draw, frame.with_customers(types), model)
        denominator = lcm(*(share.denominator for share in shares))
        row = integers([int(share * denominator) for share in shares])
        none = np.zeros((0, len(types)), np.int64)
        return [PayoffTable((_linear(row),), denominator, none, none[:, 0])]
    market, result, entries = Market(frame, tuple(types)), [], _MAX_ENTRIES
    for case in cases_of(plan, market, counts, any_cut):
        for lottery in case.lotteries:
            size = lottery.menus.prices[..., 0].size * len(types) + lottery.guards.size
            entries -= size * (_WIDE_ENTRY if lottery.menus.prices.dtype == object else 1)
        if entries < 0:
            raise TooLargeError("the algorithm has too many outcomes for so many kinds of customer")
        result.append(_table(case, market, model))
    return result


def tables_by_type(
    plan: Plan, frame: Instance, types: Sequence[CustomerType], model: PriceModel
) -> list[PayoffTable]:
    """`tables`, of which small ones are kept: a Z3 search and its sweep need the same."""
    if (cases := _kept.get(key := (plan, frame, tuple(types), model))) is None:
        cases = tables(plan, frame, types, model)
        if sum(d.score.size + d.guards.size for c in cases for d in c.draws) <= _MAX_KEPT_ENTRIES:
            if len(_kept) >= _MAX_KEPT:
                _kept.clear()
            _kept[key] = cases
    return cases


def _table(case: Case, market: Market, model: PriceModel) -> PayoffTable:
    scale = lcm(*(lottery.menus.scale for lottery in case.lotteries))
    floors = model.floors(market.frame)
    menus = [lottery.menus.in_scale(scale) for lottery in case.lotteries]
    # Room for a sum over all joint outcomes, and over the options of a menu.
    room = prod(sum(lottery.weights.tolist()) for lottery in case.lotteries)
    room *= market.frame.items * max(largest(menu.prices) * menu.options for menu in menus)

    def payoffs(lottery: Lottery, menu: Menu) -> Payoffs:
        paid = market.paid(menu.prices, scale)
        score = menu.scores(paid)
        earned = score if model.forgives_losses else paid
        if floors is not None:
            earned = earned * (menu.prices.min(axis=2) >= ceil(floors[0] * scale))[..., None]
        weights = lottery.weights if room < 2**61 else lottery.weights.astype(object)
        if len(menus) == menu.options == 1 and not lottery.guards.size:
            return _linear(widened(weights @ earned[:, 0], 1))
        return Payoffs(weights, score, earned, lottery.guards, lottery.strict, menu.multiples)

    return PayoffTable(
        tuple(map(payoffs, case.lotteries, menus)),
        scale * prod(lottery.total for lottery in case.lotteries),
        np.array([row for row, _ in case.conditions], np.int64).reshape(-1, len(market.types)),
        np.array([strict for _, strict in case.conditions], np.int64),
        case.cut,
    )


def _linear(row: Array) -> Payoffs:
    """Without a choice, the expectation is one payment for each type."""
    paid, guards = row[None, None], np.zeros((1, 0, len(row)), np.int64)
    return Payoffs(np.ones(1, np.int64), paid, paid, guards, guards[..., 0])
