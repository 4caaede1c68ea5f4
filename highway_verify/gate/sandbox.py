"""A user's function in a child process, where it may hang, crash, exit or print.

This contains accidents. It is no defence against hostile code.
"""

import os
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from math import inf
from pathlib import Path
from random import Random
from time import monotonic
from typing import Any, Self

from highway_verify.gate import worker
from highway_verify.gate.child import Child
from highway_verify.gate.fault import Fault, OutOfTimeError
from highway_verify.gate.loading import Target, name_of, shipped
from highway_verify.model.errors import InputError
from highway_verify.model.instance import TOPOLOGIES, Instance, Topology
from highway_verify.model.numbers import Number
from highway_verify.model.pricing import PriceModel
from highway_verify.steps.plan import Plan

_LEAST_IMPORT_SECONDS = 20.0


class Sandbox:
    """Each method raises `Fault` if the function misbehaves, and the next starts a new child.

    What it prints is dropped, or with `echo` goes to standard error. `pulse` is called now and
    then during a long answer.
    """

    def __init__(
        self, target: Target, model: PriceModel, time_limit: float, folder: Path, echo: bool
    ) -> None:
        if not hasattr(os, "fork"):
            raise InputError("the gate needs a system with fork(), such as Linux, macOS or WSL")
        self.time_limit, self.deadline, self.hash_seed = time_limit, inf, 0
        self.calls, self.quickest = 0, 0.0
        self.pulse: Callable[[], None] = lambda: None
        self.left_the_fork = False
        self._target, self._model, self._folder, self._echo = target, model, folder, echo
        self._full_limit, self._may_leave_fork = time_limit, callable(target)
        self._child: Child | None = None
        self._sent: Instance | None = None

    def afresh(self, hash_seed: int, echo: bool = True) -> "Sandbox":
        """The same function in a fresh interpreter, or `InputError` if it cannot go there."""
        target, echo = shipped(self._target), echo and self._echo
        fresh = Sandbox(target, self._model, self._full_limit, self._folder, echo)
        fresh.hash_seed, fresh.deadline, fresh.pulse = hash_seed, self.deadline, self.pulse
        return fresh

    def __enter__(self) -> Self:
        try:
            self._start()
        except BaseException:
            self._stop()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()

    def assumptions(self, topology: Topology | None) -> tuple[Topology, bool]:
        """The topology, given or else marked by `assumes`, and whether it assumes one valuation."""
        assumed, single_valuation = self._ask("assumptions", None)
        name, topology = name_of(self._target), topology or assumed
        if topology not in TOPOLOGIES:
            raise InputError(f"{name} needs --topology, which is one of {', '.join(TOPOLOGIES)}")
        if assumed not in (None, topology):
            raise InputError(f"{name} assumes a {assumed}, not a {topology}")
        return topology, single_valuation

    def plan(self, topology: Topology) -> Plan | str:
        """The function's plan, or why it has none."""
        try:
            traced: Plan | str = self._ask("plan", None, topology, name_of(self._target))
        except Fault as fault:
            return f"{name_of(self._target)} has no plan: when it was traced, {fault.message}"
        return traced

    def departure(self, instance: Instance, plan: Plan) -> str | None:
        """How the function parts from its plan on this instance, if it does."""
        how: str | None = self._ask("departure", instance, plan)
        return how

    def prices(self, instance: Instance, rng: Random) -> list[Number]:
        """One call, which leaves `rng` as a direct call would."""
        prices, state = self._ask("run", instance, rng.getstate())
        rng.setstate(state)
        return list(prices)

    def expectation(self, instance: Instance, limit: int, hasty: bool = False) -> Number:
        """The exact expected profit, or `NotEnumerableError`."""
        expected: Number = self._ask("expectation", instance, limit, hasty)
        return expected

    def outcomes(self, instance: Instance, limit: int) -> dict[tuple[Number, ...], Fraction]:
        """The probability of each price vector, or `NotEnumerableError`."""
        return dict(self._ask("outcomes", instance, limit))

    def sample(self, instance: Instance, seed: str, samples: int) -> list[Number]:
        """The profits of independent runs."""
        return list(self._ask("sample", instance, seed, samples))

    def vectors(self, instance: Instance, seed: str, samples: int) -> list[tuple[Number, ...]]:
        """The prices of independent runs, with no watch on where their randomness comes from."""
        return list(self._ask("vectors", instance, seed, samples))

    def returned_floats(self) -> bool:
        return bool(self._ask("returned_floats", None))

    def require_repeatable(self, instance: Instance, times: int) -> None:
        """Run it twice on each of so many seeds, to see that only `rng` varies its prices."""
        self._ask("repeat", instance, times)

    def _ask(self, request: str, instance: Instance | None, *arguments: object) -> Any:
        try:
            return self._exchange(request, instance, arguments)
        except Fault as fault:
            if (
                fault.kind != "hang"
                or self.time_limit < self._full_limit
                or not self._may_leave_fork
            ):
                raise
            hang = fault
        # A fork has none of its parent's threads, and may have been waiting for one of them.
        inherited, self._may_leave_fork, self.left_the_fork = self._target, False, True
        try:
            self._target = shipped(inherited)
            return self._exchange(request, instance, arguments)
        except (Fault, InputError) as error:
            if isinstance(error, Fault) and error.kind != "hang":
                raise
            self._stop()
            self._target, self.left_the_fork = inherited, False
            raise hang from None

    def _exchange(self, request: str, instance: Instance | None, arguments: tuple[Any, ...]) -> Any:
        if monotonic() > self.deadline:
            raise OutOfTimeError
        child = self._child or self._start()
        news, self._sent = None if instance is self._sent else instance, instance
        with suppress(ConnectionError):
            child.pipe.send((request, (self.time_limit, self.deadline), news, *arguments))
        return self._receive(child, self.time_limit)

    def _receive(self, child: Child, seconds: float) -> Any:
        reply = None
        while reply is None:
            if not child.pipe.poll(seconds * (1 + worker.PULSE_SHARE)):
                self._stop()
                raise Fault("hang", f"it did not return within the time limit of {seconds:g} s")
            try:
                reply = child.pipe.recv()
            except (EOFError, ConnectionError):
                raise Fault("crash", f"it ended its process {self._stop()}") from None
            if reply is None:
                self.pulse()
        result, calls, self.quickest = reply
        self.calls += calls
        if isinstance(result, Exception):
            raise result
        return result

    def _start(self) -> Child:
        patience = max(_LEAST_IMPORT_SECONDS, 3 * self._full_limit)
        setup = self._target, self._model, patience
        self._child, self._sent = Child(setup, self._folder, self._echo, self.hash_seed), None
        try:
            self._receive(self._child, patience)
        except Fault as fault:
            raise InputError(f"cannot import {name_of(self._target)}: {fault.message}") from None
        return self._child

    def _stop(self) -> str:
        child, self._child = self._child, None
        return child.end() if child else ""
