"""The most profitable step along one direction, found exactly by a sweep."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

# A bundle, and how fast its price changes.
Direction: TypeAlias = Sequence[tuple[int, int]]


class Ascent:
    """Whole bundle prices that move only where profit rises and every floor holds."""

    def __init__(
        self,
        prices: Sequence[int],
        demands: Iterable[tuple[int, int, int]],
        floors: Mapping[int, int],
        forgives_losses: bool,
    ) -> None:
        self.prices = list(prices)
        self._floors = floors
        self._forgives_losses = forgives_losses
        self._wanted: list[list[tuple[int, int]]] = [[] for _ in prices]
        for bundle, valuation, count in demands:
            self._wanted[bundle].append((valuation, count))

    def advance(self, direction: Direction) -> int:
        """Take the best whole step, which is 0 if none gains, and return it."""
        gain, step = self._best_forward(direction)
        gain_back, step_back = self._best_forward([(b, -rate) for b, rate in direction])
        if gain_back > gain:
            step = -step_back
        if step:
            for bundle, rate in direction:
                self.prices[bundle] += rate * step
        return step

    def _best_forward(self, direction: Direction) -> tuple[int, int]:
        # Gain is `level + slope * step`. Both change at the steps where somebody starts or stops.
        level, slope, reach = 0, 0, None
        changes: dict[int, list[int]] = defaultdict(lambda: [0, 0])
        for bundle, rate in direction:
            price = self.prices[bundle]
            if rate < 0 and bundle in self._floors:
                room = (price - self._floors[bundle]) // -rate
                reach = room if reach is None else min(reach, room)
            for valuation, count in self._wanted[bundle]:
                start, stop = self._buying_steps(price, rate, valuation)
                if stop is not None and stop <= start:
                    continue
                if start:
                    change = changes[start]
                    change[0] += count * price
                    change[1] += count * rate
                else:
                    slope += count * rate
                if stop is not None:
                    change = changes[stop]
                    change[0] -= count * price
                    change[1] -= count * rate
        best = (0, 0)
        for step in sorted(changes if reach is None else {*changes, reach + 1}):
            if level + slope * (step - 1) > best[0]:
                best = (level + slope * (step - 1), step - 1)
            if reach is not None and step > reach:
                break
            level, slope = level + changes[step][0], slope + changes[step][1]
            if level + slope * step > best[0]:
                best = (level + slope * step, step)
        return best

    def _buying_steps(self, price: int, rate: int, valuation: int) -> tuple[int, int | None]:
        """The first step at which a customer pays, and the first after it at which they do not."""
        if rate > 0:
            start = max(0, -price // rate + 1) if self._forgives_losses else 0
            return start, (valuation - price) // rate + 1
        start = max(0, -((valuation - price) // -rate))
        return start, -(price // rate) if self._forgives_losses else None
