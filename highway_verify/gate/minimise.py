"""Shrink a failure, within a budget that is counted in calls of the user's function."""

from collections.abc import Callable
from contextlib import suppress

from highway_verify.chance.errors import NotEnumerableError
from highway_verify.gate.case import Case
from highway_verify.gate.extremes import in_both_orders
from highway_verify.gate.fault import Fault, OutOfTimeError
from highway_verify.gate.judge import Judge
from highway_verify.gate.sandbox import Sandbox
from highway_verify.gate.settings import Gate
from highway_verify.model.instance import Instance
from highway_verify.spaces.shrink import shrink

_MOST_CALLS = 400_000
MOST_OUTCOMES_TO_CONFIRM = 150_000
_REPEATS = 40


def smallest(
    gate: Gate, instance: Instance, fails: Callable[[Instance], bool], sandbox: Sandbox
) -> tuple[Instance, bool]:
    """A smaller failing instance in the gate's family, and whether no step shrinks it further."""
    is_plain = instance.costs is None and all(
        type(c.valuation) is int and c.valuation > 0 for c in instance.customers
    )
    if gate.replay is not None or not is_plain:
        return instance, False
    budget = sandbox.calls + _MOST_CALLS
    found = [instance]

    def accepts(candidate: Instance) -> bool:
        nonlocal budget
        try:
            if sandbox.calls < budget and gate.covers(candidate) and fails(candidate):
                found.append(candidate)
                return True
        except OutOfTimeError:
            budget = 0
        return False

    # A user's function may depend on the order of the rows, and `shrink` sorts them.
    for position in reversed(range(len(instance.customers))):
        if len(rows := found[-1].customers) > 1:
            accepts(instance.with_customers(rows[:position] + rows[position + 1 :]))
    shrink(found[-1], lambda candidate: any(map(accepts, in_both_orders(candidate))))
    return found[-1], sandbox.calls < budget


def minimise(judge: Judge, case: Case) -> tuple[Case, bool]:
    """The smallest failure of the same kind, and whether it is minimal."""
    if case.failure_kind == "hang":
        return _minimise_hang(judge, case)

    def fails_alike(instance: Instance) -> bool:
        other = judge(instance)
        as_exact = case.expected is None or other.expected is not None
        return other.failure_kind == case.failure_kind and as_exact

    instance, is_minimal = smallest(judge.gate, case.instance, fails_alike, judge.sandbox)
    # Sampling may have passed a smaller instance that falls only slightly short.
    return _confirmed(judge, judge(instance)), is_minimal and not judge(instance).samples


def _minimise_hang(judge: Judge, case: Case) -> tuple[Case, bool]:
    """Waiting out every step would take minutes, so only the last gets the whole time limit."""
    judge.sandbox.time_limit = judge.gate.time_limit / 10
    instance, is_minimal = smallest(
        judge.gate, case.instance, lambda i: judge(i).failure_kind == "hang", judge.sandbox
    )
    judge.sandbox.time_limit = judge.gate.time_limit
    smaller = case if instance == case.instance else judge.afresh(instance)
    return (smaller, is_minimal) if smaller.failure_kind == "hang" else (case, False)


def _confirmed(judge: Judge, case: Case) -> Case:
    """Rule out hidden randomness as the cause, and make a sampled failure exact if affordable."""
    if case.fault:
        return case
    try:
        judge.sandbox.require_repeatable(case.instance, _REPEATS)
        if case.expected is None:
            with suppress(NotEnumerableError):
                return judge.exactly(case.instance, MOST_OUTCOMES_TO_CONFIRM)
    except Fault as fault:
        return Case(case.instance, "fail", fault=fault)
    except OutOfTimeError:
        pass
    return case
