"""A run of a gate: saved failures, small instances, then large ones, up to the first failure."""

from contextlib import ExitStack
from dataclasses import replace
from math import inf

from highway_verify.chance.betting import Alarms
from highway_verify.gate.baseline import Baseline
from highway_verify.gate.conclusion import conclude, save_findings
from highway_verify.gate.judge import Judge
from highway_verify.gate.loading import Target, name_of
from highway_verify.gate.planned.attempt import Proved, Prover, Unproved
from highway_verify.gate.result import GateResult
from highway_verify.gate.sandbox import Sandbox
from highway_verify.gate.saved import instances_to_replay
from highway_verify.gate.schedule import Schedule
from highway_verify.gate.set_order import probes, telling_hash_seeds
from highway_verify.gate.settings import Gate
from highway_verify.gate.stages import Stages
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance
from highway_verify.workers import Progress

# Where a bound is not proved, the search for an instance that breaks it gets this long.
_SECONDS_WITHOUT_PROOF = 3.0


def run_gate(
    gate: Gate, progress: Progress = lambda *_: None, prover: Prover | None = None
) -> GateResult:
    """After Ctrl-C the result is `interrupted`, and holds what had been covered.

    A gate that is to `prove` needs a prover.
    """
    saved = instances_to_replay(gate)
    inside = [instance for instance in saved if gate.covers(instance)]
    if gate.replay is not None and not inside:
        raise InputError(f"the instance to replay is not in the gate's family of {gate.topology}s")
    result = GateResult(gate, saved_outside_family=len(saved) - len(inside))
    try:
        with ExitStack() as stack:
            _run(result, inside, Schedule(gate.budget, progress), stack, prover)
    except KeyboardInterrupt:
        result.interrupted = True
    save_findings(result)
    return result


def _run(
    result: GateResult,
    saved: list[Instance],
    schedule: Schedule,
    stack: ExitStack,
    prover: Prover | None,
) -> None:
    gate, alarms = result.gate, Alarms(result.gate.false_alarm_rate)

    def started(target: Target) -> Sandbox:
        echo = gate.replay is not None
        box = Sandbox(target, gate.price_model, gate.time_limit, gate.folder, echo)
        box.pulse = schedule.advance
        return stack.enter_context(box)

    sandbox = first = started(gate.function)
    first.deadline = schedule.begin("set order")
    result.hash_seeds = telling_hash_seeds(first, probes(gate) if gate.replay is None else saved)
    first.deadline = inf
    if result.hash_seeds:
        sandbox = stack.enter_context(first.afresh(0))
    judge = Judge(gate, sandbox, alarms)
    baseline = None if gate.baseline is None else Baseline(judge, started(gate.baseline))
    result.comparison = baseline.comparison if baseline else None

    stages = Stages(result, judge, baseline, schedule)
    stages.saved(saved)
    if gate.prove:
        assert prover
        stages.any_size()
        result.proof = None if result.has_failed else _attempt_proof(result, prover)
        if not gate.budget and not baseline:
            schedule.limit(_SECONDS_WITHOUT_PROOF)
    is_proved = isinstance(result.proof, Proved)
    searches = gate.replay is None and not (is_proved and baseline is None)
    if searches:
        stages.fixed()
    for hash_seed in result.hash_seeds[1:]:
        if not result.has_failed:
            other = Judge(gate, stack.enter_context(first.afresh(hash_seed)), alarms)
            if _fails_in_another_order(result, other, saved, schedule):
                judge = other
    if searches:
        stages.sweep()
        stages.fuzz()
    if searches and not gate.small_only and not is_proved:
        stages.any_size()
        stages.large()
    if is_proved and result.failure:
        result.proof = Unproved("Its plan has the bound, and yet it fails: it does not follow it.")
    result.imported_afresh = sandbox.left_the_fork
    conclude(result, judge, baseline, schedule.end + _SECONDS_WITHOUT_PROOF * gate.prove)


def _attempt_proof(result: GateResult, prover: Prover) -> Proved | Unproved:
    gate, plan, name = result.gate, result.plan, name_of(result.gate.function)
    assert plan is not None
    if isinstance(plan, str):
        return Unproved(plan)
    if result.hash_seeds:
        return Unproved(f"The steps of {name} depend on set order. Iterate over sorted(the_set).")
    return prover(name, replace(plan, single_valuation=gate.has_one_valuation), gate.parsed_bound)


def _fails_in_another_order(
    result: GateResult, judge: Judge, saved: list[Instance], schedule: Schedule
) -> bool:
    """Only a failure is taken over, since the instances have been counted."""
    other = Stages(GateResult(result.gate), judge, None, schedule)
    other.saved(saved)
    if result.gate.replay is None:
        other.fixed()
    result.failure = other.result.failure
    return result.failure is not None
