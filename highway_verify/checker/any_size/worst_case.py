"""Re-check both ends of a worst case over all sizes."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, pairwise
from math import inf
from typing import Any

from ..errors import Rejected, Unreadable
from ..fields import approximately, brief, check_format, number, record, sequence, shown, whole
from ..instances import MAX_COUNT
from .expected import WITNESS_KEYS, checked_expectation
from .groups import network_of, parse_groups, worth
from .menu import Source, menu_of, named_plan
from .payments import KINDS, Kind, Payments, drawn, is_lone, kind_named

_LONG_FRACTION = re.compile(r"([0-9]{1,100000})/([1-9][0-9]{0,99999})")
_KEYS = (
    *("format", "kind", "algorithm", "plan", "valuations", "whole_cycle", "weights", "mix"),
    *("ratio", "infinite", "at_least", "at_most", *WITNESS_KEYS),
)


def check_any_size_worst_case(data: object) -> str:
    check_format(data)
    fields = record(data, "the certificate", _KEYS, ("coverage", "guarantee"))
    name, plan, caveat = named_plan(fields)
    valuations = [
        whole(w, "a valuation", 1, MAX_COUNT)
        for w in sequence(fields["valuations"], "'valuations'")
    ]
    if not valuations or any(v >= w for v, w in pairwise(valuations)):
        raise Unreadable("'valuations' must rise, and hold at least one")
    if type(fields["whole_cycle"]) is not bool:
        raise Unreadable(f"'whole_cycle' must be true or false, not {brief(fields['whole_cycle'])}")
    low, high = (_ratio(fields, key) for key in ("at_least", "at_most"))
    if _ratio(fields, "ratio") != (low if low == high else inf) or fields["infinite"] != (
        low == inf
    ):
        raise Rejected("'ratio' and 'infinite' do not agree with 'at_least' and 'at_most'")
    s, l = valuations[0], valuations[-1]
    menu, payments = menu_of(plan["prices"], s), Payments(s, l)

    def kinds(network: str) -> dict[str, Kind]:
        return {n: kind for n, kind in KINDS[network].items() if kind.own or fields["whole_cycle"]}

    network = network_of(plan, fields["priced"])
    others = ("edges", "vertices") if plan["topology"] == "tree" else ()
    weights = record(fields["weights"], "'weights'", (network,), others)
    for each, entries in weights.items() if high < inf else ():
        if _from_above(entries, menu.kept, kinds(each), valuations, payments) > high:
            raise Rejected(f"the weights add up to more than {_shown(high)}")

    groups = parse_groups(fields["groups"], kinds(network))
    occurring = {group.valuation for group in groups}
    if not {s, l} <= occurring <= set(valuations):
        raise Rejected("the instance lacks s or l, or has a valuation that is not on the list")
    expected = checked_expectation(fields, plan, network, groups)
    reached = worth(groups) / expected if expected else inf
    if fields["mix"] is not None:
        reached = _from_below(fields["mix"], menu.possible, kinds(network), valuations, payments)
    if reached < low:
        raise Rejected(
            f"the worst case is shown to be at least {_shown(reached)}, not {_shown(low)}"
        )

    where = f"{plan['topology']}s of any size"
    where += f" with {' or '.join(weights)} priced" if others else ""
    where += "" if fields["whole_cycle"] else " in which nobody wants the whole cycle"
    upper = f" and at most {_shown(high)}" if high < inf else ""
    value = _shown(low) if low == high else f"at least {_shown(low)}{upper}"
    return (
        f"The certificate holds: the supremum of Opt/E for {name} is {value}, over {where} whose "
        f"valuations are among the {len(valuations):,} listed and include {s} and {l}.{caveat}"
    )


def _from_above(
    value: object,
    kept: frozenset[Source],
    kinds: Mapping[str, Kind],
    valuations: Sequence[int],
    payments: Payments,
) -> Fraction:
    """The total of weights under which every customer pays at least their valuation.

    E is at least each entry's mean, so the total times E is at least the sum of the valuations.
    """
    entries = []
    for position, entry in enumerate(sequence(value, "the weights"), 1):
        row = record(entry, f"weight {position}", ("draw", "scale", "weight"))
        x, weight = (
            _long(row[key], f"{key!r} of weight {position}") for key in ("scale", "weight")
        )
        source = next((s for s in kept if s.number == row["draw"] and payments.offers(s, x)), None)
        if source is None or weight < 0:
            raise Rejected(f"weight {position} is negative, or on an entry that the plan may lack")
        entries.append((source, x, weight))
    for name, kind in kinds.items():
        changes = [Fraction(0)] * (len(valuations) + 1)
        for source, x, weight in entries:
            for start, end, paid, _ in payments.runs(source, x, kind, valuations):
                changes[start] += weight * paid
                changes[end] -= weight * paid
        for w, paid in zip(valuations, accumulate(changes), strict=False):
            if paid < w:
                raise Rejected(
                    f"under the weights, a bundle of the kind {name} and the valuation {w} pays "
                    f"only {shown(paid)}"
                )
    return sum((weight for _, _, weight in entries), Fraction(0))


def _from_below(
    value: object,
    possible: frozenset[Source],
    kinds: Mapping[str, Kind],
    valuations: Sequence[int],
    payments: Payments,
) -> Fraction | float:
    """The mix's worth over what its best entry earns.

    Ever more bundles in these shares have that ratio in the limit, by the bound of `expected`.
    """
    mix: dict[Kind, dict[int, Fraction]] = defaultdict(lambda: defaultdict(Fraction))
    allowed = set(valuations)
    for position, entry in enumerate(sequence(value, "'mix'"), 1):
        row = record(entry, f"share {position}", ("kind", "valuation", "people"))
        w = whole(row["valuation"], f"'valuation' of share {position}", 1, MAX_COUNT)
        if (
            people := _long(row["people"], f"'people' of share {position}")
        ) <= 0 or w not in allowed:
            raise Rejected(f"share {position} is not positive, or its valuation is not on the list")
        mix[kind_named(row["kind"], kinds)][w] += people
    if not mix or any(source.pairwise for source in possible):
        raise Rejected("the mix is empty, or the plan is derandomised")
    rising = {kind: sorted(shares) for kind, shares in mix.items()}
    heads = {k: [Fraction(0), *accumulate(mix[k][w] for w in ws)] for k, ws in rising.items()}
    entries = payments.entries(possible, rising)
    earned = max(
        (
            sum(
                paid * (heads[kind][end] - heads[kind][start])
                for kind, own in rising.items()
                for start, end, paid, _ in payments.runs(source, x, kind, own)
            )
            for source, x in entries
        ),
        default=0,
    )
    # A lone bundle's luck does not average out: it must have none, or the plan no choice.
    lone = [kind for kind, own in rising.items() for _ in own if is_lone(kind, possible)]
    lucky = any(drawn(source, kind) for kind in lone for source in possible)
    if len(lone) > 1 or (lucky and earned and len(entries) > 1):
        raise Rejected("the mix leans on bundles that are tied together at the seam")
    total = sum((w * n for shares in mix.values() for w, n in shares.items()), Fraction(0))
    return total / earned if earned else inf


def _long(value: object, place: str) -> Fraction:
    """A sum over many valuations can have more digits than `number`, or `int`, will read."""
    if parts := isinstance(value, str) and _LONG_FRACTION.fullmatch(value):
        return Fraction(*(int(Decimal(part)) for part in parts.groups()))
    return number(value, place)


def _ratio(fields: Mapping[str, Any], key: str) -> Fraction | float:
    return inf if fields[key] is None else _long(fields[key], repr(key))


def _shown(ratio: Fraction | float) -> str:
    if isinstance(ratio, float):
        return "infinite"
    return shown(ratio) if ratio.denominator < 10**6 else f"about {approximately(ratio)}"
