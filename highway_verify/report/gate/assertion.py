"""The gate as one assertion, for pytest or any other test runner."""

import sys
import warnings
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from random import Random
from typing import Any

from highway_verify.gate.run import run_gate
from highway_verify.gate.settings import Gate
from highway_verify.model.instance import Instance, Priced, Topology
from highway_verify.model.numbers import Number
from highway_verify.report.gate.coverage import shortfall_lines
from highway_verify.report.gate.proof import prover
from highway_verify.report.gate.text import gate_text, headline


def assert_bound(
    function: Callable[[Instance, Random], Any] | str,
    topology: Topology,
    bound: str,
    *,
    baseline: Callable[[Instance, Random], Any] | str | None = None,
    model: str = Gate.model,
    discount_bound: Number | None = None,
    single_valuation: bool = False,
    priced: Priced | None = None,
    items: int | None = None,
    customers: int | None = None,
    valuations: Collection[int] | None = None,
    cases: int = Gate.cases,
    seed: int = Gate.seed,
    time_limit: float = Gate.time_limit,
    false_alarm_rate: float = Gate.false_alarm_rate,
    tolerance: float = Gate.tolerance,
    failures: Path | str | None = None,
    replay: Instance | Path | str | None = None,
    max_count: int | None = None,
    small_only: bool = False,
    budget: float | None = None,
    prove: bool = False,
) -> None:
    """Raise `AssertionError` unless `function(instance, rng)` passes the gate.

    The keywords are the options of `highway-verify gate`, except that nothing is read or written
    unless `failures` names a folder. The function may be a closure or a lambda. It runs in a child
    process, so the test sees none of its side effects.
    """
    gate = Gate(**locals())
    with numbers_of_any_length():
        result = run_gate(gate, prover=prover)
        report = "" if result.status == "pass" else gate_text(result)
    __tracebackhide__ = True
    if result.interrupted:
        raise KeyboardInterrupt(report)
    if result.status != "pass":
        raise AssertionError(report)
    if caveats := "\n".join(shortfall_lines(result)):
        warnings.warn(f"{headline(result)}\n{caveats}", stacklevel=2)


@contextmanager
def numbers_of_any_length() -> Iterator[None]:
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(before)
