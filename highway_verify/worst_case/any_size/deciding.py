"""Deciding a bound in r, s and l at every size, for every pair s <= l of some valuations."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import inf
from time import monotonic
from typing import Literal

import numpy as np

from highway_verify.bounds.bound import Bound
from highway_verify.bounds.intervals import Interval, UndefinedError, enclose
from highway_verify.worst_case.any_size.covers import Cover
from highway_verify.worst_case.any_size.kinds import Network
from highway_verify.worst_case.any_size.program import Solution
from highway_verify.worst_case.any_size.refutation import Refutation, exceeds, refutation_from
from highway_verify.worst_case.any_size.refuting import best_refutation, probes, refute
from highway_verify.worst_case.any_size.screen import lower_ends
from highway_verify.worst_case.any_size.subject import Subject, require_sizeless
from highway_verify.worst_case.any_size.supremum import (
    derandomised,
    from_above,
    from_below,
    over_all_kinds,
)

_MOST_OPEN_PAIRS = 5
_LOW_VALUATION = 24
_DIGITS = 16
_STRIDE_GROWTH = 1.1


@dataclass(frozen=True)
class OpenPair:
    """The worst case on s..l is at most `high`, which does not settle the bound."""

    s: int
    l: int
    high: Fraction | float


@dataclass(frozen=True)
class Decision:
    """`cleared` of the `pairs` are shown to keep the bound, counting each network's apart.

    `worst` is the greatest supremum that was worked out on the way, with its s and l.
    """

    pairs: int
    cleared: int = 0
    refutation: Refutation | None = None
    open_pairs: tuple[OpenPair, ...] = ()
    worst: tuple[Fraction | float, int, int] | None = None

    @property
    def verdict(self) -> Literal["refuted", "bounded", "unknown"]:
        if self.refutation:
            return "refuted"
        return "bounded" if self.cleared == self.pairs else "unknown"


def decide(
    subject: Subject,
    bound: Bound,
    valuations: Sequence[int],
    single_valuation: bool = False,
    time_limit: float = inf,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Decision:
    """The bound must have a value at every pair, as `Bound.require_defined` makes sure."""
    require_sizeless(bound)
    deadline, values = monotonic() + time_limit, tuple(sorted(set(valuations)))
    single = single_valuation or subject.plan.single_valuation
    pairs = len(subject.networks) * (
        len(values) if single else len(values) * (len(values) + 1) // 2
    )
    found = best_refutation(subject, bound, probes(subject, values, single))
    if found and not found.witness.listed and not single:
        widest = best_refutation(subject, bound, [(found.witness.network, values)])
        found = widest if widest and widest.witness.bundles < found.witness.bundles else found
    if found:
        return Decision(pairs, refutation=found)

    cleared, open_pairs, suprema = 0, [], []
    for network in subject.networks:
        for outcome in _Walk(subject, bound, network, values).pairs(single):
            if isinstance(outcome, int):
                progress(cleared := cleared + outcome, pairs)
            else:
                s, l = outcome.payments.s, outcome.payments.l
                below = from_below(subject, network, tuple(w for w in values if s <= w <= l))
                if not derandomised(below.payments.sources):
                    suprema.append((below.low, s, l))
                if exceeds(outcome.high, bound, s, l) is False:
                    cleared += 1
                elif found := refutation_from(subject, bound, network, below):
                    return Decision(pairs, cleared, found)
                else:
                    open_pairs.append(OpenPair(s, l, outcome.high))
            if len(open_pairs) == _MOST_OPEN_PAIRS or monotonic() > deadline:
                return Decision(pairs, cleared, None, tuple(open_pairs), max(suprema, default=None))
    return Decision(pairs, cleared, None, tuple(open_pairs), max(suprema, default=None))


def quick_refutation(
    subject: Subject, bound: Bound, valuations: Sequence[int] | None, single_valuation: bool
) -> Refutation | None:
    """None claims nothing. Only on a few low valuations is every pair s and l affordable."""
    if valuations is not None and max(valuations) <= _LOW_VALUATION:
        return decide(subject, bound, valuations, single_valuation).refutation
    return refute(
        subject.plan,
        bound,
        valuations,
        name=subject.name,
        priced=subject.priced,
        whole_cycle=subject.whole_cycle,
        single_valuation=single_valuation,
    )


class _Walk:
    """Goes through l from the top, and under each through s from the bottom.

    A pair is cleared by the cheapest means that will do: the screen, an interval over many s,
    an exact comparison with earlier weights, and last a program of its own.
    """

    def __init__(
        self, subject: Subject, bound: Bound, network: Network, valuations: tuple[int, ...]
    ) -> None:
        self.subject, self.bound, self.network, self.values = subject, bound, network, valuations
        self.covers: list[Cover] = []
        self.floats = np.array(valuations, float)

    def pairs(self, single_valuation: bool) -> Iterator[int | Solution]:
        """Each pair is in a count of those that earlier programs clear, or has its own program."""
        if single_valuation:
            yield from (from_above(self.subject, self.network, (w,)) for w in self.values)
            return
        kept = self.subject.menu(self.values[0]).kept
        steady = tuple(source for source in kept if isinstance(source.draw.top, int))
        if steady != kept:  # Part of the menu bounds the whole, and this part serves every l.
            self._keep(over_all_kinds(steady, self.network, self.values))
        for j in reversed(range(len(self.values))):
            yield from self._column(j)

    def _column(self, j: int) -> Iterator[int | Solution]:
        highs, owners = np.full(j + 1, inf), np.full(j + 1, -1)

        def take(place: int) -> None:
            if rows := self.covers[place].rows(j):
                bounds, part = self.covers[place].above(rows, j), slice(rows.start, rows.stop)
                owners[part][bounds < highs[part]] = place
                highs[part] = np.minimum(highs[part], bounds)

        for place in range(len(self.covers)):
            take(place)
        allowed = lower_ends(self.bound.tree, self.floats[: j + 1], self.values[j])
        i, stride = 0, 1.0
        while i <= j:
            end = min(j + 1, i + int(stride))
            # The widest pair is solved in any case, for the worst ratio.
            widest = i == 0 and j + 1 == len(self.values)
            if not widest and highs[i] <= allowed[i]:
                end = i + int(np.argmin(np.append(highs[i:] <= allowed[i:], False)))
            elif end - i > 1:
                if not self._allows(i, end - 1, j, float(highs[i:end].max())):
                    stride = (end - i + 1) // 2
                    continue
            elif widest or owners[i] < 0 or not self._clears(self.covers[owners[i]], i, j):
                solution = from_above(self.subject, self.network, self.values[i : j + 1])
                yield solution
                if self._keep(solution):
                    take(len(self.covers) - 1)
                i = end
                continue
            yield end - i
            i, stride = end, stride * _STRIDE_GROWTH
        self.covers = [self.covers[place] for place in sorted({0, *owners} - {-1}) if self.covers]

    def _keep(self, solution: Solution) -> bool:
        if solution.weights:
            # A plan may keep more entries where s is 1 than elsewhere.
            s, menu = solution.payments.s, self.subject.menu
            highest_s = self.values[-1] if menu(s) == menu(s + 1) else s
            self.covers.append(Cover(solution, self.values, highest_s))
        return bool(solution.weights)

    def _clears(self, cover: Cover, i: int, j: int) -> bool:
        return exceeds(cover.exactly(i, j), self.bound, self.values[i], self.values[j]) is False

    def _allows(self, first: int, last: int, j: int, ratio: float) -> bool:
        """Whether the bound is certainly at least `ratio` for every s between two positions."""
        l = self.values[j]
        s = Interval(Fraction(self.values[first]), Fraction(self.values[last]))
        variables = {"s": s, "l": Interval.at(l), "r": Interval(s.low / l, s.high / l)}
        try:
            return ratio < inf and enclose(self.bound.tree, variables, _DIGITS).low >= ratio
        except UndefinedError:
            return False
