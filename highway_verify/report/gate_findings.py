"""What a gate found wrong, in lines of text: the instance, the arithmetic, and how to repeat it."""

import textwrap
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, exact, show
from highway_verify.report.gate_replay import replay_command, short_path
from highway_verify.search.gate.judge import Case
from highway_verify.search.gate.loading import name_of
from highway_verify.search.gate.result import GateResult


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def rounded(value: Number | float) -> str:
    """An exact number as it is, with its decimal if that helps. A float is marked as rough."""
    if isinstance(value, float):
        return f"about {value:.6g}"
    text = show(exact(value))
    if len(text) > 30 and 1e-300 < max(value, -value) < 1e300:
        return f"about {float(value):.17g}"
    return f"{text} (about {float(value):.6g})" if "/" in text and len(text) <= 30 else text


def instance_code(instance: Instance) -> Iterator[str]:
    """Python that builds the instance, ready to paste into a test."""
    rows = [f"({c.first}, {c.last}, {c.valuation!r}, {c.count})" for c in instance.customers]
    shape = list(instance.edges) if instance.topology == "tree" else instance.items
    arguments = [str(shape), f"[{', '.join(rows)}]"]
    if instance.priced:
        arguments.append(f"priced={instance.priced!r}")
    if instance.costs is not None:
        arguments.append(f"costs={list(instance.costs)}")
    code = f"Instance.{instance.topology}({', '.join(arguments)})"
    yield from textwrap.wrap(code, 80, initial_indent="    ", subsequent_indent="        ")
    yield "    # each customer row is (first, last, valuation, count)"


def failure_lines(result: GateResult) -> Iterator[str]:
    if not (case := result.failure):
        return
    yield f"On this {'minimal ' * result.is_minimal}instance"
    yield from instance_code(case.instance)
    if case.fault:
        yield case.fault.message
    else:
        yield from _arithmetic(result, case)
    yield from _repetition(result, result.saved_failure, with_baseline=False)


def _arithmetic(result: GateResult, case: Case) -> Iterator[str]:
    assert case.optimum
    s, l = case.instance.reduced().valuation_range
    low, high = result.gate.parsed_bound.enclosure(s, l, case.instance.items)
    earned = (case.estimate or 0.0) if case.expected is None else Fraction(case.expected)
    rows = {
        "better prices": ", ".join(map(show, case.optimum.prices)),
        "their profit, Opt": rounded(case.optimum.profit),
        "expected profit, E": rounded(earned),
        "Opt/E": rounded(case.optimum.profit / earned) if earned > 0 else "infinite",
        "the bound allows": rounded(low if low == high else float(low)),
    }
    yield "it earns too little:"
    yield from (f"    {name:20}{value}" for name, value in rows.items())
    if case.samples:
        yield (
            f"E is estimated from {case.samples:,} samples, since {case.why_sampled}. This is a "
            f"false alarm with probability at most {result.gate.false_alarm_rate:g}."
        )


def regression_lines(result: GateResult) -> Iterator[str]:
    found = result.comparison and result.comparison.regression
    if not found or result.gate.baseline is None:
        return
    yield f"The smallest instance found where it earns less than {name_of(result.gate.baseline)} is"
    yield from instance_code(found.instance)
    basis = f"from {found.samples:,} samples" if found.samples else "exactly"
    yield f"The expected profits, {basis}:"
    yield f"    {'new version':20}{rounded(found.new)}"
    yield f"    {'baseline':20}{rounded(found.old)}"
    yield from _repetition(result, result.saved_regression, with_baseline=True)


def _repetition(result: GateResult, saved: Path | None, with_baseline: bool) -> Iterator[str]:
    gate = result.gate
    if saved:
        yield f"Saved as {short_path(saved, Path.cwd())}"
    elif result.save_error:
        yield f"Not saved: {result.save_error}"
    if gate.replay is not None:
        return
    by_name = isinstance(gate.function, str) and isinstance(gate.baseline or "", str)
    if saved and by_name:
        yield "To replay it:"
        yield f"    {replay_command(gate, saved, with_baseline)}"
    elif not result.save_error:
        yield "To check it alone, pass that instance to assert_bound as replay=."
