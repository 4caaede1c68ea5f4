"""An algorithm's expected profit as a function of how many customers there are of each type.

A type is a bundle with a valuation. Every entry here is an integer, and so is exact.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import lcm, prod
from typing import TypeAlias

import numpy as np

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.algorithms.line_random import line_random
from highway_verify.algorithms.tree_random import tree_random
from highway_verify.expectation.closed_forms import random_sums_expectation
from highway_verify.expectation.lotteries import Array, Draw, Lottery, TooLargeError, lotteries
from highway_verify.model.instance import Customer, Instance
from highway_verify.model.numbers import Number, exact
from highway_verify.model.pricing import PriceModel
from highway_verify.spaces.space import Ends

CustomerType: TypeAlias = tuple[int, int, int]
_MAX_ENTRIES = 30_000_000


@dataclass(frozen=True)
class Payoffs:
    """What one customer pays, by menu, option and type. The algorithm chooses by `score`, the
    coupon profit, and gets `earned`, which in the coupon model is the same array."""

    weights: Array
    score: Array
    earned: Array
    multiples: int = 1


@dataclass(frozen=True)
class Table:
    """One case of an algorithm. It applies where `conditions @ counts >= strict`."""

    draws: tuple[Payoffs, ...]
    denominator: int
    conditions: Array
    strict: Array
    scale: int = 1
    cut: tuple[int, ...] | None = None

    @property
    def convex(self) -> bool:
        """Whether the expectation is a sum of maxima, so that no `plane` lies above it."""
        return all(draw.earned is draw.score for draw in self.draws)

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
            wins = draw.weights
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
    dtype = np.int64 if sum(counts) * max(1, int(abs(columns).max(initial=0))) < 2**62 else object
    return np.asarray(columns @ np.array([counts[t] for t in present], dtype))


def customer_types(bundles: Sequence[Ends], valuations: Sequence[int]) -> list[CustomerType]:
    """Type number `v * len(bundles) + b` wants bundle b, and has the v-th valuation."""
    return [(*ends, valuation) for valuation in valuations for ends in bundles]


def with_counts(frame: Instance, types: Sequence[CustomerType], counts: Sequence[int]) -> Instance:
    rows = (Customer(*row, count) for row, count in zip(types, counts, strict=True) if count)
    return frame.with_customers(sorted(rows))


def incidence(frame: Instance, bundles: Sequence[Ends]) -> Array:
    """One row a bundle, with 1 for each item in it."""
    wanted = [frame.bundle(Customer(*ends, 1)) for ends in bundles]
    return np.array([[i in own for i in range(1, frame.items + 1)] for own in wanted], np.int64)


def tables(
    algorithm: Algorithm, frame: Instance, types: Sequence[CustomerType], model: PriceModel
) -> list[Table]:
    """The cases of an algorithm, for instances whose s and l are those of the types."""
    valuations = sorted({row[2] for row in types})
    l = valuations[-1]
    if algorithm.function in (line_random, tree_random) and model.floors(frame) is None:
        shares = [_random_share(frame, row, l, model) for row in types]
        denominator = lcm(*(share.denominator for share in shares))
        dtype = np.int64 if denominator * l < 2**48 else object
        row = np.array([[[int(share * denominator) for share in shares]]], dtype)
        none = np.zeros((0, len(types)), np.int64)
        return [Table((Payoffs(np.ones(1, np.int64), row, row),), denominator, none, none[:, 0])]
    bundles = tuple(dict.fromkeys(row[:2] for row in types))
    return tabulate(lotteries(algorithm, frame, bundles, valuations), frame, types, model)


def tabulate(
    cases: Sequence[Lottery], frame: Instance, types: Sequence[CustomerType], model: PriceModel
) -> list[Table]:
    """The tables of lotteries whose conditions list the bundles in the order of `types`."""
    vectors = sum(draw.prices.size for case in cases for draw in case.draws) // frame.items
    if vectors * len(types) > _MAX_ENTRIES:
        raise TooLargeError("the algorithm has too many outcomes for so many kinds of customer")
    bundles = list(dict.fromkeys(row[:2] for row in types))
    bundle_of = [bundles.index(row[:2]) for row in types]
    wants = incidence(frame, bundles).T
    valuations = np.array([row[2] for row in types])
    floors = model.floors(frame)

    def payoffs(draw: Draw, scale: int, alone: bool) -> Payoffs:
        price = (draw.prices @ wants)[..., bundle_of]
        paid = price * (price <= valuations * scale)
        score = earned = np.maximum(paid, 0)
        if not model.forgives_losses:
            earned = paid
        if floors is not None:
            least = -int(-floors[0] * scale)
            earned = earned * (draw.prices.min(axis=2) >= least)[..., None]
        if alone and earned.shape[1] == 1:  # Without a choice, the expectation is linear.
            row = (draw.weights @ earned[:, 0])[None, None]
            return Payoffs(np.ones(1, np.int64), row, row)
        return Payoffs(draw.weights, score, earned, draw.multiples)

    result = []
    for case in cases:
        kept = [c for c in dict.fromkeys(case.conditions) if c.strict or min(c.weights) < 0]
        if all(max(c.weights) > 0 for c in kept if c.strict):
            rows = np.array([c.weights for c in kept], np.int64).reshape(-1, len(bundles))
            result.append(
                Table(
                    tuple(payoffs(draw, case.scale, len(case.draws) == 1) for draw in case.draws),
                    case.scale * prod(int(draw.weights.sum()) for draw in case.draws),
                    rows[:, bundle_of],
                    np.array([c.strict for c in kept], np.int64),
                    case.scale,
                    case.cut,
                )
            )
    return result


@lru_cache(maxsize=65_536)
def _random_share(frame: Instance, row: CustomerType, l: int, model: PriceModel) -> Number:
    """One customer's expected payment to Line_Random or Tree_Random, where somebody values l."""
    top = (*row[:2], l)
    if row == top:
        return random_sums_expectation(frame.with_customers([top]), model)
    both = random_sums_expectation(frame.with_customers([row, top]), model)
    return both - _random_share(frame, top, l, model)
