"""An instance given as groups of like bundles, no two of which share a drawn sum."""

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from ..errors import Rejected, Unreadable
from ..fields import brief, number, record, sequence, shown, whole
from ..instances import MAX_COUNT, parse_instance, parse_prices, profit
from ..plans import Node
from ..setting import Setting
from .payments import Kind, kind_named


class Group(NamedTuple):
    """So many `bundles`, each wanted by `people` with the valuation."""

    valuation: int
    kind: Kind
    people: int
    bundles: int
    centre: Fraction


class Bundle(NamedTuple):
    """A listed customer, with the nodes whose sums count for and against their price."""

    valuation: int
    people: int
    heads: list[int]
    tails: list[int]


def network_of(plan: Node, priced: object) -> str:
    """The key in `KINDS`: a tree goes by what is priced."""
    if priced not in (("edges", "vertices") if plan["topology"] == "tree" else (None,)):
        raise Unreadable(f"'priced' cannot be {brief(priced)} on a {plan['topology']}")
    return str(priced or plan["topology"])


def parse_groups(value: object, kinds: Mapping[str, Kind]) -> list[Group]:
    groups = []
    for position, entry in enumerate(sequence(value, "'groups'"), 1):
        place = f"group {position}"
        row = record(entry, place, ("kind", "valuation", "count", "bundles", "centre"))
        w, people, bundles = (
            whole(row[key], f"{key!r} of {place}", 1, MAX_COUNT)
            for key in ("valuation", "count", "bundles")
        )
        if (centre := number(row["centre"], f"'centre' of {place}")) < 0:
            raise Unreadable(f"'centre' of {place} is negative")
        groups.append(Group(w, kind_named(row["kind"], kinds), people, bundles, centre))
    if not groups:
        raise Unreadable("there are no groups")
    return sorted(groups)


def worth(groups: Sequence[Group]) -> int:
    """Each bundle has a node of its own, or the turn of a cycle, so all can pay in full at once."""
    return sum(g.valuation * g.people * g.bundles for g in groups)


def listed_bundles(
    fields: Mapping[str, Any], network: str, groups: Sequence[Group]
) -> list[Bundle] | None:
    """The customers, if the file lists them, once they are known to be just these groups."""
    if fields["instance"] is None and fields["better_prices"] is None:
        return None
    instance = parse_instance(fields["instance"])
    tree = instance.topology == "tree"
    if (fields["instance"].get("priced", "edges") if tree else instance.topology) != network:
        raise Rejected("the instance is not of the topology, or not priced, as the file says")
    if (
        instance.costs
        or not instance.customers
        or min(c.valuation for c in instance.customers) <= 0
    ):
        raise Rejected("the instance has costs, no customers, or a valuation that is not positive")

    steps, bundles = Setting(instance).steps, []
    uses: Counter[int] = Counter()
    unmatched: Counter[tuple[int | Fraction, Kind, int]] = Counter()
    for group in groups:
        unmatched[group.valuation, group.kind, group.people] += group.bundles
    for c in instance.customers:
        times = Counter(steps[item - 1][0] for item in c.bundle)
        times.subtract(steps[item - 1][1] for item in c.bundle)
        ends = (times.pop(0, 0), times.pop(instance.items, 0)) if network == "cycle" else ()
        kind = Kind(tuple(sorted(filter(None, times.values()))), *ends)
        unmatched[c.valuation, kind, c.count] -= 1
        bundles.append(Bundle(int(c.valuation), c.count, [*+times], [*-times]))
        uses.update(bundles[-1].heads + bundles[-1].tails)
    if any(unmatched.values()):
        raise Rejected("the customers of the instance are not those of the groups")
    if any(times > 1 for times in uses.values()):
        raise Rejected("two bundles of the instance depend on the same partial sum")
    earned = profit(instance, parse_prices(fields["better_prices"], "'better_prices'", instance))
    if earned != worth(groups):
        raise Rejected(f"the better prices earn {shown(earned)}, not {worth(groups)}")
    return bundles
