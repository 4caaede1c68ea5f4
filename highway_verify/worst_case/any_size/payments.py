"""What a customer pays on average under each entry of a menu.

An entry is a source at one scale x. A bundle's price is then x times a whole number, its delta,
whose distribution depends only on the bundle's kind.
"""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from highway_verify.expectation.closed_forms import total_price
from highway_verify.expectation.plan_facts import top_of
from highway_verify.worst_case.any_size.kinds import Kind, Shape
from highway_verify.worst_case.any_size.menu import Source

# The rising valuations that customers of each kind may have.
Customers: TypeAlias = Mapping[Kind, Sequence[int]]

_MOST_DELTAS_COMPARED = 200


class Entry(NamedTuple):
    source: Source
    scale: Fraction


class Run(NamedTuple):
    """The valuations from `start` to before `end` buy up to the delta `most`, for `mean` * x."""

    start: int
    end: int
    most: int
    mean: Fraction


class Delta(NamedTuple):
    """`constant` plus independent draws from 0..top, with the coefficients `shape`."""

    shape: Shape
    constant: int
    top: int
    weights: tuple[int, ...] | None

    @property
    def positive(self) -> range:
        """All the positive values that it can take, and perhaps some that it cannot."""
        reach = self.top * sum(c for c in self.shape if c > 0)
        return range(max(1, self.constant - reach), max(0, self.constant + reach) + 1)


@lru_cache(maxsize=2**14)
def mean_up_to(delta: Delta, most: int) -> Fraction:
    """The mean of a delta, counting as 0 where it is not from 1 to `most`."""
    draws = sum(delta.weights or [delta.top + 1]) ** len(delta.shape)
    return Fraction(total_price(*delta, most) - total_price(*delta, 0), draws)


class Payments:
    """The payments under some sources, on instances whose valuations run from s to l."""

    def __init__(self, sources: Sequence[Source], s: int, l: int) -> None:
        self.sources, self.s, self.l = sources, s, l
        self.tops = {source: top_of(source.draw, s, l) for source in sources}

    def delta(self, source: Source, kind: Kind) -> Delta:
        shape, constant = kind.shape, 0
        if source.draw.turn is not None and kind.turned is not None:
            shape, constant = kind.turned, source.draw.turn
        if source.pairwise and len(shape) > 2:
            # Coins that are independent in pairs promise nothing to a bundle that sees three.
            shape, constant = (), 0
        return Delta(shape, constant, self.tops[source], source.draw.weights)

    def entries(self, customers: Customers) -> list[Entry]:
        """Profit rises with x until somebody stops buying, so these x are all that can win."""
        entries = []
        for source in self.sources:
            scales = {Fraction(1)} if source.scales == "one" else set()
            for kind, valuations in customers.items() if source.scales != "one" else ():
                deltas = self.delta(source, kind).positive
                if source.scales == "real":
                    scales |= {Fraction(w, d) for w in valuations for d in deltas}
                else:
                    last = {w // d for w in valuations for d in deltas[: w // self.s]}
                    scales |= {Fraction(x) for x in last if x >= self.s}
            entries += [Entry(source, scale) for scale in sorted(scales)]
        return entries

    def runs(self, entry: Entry, kind: Kind, valuations: Sequence[int]) -> Iterator[Run]:
        """The valuations that pay anything, grouped by what they pay."""
        delta = self.delta(entry.source, kind)
        p, q = entry.scale.as_integer_ratio()
        highest, start = delta.positive.stop - 1, 0
        while start < len(valuations):
            most = min(highest, valuations[start] * q // p)
            dearer = -(-(most + 1) * p // q)
            end = len(valuations) if most == highest else bisect_left(valuations, dearer, start)
            if mean := mean_up_to(delta, most):
                yield Run(start, end, most, mean)
            start = end

    def size(self, customers: Customers) -> int:
        """An estimate from above of the work of listing the entries and their runs."""
        size, count = 0, sum(map(len, customers.values()))
        for source in self.sources:
            deltas = max(len(self.delta(source, kind).positive) for kind in customers)
            runs = min(deltas * len(customers), count)
            if source.scales == "one":
                size += runs
            elif source.scales == "real":
                size += count * deltas * runs
            else:
                quotients = count * min(deltas, self.l // self.s)
                # The scale x has at most l/x runs, so few scales have many.
                few = self.l * len(customers) * (self.l // self.s).bit_length()
                size += quotients // 8 + min(few, min(quotients, self.l - self.s + 1) * runs)
        return size

    def least_paying(self, kinds: Sequence[Kind]) -> list[Kind]:
        """The kinds, less each that under every entry pays at least what another one does."""
        kept: list[Kind] = []
        for kind in kinds:
            if not any(self._pays_no_less(kind, other) for other in kept):
                kept = [*(other for other in kept if not self._pays_no_less(other, kind)), kind]
        return kept

    def _pays_no_less(self, kind: Kind, other: Kind) -> bool:
        for source in self.sources:
            own, others = self.delta(source, kind), self.delta(source, other)
            if own != others and (
                len(others.positive) > _MOST_DELTAS_COMPARED
                or any(mean_up_to(own, d) < mean_up_to(others, d) for d in others.positive)
            ):
                return False
        return True
