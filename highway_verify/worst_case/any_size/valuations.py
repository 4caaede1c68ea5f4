"""Short lists of valuations that stand in for long ones when a bound is to be refuted."""

from bisect import bisect_left
from collections.abc import Sequence


def thinned(valuations: Sequence[int], most: int) -> tuple[int, ...]:
    """At most so many of some rising valuations, evenly spread on a log scale, with both ends."""
    if len(valuations) <= most:
        return tuple(valuations)
    chosen = [valuations[0]]
    for left in range(most - 1, 1, -1):
        aim = max(chosen[-1] + 1, round(chosen[-1] * (valuations[-1] / chosen[-1]) ** (1 / left)))
        chosen.append(valuations[min(bisect_left(valuations, aim), len(valuations) - 1)])
    return tuple(sorted({*chosen, valuations[-1]}))


def ladder(highest: int) -> tuple[int, ...]:
    """Every whole number up to 32, and then steps of about 8% up to `highest`."""
    rungs = list(range(1, 33))
    while (rung := rungs[-1] * 27 // 25) < highest:
        rungs.append(rung)
    return *rungs, highest
