"""Whether a number bounds from above what a plan expects to earn on some groups.

An entry's profit is a sum of independent terms, one a bundle. For K entries with means up to M,
variances up to V, and no term more than b above its mean, Bernstein's inequality gives

    E[the greatest profit] <= M + sqrt(2 V ln K) + b ln K / 3.

Taking the same term of mean 0 off every entry changes nothing on the left. The term is `centre`
times (1 if the delta is 1, else 0, less the chance of that), for each person.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any

from ..bounds import enclosures_of
from ..errors import Rejected, Unreadable
from ..fields import approximately, brief, number, shown
from ..plans import Node
from .groups import Bundle, Group, listed_bundles, worth
from .menu import Source, menu_of
from .payments import STRAIGHT, Kind, Payments, is_lone

WITNESS_KEYS = (
    *("groups", "priced", "instance", "better_prices"),
    *("optimum", "expected_profit", "expectation"),
)


def checked_expectation(
    fields: Mapping[str, Any], plan: Node, network: str, groups: Sequence[Group]
) -> Fraction:
    """The file's `expected_profit`, once all that it says of the instance is confirmed."""
    s, l = groups[0].valuation, groups[-1].valuation
    menu, payments = menu_of(plan["prices"], s), Payments(s, l)
    stated = number(fields["expected_profit"], "'expected_profit'")
    if fields["expectation"] not in ("exact", "upper-bound"):
        raise Unreadable(f"'expectation' cannot be {brief(fields['expectation'])}")
    if plan["single_valuation"] and s != l:
        raise Rejected("the plan assumes a single valuation, and the instance has several")
    if sum(group.bundles for group in groups if is_lone(group.kind, menu.possible)) > 1:
        raise Rejected("several bundles are tied together at the seam")
    if number(fields["optimum"], "'optimum'") != worth(groups):
        raise Rejected(f"the optimum is {worth(groups)}, not {brief(fields['optimum'])}")
    bundles = listed_bundles(fields, network, groups)
    pairwise = any(source.pairwise for source in menu.possible)
    if pairwise and (bundles is None or any(group.kind != STRAIGHT for group in groups)):
        raise Rejected("a derandomised plan needs a listed instance of straight bundles")
    draws = {source._replace(scales="one") for source in menu.possible}
    if any(group.centre for group in groups) and (pairwise or len(draws) > 1):
        raise Rejected("a centre needs a plan with one random draw")

    parts = {
        kind: _Part(payments, next(iter(draws)), [g for g in groups if g.kind == kind])
        for kind in {group.kind for group in groups}
    }
    entries = payments.entries(menu.possible, {k: part.valuations for k, part in parts.items()})
    mean = variance = excess = Fraction(0)
    for source, x in entries:
        if source.pairwise:
            mean = max(mean, _best_seed(bundles or [], x, payments))
            continue
        means, variances, excesses = zip(*(p.under(source, x) for p in parts.values()), strict=True)
        mean, variance = max(mean, Fraction(sum(means))), max(variance, Fraction(sum(variances)))
        excess = max(excess, *excesses)

    certain = len(entries) <= 1 or not variance
    if fields["expectation"] == "exact":
        kept = payments.entries(menu.kept, {k: part.valuations for k, part in parts.items()})
        if not certain or pairwise or kept != entries:
            raise Rejected("the expected profit cannot be shown to be exact")
        if stated != mean:
            raise Rejected(f"the expected profit is {shown(mean)}, not {shown(stated)}")
    log = 0 if certain else next(enclosures_of("ln(l)", Fraction(1), Fraction(len(entries)), 1))[1]
    room = stated - mean - excess * log / 3
    if room < 0 or room**2 < 2 * variance * log:
        raise Rejected(
            f"the expected profit is not shown to be at most {shown(stated)}: the best entry has "
            f"the mean {approximately(mean)}, and variances reach {approximately(variance)}"
        )
    return stated


class _Part:
    """The groups of one kind, by rising valuation."""

    def __init__(self, payments: Payments, draw: Source, groups: Sequence[Group]) -> None:
        self.payments, self.groups = payments, groups
        self.kind: Kind = groups[0].kind
        self.valuations = [g.valuation for g in groups]
        self.counts = [g.people for g in groups]
        self.people = [0, *accumulate(g.bundles * g.people for g in groups)]
        self.squares = [0, *accumulate(g.bundles * g.people**2 for g in groups)]
        self.centres = [
            Fraction(0),
            *accumulate(g.bundles * g.people**2 * g.centre for g in groups),
        ]
        totals, draws = payments.totals(draw, self.kind)
        self.chance = p = Fraction(sum(totals[1:2]), draws)
        self.spread = p * (1 - p) * sum(g.bundles * (g.people * g.centre) ** 2 for g in groups)
        self.excess = p * max(g.people * g.centre for g in groups)

    def under(self, source: Source, x: Fraction) -> tuple[Fraction, Fraction, Fraction]:
        """The mean, and upper bounds on the variance and on b."""
        mean, variance, excess = Fraction(0), self.spread, Fraction(0)
        for i, j, paid, most in self.payments.runs(source, x, self.kind, self.valuations):
            mean += paid * (self.people[j] - self.people[i])
            # A payment from 0 to `most` has a variance of at most mean * (most - mean).
            variance += paid * (most - paid) * (self.squares[j] - self.squares[i])
            variance -= 2 * self.chance * (x - paid) * (self.centres[j] - self.centres[i])
            excess = max(excess, (most - paid) * max(self.counts[i:j]))
        return mean, variance, excess + self.excess


def _best_seed(bundles: Sequence[Bundle], x: Fraction, payments: Payments) -> Fraction:
    """The most that any seed earns at the scale x. Node u's side is the parity of seed & (u + 1).

    With c = 1 on the side 0 and -1 on the side 1, a bundle pays x (1 + c(tail))(1 - c(head))/4.
    That is a sum of four Walsh functions of the seed, which one transform adds up for all seeds.
    """
    bits = (max(node for b in bundles for node in b.heads + b.tails) + 1).bit_length()
    payments.spend(1 << bits)
    sums = [0] * (1 << bits)
    for valuation, people, (head,), (tail,) in bundles:
        if x <= valuation:
            sums[0] += people
            sums[tail + 1] += people
            sums[head + 1] -= people
            sums[(tail + 1) ^ (head + 1)] -= people
    for _ in range(bits):
        pairs = [*zip(sums[::2], sums[1::2], strict=True)]
        sums = [a + b for a, b in pairs] + [a - b for a, b in pairs]
    return x * max(sums) / 4
