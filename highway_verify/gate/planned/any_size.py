"""Break a bound by the worst case of a function's plan over all sizes."""

from highway_verify.gate.loading import name_of
from highway_verify.gate.settings import Gate
from highway_verify.steps.plan import Plan
from highway_verify.worst_case.any_size.deciding import quick_refutation
from highway_verify.worst_case.any_size.refutation import Refutation
from highway_verify.worst_case.any_size.subject import Subject


def refutation_of(gate: Gate, plan: Plan) -> Refutation | None:
    """On the gate's valuations, and of whatever size it takes. Or else `OutOfClassError`."""
    valuations = None if gate.valuations is None else gate.space.valuations
    subject = Subject(name_of(gate.function), plan, gate.priced, gate.whole_cycle)
    return quick_refutation(subject, gate.parsed_bound, valuations, gate.single_valuation)


def is_within_limits(gate: Gate, found: Refutation) -> bool:
    """Whether the user claims the bound for an instance of that size."""
    if instance := found.instance:
        return gate.covers(instance)
    most_people = max(group.count for group in found.witness.groups)
    return not gate.items and not gate.customers and most_people <= (gate.max_count or most_people)
