"""A function's plan, once the function has been seen to follow it."""

from collections.abc import Iterator
from itertools import islice
from random import Random

from highway_verify.expectation.plan_facts import takes
from highway_verify.gate.fault import Fault
from highway_verify.gate.loading import name_of
from highway_verify.gate.sandbox import Sandbox
from highway_verify.gate.settings import Gate
from highway_verify.model.instance import Instance
from highway_verify.spaces.planted.family import DEFAULT_NUMBER, Family
from highway_verify.spaces.planted.instances import every_kind
from highway_verify.steps.plan import CutSums, Derandomize, Plan

# A size, and how many instances have up to that many items and rows.
_SIZES = ((3, 8), (12, 8), (40, 4), (300, 2))


def followed_plan(gate: Gate, sandbox: Sandbox) -> Plan | str:
    """The plan, or a sentence on why nothing may be concluded from one."""
    name, plan = name_of(gate.function), sandbox.plan(gate.topology)
    if isinstance(plan, str):
        return plan
    if plan.single_valuation and not gate.has_one_valuation:
        return f"{name} assumes a single valuation, and the gate is not limited to one."
    if any(isinstance(draw, CutSums) and draw.routine != "exact" for draw in plan.draws):
        return f"{name} has a cut that is not exact, so its plan does not say all that it does."
    try:
        how = next(filter(None, (sandbox.departure(each, plan) for each in _instances(plan))), None)
    except Fault as fault:
        how = f"on a real instance {fault.message}"
    return f"{name} does not follow its plan: {how}." if how else plan


def _instances(plan: Plan) -> Iterator[Instance]:
    """These ignore the gate's limits, as a proof does. Cuts and derandomising take long."""
    family = Family(plan.topology, single_valuation=plan.single_valuation)
    is_slow = takes(plan.prices, CutSums | Derandomize)
    for size, instances in _SIZES[: 2 if is_slow else None]:
        drawn = every_kind(family.within(size, size, DEFAULT_NUMBER, DEFAULT_NUMBER), Random(size))
        yield from (planted.instance for planted in islice(drawn, instances))
