"""From a function to its plan, by calling it on stand-ins."""

import inspect
import os
import pickle
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from random import Random
from traceback import walk_stack, walk_tb
from types import CodeType, FrameType
from typing import Any

from highway_verify.model.errors import InputError
from highway_verify.model.instance import Topology
from highway_verify.steps.assumptions import assumed_topology
from highway_verify.steps.plan import Plan, Prices
from highway_verify.steps.symbolic import Abandoned, Scope, Trace, is_authors


def plan_of(
    function: Callable[..., object], topology: Topology | None = None, name: str | None = None
) -> Plan:
    """The steps that a function takes on every instance, or a `NoPlanError` that names a line.

    This runs the function. The topology may be left out if `assumes` gives it.
    """
    inner = _unwrapped(function)
    name = name or getattr(inner, "__name__", "the function")
    topology = topology or assumed_topology(function)
    if topology is None:
        raise InputError(f"{name} is not marked @assumes, so its topology must be given")
    code = getattr(inner, "__code__", None) or getattr(type(inner).__call__, "__code__", None)
    code = code or _unwrapped.__code__
    first, second = (_trace(function, topology, Trace(name), code) for _ in range(2))
    if first != second:
        raise Trace(name).note("takes other steps on a second call", (code, code.co_firstlineno))
    return first


def _unwrapped(function: Any) -> Any:
    function = inspect.unwrap(function)
    return _unwrapped(function.func) if isinstance(function, partial) else function


def _trace(
    function: Callable[..., object], topology: Topology, trace: Trace, code: CodeType
) -> Plan:
    scope, start = Scope(trace, topology), (code, code.co_firstlineno)
    try:
        with trace.own_source() as (rng, draws), _watching_for_chance(trace, start):
            returned = function(scope.instance(), rng)
    except Abandoned:
        pass
    except (Exception, SystemExit) as error:
        lines = [(frame.f_code, line) for frame, line in walk_tb(error.__traceback__)]
        place = next((entry for entry in reversed(lines) if is_authors(entry[0])), start)
        trace.note(f"raises {type(error).__name__} ({error})", place)
    if trace.refusal:
        raise trace.refusal
    if not scope.made(returned, Prices):
        raise trace.note("returns prices that no step made", start)
    return Plan(topology, trace.single_valuation, tuple(draws), scope.prices(returned))


@contextmanager
def _watching_for_chance(trace: Trace, start: tuple[CodeType, int]) -> Iterator[None]:
    """A coin of its own, or the clock, could choose between steps without touching a stand-in."""

    def watch(frame: FrameType, event: str, called: Any) -> None:
        if event != "c_call":
            return
        owner = type(getattr(called, "__self__", None))
        if issubclass(owner, Random) or called in (os.urandom, time.time, time.time_ns):
            files = (caller.f_code.co_filename for caller, _ in walk_stack(frame))
            if not any("importlib" in file for file in files):
                trace.note("uses chance or the clock outside a step")

    def numpy_state() -> bytes | None:
        module = sys.modules.get("numpy.random")
        return pickle.dumps(module.get_state()) if module else None

    before, free = numpy_state(), sys.getprofile() is None
    if free:
        sys.setprofile(watch)
    try:
        yield
    finally:
        if free:
            sys.setprofile(None)
    if before not in (None, numpy_state()):
        trace.note("draws from numpy.random", start)
