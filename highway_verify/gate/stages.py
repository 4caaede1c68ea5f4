"""The stages of a gate, each of which ends at the first failure or when its time is up."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from fractions import Fraction
from math import inf
from time import monotonic

from highway_verify.chance.errors import NotEnumerableError
from highway_verify.gate.baseline import Baseline
from highway_verify.gate.case import Case
from highway_verify.gate.extremes import extremes, small_spaces
from highway_verify.gate.fault import Fault, OutOfTimeError
from highway_verify.gate.judge import Judge, outcome_limit
from highway_verify.gate.large.growth import DEFAULT_SECONDS, Grower, Growth
from highway_verify.gate.planned.any_size import is_within_limits, refutation_of
from highway_verify.gate.planned.following import followed_plan
from highway_verify.gate.result import GateResult
from highway_verify.gate.schedule import Schedule
from highway_verify.gate.settings import MOST_COUNT
from highway_verify.model.instance import Instance
from highway_verify.spaces.hunt import Trial, hunt
from highway_verify.spaces.space import Space
from highway_verify.spaces.strategies import instances_of
from highway_verify.worst_case.any_size.menu import OutOfClassError

# These budgets are counts, so that a slow machine checks the same instances.
_SWEEP_CALLS = 100_000
_SWEEP_INSTANCES = 4_500
_MOST_ITEMS_RUN = 8


class Stages:
    def __init__(
        self, result: GateResult, judge: Judge, baseline: Baseline | None, schedule: Schedule
    ) -> None:
        self.result, self.gate, self.judge = result, result.gate, judge
        self._baseline, self._schedule = baseline, schedule
        self._seen: set[Instance] = set()
        self._deadline = inf

    def saved(self, instances: Sequence[Instance]) -> None:
        with self._stage("saved"):
            self._check_all("saved", instances)

    def fixed(self) -> None:
        """The smallest instances and the extremes, which are the same for every seed."""
        smallest, *_ = small_spaces(self.gate.space)
        with self._stage("smallest"):
            self._sweep([smallest], inf)
        with self._stage("extremes"):
            self._check_all("extremes", extremes(self.gate.space, self.gate.family.count))

    def sweep(self) -> None:
        _, *larger = small_spaces(self.gate.space)
        with self._stage("sweep"):
            self._sweep(larger, _SWEEP_CALLS)

    def fuzz(self) -> None:
        gate, tried = self.gate, set()

        def trial(instance: Instance) -> Trial:
            tried.add(instance)
            if not (case := self._check("fuzz", instance, len(tried) / gate.cases)):
                return Trial(0)
            slack = Fraction(case.share) * gate.parsed_bound.enclosure_on(instance).high
            return Trial(1 / slack if slack > 0 else inf, case.status == "fail")

        if not self.result.has_failed:
            with self._stage("fuzz"):
                most_count = min(MOST_COUNT, gate.family.count)
                hunt(instances_of(gate.space, most_count), trial, gate.cases, gate.seed)

    def any_size(self) -> None:
        """It costs about a second, and cannot be cut short once it has begun."""
        result, gate, sandbox = self.result, self.gate, self.judge.sandbox
        if result.has_failed or gate.model != "coupon" or result.plan is not None:
            return
        with self._stage("any size"):
            if monotonic() > self._deadline and not gate.prove:
                result.cut_short.add("any size")
                return
            plan = result.plan = followed_plan(gate, sandbox)
            if isinstance(plan, str) or gate.small_only:
                return
            try:
                found, result.tried_any_size = refutation_of(gate, plan), True
            except OutOfClassError:
                return
            if found and not is_within_limits(gate, found):
                result.beyond_limits = found
            elif found and not self._fails_when_run(found.instance):
                result.refutation = found

    def _fails_when_run(self, found: Instance | None) -> bool:
        """A small failure is easier to read, and comes with the prices that were returned."""
        smallest, *_ = small_spaces(self.gate.space)
        instances = [each for each in smallest if len(each.customers) == 1]
        instances += [found] if found and found.items <= _MOST_ITEMS_RUN else []
        with suppress(NotEnumerableError, Fault, OutOfTimeError):
            for instance in filter(self.gate.covers, instances):
                if (case := self.judge.exactly(instance, outcome_limit(instance))).status == "fail":
                    self.result.failure = case
                    self.result.cases["any size"] = [case]
                    break
        return self.result.has_failed

    def large(self) -> None:
        if self.result.has_failed:
            return
        growth = self.result.growth = Growth()
        with self._stage("large"):
            left = self._deadline - monotonic()
            seconds = DEFAULT_SECONDS if left == inf else 0.9 * left
            self.judge.sandbox.deadline = min(self._deadline, monotonic() + 2.5 * seconds)
            must_work, advance = self.gate.must_work, self._schedule.advance
            Grower(self.judge.screen, self.gate.family, growth, seconds, must_work, advance).run()
        self.result.failure = growth.failure

    @contextmanager
    def _stage(self, name: str) -> Iterator[None]:
        self._deadline = self._schedule.begin(name)
        try:
            with suppress(OutOfTimeError):
                yield
        finally:
            self._allow(inf)

    def _allow(self, deadline: float) -> None:
        self.judge.sandbox.deadline = deadline
        if self._baseline:
            self._baseline.old.deadline = deadline

    def _check(self, stage: str, instance: Instance, part_of_stage: float) -> Case | None:
        """None if the instance would take too much of the stage's time."""
        self._schedule.advance(part_of_stage)
        now = monotonic()
        if now > self._deadline:
            self.result.cut_short.add(stage)
            raise OutOfTimeError
        self._allow(now + (self._deadline - now) * (1 if stage == "saved" else 0.5))
        try:
            case = self.judge.saved(instance) if stage == "saved" else self.judge(instance)
            if case.status == "fail":
                self.result.failure = case
            if instance not in self._seen:
                self._seen.add(instance)
                self.result.cases.setdefault(stage, []).append(case)
                if self._baseline:
                    self._baseline.compare(case)
        except OutOfTimeError:
            self.result.cut_short.add(stage)
            return self.result.failure
        return case

    def _check_all(self, stage: str, instances: Sequence[Instance]) -> None:
        for done, instance in enumerate(instances):
            if not self.result.has_failed:
                self._check(stage, instance, done / len(instances))

    def _sweep(self, spaces: Iterable[Space], calls: float) -> None:
        """Sweep each space in turn, for as long as so many calls of the function last."""
        sandbox, start = self.judge.sandbox, self.judge.sandbox.calls
        spaces = [space for space in spaces if space.size <= _SWEEP_INSTANCES]
        done, whole = 0, sum(space.size for space in spaces)
        for space in spaces:
            is_whole = True
            for instance in space:
                if self.result.has_failed or (spent := (sandbox.calls - start) / calls) > 1:
                    return
                done += 1
                if self.gate.max_count and not self.gate.covers(instance):
                    is_whole = False
                    continue
                is_whole &= self._check("sweep", instance, max(spent, done / whole)) is not None
            if is_whole and not self.result.failure:
                self.result.swept = space
