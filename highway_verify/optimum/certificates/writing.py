"""A proof of optimality as JSON, which checker/certificate.py verifies. See docs/optimum.md."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from highway_verify.model.instance import Customer, Instance
from highway_verify.model.numbers import Number, show
from highway_verify.model.plain_data import instance_to_json
from highway_verify.model.pricing import COUPON, PriceModel
from highway_verify.optimum.branch_and_cut.cuts import Cut
from highway_verify.optimum.branch_and_cut.search_tree import Impossible, Split
from highway_verify.optimum.bundles import Bundles
from highway_verify.optimum.in_parts import PartSearch
from highway_verify.optimum.solution import Solution
from highway_verify.optimum.solve import proved_optimum


def certify(
    instance: Instance, model: PriceModel = COUPON, time_limit: float | None = None
) -> tuple[Solution, dict[str, Any] | None]:
    """The optimum and its certificate.

    There is no certificate if the search is stopped early, or if no prices earn the supremum.
    """
    solution, search = proved_optimum(instance, model, time_limit)
    if not (solution.optimal and search.finished and search.bundles):
        return solution, None
    certificate: dict[str, Any] = {
        "format": 1,
        "kind": "optimality-certificate",
        "instance": instance_to_json(instance),
        "model": model.name,
    }
    if model.discount_bound is not None:
        certificate["discount_bound"] = show(model.discount_bound)
    certificate["prices"] = [show(price) for price in solution.prices]
    certificate["profit"] = show(solution.profit)
    certificate["parts"] = [_part(instance, search.bundles, part) for part in search.parts]
    return replace(solution, rests_on="certificate"), certificate


def _part(instance: Instance, bundles: Bundles, part: PartSearch) -> dict[str, Any]:
    assert part.proof is not None
    names = [_name(instance.bundle(Customer(*bundles.ends[b], 1))) for b in part.members]
    cut_names: dict[Cut, str] = {}

    def money(amount: Number) -> str:
        return show(Fraction(amount, bundles.scale * part.zoom))

    def cut_name(cut: Cut) -> str:
        return cut_names.setdefault(cut, f"c{len(cut_names) + 1}")

    def node_name(number: int) -> str:
        return f"n{number}" if number else "root"

    nodes: dict[str, Any] = {}
    for number, reason in sorted(part.proof.items()):
        node: dict[str, Any]
        if isinstance(reason, Split):
            node = {"split": names[reason.bundle], "at": money(reason.price)}
            node |= {"below": node_name(reason.below), "above": node_name(reason.above)}
        elif isinstance(reason, Impossible):
            node = {"impossible": cut_name(reason.cut)}
        else:
            node = {"multipliers": {}}
            for cut, weight in reason.cuts:
                node["multipliers"][cut_name(cut)] = str(Fraction(weight, reason.denominator))
        nodes[node_name(number)] = node
    cuts = {
        name: [{"bundle": names[b], "weight": w, "target": money(target)} for b, w, target in cut]
        for cut, name in cut_names.items()
    }
    return {"bundles": names, "cuts": cuts, "nodes": nodes}


def _name(bundle: tuple[int, ...]) -> str:
    """The items in increasing runs, as in "1-3,7"."""
    items = set(bundle)
    starts = sorted(item for item in items if item - 1 not in items)
    stops = sorted(item for item in items if item + 1 not in items)
    return ",".join(str(a) if a == b else f"{a}-{b}" for a, b in zip(starts, stops, strict=True))
