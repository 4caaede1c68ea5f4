"""A quick attempt to break a bound at any size, on a few telling pairs s and l."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations_with_replacement, islice

from highway_verify.bounds.bound import Bound
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Priced
from highway_verify.spaces.space import MAX_VALUATION
from highway_verify.steps.plan import Plan
from highway_verify.worst_case.any_size.kinds import Network
from highway_verify.worst_case.any_size.payments import Payments
from highway_verify.worst_case.any_size.refutation import Refutation, exceeds, refutation_from
from highway_verify.worst_case.any_size.subject import Subject, require_sizeless
from highway_verify.worst_case.any_size.supremum import from_below, settled_by_one_customer
from highway_verify.worst_case.any_size.valuations import ladder, thinned

_HIGHEST_RUNG = 10**12
# A probe keeps so many valuations and terms at most, and the widest one `_WIDEST` times as many.
_VALUATIONS, _TERMS, _WIDEST = 48, 2_000, 8
_ATTEMPTS = 3

Probe = tuple[Network, tuple[int, ...]]


def refute(
    plan: Plan,
    bound: Bound,
    valuations: Sequence[int] | None = None,
    *,
    name: str,
    priced: Priced | None = None,
    whole_cycle: bool = True,
    single_valuation: bool = False,
) -> Refutation | None:
    """None claims nothing, as most pairs go untried. Outside the class: `OutOfClassError`.

    Without `valuations` it takes a ladder of them, on which r runs from 1 to nearly 0.
    """
    subject = Subject(name, plan, priced, whole_cycle)
    require_sizeless(bound)
    if valuations is None:
        # The checker counts the draws up to a top one by one.
        follows_l = any(source.draw.top == "l" for source in subject.menu(1).possible)
        valuations = ladder(MAX_VALUATION if follows_l else _HIGHEST_RUNG)
    return best_refutation(subject, bound, probes(subject, valuations, single_valuation))


def probes(subject: Subject, valuations: Sequence[int], single_valuation: bool) -> Iterator[Probe]:
    rising = sorted(set(valuations))
    ends = {*rising[:2], *rising[-2:], *thinned(rising[:64], 4), *thinned(rising, 5)}
    for s, l in sorted(combinations_with_replacement(sorted(ends), 2), key=lambda pair: pair[::-1]):
        if s < l and (single_valuation or subject.plan.single_valuation):
            continue
        payments = Payments(subject.menu(s).possible, s, l)
        room = _WIDEST if (s, l) == (rising[0], rising[-1]) else 1
        for network in subject.networks:
            chosen = thinned([w for w in rising if s <= w <= l], room * _VALUATIONS)
            kinds = payments.least_paying(network.kinds)
            while (big := payments.size(dict.fromkeys(kinds, chosen)) > room * _TERMS) and chosen[
                2:
            ]:
                chosen = thinned(chosen, max(2, len(chosen) * 3 // 4))
            if not big:
                yield network, chosen


def best_refutation(subject: Subject, bound: Bound, tried: Iterable[Probe]) -> Refutation | None:
    """From the probe that promises the smallest instance: the further above the bound, the fewer
    bundles it takes to average out chance.
    """
    broken = []
    for network, valuations in tried:
        s, l = valuations[0], valuations[-1]
        try:
            allowed = bound.enclosure(s, l, 1).high
        except InputError:
            continue
        below = from_below(subject, network, valuations)
        if exceeds(below.low, bound, s, l):
            share = 0 if settled_by_one_customer(below) else allowed / below.low
            broken.append(
                (len(below.mix) ** 0.5 / (1 - min(share, 1 - 1e-12)) ** 2, network, below)
            )
    broken.sort(key=lambda found: found[0])
    found = (refutation_from(subject, bound, network, below) for _, network, below in broken)
    return next(filter(None, islice(found, _ATTEMPTS)), None)
