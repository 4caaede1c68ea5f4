"""Whether a function does on a real instance what it did when it was traced. This runs it."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from random import Random
from types import CodeType, FrameType
from typing import Any

from highway_verify.expectation.interpreter import function_of
from highway_verify.gate.loading import Function
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number
from highway_verify.steps.plan import Plan
from highway_verify.steps.symbolic import NoPlanError, is_authors
from highway_verify.steps.tracing import plan_of

_OURS = str(Path(__file__).parents[2] / "_")[:-1]
_SEEDS = 2

# For the author's code and an offset in it: the line, and the code that called it.
_Executed = dict[tuple[CodeType, int], tuple[int, CodeType | None]]


def departure(
    function: Function,
    plan: Plan,
    instance: Instance,
    prices: Callable[[Instance, Random], tuple[Number, ...]],
) -> str | None:
    """How it parts from its plan, if it does. `prices` calls it.

    Code can ask whether its instance is real, and then act otherwise on just one in a million.
    The question itself shows on every instance, as an instruction that tracing never reached.
    """
    try:
        with _executing() as traced:
            if plan_of(function, plan.topology) != plan:
                return "it takes other steps from one call to another"
    except NoPlanError:
        return "it takes other steps from one call to another"
    known, planned = {code for code, _ in traced}, function_of(plan)
    for seed in range(_SEEDS):
        own, plans = Random(seed), Random(seed)
        with _executing() as real:
            returned = prices(instance, own)
        for (code, offset), (line, caller) in real.items():
            if (code, offset) not in traced and (code in known or caller in known):
                place = f"{Path(code.co_filename).name}, line {line}"
                return f"{place}, goes another way on a real instance than when it is traced"
        if list(returned) != planned(instance, plans) or own.getstate() != plans.getstate():
            return "on a real instance its draws or its prices are not those of its steps"
    return None


@contextmanager
def _executing() -> Iterator[_Executed]:
    executed: _Executed = {}

    def note(frame: FrameType, *_: object) -> Any:
        code = frame.f_code
        if code.co_filename.startswith(_OURS) or not is_authors(code):
            return None
        frame.f_trace_opcodes = True
        caller = frame.f_back.f_code if frame.f_back else None
        executed.setdefault((code, frame.f_lasti), (frame.f_lineno, caller))
        return note

    # Python 3.12 reports instructions only if some frame asked for them beforehand.
    sys._getframe().f_trace_opcodes = True
    before = sys.gettrace()
    sys.settrace(note)
    try:
        yield executed
    finally:
        sys.settrace(before)
