"""What a gate found wrong, in lines of text: the instance, the arithmetic, and how to repeat it."""

import textwrap
from collections.abc import Iterator
from io import StringIO
from pathlib import Path

from rich.console import Console, RenderableType

from highway_verify.gate.judge import Case
from highway_verify.gate.loading import name_of
from highway_verify.gate.result import GateResult
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, show
from highway_verify.report.counterexample import render_counterexample, render_instance, show_ratio
from highway_verify.report.gate.replay import replay_command, short_path


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def instance_lines(instance: Instance) -> Iterator[str]:
    return _indented(render_instance(instance))


def _indented(renderable: RenderableType) -> Iterator[str]:
    page = StringIO()
    Console(file=page, width=78, color_system=None).print(renderable)
    # Plain dashes survive any log's encoding.
    return (f"  {line}".rstrip() for line in page.getvalue().replace("─", "-").splitlines())


def _facts(facts: dict[str, Number | float | str]) -> Iterator[str]:
    yield ""
    for label, value in facts.items():
        if isinstance(value, float):
            value = f"about {value:.4g}"
        yield f"  {label:17}{value if isinstance(value, str) else show_ratio(value)}"


def failure_lines(result: GateResult) -> Iterator[str]:
    if not (case := result.failure):
        return
    yield f"On this {'minimal ' * result.is_minimal}instance:"
    if result.counterexample:
        yield from _indented(render_counterexample(result.counterexample))
    else:
        yield from instance_lines(case.instance)
        if case.fault:
            yield f"\n{case.fault.message[0].upper()}{case.fault.message[1:]}"
        else:
            yield from _estimate_lines(result, case)
    yield from _repetition(result, case.instance, result.saved_failure, with_baseline=False)


def _estimate_lines(result: GateResult, case: Case) -> Iterator[str]:
    assert case.optimum and case.estimate is not None
    s, l = case.instance.reduced().valuation_range
    low, allowed = result.gate.parsed_bound.enclosure(s, l, case.instance.items)
    yield from _facts(
        {
            "Expected profit": case.estimate,
            "Better prices": ", ".join(map(show, case.optimum.prices)),
            "Their profit": case.optimum.profit,
            "Ratio": case.optimum.profit / case.estimate if case.estimate > 0 else "infinite",
            "Bound": allowed if low == allowed else float(allowed),
        }
    )
    yield (
        f"\nThe expected profit is estimated from {case.samples:,} samples, since "
        f"{case.why_sampled}. A function that meets its bound is failed with probability at most "
        f"{result.gate.false_alarm_rate:g}."
    )


def regression_lines(result: GateResult) -> Iterator[str]:
    found = result.comparison and result.comparison.regression
    if not found or result.gate.baseline is None:
        return
    yield f"The smallest instance found where it earns less than {name_of(result.gate.baseline)}:"
    yield from instance_lines(found.instance)
    basis = f"estimated from {found.samples:,} samples" if found.samples else "exact"
    yield from _facts({"Expected profit": basis, "New version": found.new, "Baseline": found.old})
    if not result.gate.allow_regression:
        yield from _repetition(result, found.instance, result.saved_regression, with_baseline=True)


def _repetition(
    result: GateResult, instance: Instance, saved: Path | None, with_baseline: bool
) -> Iterator[str]:
    gate = result.gate
    if gate.replay is not None:
        return
    yield ""
    if saved:
        yield f"Saved as {short_path(saved, Path.cwd())}"
    elif result.save_error:
        yield f"Not saved: {result.save_error}"
    if saved and isinstance(gate.function, str) and isinstance(gate.baseline or "", str):
        yield "To replay it:"
        yield f"  {replay_command(gate, saved, with_baseline)}"
    else:
        yield "To check it alone, give assert_bound:"
        yield from textwrap.wrap(
            f"replay={_code(instance)}", 80, initial_indent="  ", subsequent_indent="    "
        )


def _code(instance: Instance) -> str:
    shape = list(instance.edges) if instance.topology == "tree" else instance.items
    rows = [(c.first, c.last, c.valuation, c.count) for c in instance.customers]
    priced = f", priced={instance.priced!r}" if instance.priced else ""
    costs = "" if instance.costs is None else f", costs={list(instance.costs)}"
    return f"Instance.{instance.topology}({shape}, {rows}{priced}{costs})"
