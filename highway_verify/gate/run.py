"""A run of a gate: saved failures, small instances, then large ones, up to the first failure."""

from contextlib import ExitStack
from math import inf

from highway_verify.chance.betting import Alarms
from highway_verify.gate.baseline import Baseline
from highway_verify.gate.conclusion import conclude, save_findings
from highway_verify.gate.judge import Judge
from highway_verify.gate.loading import Target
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


def run_gate(gate: Gate, progress: Progress = lambda *_: None) -> GateResult:
    """After Ctrl-C the result is `interrupted`, and holds what had been covered."""
    saved = instances_to_replay(gate)
    inside = [instance for instance in saved if gate.covers(instance)]
    if gate.replay is not None and not inside:
        raise InputError(f"the instance to replay is not in the gate's family of {gate.topology}s")
    result = GateResult(gate, saved_outside_family=len(saved) - len(inside))
    try:
        with ExitStack() as stack:
            _run(result, inside, Schedule(gate.budget, progress), stack)
    except KeyboardInterrupt:
        result.interrupted = True
    save_findings(result)
    return result


def _run(result: GateResult, saved: list[Instance], schedule: Schedule, stack: ExitStack) -> None:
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
    if gate.replay is None:
        stages.fixed()
    for hash_seed in result.hash_seeds[1:]:
        if not result.failure:
            other = Judge(gate, stack.enter_context(first.afresh(hash_seed)), alarms)
            if _fails_in_another_order(result, other, saved, schedule):
                judge = other
    if gate.replay is None:
        stages.sweep()
        stages.fuzz()
        if not gate.small_only:
            stages.large()
    result.imported_afresh = sandbox.left_the_fork
    conclude(result, judge, baseline, schedule.end)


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
