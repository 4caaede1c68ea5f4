"""From the linear program to the supremum of Opt/E: when it is that, and when only a bound."""

from collections.abc import Sequence
from functools import lru_cache
from math import inf

from highway_verify.worst_case.any_size.kinds import STRAIGHT, THROUGH_SEAM, Kind, Network
from highway_verify.worst_case.any_size.menu import Source
from highway_verify.worst_case.any_size.payments import Payments
from highway_verify.worst_case.any_size.program import Solution, solve
from highway_verify.worst_case.any_size.subject import Subject
from highway_verify.worst_case.any_size.valuations import thinned

# A derandomised plan is measured on an instance, at a cost that grows with its valuations.
_MOST_VALUATIONS_DERANDOMISED = 16


@lru_cache(maxsize=8)
def over_all_kinds(
    sources: tuple[Source, ...], network: Network, valuations: tuple[int, ...]
) -> Solution:
    payments = Payments(sources, valuations[0], valuations[-1])
    return solve(payments, dict.fromkeys(payments.least_paying(network.kinds), valuations))


def from_above(subject: Subject, network: Network, valuations: tuple[int, ...]) -> Solution:
    """No instance has a ratio above `high`: Opt is at most the sum of the valuations, and the
    mean of a maximum at least the maximum of the means.
    """
    return over_all_kinds(subject.menu(valuations[0]).kept, network, valuations)


def from_below(subject: Subject, network: Network, valuations: tuple[int, ...]) -> Solution:
    """A mix that instances can follow. Unless the plan is derandomised, their ratios near `low`."""
    sources = subject.menu(valuations[0]).possible
    payments = Payments(sources, valuations[0], valuations[-1])
    if derandomised(sources):
        return solve(payments, {STRAIGHT: thinned(valuations, _MOST_VALUATIONS_DERANDOMISED)})
    best = over_all_kinds(sources, network, valuations)
    lone = [(kind, w) for kind, w in best.mix if not repeatable(kind, sources)]
    if not lone or settled_by_one_customer(best):
        return best
    # Only one bundle can use the nodes at the seam. Its payment must not be left to chance.
    sure = [
        (kind, w) for kind, w in lone if not any(payments.delta(s, kind).shape for s in sources)
    ]
    kinds = payments.least_paying([kind for kind in network.kinds if repeatable(kind, sources)])
    customers: dict[Kind, Sequence[int]] = dict.fromkeys(kinds, valuations)
    if sure:
        kind, w = max(sure, key=lambda key: best.mix[key] * key[1])
        customers[kind] = [w]
    return solve(payments, customers)


def settled_by_one_customer(solution: Solution) -> bool:
    """Whether E is linear in the mix's one type, so that no law of large numbers is needed."""
    (kind, w), *others = solution.mix
    if others or derandomised(solution.payments.sources):
        return False
    return solution.low == inf or len(solution.payments.entries({kind: [w]})) == 1


def repeatable(kind: Kind, sources: Sequence[Source]) -> bool:
    """Whether any number of such bundles can depend on different drawn sums."""
    turns = all(source.draw.turn is not None for source in sources)
    return kind.turned is None or (kind == THROUGH_SEAM and turns)


def derandomised(sources: Sequence[Source]) -> bool:
    return any(source.pairwise for source in sources)
