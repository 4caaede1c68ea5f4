"""A user's function as an `Algorithm`, so that it goes wherever a built-in one does."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from random import Random
from threading import Lock
from typing import Any

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.chance.errors import NotEnumerableError
from highway_verify.chance.uniform import whole_weights
from highway_verify.chance.walk import Walk
from highway_verify.gate.fault import Fault
from highway_verify.gate.loading import Target, name_of
from highway_verify.gate.sandbox import Sandbox
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance, Topology
from highway_verify.model.numbers import Number
from highway_verify.model.plain_data import instance_to_json
from highway_verify.model.pricing import COUPON
from highway_verify.steps.plan import Plan
from highway_verify.steps.symbolic import NoPlanError

_MOST_ROWS_QUOTED = 12


class ContainedFunction:
    """`f(instance, rng)` in a sandbox. A copy that is sent to a worker starts its own."""

    def __init__(self, target: Target, time_limit: float, folder: Path) -> None:
        self.sandbox = Sandbox(target, COUPON, time_limit, folder, echo=False)
        self.target, self._arguments, self._lock = target, (target, time_limit, folder), Lock()
        self._listed: tuple[Instance, list[tuple[Number, ...]], tuple[int, ...]] | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return ContainedFunction, self._arguments

    def __call__(self, instance: Instance, rng: Random) -> list[Number]:
        try:
            with self._lock:
                if isinstance(rng, Walk):
                    return self._enumerated(instance, rng)
                return self.sandbox.prices(instance, rng)
        except Fault as fault:
            small = len(instance.customers) + len(instance.edges) <= _MOST_ROWS_QUOTED
            where = f"\nThe instance was {json.dumps(instance_to_json(instance))}" if small else ""
            raise InputError(f"{name_of(self.target)}: {fault.message}{where}") from None

    def _enumerated(self, instance: Instance, walk: Walk) -> list[Number]:
        """The child lists every outcome at once, and the walk here picks among them."""
        if not self._listed or self._listed[0] is not instance:
            try:
                outcomes = self.sandbox.outcomes(instance, walk.limit)
            except NotEnumerableError as refusal:
                walk.give_up(str(refusal))
            self._listed = instance, [*outcomes], whole_weights([*outcomes.values()])
        _, vectors, weights = self._listed
        return list(vectors[walk.pick(len(vectors), weights if max(weights) > 1 else None)])


@dataclass(frozen=True)
class TracedAlgorithm(Algorithm):
    """One whose plan, or the reason why it has none, was found in another process."""

    traced: Plan | str = ""

    @cached_property
    def plan(self) -> Plan:
        if isinstance(self.traced, str):
            raise NoPlanError(self.traced)
        return self.traced


@contextmanager
def contained(
    target: Target, topology: Topology | None = None, time_limit: float = 10
) -> Iterator[Algorithm]:
    """The topology may be left out if `assumes` gives it. A call may take `time_limit` seconds."""
    function = ContainedFunction(target, time_limit, Path.cwd())
    with function.sandbox as sandbox:
        topology, single_valuation = sandbox.assumptions(topology)
        name, traced = name_of(target), sandbox.plan(topology)
        yield TracedAlgorithm(name, topology, function, "", single_valuation, traced=traced)
