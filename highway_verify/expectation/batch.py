"""The exact expected profit on thousands of small instances at once, from an algorithm's tables.

`people` has one column an instance, which lists the type of each customer.
"""

from collections.abc import Sequence
from math import lcm

import numpy as np

from highway_verify.expectation.arrays import Array, largest
from highway_verify.expectation.tables import Payoffs, PayoffTable

_CELLS_AT_A_TIME = 2**16
# `bincount` adds in float64, which is exact on integers below this.
_EXACT = 2**53


def expectations(cases: Sequence[PayoffTable], people: Array) -> tuple[Array, int]:
    """Each instance's expected profit as a numerator, and their common denominator."""
    denominator = lcm(*(case.denominator for case in cases))
    wide = len(people) * max(c.reach * (denominator // c.denominator) for c in cases) >= _EXACT
    earned = np.zeros(people.shape[1], object if wide else np.int64)
    for case in cases:
        met = (_summed(_by_type(case.conditions, people), people) >= case.strict).all(axis=1)
        own, (draw, *rivals) = people if met.all() else people[:, met], case.draws
        width = len(people) * max(largest(d.score) for d in case.draws) + 1 if rivals else 0
        if not rivals:
            got = _Chooser(draw, own).choose(own)[1]
            for guard, strict in zip(draw.guards.swapaxes(0, 1), draw.strict.T, strict=True):
                got = got * (_summed(_by_type(guard, own), own) >= strict)
            numerators = (got.astype(object) if wide else got) @ draw.weights
        elif wide or width > _CELLS_AT_A_TIME:
            counts = (np.bincount(one, minlength=draw.score.shape[2]).tolist() for one in own.T)
            numerators = np.array(
                [int(case.expected(c) * case.denominator) for c in counts], object
            )
        else:
            parts = np.array_split(own, 1 + own.shape[1] * width // (16 * _CELLS_AT_A_TIME), axis=1)
            numerators = np.concatenate([_best_of_draws(case, part, width) for part in parts])
        earned[met] = numerators.astype(earned.dtype) * (denominator // case.denominator)
    return earned, denominator


def _by_type(table: Array, people: Array) -> Array:
    """Turn a table so that each type is a row, in the narrowest integers that hold the sums."""
    most = largest(table) * len(people)
    return np.ascontiguousarray(
        table.T, np.int16 if most < 2**15 else np.int64 if most < 2**63 else object
    )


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


def _best_of_draws(case: PayoffTable, people: Array, width: int) -> Array:
    """The draws are independent, so their histograms combine. An earlier draw wins a tie."""
    (chance, gain), *others = (_histograms(draw, people, width) for draw in case.draws)
    for own_chance, own_gain in others:
        not_above, below = own_chance.cumsum(axis=1), chance.cumsum(axis=1) - chance
        chance, gain = chance * not_above + own_chance * below, gain * not_above + own_gain * below
    return np.asarray(gain.sum(axis=1))


def _histograms(draw: Payoffs, people: Array, width: int) -> tuple[Array, Array]:
    """By instance and score, the weight of the menus with that best score, and what they earn."""
    chooser = _Chooser(draw, people)
    step = max(1, _CELLS_AT_A_TIME // max(width, len(draw.weights)))
    weights = np.tile(draw.weights.astype(float), step)
    chance, gain = np.zeros((2, people.shape[1], width), np.int64)
    for start in range(0, people.shape[1], step):
        part = slice(start, start + step)
        scores, earnings = chooser.choose(people[:, part])
        bins, size = (scores + np.arange(len(scores))[:, None] * width).ravel(), len(scores) * width
        chance[part] = np.bincount(bins, weights[: len(bins)], size).reshape(-1, width)
        if earnings is not scores:
            gains = np.bincount(bins, weights[: len(bins)] * earnings.ravel(), size)
            gain[part] = gains.reshape(-1, width)
    return chance, chance * np.arange(width) if draw.earned is draw.score else gain
