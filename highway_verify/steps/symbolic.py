"""The stand-ins that a traced function gets. Steps pass them on; any other use ends the trace."""

import sys
import sysconfig
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from linecache import getline
from pathlib import Path
from traceback import walk_stack
from types import CodeType
from typing import Any, NoReturn, TypeVar

from highway_verify.model.errors import InputError
from highway_verify.model.instance import Topology
from highway_verify.steps.plan import Prices, Step, Sums, Top

_STEPS = str(Path(__file__).parent)
_STANDARD_LIBRARY = sysconfig.get_path("stdlib")
_Draw = TypeVar("_Draw", bound=Sums)


class NoPlanError(InputError):
    """A function is not made of steps alone. The message names the line that stands in the way."""


class Abandoned(BaseException):
    """Ends a trace. The trace keeps the reason, so catching this changes nothing."""


@dataclass(eq=False)
class Trace:
    """What a function has done so far. `source` is the only `rng` that may be drawn from now."""

    name: str
    source: object = None
    draws: list[Sums] = field(default_factory=list)
    numbered: int = 0
    single_valuation: bool = False
    refusal: NoPlanError | None = None

    def note(self, reason: str, place: tuple[CodeType, int] | None = None) -> NoPlanError:
        """Keep the first reason, with the author's innermost line unless `place` gives one."""
        if self.refusal is None:
            stack = ((frame.f_code, line) for frame, line in walk_stack(sys._getframe()))
            code, line = place or next(entry for entry in stack if is_authors(entry[0]))
            text = getline(code.co_filename, line).strip()
            self.refusal = NoPlanError(
                f"{self.name} has no plan: {_short(code.co_filename)}, line {line}, {reason}"
                + (f": {text}" if text else "")
            )
        return self.refusal

    def refuse(self, reason: str) -> NoReturn:
        self.note(reason)
        raise Abandoned

    @contextmanager
    def own_source(self) -> Iterator[tuple[Any, list[Sums]]]:
        """A fresh `rng`, and the list of the draws made from it."""
        outer = self.source, self.draws
        self.source, self.draws = StandIn(self, "draws from rng by itself"), []
        try:
            yield self.source, self.draws
        finally:
            self.source, self.draws = outer


def is_authors(code: CodeType) -> bool:
    file = code.co_filename
    ours = file.startswith((_STEPS, "<frozen"))
    return not ours and (not file.startswith(_STANDARD_LIBRARY) or "-packages" in file)


def _short(file: str) -> str:
    path = Path(file)
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)


@dataclass(frozen=True, eq=False)
class Scope:
    """One instance of a trace. It is `whole` within `assumes`. `market` tells instances apart."""

    trace: Trace
    topology: Topology
    whole: bool = False
    market: object = field(default_factory=object)

    def instance(self) -> Any:
        return StandIn(self.trace, "looks at the instance", self)

    def assumed(self, single_valuation: bool) -> Any:
        self.trace.single_valuation |= single_valuation
        return replace(self, whole=True).instance()

    def result(self, step: Step | Top) -> Any:
        what = "prices" if isinstance(step, Prices) else "sums"
        what = "valuations" if isinstance(step, int | str) else what
        return StandIn(self.trace, f"computes with the {what} outside a step", self, step)

    def drawn(self, rng: object, step: Callable[[int], _Draw]) -> Any:
        trace = self.trace
        if rng is not trace.source:
            trace.refuse("draws from another rng than the one that it was given")
        trace.draws.append(step(trace.numbered))
        trace.numbered += 1
        return self.result(trace.draws[-1])

    def made(self, value: object, kind: Any) -> bool:
        """Whether `value` stands for a node of this kind, about this instance."""
        scope, step = _contents(value)
        return scope is not None and scope.market is self.market and isinstance(step, kind)

    def step_of(self, value: object, kind: Any, wanted: str) -> Any:
        if not self.made(value, kind):
            self.trace.refuse(f"passes something other than {wanted}")
        return _contents(value)[1]

    def prices(self, value: object) -> Prices:
        step: Prices = self.step_of(value, Prices, "prices that a step made for this instance")
        return step


class StandIn:
    """An instance, an `rng`, or the result of a step. It has no value to look at."""

    def __init__(
        self, trace: Trace, misuse: str, scope: Scope | None = None, step: object = None
    ) -> None:
        object.__setattr__(self, "_state", (trace, misuse, scope, step))

    def __getattribute__(self, name: str) -> Any:
        trace, misuse, scope, step = object.__getattribute__(self, "_state")
        if scope and step is None:
            if name == "topology":
                return scope.topology
            if name == "valuation_range" and scope.whole:
                return scope.result("s"), scope.result("l")
            if not name.startswith("_"):
                misuse = f"looks at instance.{name}"
        return trace.refuse(misuse)


def _misused(stand_in: StandIn, *_: object) -> NoReturn:
    trace, misuse, *_rest = object.__getattribute__(stand_in, "_state")
    raise trace.refuse(misuse)


# Python looks operators up on the class, so `__getattribute__` does not see them.
_BINARY = ("add", "sub", "mul", "truediv", "floordiv", "mod", "divmod", "pow", "and", "or", "xor")
for _name in (
    *_BINARY,
    *(f"r{name}" for name in _BINARY),
    *("lt", "le", "eq", "ne", "gt", "ge", "hash", "bool", "int", "float", "index", "round"),
    *("neg", "pos", "abs", "len", "iter", "reversed", "contains", "getitem", "setitem", "delitem"),
    *("setattr", "repr", "str", "format", "lshift", "rshift", "rlshift", "rrshift"),
):
    setattr(StandIn, f"__{_name}__", _misused)


def _contents(value: object) -> tuple[Scope | None, object]:
    if type(value) is not StandIn:
        return None, None
    *_, scope, step = object.__getattribute__(value, "_state")
    return scope, step


def traced(instance: object, whole: bool = True) -> Scope | None:
    """The scope of a stand-in for an instance, and None for a real one."""
    if type(instance) is not StandIn:
        return None
    scope, step = _contents(instance)
    if scope and step is not None:
        scope.trace.refuse("passes something other than the instance")
    if scope and whole and not scope.whole:
        scope.trace.refuse("takes this step outside a function marked @assumes")
    return scope
