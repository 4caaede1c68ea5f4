"""Who the customers of a planted instance are: each row's valuation and count.

Each crowd punishes some shortcut. The rows that matter come first.
"""

from collections.abc import Callable
from itertools import pairwise
from random import Random
from typing import NamedTuple, TypeAlias

from highway_verify.spaces.planted.family import Family, some_number


class Crowd(NamedTuple):
    """The first `leaders` rows are unlike the others."""

    rows: list[tuple[int, int]]
    leaders: int = 0


Gathering: TypeAlias = Callable[[Family, int, Random], Crowd]


def _hidden(family: Family, rows: int, rng: Random, w: int, others: list[int]) -> Crowd:
    """A few rows of valuation w hold nearly all the money."""
    heavy = min(rows, rng.choice((1, 1, 1, 3)) if rows > 8 else 1)
    count = some_number(rng, 10_000 * rows, family.count)
    # Light rows of many people defeat a cap on counts.
    light = rng.choice(
        (1, min(2, count), *(max(1, count // (part * rows)) for part in (50, 2_000)))
    )
    rng.shuffle(others)
    return Crowd([(w, count)] * heavy + [(v, light) for v in others[: rows - heavy]], heavy)


def _run_from(family: Family, start: float, rows: int, rng: Random, skip: int = 0) -> list[int]:
    """Neighbouring valuations: all different, or only one or a few."""
    distinct = max(1, rng.choice((1, 3, rows, rows)))
    return [family.valuation(start, skip + row % distinct) for row in range(rows)]


def heavy_and_poorest(family: Family, rows: int, rng: Random) -> Crowd:
    """Whoever overlooks the heavy rows prices them out, although r is near 1."""
    w = family.valuation(some_number(rng, min(rows, family.top // 4), family.top // 4))
    return _hidden(family, rows, rng, w, _run_from(family, w * rng.choice((1, 1, 3)), rows, rng, 1))


def heavy_and_richest(family: Family, rows: int, rng: Random) -> Crowd:
    """Whoever overlooks the heavy rows sells to them for a pittance."""
    gap = rng.choice((60, 60, 1000))
    others = _run_from(family, some_number(rng, 1, family.top // (2 * gap)), rows, rng)
    return _hidden(family, rows, rng, family.valuation(max(others) * gap + 1), others)


def heavy_in_between(family: Family, rows: int, rng: Random) -> Crowd:
    """No other valuation will do: each is just too high, or far too low."""
    w = family.valuation(some_number(rng, 200 * rows, family.top // 2))
    poorer = min(rows - 1, max(1, rng.choice((1, rows - 2, *rng.choices(range(rows), k=3)))))
    below = [family.valuation(max(1, w // 100 - poorer), row) for row in range(poorer)]
    above = [family.valuation(w, 1 + row) for row in range(rows - 1 - poorer)]
    return _hidden(family, rows, rng, w, below + above)


def one_rich_person(family: Family, rows: int, rng: Random) -> Crowd:
    """The row with the least count matters most."""
    others = _run_from(family, 1, rows - 1, rng)
    w = family.valuation(some_number(rng, 200 * sum(others), 2_000 * sum(others)))
    return Crowd([(w, 1), *((v, min(2, family.count)) for v in others)], 1)


def decoys(family: Family, rows: int, rng: Random) -> Crowd:
    """The best rows, by any measure, are worth far less than the others together."""
    leaders = max(1, rows // rng.choice((3, 6, 12, 40)))
    w = family.valuation(some_number(rng, 10 * rows, family.top // 4))
    count = some_number(rng, 1, family.count // 2)
    richer = _run_from(family, w * rng.choice((1, 1, 2)), leaders, rng, 1)
    best = [(v, min(family.count, count + rng.randrange(2))) for v in richer]
    return Crowd(best + [(w, count)] * (rows - leaders), leaders)


def alike(family: Family, rows: int, rng: Random) -> Crowd:
    """Bounds are tightest at r = 1, and many equal rows make a small shortfall plain."""
    w = some_number(rng, 1, family.top)
    count = rng.choice((1, some_number(rng, 1, family.count)))
    valuations = _run_from(family, w - rows, rows, rng) if w > 100 * rows else [w] * rows
    return Crowd([(family.valuation(v), count) for v in valuations])


def ladder(family: Family, rows: int, rng: Random) -> Crowd:
    """Geometric valuations that all bring the same revenue, which is where ln r comes from."""
    s = family.valuations[0]
    spread = min(family.top / s, family.count, rng.choice((2, 3, 10)) ** min(rows - 1, 40))
    rungs = min(rows, rng.choice((12, 32, rows)))
    valuations = [
        family.valuation(s * spread ** (i / max(1, rungs - 1)) + 0.5) for i in range(rungs)
    ]
    steps = [(w, min(family.count, valuations[-1] // w)) for w in valuations]
    return Crowd([steps[row % rungs] for row in range(rows)])


def short_ladder(family: Family, rows: int, rng: Random) -> Crowd:
    """The least few valuations, many rows of each, and every one of them as good a price."""
    valuations = family.valuations[: min(rows, rng.choice((2, 3, 4, 8)))]
    buyers = [min(family.count, 840) * valuations[0] // w for w in valuations]
    counts = [max(1, these - richer) for these, richer in pairwise([*buyers, 0])]
    return Crowd(
        [(valuations[row % len(counts)], counts[row % len(counts)]) for row in range(rows)]
    )


def harmonic(family: Family, rows: int, rng: Random) -> Crowd:
    """The j-th person would pay 1/j of what the first would, which is where H(m) comes from."""
    top = some_number(rng, rows * rows, family.top)
    return Crowd([(family.valuation(top / j), 1) for j in range(1, rows + 1)])


def _spread(family: Family, rows: int, rng: Random, ratio: float) -> list[int]:
    """Rising valuations, evenly spaced up to just under `ratio` times the least."""
    most = int(family.top / ratio)
    least = some_number(rng, min(4 * rows, most), min(most, 10**5))
    step = (least * ratio - 1 - least) / max(1, rows - 1)
    return [family.valuation(least + row * step + 0.5) for row in range(rows)]


def beside_a_spread(family: Family, rows: int, rng: Random) -> Crowd:
    """The heavy rows are at an end of the others' range or far outside, where rounding valuations
    or trimming outliers loses them.
    """
    others = _spread(family, rows, rng, rng.choice((1.1, 1.25, 1.5, 2, 2, 3, 4, 10)))
    low, high = others[0], others[-1]
    w = family.valuation(rng.choice((low, high, high, max(1, low // 500), high * 500)))
    return _hidden(family, rows, rng, w, others)


def two_peaks(family: Family, rows: int, rng: Random) -> Crowd:
    """Revenue has a low peak at one end of the valuations, a long valley, and its summit."""
    *valley, highest = _spread(family, rows, rng, rng.choice((1.25, 2, 100)))
    if not valley:
        return Crowd([(highest, 1)])
    lowest, many = valley.pop(0), min(family.count, 1000 * rows)
    if rng.randrange(2):
        peaks = [(lowest, min(family.count, 1000 * many)), (highest, many)]
    else:
        peaks = [(family.valuation(1000 * many * highest), 1), (lowest, many)]
    return Crowd([*peaks, *((w, 1) for w in valley)], 2)


def echoes(family: Family, rows: int, rng: Random) -> Crowd:
    """One row again and again, beside a richer one that wins if the repeats count only once."""
    w = family.valuation(some_number(rng, 1, family.top // 10))
    count = rng.choice((1, some_number(rng, 1, family.count)))
    richer = family.valuation(w * rng.choice((3, 3, 5, 10)))
    return Crowd([(richer, count), *[(w, count)] * (rows - 1)], 1)
