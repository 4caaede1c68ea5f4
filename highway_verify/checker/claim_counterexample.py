"""Re-check a counterexample to Claim 4.1 or Claim 4.2, which are about the graph of Figure 3."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from .errors import Rejected, Undecided, Unreadable
from .fields import brief, check_format, number, record, sequence, shown, whole
from .instances import Instance, parse_instance

KIND = "claim-counterexample"
_COMMON = ("format", "kind", "instance", "arithmetic", "claim")


def check_claim_counterexample(data: object) -> str:
    check_format(data)
    claim = data.get("claim") if isinstance(data, dict) else None
    if claim not in ("claim-4.1", "claim-4.2"):
        raise Undecided("the checker knows the arithmetic of claim-4.1 and claim-4.2 only")
    own = ("arcs", "expected_value") if claim == "claim-4.1" else ("marked", "multiples")
    fields = record(data, "the counterexample", (*_COMMON, *own))
    instance = parse_instance(fields["instance"])
    if instance.topology != "cycle" or any(c.valuation <= 0 for c in instance.customers):
        raise Rejected(f"{claim} is about cycles with positive valuations")
    return (_quarter_fails if claim == "claim-4.1" else _cut_has_no_prices)(instance, fields)


def _quarter_fails(instance: Instance, fields: Mapping[str, Any]) -> str:
    if fields["arcs"] not in ("printed", "shifted"):
        raise Unreadable(f"'arcs' must be 'printed' or 'shifted', not {brief(fields['arcs'])}")
    mean = quarter = Fraction(0)
    for customer in instance.customers:
        tail = (
            customer.first if fields["arcs"] == "printed" else customer.first - 1 or instance.items
        )
        share = customer.count * customer.valuation / 4
        quarter += share
        # Two different vertices are marked and unmarked with chance 1/4, and one vertex never is.
        mean += share if tail != customer.last else 0
    if mean != number(fields["expected_value"], "'expected_value'"):
        raise Rejected(f"E[Val(J_H)] is {shown(mean)}, which is not what the file says")
    if mean == quarter:
        raise Rejected("E[Val(J_H)] is a quarter of the valuations, as claim-4.1 says")
    return f"With the {fields['arcs']} arcs, E[Val(J_H)] is {shown(mean)}, not {shown(quarter)}."


def _cut_has_no_prices(instance: Instance, fields: Mapping[str, Any]) -> str:
    customers = instance.customers
    marked = [
        whole(v, "'marked'", 1, instance.items) for v in sequence(fields["marked"], "'marked'")
    ]
    multiples = [number(k, "'multiples'") for k in sequence(fields["multiples"], "'multiples'")]
    if len({c.valuation for c in customers}) != 1 or len(multiples) != len(customers):
        raise Rejected("there must be a single valuation, and one multiple for each customer")
    if not all(c.first in marked and c.last not in marked for c in customers):
        raise Rejected("some customer's arc is not cut")
    left_over: dict[int, Fraction] = {}
    for customer, multiple in zip(customers, multiples, strict=True):
        for item in customer.bundle:
            left_over[item] = left_over.get(item, Fraction(0)) + multiple
    if any(left_over.values()) or sum(multiples) == 0:
        raise Rejected("the multiples do not show that the bundles cannot all cost the valuation")
    return "With the printed arcs, every customer is cut and no prices charge each the valuation."
