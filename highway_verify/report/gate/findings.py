"""What a gate found wrong, in lines of text: the instance, the arithmetic, and how to repeat it."""

import shlex
import textwrap
from collections.abc import Iterator
from fractions import Fraction
from io import StringIO
from pathlib import Path

from rich.console import Console, RenderableType

from highway_verify.gate.case import Case
from highway_verify.gate.loading import name_of
from highway_verify.gate.result import GateResult
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, show
from highway_verify.report.counterexample import render_counterexample, render_instance, show_ratio
from highway_verify.report.gate.replay import replay_command, short_path
from highway_verify.report.gate.returned import listed, returned_lines
from highway_verify.report.worst_case.any_size import render_refutation
from highway_verify.spaces.space import counted

_MOST_ITEMS_SHOWN = 24
_MOST_ROWS_SHOWN = 24
_HEAVIEST_ROWS = 6
_MOST_ROWS_AS_CODE = 60


def _is_long(instance: Instance) -> bool:
    return instance.items > _MOST_ITEMS_SHOWN or len(instance.customers) > _MOST_ROWS_SHOWN


def instance_lines(instance: Instance) -> Iterator[str]:
    """A long instance is shown by the rows that are worth most."""
    if not _is_long(instance):
        yield from _indented(render_instance(instance))
        return
    rows = instance.customers
    kind = (
        f"tree with {instance.items:,} priced {instance.priced}"
        if instance.priced
        else f"{instance.topology} of {counted(instance.items, 'item')}"
    )
    heaviest = " These are worth most:" * (len(rows) > _HEAVIEST_ROWS)
    yield f"  A {kind}, and {counted(len(rows), 'row')}.{heaviest}"
    yield f"  {'row':>5}  {'from':>5}  {'to':>5}  {'valuation':>14}  {'count':>14}"
    ranked = sorted(enumerate(rows, 1), key=lambda row: -row[1].valuation * row[1].count)
    for row, c in sorted(ranked[:_HEAVIEST_ROWS]):
        yield f"  {row:5}  {c.first:5}  {c.last:5}  {show(c.valuation):>14}  {c.count:14}"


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
    if result.refutation:
        yield "The worst case of its steps over all sizes gives this instance:"
        yield from _indented(render_refutation(result.refutation))
        if saved := result.saved_failure:
            yield "\nIt is saved, and this derives it again:"
            yield f"  highway-verify check {shlex.quote(short_path(saved, Path.cwd()))}"
        elif result.save_error:
            yield f"\nNot saved: {result.save_error}"
    if not (case := result.failure):
        return
    yield f"On this {'minimal ' * result.is_minimal}instance:"
    if result.counterexample and not _is_long(case.instance):
        yield from _indented(render_counterexample(result.counterexample))
    else:
        yield from instance_lines(case.instance)
        if case.fault:
            yield f"\n{case.fault.message[0].upper()}{case.fault.message[1:]}"
        else:
            yield from _arithmetic(result, case)
    yield from returned_lines(result)
    yield from _repetition(result, case.instance, result.saved_failure, with_baseline=False)


def _arithmetic(result: GateResult, case: Case) -> Iterator[str]:
    assert case.optimum
    earned = (case.estimate or 0.0) if case.expected is None else Fraction(case.expected)
    low, allowed = result.gate.parsed_bound.enclosure_on(case.instance)
    yield from _facts(
        {
            "Expected profit": earned,
            "Better prices": listed([show(price) for price in case.optimum.prices]),
            "Their profit": case.optimum.profit,
            "Ratio": case.optimum.profit / earned if earned > 0 else "infinite",
            "Bound": allowed if low == allowed else float(allowed),
        }
    )
    if not case.samples:
        return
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
    elif len(instance.customers) + len(instance.edges) > _MOST_ROWS_AS_CODE:
        yield "To check it alone, give assert_bound " + (
            "that file as replay=." if saved else "failures=FOLDER, and the saved file as replay=."
        )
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
