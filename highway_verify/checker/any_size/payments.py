"""The mean payment of each kind of bundle, counted afresh from the draws.

Under one source at the scale x a bundle costs x times a whole number, its delta.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate
from math import ceil
from typing import NamedTuple

from ..errors import Undecided, Unreadable
from ..fields import brief
from ..instances import Customer, Instance
from ..random_sums import MAX_TOP, ways
from ..setting import Setting
from .menu import Source

_MAX_STEPS = 20_000_000


class Kind(NamedTuple):
    """The coefficients in a bundle's price: of its own nodes, and of a cycle's u_0 and u_n."""

    own: tuple[int, ...]
    first: int = 0
    last: int = 0


STRAIGHT = Kind((-1, 1))
# Every bundle has the delta of one of these. On a cycle, one that starts at item 1 and stops short
# of item n is straight, and one that runs through the seam and all the way round is whole.
KINDS = {
    "line": {"straight": STRAIGHT},
    "edges": {"straight": STRAIGHT, "bent": Kind((-2, 1, 1))},
    "vertices": {"straight": STRAIGHT, "bent": Kind((-1, -1, 1, 1))},
    "cycle": {
        "straight": STRAIGHT,
        "through-seam": Kind((-1, 1), -1, 1),
        "up-to-seam": Kind((-1,), 0, 1),
        "whole-cycle": Kind((), -1, 1),
    },
}


def kind_named(name: object, kinds: Mapping[str, Kind]) -> Kind:
    if not isinstance(name, str) or name not in kinds:
        raise Unreadable(f"the kind {brief(name)} is not one of {', '.join(kinds)}")
    return kinds[name]


def drawn(source: Source, kind: Kind) -> tuple[int, ...]:
    """The coefficients of the sums that are drawn. With a turn, u_n follows u_0."""
    ends = (kind.first, kind.last) if source.turn is None else (kind.first + kind.last,)
    return tuple(sorted(filter(None, kind.own + ends)))


def is_lone(kind: Kind, sources: Iterable[Source]) -> bool:
    """Whether its bundles are tied together at the seam, so that only one may be used."""
    return bool(kind.last) and (len(kind.own) < 2 or any(s.turn is None for s in sources))


class Payments:
    """On instances whose valuations run from s to l."""

    def __init__(self, s: int, l: int) -> None:
        self.s, self.l = s, l
        ends = tuple(Customer(1, 1, (1,), Fraction(w), 1) for w in (s, l))
        self._setting = Setting(Instance("line", 1, ends))
        self._totals: dict[tuple[Source, Kind], tuple[list[int], int]] = {}
        self._steps = 0

    def totals(self, source: Source, kind: Kind) -> tuple[list[int], int]:
        """At k, the deltas from 1 to k summed over all draws; and the number of draws."""
        if (source, kind) not in self._totals:
            top, coefficients = self._setting.top(source.top), drawn(source, kind)
            least = top * sum(c for c in coefficients if c < 0) + kind.last * (source.turn or 0)
            if max(top ** (2 if source.weights else 1), least) > MAX_TOP:
                raise Undecided(f"the partial sums go beyond {MAX_TOP:,}, which is too far")
            self.spend(top + max(least, 0))
            counts = ways(coefficients, top, [*source.weights] if source.weights else None)
            if source.pairwise and len(coefficients) > 2:
                counts = []  # Coins that are independent in pairs promise such a bundle nothing.
            amounts = (
                d * counts[d - least] if d >= least else 0 for d in range(1, least + len(counts))
            )
            self._totals[source, kind] = [0, *accumulate(amounts)], sum(counts) or 1
        return self._totals[source, kind]

    def offers(self, source: Source, x: Fraction) -> bool:
        if source.scales == "whole":
            return x.denominator == 1 and self.s <= x <= self.l
        return x > 0 if source.scales == "real" else x == 1

    def entries(
        self, sources: Iterable[Source], customers: Mapping[Kind, Sequence[int]]
    ) -> set[tuple[Source, Fraction]]:
        """Profit rises with x until somebody stops buying, so no other entry beats all these."""
        entries = {(source, Fraction(1)) for source in sources if source.scales == "one"}
        for source in (source for source in sources if source.scales != "one"):
            for kind, valuations in customers.items():
                totals, _ = self.totals(source, kind)
                deltas = [d for d in range(1, len(totals)) if totals[d] > totals[d - 1]]
                self.spend(len(deltas) * len(valuations))
                if source.scales == "real":
                    entries |= {(source, Fraction(w, d)) for w in valuations for d in deltas}
                else:
                    lasts = {w // d for w in valuations for d in deltas}
                    entries |= {(source, Fraction(x)) for x in lasts if x >= self.s}
        # A source at every real scale already has its other scales.
        return {
            (source, x)
            for source, x in entries
            if source.scales == "real" or source._replace(scales="real") not in sources
        }

    def runs(
        self, source: Source, x: Fraction, kind: Kind, valuations: Sequence[int]
    ) -> Iterator[tuple[int, int, Fraction, Fraction]]:
        """Slices of the rising valuations that pay alike: the mean, and the most that they can."""
        (totals, draws), start = self.totals(source, kind), 0
        while start < len(valuations):
            self.spend(1)
            k = min(valuations[start] // x, len(totals) - 1)
            last = k == len(totals) - 1
            end = len(valuations) if last else bisect_left(valuations, ceil((k + 1) * x))
            if totals[k]:
                yield start, end, x * Fraction(totals[k], draws), x * k
            start = end

    def spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > _MAX_STEPS:
            raise Undecided("the plan has too many entries on these valuations to go through")
