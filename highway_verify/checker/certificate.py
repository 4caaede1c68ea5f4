"""Checks a certificate of optimality with fractions alone. docs/optimum.md gives the format.

The prices must earn the stated profit. Then the parts must show that no prices earn more: each is
a tree that splits the ranges of bundle prices, with an exact bound at every leaf.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from .certificate_bounds import Bundle, Cut, Term, check_impossible, leaf_bound, make_cut
from .errors import Rejected, Unreadable
from .fields import brief, check_format, number, record, sequence, shown, string
from .instances import Instance, Model, parse_instance, parse_model, parse_prices, profit

_KEYS = ("format", "kind", "instance", "model", "prices", "profit", "parts")


def check_certificate(data: object) -> str:
    """What was verified. Raises `Rejected` if the proof is wrong, `Unreadable` if malformed."""
    check_format(data)
    fields = record(data, "the certificate", _KEYS, ("discount_bound",))
    if fields["kind"] != "optimality-certificate":
        raise Unreadable(f"the kind {brief(fields['kind'])} is not 'optimality-certificate'")
    instance = parse_instance(fields["instance"])
    model = parse_model(fields, instance)
    stated = number(fields["profit"], "'profit'")
    earned = profit(instance, parse_prices(fields["prices"], "'prices'", instance), model)
    if earned != stated:
        raise Rejected(f"the prices earn {shown(earned)}, not {shown(stated)}")

    unused = _bundles(instance, model)
    bound, leaves = Fraction(0), 0
    for position, part in enumerate(sequence(fields["parts"], "'parts'"), 1):
        bounds = list(_leaf_bounds(part, f"part {position}", unused))
        # Some leaf holds the certificate's own prices, so not all of them can be impossible.
        bound += max(each for each in bounds if each is not None)
        leaves += len(bounds)
    bound += leaf_bound(unused, {name: b.whole_range for name, b in unused.items()}, [])
    if bound > earned:
        raise Rejected(
            f"the proof shows only that no prices earn more than {shown(bound)}, "
            f"and these earn {shown(earned)}"
        )
    return (
        f"The prices earn {shown(earned)}, and no prices earn more under the {model.name} model. "
        f"The proof has {leaves:,} {'leaf' if leaves == 1 else 'leaves'}, "
        "checked in exact arithmetic without a solver."
    )


def _bundles(instance: Instance, model: Model) -> dict[str, Bundle]:
    """What the customers want, and every single item that has a floor, by name."""
    wanted: dict[frozenset[int], list[tuple[Fraction, int]]] = defaultdict(list)
    for item in range(1, len(model.floors or ()) + 1):
        wanted[frozenset([item])] = []
    for customer in instance.customers:
        wanted[frozenset(customer.bundle)].append((customer.valuation, customer.count))
    bundles = {}
    for items, customers in wanted.items():
        floor = sum((model.floors[i - 1] for i in items), Fraction(0)) if model.floors else None
        bundles[_name(items)] = Bundle(items, tuple(customers), floor, model.name == "coupon")
    return bundles


def _name(items: frozenset[int]) -> str:
    runs: list[list[int]] = []
    for item in sorted(items):
        if item - 1 not in items:
            runs.append([item])
        elif item + 1 not in items:
            runs[-1].append(item)
    return ",".join("-".join(map(str, run)) for run in runs)


def _leaf_bounds(part: object, place: str, unused: dict[str, Bundle]) -> Iterator[Fraction | None]:
    """The bound at each leaf, or None where no prices fit. Takes its bundles out of `unused`."""
    fields = record(part, place, ("bundles", "cuts", "nodes"))
    bundles = {}
    for entry in sequence(fields["bundles"], f"'bundles' of {place}"):
        name = string(entry, f"a bundle of {place}")
        if name not in unused:
            raise Rejected(f"{place} lists {brief(name)}, which is no bundle or is listed twice")
        bundles[name] = unused.pop(name)
    cuts = {
        name: _cut(terms, f"cut {brief(name)} of {place}", bundles)
        for name, terms in _table(fields["cuts"], f"'cuts' of {place}").items()
    }
    unvisited = dict(_table(fields["nodes"], f"'nodes' of {place}"))

    waiting = [("root", {name: bundle.whole_range for name, bundle in bundles.items()})]
    while waiting:
        name, ranges = waiting.pop()
        where = f"node {brief(name)} of {place}"
        if name not in unvisited:
            raise Rejected(f"{where} is missing, or is used twice")
        node = _table(unvisited.pop(name), where)
        if "split" in node:
            record(node, where, ("split", "at", "below", "above"))
            bundle = _known(node["split"], bundles, "bundle", where)
            at = number(node["at"], f"'at' of {where}")
            if not ranges[bundle].holds(at) or at == ranges[bundle].high:
                raise Rejected(f"{where} splits at {shown(at)}, which is not inside the range")
            for side, half in zip(("below", "above"), ranges[bundle].split(at), strict=True):
                waiting.append(
                    (string(node[side], f"'{side}' of {where}"), ranges | {bundle: half})
                )
        elif "impossible" in node:
            record(node, where, ("impossible",))
            check_impossible(cuts[_known(node["impossible"], cuts, "cut", where)], ranges, where)
            yield None
        else:
            record(node, where, ("multipliers",))
            yield leaf_bound(bundles, ranges, _multiples(node["multipliers"], cuts, where))


def _cut(value: object, place: str, bundles: Mapping[str, Bundle]) -> Cut:
    terms = []
    for entry in sequence(value, place):
        fields = record(entry, f"a term of {place}", ("bundle", "weight", "target"))
        bundle = _known(fields["bundle"], bundles, "bundle", place)
        weight = number(fields["weight"], f"a weight of {place}")
        if not weight:
            raise Unreadable(f"{place} has a weight of 0")
        terms.append(Term(bundle, weight, number(fields["target"], f"a target of {place}")))
    return make_cut(terms, bundles, place)


def _multiples(value: object, cuts: Mapping[str, Cut], place: str) -> list[tuple[Cut, Fraction]]:
    multiples = []
    for name, entry in _table(value, f"'multipliers' of {place}").items():
        multiplier = number(entry, f"a multiplier of {place}")
        if multiplier < 0:
            raise Rejected(f"{place} has a negative multiplier")
        multiples.append((cuts[_known(name, cuts, "cut", place)], multiplier))
    return multiples


def _table(value: object, place: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise Unreadable(f"{place} must be an object, not {brief(value)}")
    return value


def _known(value: object, names: Mapping[str, object], kind: str, place: str) -> str:
    name = string(value, f"a {kind} of {place}")
    if name not in names:
        raise Rejected(f"{place} names the {kind} {brief(name)}, which its part does not have")
    return name
