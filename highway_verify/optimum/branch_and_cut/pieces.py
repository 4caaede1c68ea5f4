"""What a bundle earns as a function of its price: a sawtooth, linear between valuations."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from highway_verify.optimum.problem import PricePoint, Problem
from highway_verify.optimum.simplex import Tableau


class Piece(NamedTuple):
    """At a price above `low` and up to `high`, `buyers` people pay it. None is no limit.

    A bundle's first piece includes its `low`, which is the bundle's floor. A piece is `strict` if
    at `low` itself somebody else would buy, at a loss.
    """

    low: int | None
    high: int | None
    buyers: int
    strict: bool = False

    @property
    def ends(self) -> list[int]:
        low, high = self.low, self.high
        if low is None or low == high:
            return [] if high is None else [high]
        return [low] if high is None else [low, high]


def sawteeth(problem: Problem) -> list[list[Piece]]:
    """Each bundle's pieces, from the cheapest up."""
    counts: list[dict[int, int]] = [{} for _ in problem.columns[0]]
    for bundle, valuation, count in problem.demands:
        counts[bundle][valuation] = counts[bundle].get(valuation, 0) + count
    # Unless losses are forgiven, any split of the endless first piece will do. One far down makes
    # that piece look as bad as it is.
    largest = max((abs(valuation) for _, valuation, _ in problem.demands), default=0)
    split = 0 if problem.forgives_losses else -len(problem.columns) * largest - largest - 1
    return [
        _sawtooth(people, problem.floors.get(bundle), split) for bundle, people in enumerate(counts)
    ]


def _sawtooth(people: dict[int, int], floor: int | None, split: int) -> list[Piece]:
    valuations = sorted(people)
    if not valuations:
        return [Piece(floor, None, 0)]
    buyers = sum(people.values())
    pieces = []
    if floor is None:
        floor = split
        pieces.append(Piece(None, split, buyers if split else 0))
    strict = False
    for low, high in pairwise([floor, *valuations]):
        pieces.append(Piece(low, high, buyers, strict))
        buyers, strict = buyers - people[high], high < 0
    return [*pieces, Piece(valuations[-1], None, 0, strict)]


def pieces_at(point: PricePoint, teeth: Sequence[Sequence[Piece]]) -> list[Piece]:
    """The piece in which each bundle's price lies."""
    return [
        next(p for p in pieces if p.high is None or price <= p.high * point.denominator)
        for price, pieces in zip(point.prices, teeth, strict=True)
    ]


def best_within(
    problem: Problem, pieces: Iterable[Piece], margin: int = 1, deadline: float | None = None
) -> Tableau:
    """The best prices inside one piece a bundle, `margin` above each strict end.

    If there are none, the tableau holds a conflict.
    """
    tableau = Tableau(problem.columns, deadline=deadline)
    # The bundles with the most buyers mostly end in the basis, so taking them first saves pivots.
    for bundle, (low, high, buyers, strict) in sorted(
        enumerate(pieces), key=lambda p: -p[1].buyers
    ):
        if low is not None:
            tableau.require((bundle, -1, -low - margin * strict))
        if high is not None and not buyers:
            tableau.require((bundle, 1, high))
        elif high is not None and not tableau.sell(bundle, high, buyers):
            return tableau
    tableau.settle(greedy_pivots=20 * len(problem.columns))
    return tableau


def loosened(problem: Problem, pieces: Iterable[Piece]) -> list[Piece]:
    """Drop the limits that only keep out buyers who would add to profit."""
    loose = []
    for bundle, (low, high, buyers, strict) in enumerate(pieces):
        floor = problem.floors.get(bundle)
        needs_low = strict or not (problem.forgives_losses or (floor is not None and floor >= 0))
        loose.append(Piece(low if needs_low else floor, high if buyers else None, buyers, strict))
    return loose
