"""The exact expected profit on thousands of small instances at once, from an algorithm's tables.

`people` has one column an instance, which lists the type of each customer.
"""

from collections.abc import Sequence
from math import lcm

import numpy as np

from highway_verify.expectation.lotteries import Array
from highway_verify.expectation.tables import Payoffs, Table

_CELLS_AT_A_TIME = 2**16


def expectations(cases: Sequence[Table], people: Array) -> tuple[Array, int]:
    """Each instance's expected profit as a numerator, and their common denominator."""
    denominator = lcm(*(case.denominator for case in cases))
    earned = np.zeros(people.shape[1], np.int64 if denominator < 2**32 else object)
    for case in cases:
        met = (_summed(_by_type(case.conditions, people), people) >= case.strict).all(axis=1)
        own = people if met.all() else people[:, met]
        if len(case.draws) == 1:
            numerators = _Chooser(case.draws[0], own).choose(own)[1] @ case.draws[0].weights
        else:
            numerators = _better_of_two(case, own)
        earned[met] = numerators.astype(earned.dtype) * (denominator // case.denominator)
    return earned, denominator


def _by_type(table: Array, people: Array) -> Array:
    """Turn a table so that each type is a row, in the narrowest integers that hold the sums."""
    if table.dtype == object:
        return table.T
    largest = int(abs(table).max(initial=0)) * len(people)
    return np.ascontiguousarray(table.T, np.int16 if largest < 2**15 else np.int64)


def _summed(by_type: Array, people: Array) -> Array:
    total: Array = by_type.take(people[0], axis=0)
    for person in people[1:]:
        total += by_type.take(person, axis=0)
    return total


class _Chooser:
    def __init__(self, draw: Payoffs, people: Array) -> None:
        options = range(draw.score.shape[1])
        self.scores = [_by_type(draw.score[:, option], people) for option in options]
        self.earnings = self.scores
        if draw.earned is not draw.score:
            self.earnings = [_by_type(draw.earned[:, option], people) for option in options]

    def choose(self, people: Array) -> tuple[Array, Array]:
        """By instance and menu, the score and the earnings of the first best option."""
        best = _summed(self.scores[0], people)
        if self.earnings is self.scores:
            for score in self.scores[1:]:
                np.maximum(best, _summed(score, people), out=best)
            return best, best
        got = _summed(self.earnings[0], people)
        for score, earnings in zip(self.scores[1:], self.earnings[1:], strict=True):
            mine = _summed(score, people)
            got = np.where(mine > best, _summed(earnings, people), got)
            best = np.maximum(best, mine)
        return best, got


def _better_of_two(case: Table, people: Array) -> Array:
    """The first draw has many menus, so its scores go into a histogram. It wins ties."""
    many, few = case.draws
    first = _Chooser(many, people)
    rival_scores, rival_earnings = _Chooser(few, people).choose(people)
    width = len(people) * int(max(many.score.max(), few.score.max())) + 2
    step = max(1, _CELLS_AT_A_TIME // max(width, len(many.weights)))
    # `bincount` adds in float64, which is exact on integers below 2^53, as these all are.
    weights = np.tile(many.weights.astype(float), step)
    result = np.zeros(people.shape[1], np.int64)
    for start in range(0, len(result), step):
        part = slice(start, start + step)
        scores, earnings = first.choose(people[:, part])
        rows = np.arange(len(scores))[:, None]
        bins, size = (scores + (rows * width + 1)).ravel(), len(scores) * width
        chance = np.bincount(bins, weights[: len(bins)], size).reshape(-1, width)
        if earnings is scores:
            gain = chance * np.arange(-1, width - 1)
        else:
            gain = np.bincount(bins, weights[: len(bins)] * earnings.ravel(), size)
        chance_below = chance.cumsum(axis=1).astype(np.int64)
        gain_below = gain.reshape(-1, width).cumsum(axis=1).astype(np.int64)
        rival = rival_scores[part]
        kept = gain_below[:, -1:] - gain_below[rows, rival]
        result[part] = (kept + chance_below[rows, rival] * rival_earnings[part]) @ few.weights
    return result
