"""The limits within which instances are planted."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from random import Random

from highway_verify.model.instance import Instance, Priced, Topology
from highway_verify.model.pricing import COUPON, PriceModel
from highway_verify.spaces.space import Space

# Each lies past the sizes at which code tends to change its ways: 1,000, 1,024 and 32 bits.
DEFAULT_SIZE = 1_100
DEFAULT_NUMBER = 10**10
MAX_SIZE = 5_000


@dataclass(frozen=True)
class Family:
    """At most so many `items`, `rows` and people a row, with `valuations` from a rising sequence.

    With `scrambled_trees`, unlike in a `Space`, a tree may be numbered in any way.
    """

    topology: Topology
    items: int = DEFAULT_SIZE
    rows: int = DEFAULT_SIZE
    valuations: Sequence[int] = range(1, DEFAULT_NUMBER + 1)
    count: int = DEFAULT_NUMBER
    single_valuation: bool = False
    priced: Priced | None = None
    whole_cycle: bool = True
    model: PriceModel = COUPON
    scrambled_trees: bool = True

    @classmethod
    def like(cls, space: Space, model: PriceModel = COUPON) -> "Family":
        """The space's kind of instance, at the default sizes."""
        return cls(
            space.topology,
            single_valuation=space.single_valuation,
            priced=space.priced,
            whole_cycle=space.whole_cycle,
            model=model,
        )

    @property
    def top(self) -> int:
        return self.valuations[-1]

    def valuation(self, near: float, steps_up: int = 0) -> int:
        """The greatest valuation up to `near`, or the least of all; or so many above that."""
        values, whole = self.valuations, int(near)
        rank = whole - values[0] if isinstance(values, range) else bisect_right(values, whole) - 1
        return values[min(max(rank, 0) + steps_up, len(values) - 1)]

    def within(self, items: int, rows: int, valuation: int, count: int) -> "Family":
        values = self.valuations[: max(1, bisect_right(self.valuations, valuation))]
        items, rows, count = min(items, self.items), min(rows, self.rows), min(count, self.count)
        items = max(items, 1 if self.whole_cycle else 2)
        return replace(self, items=items, rows=rows, valuations=values, count=count)

    def admits(self, instance: Instance) -> bool:
        rows = instance.customers
        valuations = {c.valuation for c in rows}
        return (
            instance.items <= self.items
            and 1 <= len(rows) <= self.rows
            and all(c.count <= self.count for c in rows)
            and all(self.valuation(int(w)) == w for w in valuations)
            and not (self.single_valuation and len(valuations) > 1)
            and (self.whole_cycle or all((c.last + 1 - c.first) % instance.items for c in rows))
        )


def awkward_numbers(top: int) -> list[int]:
    """Those around the powers of 2 and 10, where types overflow and texts grow a digit."""
    powers = (base**i for base in (2, 10) for i in range(top.bit_length() + 1))
    return sorted({top} | {p + d for p in powers for d in (-1, 0, 1, 3) if 0 < p + d <= top})


def some_number(rng: Random, least: int, most: int) -> int:
    """Of any magnitude between the two, and often the greatest or near a power of 2 or 10."""
    most = max(most, 1)
    least = max(1, min(least, most))
    number = least * (most / least) ** rng.random()
    base, style = rng.choice((2, 2, 10)), rng.randrange(5)
    if style == 0:
        return most
    if style < 3:
        power = 1
        while power < number:
            power *= base
        number = power + rng.choice((-1, 0, 0, 1, 3))
    return min(most, max(least, int(number)))
