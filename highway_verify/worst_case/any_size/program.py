"""The mix of customers that is worth the most while no entry earns more than 1 on average.

    maximise sum of people(kind, w) * w
    subject to sum of people(kind, w) * payment(entry, kind, w) <= 1 for each entry

The unknowns are the tails, the people of a kind with at least each valuation. An entry's row then
has a term only where the payment changes, and the program is sparse.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise
from math import frexp, inf
from typing import TypeAlias

from highway_verify.worst_case.any_size.basis import Row, best_corner
from highway_verify.worst_case.any_size.kinds import Kind
from highway_verify.worst_case.any_size.menu import OutOfClassError
from highway_verify.worst_case.any_size.payments import Customers, Entry, Payments

Mix: TypeAlias = Mapping[tuple[Kind, int], Fraction]

_MAX_SIZE = 1_200_000
_MAX_VALUATIONS = 10_000
_ZERO = Fraction(0)


@dataclass(frozen=True)
class Solution:
    """`mix` is worth `low` times what its best entry earns, and no mix more than `high` times.

    The `weights` show that: under them each valuation pays at least the share `covered` of itself,
    whatever its kind. Both ends are worked out from these definitions, so no solver is trusted.
    """

    payments: Payments
    customers: Customers
    low: Fraction | float
    mix: Mix
    high: Fraction | float
    weights: Mapping[Entry, Fraction]
    covered: Mapping[int, Fraction]


def solve(payments: Payments, customers: Customers) -> Solution:
    if (most := max(map(len, customers.values()))) > _MAX_VALUATIONS:
        raise OutOfClassError(f"{most:,} valuations are over the limit of {_MAX_VALUATIONS:,}")
    if (size := payments.size(customers)) > _MAX_SIZE:
        raise OutOfClassError(
            f"the linear program would have some {size:,} terms, and the limit is "
            f"{_MAX_SIZE:,}; give fewer or smaller --valuations"
        )
    types = [(kind, w) for kind, valuations in customers.items() for w in valuations]
    ends = list(accumulate(map(len, customers.values()), initial=0))
    entries = payments.entries(customers)
    rows = [_row(payments, entry, customers) for entry in entries]
    for first in ends[:-1]:
        if not any(first in row for row in rows):  # The least valuation of a kind never pays.
            return Solution(payments, customers, inf, {types[first]: Fraction(1)}, inf, {}, {})

    if len(rows) == 1:
        paid = _running(rows[0], ends)
        worst = max(range(len(types)), key=lambda j: types[j][1] / paid[j])
        people, weights = {worst: Fraction(1)}, {0: Fraction(1)}
    else:
        people, weights = _optimal(rows, [w for _, w in types], ends)

    tails = _running(people, ends, backward=True)
    earned = max(sum(a * tails[j] for j, a in row.items()) for row in rows)
    worth = sum((types[j][1] * n for j, n in people.items()), _ZERO)
    steps: dict[int, Fraction] = defaultdict(Fraction)
    for i, weight in weights.items():
        for j, a in rows[i].items():
            steps[j] += weight * a
    covered: dict[int, Fraction] = {}
    for (_, w), payment in zip(types, _running(steps, ends), strict=True):
        covered[w] = min(payment / w, covered.get(w, payment))
    least = min(covered.values())
    return Solution(
        payments,
        customers,
        worth / earned,
        {types[j]: n / earned for j, n in people.items()},
        sum(weights.values()) / least if least else inf,
        {entries[i]: weight / least for i, weight in sorted(weights.items()) if least},
        {w: share / least for w, share in covered.items() if least},
    )


def _row(payments: Payments, entry: Entry, customers: Customers) -> Row:
    row, first = {}, 0
    for kind, valuations in customers.items():
        before = _ZERO
        for run in payments.runs(entry, kind, valuations):
            if run.mean != before:
                row[first + run.start] = entry.scale * (run.mean - before)
            before = run.mean
        first += len(valuations)
    return row


def _running(terms: Row, ends: Sequence[int], backward: bool = False) -> list[Fraction]:
    """Running totals that start afresh with each kind."""
    way = -1 if backward else 1
    return [
        total
        for start, end in pairwise(ends)
        for total in [*accumulate(terms.get(j, _ZERO) for j in range(start, end)[::way])][::way]
    ]


def _optimal(
    rows: Sequence[Row], valuations: Sequence[int], ends: Sequence[int]
) -> tuple[dict[int, Fraction], dict[int, Fraction]]:
    """The people of each type and the weight of each entry, where positive."""
    dearest = [0.0] * len(valuations)
    for row in rows:
        paid = [0.0] * len(ends)
        for j, a in row.items():
            kind = sum(end <= j for end in ends)
            paid[kind] += float(a)
            dearest[j] = max(dearest[j], paid[kind])
    units = [1 / d for start, end in pairwise(ends) for d in accumulate(dearest[start:end], max)]
    gains = [w if j in ends else w - valuations[j - 1] for j, w in enumerate(valuations)]
    # Tails fall. Each such row is scaled so that HiGHS sees a term near 1 in it.
    falling = [
        {j: -(size := Fraction(2) ** -frexp(units[j])[1]), j + 1: size}
        for j in range(len(valuations))
        if j + 1 not in ends
    ]
    tails, multipliers = best_corner(
        [*rows, *falling], [1] * len(rows) + [0] * len(falling), gains, units
    )
    people = {
        j: tail - (0 if j + 1 in ends else tails.get(j + 1, 0)) for j, tail in sorted(tails.items())
    }
    return (
        {j: n for j, n in people.items() if n > 0} or {0: Fraction(1)},
        {i: weight for i, weight in multipliers.items() if weight > 0 and i < len(rows)},
    )
