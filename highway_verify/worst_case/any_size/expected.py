"""A rigorous upper bound on the expected profit, where no two bundles share a drawn sum.

Each entry's profit is then a sum of independent terms. If there are K entries, with means at most
M, variances at most V and no term more than b above its mean, Bernstein's inequality gives

    E[the greatest profit] <= M + sqrt(2 V ln K) + b ln K / 3.

The entries of one draw rise and fall together. So a term of mean 0 is first taken off all of them:
for each person, their group's `centre` times how far "the delta is 1" is from its chance.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from math import ceil, isqrt

from highway_verify.bounds.bound import parse_bound
from highway_verify.model.dag import tree_node
from highway_verify.model.instance import Instance
from highway_verify.worst_case.any_size.kinds import Kind
from highway_verify.worst_case.any_size.layout import Group
from highway_verify.worst_case.any_size.payments import Entry, Payments, mean_up_to

_THOUSANDTHS = 1000
_ZERO = Fraction(0)


def expected_at_most(
    payments: Payments, groups: Sequence[Group], instance: Instance | None
) -> tuple[Fraction, bool]:
    """The bound, and whether it is the mean of the best entry itself.

    Derandomised entries leave nothing to chance, and are measured on the `instance`.
    """
    by_kind: dict[Kind, list[Group]] = {}
    for group in sorted(groups, key=lambda group: group.valuation):
        by_kind.setdefault(group.kind, []).append(group)
    parts = [_Part(payments, kind, own) for kind, own in by_kind.items()]
    entries = payments.entries({part.kind: part.valuations for part in parts})
    mean = variance = jump = _ZERO
    for entry in entries:
        if entry.source.pairwise and instance:
            mean = max(mean, _best_over_seeds(instance, entry.scale))
            continue
        means, variances, jumps = zip(*(part.moments(entry) for part in parts), strict=True)
        mean, variance = max(mean, sum(means, _ZERO)), max(variance, sum(variances, _ZERO))
        jump = max(jump, *jumps)
    if len(entries) <= 1 or not variance:
        return mean, True
    log = _rounded_up(parse_bound("ln(l)").enclosure(1, len(entries), 1).high)
    root = Fraction(isqrt(ceil(2 * variance * log * _THOUSANDTHS**2)) + 1, _THOUSANDTHS)
    return _rounded_up(mean + root + jump * log / 3), False


def _rounded_up(value: Fraction) -> Fraction:
    return Fraction(ceil(value * _THOUSANDTHS), _THOUSANDTHS)


class _Part:
    """The groups of one kind by rising valuation, with running totals over them."""

    def __init__(self, payments: Payments, kind: Kind, groups: Sequence[Group]) -> None:
        self.payments, self.kind = payments, kind
        self.valuations = [g.valuation for g in groups]
        self.counts = [g.count for g in groups]
        self.people = [0, *accumulate(g.bundles * g.count for g in groups)]
        self.squares = [0, *accumulate(g.bundles * g.count**2 for g in groups)]
        self.centres = [_ZERO, *accumulate(g.bundles * g.count**2 * g.centre for g in groups)]
        self.chance = one = mean_up_to(payments.delta(payments.sources[0], kind), 1)
        self.variance = one * (1 - one) * sum(g.bundles * (g.count * g.centre) ** 2 for g in groups)
        self.jump = one * max(g.count * g.centre for g in groups)

    def moments(self, entry: Entry) -> tuple[Fraction, Fraction, Fraction]:
        """The mean, and bounds on the variance and on a term's excess over its mean."""
        mean = variance = covariance = jump = _ZERO
        for start, end, most, paid in self.payments.runs(entry, self.kind, self.valuations):
            mean += paid * (self.people[end] - self.people[start])
            # A delta from 0 to `most` has a variance of at most mean * (most - mean).
            variance += paid * (most - paid) * (self.squares[end] - self.squares[start])
            jump = max(jump, (most - paid) * max(self.counts[start:end]))
            if self.jump:
                covariance += self.chance * (1 - paid) * (self.centres[end] - self.centres[start])
        x = entry.scale
        return x * mean, x * x * variance - 2 * x * covariance + self.variance, x * jump + self.jump


def _best_over_seeds(instance: Instance, x: Fraction) -> Fraction:
    """The most that straight bundles pay at the scale x, over the whole pairwise space.

    With c(u) = 1 or -1 for the side of u, a bundle is cut where (1 + c(tail))(1 - c(head)) is 4.
    Each c is a Walsh function of the seed, so one transform gives the profit of every seed.
    """
    import numpy as np

    terms = np.zeros(1 << (instance.items + 1).bit_length(), object)
    for c in instance.customers:
        tail, head = c.first - 1, c.last
        if instance.topology == "tree":
            tail, head = (tree_node(instance, v) for v in (instance.rooted.parent[head], head))
        for index, sign in ((0, 1), (tail + 1, 1), (head + 1, -1), ((tail + 1) ^ (head + 1), -1)):
            terms[index] += sign * c.count * (x <= c.valuation)
    for _ in range(len(terms).bit_length() - 1):
        terms = np.concatenate([terms[::2] + terms[1::2], terms[::2] - terms[1::2]])
    return x * int(terms.max()) / 4
