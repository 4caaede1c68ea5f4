"""A plan as data, for solvers and for array arithmetic.

With the items, s and l fixed, a plan draws menus at random and keeps the first best vector. Where
the menus depend on the customers, there is one case for each answer, and linear conditions on the
counts say which applies.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from operator import mul
from typing import Any

import numpy as np

from highway_verify.expectation.arrays import Array, afford, integers, largest, widened
from highway_verify.expectation.market import Condition, Market, fair_splits
from highway_verify.expectation.menus import Menu, differences, drawn_patterns, joined, multiples_of
from highway_verify.expectation.plan_facts import independent_parts, top_of
from highway_verify.steps import plan as p
from highway_verify.steps.coins import pairwise_independent_sides
from highway_verify.steps.marked_ends import Marking

# For each `derandomize` under way, the number of its coins and the point that they are at.
_Points = tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Lottery:
    """Menu j comes up with the chance `weights[j] / total`, if `guards[j] @ counts >= strict[j]`.

    There are guards where a step goes on from a choice: one menu for each option, of which the
    guards leave the one that is chosen.
    """

    menus: Menu
    weights: Array
    total: int
    guards: Array
    strict: Array


@dataclass(frozen=True)
class Case:
    """Independent lotteries, whose menus are joined in order. Only a lone one has guards."""

    lotteries: tuple[Lottery, ...]
    conditions: tuple[Condition, ...]
    cut: tuple[int, ...] | None


class _OpenQuestionError(Exception):
    """A step depends on the customers. The arguments are a key, and each answer's conditions."""


def cases_of(
    plan: p.Plan, market: Market, counts: Sequence[int] | None, any_cut: bool
) -> Iterator[Case]:
    """Each instance with the market's s and l meets one case, or one for each cut if `any_cut`."""
    parts = independent_parts(plan)

    def possible(row: Sequence[int], strict: int) -> bool:
        return sum(map(mul, row, counts)) >= strict if counts else not strict or max(row) > 0

    def given(answers: Mapping[Hashable, Any], conditions: tuple[Condition, ...]) -> Iterator[Case]:
        try:
            lotteries = tuple(_Builder(market, answers, any_cut).lottery(part) for part in parts)
        except _OpenQuestionError as question:
            key, alternatives = question.args
        else:
            if len(parts) > 1 and any(lottery.guards.size for lottery in lotteries):
                lotteries = (_Builder(market, answers, any_cut).lottery(plan.prices),)
            yield Case(lotteries, conditions, answers.get("cut") if any_cut else None)
            return
        for answer, needs in alternatives:
            if all(possible(*condition) for condition in needs):
                kept = ((row, strict) for row, strict in needs if strict or min(row) < 0)
                yield from given({**answers, key: answer}, (*conditions, *dict.fromkeys(kept)))

    return given({}, ())


class _Builder:
    """Gives each draw an axis of its own, so that broadcasting forms all joint outcomes."""

    def __init__(self, market: Market, answers: Mapping[Hashable, Any], any_cut: bool) -> None:
        self.market, self.answers, self.any_cut = market, answers, any_cut
        self.weights: Array = np.ones(1, np.int64)
        self.total = 1
        self.guards: list[tuple[Array, Array]] = []
        self.made: dict[Hashable, Menu] = {}
        self.points: dict[int, int] = {}

    def lottery(self, step: p.Prices) -> Lottery:
        menu, draws = self.menu(step, self.market, ()), self.weights.shape
        afford(self.weights.size * (menu.options + sum(g.shape[-2] for g, _ in self.guards)))

        def listed(array: Array, axes: int) -> Array:
            own = array.shape[-axes:]
            return np.broadcast_to(array, draws + own).reshape(self.weights.size, *own)

        none = np.zeros((0, len(self.market.types)), np.int64)
        guards = np.concatenate([listed(g, 2) for g, _ in (*self.guards, (none, none))], 1)
        strict = np.concatenate([listed(s, 1) for _, s in (*self.guards, (none, none[:, 0]))], 1)
        menus = replace(menu, prices=listed(menu.prices, 2))
        return Lottery(menus, self.weights.ravel(), self.total, guards, strict)

    def menu(self, step: p.Prices, market: Market, at: _Points) -> Menu:
        match step:
            case p.BestMultiple(p.PricesFromSums(p.CutSums())) if (
                market is self.market and len(market.valuations) == 1 and not self.any_cut
            ):  # The first largest cut is then the first most profitable, and needs no cases.
                cuts = np.diff([(0, *sides) for sides in fair_splits(market.frame.items)])
                return Menu(cuts * integers(market.valuations))
            case p.PricesFromSums(draw):
                return self._pattern(draw, market, dict(at).get(draw.number))
            case p.BestMultiple(inner) | p.BestScale(inner):
                whole = isinstance(step, p.BestMultiple)
                return multiples_of(self._chosen(inner, market, at), market, whole)
            case p.MostProfitable(candidates):
                return joined([self.menu(candidate, market, at) for candidate in candidates])
            case p.Derandomize(coins, inner):
                menus: list[Menu] = []
                # The first point shows how many there are.
                while len(menus) < self.points.get(coins.number, 1):
                    menus.append(self.menu(inner, market, (*at, (coins.number, len(menus)))))
                return joined(menus)
            case p.PriceOutsideLastItem(inner):
                items, line = self._answer("line", market.lines())
                own = self._chosen(inner, line, at) if line else Menu(np.zeros((1, 0), np.int64))
                places = np.eye(market.frame.items, dtype=np.int64)[[item - 1 for item in items]]
                return replace(own, prices=own.prices @ places)
            case p.PriceLastItem(multiple, others):
                own = Menu(np.zeros((1, market.frame.items), np.int64))
                own = self._chosen(others, market, at) if others else own
                is_last = np.arange(market.frame.items) == market.frame.items - 1
                last = integers([multiple * market.valuations[-1] * own.scale])
                return replace(own, prices=np.where(is_last, last, own.prices))

    def _chosen(self, step: p.Prices, market: Market, at: _Points) -> Menu:
        """The step's result as one vector: an axis runs through the options, under guards."""
        if (key := (step, market is self.market, at)) not in self.made:
            menu = self.menu(step, market, at)
            if menu.options > 1:
                shape = self._axis(np.ones(menu.options, np.int64), 1)
                afford(self.weights.size * menu.options)
                prices = menu.prices[(None,) * (len(shape) + 1 - menu.prices.ndim)]
                scores = menu.scores(market.paid(prices, menu.scale))
                earlier = np.tri(menu.options, k=-1, dtype=np.int64).reshape(*shape, -1)
                self.guards.append((np.moveaxis(scores, -2, 0)[..., None, :] - scores, earlier))
                menu = Menu(np.moveaxis(prices, -2, 0)[..., None, :], menu.scale)
            self.made[key] = Menu(menu.prices, menu.scale)
        return self.made[key]

    def _pattern(self, draw: p.Sums, market: Market, point: int | None) -> Menu:
        frame = market.frame
        if isinstance(draw, p.CutSums):
            return Menu(np.diff([self._answer("cut", market.cuts(first=not self.any_cut))]))
        if (key := (draw, point is None)) not in self.made:
            splits = fair_splits if point is None else pairwise_independent_sides
            if isinstance(draw, p.MarkedEnds):
                marking = Marking(draw.shifted_arcs, draw.outsiders_copy, draw.closes_cycle)
                asked = (draw.shifted_arcs, market is self.market)
                ends = self._answer(asked, market.marked_ends(marking))
                marks = (dict(zip(ends, sides, strict=True)) for sides in splits(len(ends)))
                sums = [[int(2 * s) for s in marking.sums(frame, mark)] for mark in marks]
                rows, weights = differences(frame, np.array(sums)), np.ones(len(sums), np.int64)
            elif point is None:
                top = top_of(draw, market.valuations[0], market.valuations[-1])
                rows, weights = drawn_patterns(frame, top, draw.weights, draw.turn)
            else:
                sides = np.array(list(splits(frame.items + (draw.turn is None))))
                rows = differences(frame, sides, draw.turn)
            if point is None:
                rows = rows.reshape(*self._axis(weights, sum(weights.tolist())), 1, -1)
            self.made[key] = Menu(rows, 2 if isinstance(draw, p.MarkedEnds) else 1)
        menu = self.made[key]
        if point is None:
            return menu
        self.points[draw.number] = menu.options
        return replace(menu, prices=menu.prices[point : point + 1])

    def _axis(self, weights: Array, total: int) -> tuple[int, ...]:
        afford(max(self.weights.size * len(weights), 2**self.weights.ndim))
        shape = (len(weights), *[1] * self.weights.ndim)
        self.weights = widened(self.weights, largest(weights)) * weights.reshape(shape)
        self.total *= total
        return shape

    def _answer(self, key: Hashable, alternatives: Iterable[tuple[Any, list[Condition]]]) -> Any:
        if key not in self.answers:
            raise _OpenQuestionError(key, alternatives)
        return self.answers[key]
