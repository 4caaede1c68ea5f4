"""A user's function in a child process, where it may hang, crash, exit or print.

This contains accidents. It is no defence against hostile code.
"""

import os
import signal
import sys
import warnings
from contextlib import suppress
from fractions import Fraction
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from pathlib import Path
from random import Random
from typing import Any, NoReturn, Self

from highway_verify.gate import worker
from highway_verify.gate.fault import Fault
from highway_verify.gate.loading import Target, name_of
from highway_verify.model.errors import InputError
from highway_verify.model.instance import TOPOLOGIES, Instance, Topology
from highway_verify.model.numbers import Number
from highway_verify.model.pricing import PriceModel
from highway_verify.steps.plan import Plan

_LEAST_IMPORT_SECONDS = 20.0


class Sandbox:
    """Each method raises `Fault` if the function misbehaves, and the next starts a new child.

    A function given by name is imported in a fresh interpreter. One given as an object, which may
    be a closure, is inherited through a fork. What it prints is dropped, or with `echo` goes to
    standard error.
    """

    def __init__(
        self, target: Target, model: PriceModel, time_limit: float, folder: Path, echo: bool
    ) -> None:
        if not hasattr(os, "fork"):
            raise InputError("the gate needs a system with fork(), such as Linux, macOS or WSL")
        self.time_limit = time_limit
        self.calls = 0
        self._target, self._folder, self._echo = target, folder, echo
        self._setup = (target, model, max(_LEAST_IMPORT_SECONDS, 3 * time_limit))
        self._child: tuple[int, Connection] | None = None
        self._sent: Instance | None = None
        self._owner = os.getpid()

    def __enter__(self) -> Self:
        try:
            self._start()
        except BaseException:
            self._stop()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()

    def __del__(self) -> None:
        if getattr(self, "_owner", None) == os.getpid():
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

    def prices(self, instance: Instance, rng: Random) -> list[Number]:
        """One call, which leaves `rng` as a direct call would."""
        prices, state = self._ask("run", instance, rng.getstate())
        rng.setstate(state)
        return list(prices)

    def expectation(self, instance: Instance, limit: int) -> Number:
        """The exact expected profit, or `NotEnumerableError`."""
        expected: Number = self._ask("expectation", instance, limit)
        return expected

    def outcomes(self, instance: Instance, limit: int) -> dict[tuple[Number, ...], Fraction]:
        """The probability of each price vector, or `NotEnumerableError`."""
        return dict(self._ask("outcomes", instance, limit))

    def sample(self, instance: Instance, seed: str, samples: int) -> list[Number]:
        """The profits of independent runs."""
        return list(self._ask("sample", instance, seed, samples))

    def require_repeatable(self, instance: Instance, times: int) -> None:
        """Run it twice on each of so many seeds, to see that only `rng` varies its prices."""
        self._ask("repeat", instance, times)

    def _ask(self, request: str, instance: Instance | None, *arguments: object) -> Any:
        pipe = self._child[1] if self._child else self._start()
        news, self._sent = None if instance is self._sent else instance, instance
        with suppress(ConnectionError):
            pipe.send((request, self.time_limit, news, *arguments))
        return self._receive(pipe, self.time_limit)

    def _receive(self, pipe: Connection, seconds: float) -> Any:
        reply = None
        while reply is None:
            if not pipe.poll(seconds * (1 + worker.PULSE_SHARE)):
                self._stop()
                raise Fault("hang", f"it did not return within the time limit of {seconds:g} s")
            try:
                reply = pipe.recv()
            except (EOFError, ConnectionError):
                code = self._stop()
                how = f"with exit code {code}" if code >= 0 else f"by {_signal_name(-code)}"
                raise Fault("crash", f"it ended its process {how}") from None
        result, calls = reply
        self.calls += calls
        if isinstance(result, Exception):
            raise result
        return result

    def _start(self) -> Connection:
        ours, theirs = Pipe()
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            pid = os.fork()
        if pid == 0:
            ours.close()
            self._become_worker(theirs)
        theirs.close()
        self._child, self._sent = (pid, ours), None
        if isinstance(self._target, str):
            ours.send(self._setup)
        try:
            self._receive(ours, self._setup[2])
        except Fault as fault:
            raise InputError(f"cannot import {name_of(self._target)}: {fault.message}") from None
        return ours

    def _become_worker(self, pipe: Connection) -> NoReturn:
        try:
            os.setsid()
            os.chdir(self._folder)
            nothing = os.open(os.devnull, os.O_RDWR)
            os.dup2(nothing, 0)
            if not self._echo:
                os.dup2(nothing, 2)
            os.dup2(2, 1)
            if isinstance(self._target, str):
                os.set_inheritable(pipe.fileno(), True)
                flags = ["-P", "-B", *["-u"] * self._echo, "-m", worker.__name__]
                # A fixed hash seed makes the order of a set of strings the same on every run.
                environment = {**os.environ, "PYTHONHASHSEED": "0"}
                os.execve(sys.executable, [sys.executable, *flags, str(pipe.fileno())], environment)
            sys.stdout = sys.stderr = os.fdopen(2, "w", buffering=1, errors="backslashreplace")
            worker.serve(pipe, *self._setup)
        finally:
            os._exit(1)

    def _stop(self) -> int:
        """Kill the child and whatever it started, and give its exit code."""
        if not self._child:
            return 0
        (pid, pipe), self._child = self._child, None
        for kill in (os.killpg, os.kill):
            with suppress(ProcessLookupError, PermissionError):
                kill(pid, signal.SIGKILL)
        pipe.close()
        return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])


def _signal_name(number: int) -> str:
    return f"signal {number} ({signal.strsignal(number)})"
