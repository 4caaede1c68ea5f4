"""What follows a gate's stages: shrink the failure, ask for its prices, and save it."""

from contextlib import suppress
from dataclasses import replace
from time import monotonic

from highway_verify.chance.errors import NotEnumerableError
from highway_verify.files.counterexample import Counterexample
from highway_verify.gate.baseline import Baseline
from highway_verify.gate.case import Case
from highway_verify.gate.fault import Fault, OutOfTimeError
from highway_verify.gate.judge import Judge
from highway_verify.gate.large.narrow import narrowed
from highway_verify.gate.large.screen import FEW_OUTCOMES
from highway_verify.gate.loading import name_of
from highway_verify.gate.minimise import MOST_OUTCOMES_TO_CONFIRM, minimise
from highway_verify.gate.planned.attempt import Proved
from highway_verify.gate.planned.following import followed_plan
from highway_verify.gate.result import GateResult
from highway_verify.gate.sandbox import Sandbox
from highway_verify.gate.saved import failure_to_json, save
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance
from highway_verify.steps.plan import Plan

_MOST_OUTCOMES_LISTED = 4096
_MOST_PRICES_LISTED = 100_000
_SECONDS_TO_NARROW = 30.0
_RUNS_SHOWN = 32


def conclude(result: GateResult, judge: Judge, baseline: Baseline | None, end: float) -> None:
    """Under a budget this may overrun it by a tenth."""
    sandbox, gate = judge.sandbox, result.gate
    sandbox.deadline = end = max(end, monotonic() + (gate.budget or 0) / 10)
    if case := result.failure:
        result.hash_seed = sandbox.hash_seed
        if case.optimum and case.screened and gate.replay is None:
            case = narrowed(judge.screen, gate.family, case, _SECONDS_TO_NARROW)
            result.failure = case if case.status == "fail" else result.failure
            sandbox.deadline = min(end, monotonic() + _SECONDS_TO_NARROW / 3)
        if not case.screened or _is_quick_to_judge(judge, case):
            with suppress(OutOfTimeError):
                case, result.is_minimal = minimise(judge, case)
        result.failure = case if case.status == "fail" else None
        sandbox.deadline = max(end, monotonic() + 1)
        if not result.failure:
            _withdraw_alarm(result, case)
        elif not case.fault:
            _ask_for_prices(result, judge, case)
    if baseline:
        baseline.old.deadline = end
        baseline.minimise()


def _is_quick_to_judge(judge: Judge, case: Case) -> bool:
    """Whether the thorough shrinking of small failures is affordable for a planted one."""
    instance = case.instance
    if case.status != "fail" or case.samples or len(instance.customers) > 8 or instance.items > 24:
        return False
    if case.fault:
        return judge.gate.must_work(instance)
    with suppress(NotEnumerableError, Fault, OutOfTimeError):
        judge.sandbox.expectation(instance, 4 * FEW_OUTCOMES, hasty=True)
        return True
    return False


def _withdraw_alarm(result: GateResult, cleared: Case) -> None:
    """Enumeration cleared a sampled failure. The run had stopped there, so it is undecided."""
    for cases in result.cases.values():
        cases[:] = [replace(c, status="undecided") if c.status == "fail" else c for c in cases]
    if not result.undecided:
        result.cases["large"] = [replace(cleared, status="undecided")]


def _ask_for_prices(result: GateResult, judge: Judge, case: Case) -> None:
    assert case.optimum
    gate, instance, outcomes = result.gate, case.instance, {}
    with suppress(NotEnumerableError, Fault, OutOfTimeError):
        runs = judge.sandbox.vectors(instance, "shown", 1)
        result.returned, result.returns_floats = [(runs[0], None)], judge.sandbox.returned_floats()
        if case.expected is None:
            runs = judge.sandbox.vectors(instance, "shown", _RUNS_SHOWN)
            result.returned = [(prices, None) for prices in runs]
        else:
            outcomes = judge.sandbox.outcomes(instance, MOST_OUTCOMES_TO_CONFIRM)
            result.returned = sorted(outcomes.items(), key=lambda outcome: -outcome[1])
    if case.expected is not None:
        most = min(_MOST_OUTCOMES_LISTED, _MOST_PRICES_LISTED // instance.items)
        result.counterexample = Counterexample(
            instance,
            case.optimum.prices,
            case.expected,
            gate.parsed_bound.text,
            gate.price_model,
            name_of(gate.function),
            outcomes=outcomes if 0 < len(outcomes) <= most else None,
            plan=_plan_followed_on(result, judge.sandbox, instance),
        )


def _plan_followed_on(result: GateResult, sandbox: Sandbox, instance: Instance) -> Plan | None:
    """From it, `check` works out the outcomes for itself."""
    with suppress(Fault, OutOfTimeError):
        plan = result.plan or followed_plan(result.gate, sandbox)
        if isinstance(plan, Plan) and not result.hash_seeds:
            return None if sandbox.departure(instance, plan) else plan
    return None


def save_findings(result: GateResult) -> None:
    gate = result.gate
    if gate.export and isinstance(result.proof, Proved):
        result.proof.export(gate.export)
        result.exported = gate.export
    regression = result.comparison and result.comparison.regression
    try:
        if failure := result.failure:
            found = result.counterexample
            data = found.to_json() if found else failure_to_json(gate, failure)
            result.saved_failure = save(gate, str(failure.failure_kind), data)
        if result.refutation:
            result.saved_failure = save(gate, "any-size", result.refutation.to_json())
        if regression and not gate.allow_regression:
            data = failure_to_json(gate, Case(regression.instance, "fail")) | {
                "failure": "regression"
            }
            result.saved_regression = save(gate, "regression", data)
    except InputError as error:
        result.save_error = str(error)
