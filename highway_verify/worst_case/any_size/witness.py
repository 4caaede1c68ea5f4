"""An instance that follows a mix, with what the plan can expect on it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from math import inf, isqrt
from typing import Any

from highway_verify.files.limits import MAX_ITEMS
from highway_verify.model.numbers import show
from highway_verify.model.plain_data import instance_to_json
from highway_verify.worst_case.any_size.expected import expected_at_most
from highway_verify.worst_case.any_size.kinds import STRAIGHT, THROUGH_SEAM, Network
from highway_verify.worst_case.any_size.layout import Group, Layout, lay_out
from highway_verify.worst_case.any_size.payments import Payments
from highway_verify.worst_case.any_size.program import Solution
from highway_verify.worst_case.any_size.supremum import (
    derandomised,
    repeatable,
    settled_by_one_customer,
)

_MOST_BUNDLES_SCATTERED = 16_000
# Bundles through the seam are nested, so their total length grows as the square of their number.
_MOST_LISTED_THROUGH_SEAM = 1_500
_LARGEST_SIZE = 10**70
_REFINEMENTS = 5


@dataclass(frozen=True)
class Witness:
    """The plan expects at most `expected` on these groups, and just that if `exact`."""

    network: Network
    groups: tuple[Group, ...]
    scattered: bool
    expected: Fraction
    exact: bool

    @property
    def optimum(self) -> int:
        return sum(g.valuation * g.count * g.bundles for g in self.groups)

    @property
    def ratio(self) -> Fraction | float:
        return self.optimum / self.expected if self.expected else inf

    @property
    def bundles(self) -> int:
        return sum(group.bundles for group in self.groups)

    @property
    def people(self) -> int:
        return sum(group.count * group.bundles for group in self.groups)

    @property
    def listed(self) -> bool:
        """Whether it is small enough for an instance file, customer by customer."""
        nodes = sum(len(group.kind.shape) * group.bundles for group in self.groups)
        seam = sum(group.bundles for group in self.groups if group.kind == THROUGH_SEAM)
        return nodes + 2 <= MAX_ITEMS and seam <= _MOST_LISTED_THROUGH_SEAM

    @cached_property
    def layout(self) -> Layout | None:
        return lay_out(self.network, self.groups, self.scattered) if self.listed else None

    def to_json(self) -> dict[str, Any]:
        return {
            "optimum": str(self.optimum),
            "expected_profit": str(self.expected),
            "expectation": "exact" if self.exact else "upper-bound",
            "priced": self.network.priced,
            "groups": [
                {"kind": g.kind.name, "valuation": g.valuation, "count": g.count}
                | {"bundles": g.bundles, "centre": show(g.centre)}
                for g in self.groups
            ],
            "instance": self.layout and instance_to_json(self.layout.instance),
            "better_prices": self.layout and [show(price) for price in self.layout.prices],
        }


def witness_of(network: Network, solution: Solution, size: int, whole_menu: bool) -> Witness:
    """About `size` bundles of equal worth. `whole_menu`: the plan keeps the best of all entries."""
    payments = solution.payments
    groups = _groups(solution, size)
    if derandomised(payments.sources):
        instance = lay_out(network, groups, scattered=True).instance
        return Witness(
            network, groups, True, expected_at_most(payments, groups, instance)[0], False
        )
    options = [groups]
    if len(payments.sources) == 1 and not settled_by_one_customer(solution):
        options.append(_centred(payments, groups))
    bounds = [(expected_at_most(payments, option, None), option) for option in options]
    (expected, exact), groups = min(bounds, key=lambda pair: pair[0][0])
    return Witness(network, groups, False, expected, exact and whole_menu)


def smallest(of_size: Callable[[int], Witness], good: Callable[[Witness], bool]) -> Witness | None:
    """A good witness of nearly the least size, if any size within reach gives one."""
    low, high = 0, 1
    while not good(found := of_size(high)):
        if high >= (_MOST_BUNDLES_SCATTERED if found.scattered else _LARGEST_SIZE):
            return None
        low, high = high, high * (4 if high < MAX_ITEMS else 100)
        high = min(high, _MOST_BUNDLES_SCATTERED) if found.scattered else high
    for _ in range(_REFINEMENTS):
        if (middle := max(low + 1, isqrt(low * high))) < high:
            if good(smaller := of_size(middle)):
                found, high = smaller, middle
            else:
                low = middle
    return found


def _groups(solution: Solution, size: int) -> tuple[Group, ...]:
    payments, mix = solution.payments, solution.mix
    each = max(w for _, w in mix)
    scale = Fraction(size * each, sum(w * people for (_, w), people in mix.items()))
    alone, groups, owed = settled_by_one_customer(solution), [], Fraction(0)
    # What rounding takes from one valuation goes to the next lower one.
    for (kind, w), people in sorted(mix.items(), key=lambda pair: -pair[0][1]):
        if alone or not repeatable(kind, payments.sources):
            groups.append(Group(kind, w, max(1, round(scale * people)), 1))
            continue
        owed += scale * people * w
        count = round(Fraction(each, w))
        if (bundles := round(owed / (count * w))) > 0:
            groups.append(Group(kind, w, count, bundles))
            owed -= bundles * count * w
    missing = {payments.s, payments.l} - {group.valuation for group in groups}
    groups += [Group(STRAIGHT, w, 1, 1) for w in missing]
    return tuple(sorted(groups, key=lambda group: (group.valuation, group.kind.name)))


def _centred(payments: Payments, groups: Sequence[Group]) -> tuple[Group, ...]:
    """Centre each group on what a delta of 1 pays, on average over the valuations as scales."""
    scales = sorted({group.valuation for group in groups})
    totals = dict(zip(scales, accumulate(scales), strict=True))
    return tuple(
        replace(g, centre=Fraction(4 * totals[g.valuation] // len(scales), 4))
        if repeatable(g.kind, payments.sources)
        else g
        for g in groups
    )
