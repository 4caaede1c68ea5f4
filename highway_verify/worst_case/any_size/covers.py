"""One program's weights, used again for the narrower ranges of valuations inside it."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from highway_verify.steps.sums import best_top_for
from highway_verify.worst_case.any_size.program import Solution

# Far more than the error of the few correctly rounded operations that it is set against.
_MARGIN = 1 + 1e-12


class Cover:
    """Upper bounds for the pairs s <= l inside a solved one, by their positions in `valuations`.

    Entries dearer than l earn nothing, and go. One that is so cheap that everybody buys at every
    delta is raised until s only just does, and its weight falls in proportion.
    """

    def __init__(self, solution: Solution, valuations: Sequence[int], highest_s: int) -> None:
        payments, self.valuations = solution.payments, valuations
        self.first = bisect_left(valuations, payments.s)
        self.tops = {(e.source.draw.top, payments.tops[e.source]) for e in solution.weights}
        by_scale, raised = [], []
        for (source, x), weight in solution.weights.items():
            by_scale.append((x, weight))
            deltas = max(payments.delta(source, kind).positive.stop for kind in solution.customers)
            if source.scales == "real" or (source.scales == "whole" and deltas == 2):
                raised.append((x * (deltas - 1), weight))
            elif source.scales == "whole":
                highest_s = min(highest_s, int(x))
        self.end = bisect_right(valuations, highest_s)
        own = valuations[self.first : bisect_right(valuations, payments.l)]
        self.totals = _totals_up_to(by_scale, own)
        reached = _totals_up_to([(reach, reach * weight) for reach, weight in raised], own)
        self.savings = [
            weights - reaches / s
            for s, weights, reaches in zip(own, _totals_up_to(raised, own), reached, strict=True)
        ]
        # Ranks let NumPy find the least of some fractions exactly.
        self.shares = sorted({solution.covered[w] for w in own})
        rank = {share: place for place, share in enumerate(self.shares)}
        self.ranks = np.array([rank[solution.covered[w]] for w in own])
        self._shares, self._savings = (np.array(v, float) for v in (self.shares, self.savings))

    def rows(self, j: int) -> range:
        """The positions of the s that it serves when l is at position j."""
        l, rows = self.valuations[j], range(self.first, min(self.end, j + 1))
        for rule, top in self.tops:
            if rule == "l" and top != l:
                return range(0)
            if rule == "best":

                def falling(i: int) -> int:
                    return -best_top_for(self.valuations[i], l)

                rows = rows[
                    bisect_left(rows, -top, key=falling) : bisect_right(rows, -top, key=falling)
                ]
        return rows

    def above(self, rows: range, j: int) -> NDArray[np.float64]:
        """For each of those rows, a float that is certainly no less than `exactly`."""
        start, last = rows.start - self.first, j - self.first
        ranks = np.minimum.accumulate(self.ranks[start : last + 1][::-1])[::-1][: len(rows)]
        left = float(self.totals[last]) * _MARGIN - self._savings[start : start + len(rows)]
        bounds: NDArray[np.float64] = left / self._shares[ranks] * _MARGIN
        return bounds

    def exactly(self, i: int, j: int) -> Fraction:
        start, last = i - self.first, j - self.first
        share = self.shares[int(self.ranks[start : last + 1].min())]
        return (self.totals[last] - self.savings[start]) / share


def _totals_up_to(pairs: list[tuple[Fraction, Fraction]], limits: Sequence[int]) -> list[Fraction]:
    """For each limit, the total of the amounts whose keys are no greater."""
    pairs.sort()
    keys = [key for key, _ in pairs]
    totals = [Fraction(0), *accumulate(amount for _, amount in pairs)]
    return [totals[bisect_right(keys, limit)] for limit in limits]
