"""A run of a gate: saved failures, sweeps, the extremes, then fuzzing, up to the first failure."""

from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress
from dataclasses import replace
from fractions import Fraction
from math import inf

from highway_verify.chance.errors import NotEnumerableError
from highway_verify.files.counterexample import Counterexample
from highway_verify.gate.baseline import Baseline
from highway_verify.gate.extremes import extremes, small_spaces
from highway_verify.gate.fault import Fault
from highway_verify.gate.judge import Case, Judge
from highway_verify.gate.loading import Target, name_of
from highway_verify.gate.minimise import MOST_OUTCOMES_TO_CONFIRM, minimise
from highway_verify.gate.result import GateResult
from highway_verify.gate.sampled import Alarms
from highway_verify.gate.sandbox import Sandbox
from highway_verify.gate.saved import instances_to_replay, save
from highway_verify.gate.settings import MOST_COUNT, Gate
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance
from highway_verify.spaces.hunt import Trial, hunt
from highway_verify.spaces.space import Space
from highway_verify.spaces.strategies import instances_of

# Budgets are counts, so that a slow machine checks the same instances.
_SWEEP_CALLS = 100_000
_SWEEP_INSTANCES = 4_500
_MOST_OUTCOMES_LISTED = 4096


def run_gate(gate: Gate, progress: Callable[[str, int], None] = lambda *_: None) -> GateResult:
    """`progress` is told the stage, and how many instances it has checked."""
    saved = instances_to_replay(gate)
    inside = [instance for instance in saved if gate.covers(instance)]
    if gate.replay is not None and not inside:
        raise InputError(f"the instance to replay is not in the gate's family of {gate.topology}s")
    with ExitStack() as stack:

        def sandbox(target: Target) -> Sandbox:
            echo = gate.replay is not None
            box = Sandbox(target, gate.price_model, gate.time_limit, gate.folder, echo)
            return stack.enter_context(box)

        judge = Judge(gate, sandbox(gate.function), Alarms(gate.false_alarm_rate))
        baseline = None if gate.baseline is None else Baseline(judge, sandbox(gate.baseline))
        run = _Run(judge, baseline, progress)
        run.result.saved_outside_family = len(saved) - len(inside)
        run.check_all("saved", inside)
        if gate.replay is None:
            smallest, *larger = small_spaces(gate.space)
            run.sweep([smallest], inf)
            run.check_all("extremes", extremes(gate.space))
            run.sweep(larger, _SWEEP_CALLS)
            run.fuzz()
        run.conclude()
    return run.result


class _Run:
    def __init__(
        self, judge: Judge, baseline: Baseline | None, progress: Callable[[str, int], None]
    ) -> None:
        self.gate, self.judge, self.baseline, self.progress = judge.gate, judge, baseline, progress
        self.result = GateResult(self.gate, comparison=baseline.comparison if baseline else None)
        self._seen: set[Instance] = set()

    def check(self, stage: str, instance: Instance) -> Case:
        case = self.judge(instance)
        if instance not in self._seen:
            self._seen.add(instance)
            self.result.cases.setdefault(stage, []).append(case)
            self.progress(stage, len(self.result.cases[stage]))
            if self.baseline:
                self.baseline.compare(case)
        if case.status == "fail":
            self.result.failure = case
        return case

    def check_all(self, stage: str, instances: Iterable[Instance]) -> None:
        for instance in instances:
            if self.result.failure:
                return
            self.check(stage, instance)

    def sweep(self, spaces: Iterable[Space], calls: float) -> None:
        """Sweep each space in turn, for as long as so many calls of the function last."""
        budget = self.judge.sandbox.calls + calls
        for space in spaces:
            if space.size > _SWEEP_INSTANCES:
                return
            for instance in space:
                if self.result.failure or self.judge.sandbox.calls > budget:
                    return
                self.check("sweep", instance)
            if not self.result.failure:
                self.result.swept = space

    def fuzz(self) -> None:
        def trial(instance: Instance) -> Trial:
            case = self.check("fuzz", instance)
            _, bound = self.gate.parsed_bound.enclosure(*instance.valuation_range, instance.items)
            slack = Fraction(case.share) * bound
            return Trial(1 / slack if slack > 0 else inf, case.status == "fail")

        if not self.result.failure:
            hunt(instances_of(self.gate.space, MOST_COUNT), trial, self.gate.cases, self.gate.seed)

    def conclude(self) -> None:
        """Shrink and save what was found."""
        result = self.result
        if result.failure:
            self.progress("shrinking", 0)
            case, result.is_minimal = minimise(self.judge, result.failure)
            result.failure = case if case.status == "fail" else None
            if not result.failure:
                self._withdraw_alarm()
            result.counterexample = self._counterexample(case)
        if self.baseline:
            self.baseline.minimise()
        try:
            self._save()
        except InputError as error:
            result.save_error = str(error)

    def _withdraw_alarm(self) -> None:
        """Enumeration cleared a sampled failure. The run had stopped there, so it is undecided."""
        for cases in self.result.cases.values():
            cases[:] = [replace(c, status="undecided") if c.status == "fail" else c for c in cases]

    def _counterexample(self, case: Case) -> Counterexample | None:
        if case.status != "fail" or case.expected is None or not case.optimum:
            return None
        outcomes = None
        with suppress(NotEnumerableError, Fault):
            outcomes = self.judge.sandbox.outcomes(case.instance, MOST_OUTCOMES_TO_CONFIRM)
        return Counterexample(
            case.instance,
            case.optimum.prices,
            case.expected,
            self.gate.parsed_bound.text,
            self.gate.price_model,
            name_of(self.gate.function),
            outcomes=outcomes if outcomes and len(outcomes) <= _MOST_OUTCOMES_LISTED else None,
        )

    def _save(self) -> None:
        result = self.result
        if failure := result.failure:
            evidence = result.counterexample or failure.instance
            result.saved_failure = save(self.gate, str(failure.failure_kind), evidence)
        regression = result.comparison and result.comparison.regression
        if regression and not self.gate.allow_regression:
            result.saved_regression = save(self.gate, "regression", regression.instance)
