"""The gate's large instances, for `search --engine fuzz` once its small ones have passed."""

import os
from dataclasses import replace
from typing import Any

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.chance.betting import Alarms
from highway_verify.expectation.interpreter import follows_its_plan
from highway_verify.expectation.plan_facts import exact_plan_if_any
from highway_verify.gate.conclusion import conclude
from highway_verify.gate.contained import ContainedFunction
from highway_verify.gate.judge import Judge
from highway_verify.gate.result import GateResult
from highway_verify.gate.sandbox import Sandbox
from highway_verify.gate.saved import failure_to_json
from highway_verify.gate.schedule import Schedule
from highway_verify.gate.settings import Gate
from highway_verify.gate.stages import Stages
from highway_verify.model.errors import InputError
from highway_verify.model.pricing import PriceModel
from highway_verify.search.outcome import Outcome
from highway_verify.spaces.space import Space, counted


def with_large_instances(
    outcome: Outcome,
    algorithm: Algorithm,
    bound: str,
    space: Space,
    model: PriceModel,
    **given: Any,
) -> Outcome:
    """`given` has the gate's options that the user set: the sizes, the seed and the budget."""
    if not hasattr(os, "fork"):
        return _noting(outcome, "No large instances were tried, since that needs fork().")
    function = algorithm.function
    gate = Gate(
        function.target if isinstance(function, ContainedFunction) else function,
        space.topology,
        bound,
        model=model.name,
        discount_bound=model.discount_bound,
        single_valuation=space.single_valuation,
        priced=space.priced,
        whole_cycle=space.whole_cycle,
        **given,
    )
    result, schedule = GateResult(gate), Schedule(gate.budget, lambda *_: None)
    try:
        with Sandbox(gate.function, model, gate.time_limit, gate.folder, echo=False) as sandbox:
            judge = Judge(gate, sandbox, Alarms(gate.false_alarm_rate))
            Stages(result, judge, None, schedule).large()
            conclude(result, judge, None, schedule.end)
    except KeyboardInterrupt:
        return replace(_noting(outcome, "The large instances were interrupted."), verdict="unknown")
    return _merged(outcome, algorithm, result)


def _merged(outcome: Outcome, algorithm: Algorithm, result: GateResult) -> Outcome:
    growth, case = result.growth, result.failure
    assert growth
    if case and case.fault:
        # A search lets prices that the model forbids earn 0, and the gate has no way to.
        if result.gate.price_model.floors(case.instance) is None:
            raise InputError(f"{algorithm.name}: {case.fault.message}")
        return _noting(outcome, f"No large instances were judged, since {case.fault.message}.")
    if not case:
        doubts = [f"{len(growth.suspects)} seemed to fall short, on too few samples to be sure."]
        screened = (
            f"Screened {counted(len(growth.cases), 'planted instance')}. {growth.describe()}."
        )
        return _noting(
            outcome, " ".join([screened, *growth.stops, *doubts * bool(growth.suspects)])
        )
    refuted = Outcome(
        "refuted",
        "Fuzzing found a counterexample among planted instances.",
        outcome.instances + len(growth.cases),
        result.worst_ratio,
        case.instance,
    )
    if found := result.counterexample:
        plan = exact_plan_if_any(algorithm)
        plan = plan if plan and follows_its_plan(algorithm, case.instance) else None
        found = replace(found, algorithm=algorithm.name, reading=algorithm.reading, plan=plan)
        return replace(refuted, counterexample=found)
    size = (
        f"{counted(case.instance.items, 'item')} and {counted(len(case.instance.customers), 'row')}"
    )
    return replace(
        refuted,
        worst_ratio=None,
        worst_instance=None,
        sampled=failure_to_json(result.gate, case) | {"algorithm": algorithm.name},
        coverage=(
            f"Fuzzing found a planted instance of {size} on which it falls short. That rests on "
            f"{case.samples:,} samples, and a true bound is refuted so with probability at most "
            f"{result.gate.false_alarm_rate:g}. --save and --json give the instance."
        ),
    )


def _noting(outcome: Outcome, note: str) -> Outcome:
    return replace(outcome, notes=(*outcome.notes, note))
