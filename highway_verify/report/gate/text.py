"""The result of a gate as plain text, for a terminal, a failed assertion or JUnit XML."""

import re
import textwrap
from collections.abc import Iterator

from highway_verify.gate.loading import name_of
from highway_verify.gate.result import GateResult
from highway_verify.report.gate.coverage import coverage_lines, shortfall_lines
from highway_verify.report.gate.findings import failure_lines, instance_lines, regression_lines
from highway_verify.report.gate.proof import proof_lines
from highway_verify.spaces.space import counted

_LABELS = {"pass": "PASSED", "fail": "FAILED", "undecided": "UNDECIDED"}
_FAULTS = {
    "exception": "raised an exception",
    "prices": "returned bad prices",
    "hang": "hangs",
    "crash": "ended its process",
    "bypass": "uses randomness that bypasses rng",
}
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


def headline(result: GateResult) -> str:
    """One sentence on why the gate ended as it did."""
    gate, comparison = result.gate, result.comparison
    name, claim = name_of(gate.function), f"Opt/E <= {gate.parsed_bound.text}"
    if result.failure and result.failure.fault:
        return f"{name} {_FAULTS[result.failure.fault.kind]}"
    if result.has_failed:
        return f"{name} breaks {claim}"
    if result.status == "fail":
        return f"{name} earns less than its baseline"
    if result.interrupted:
        return (
            f"the gate on {name} was interrupted after {counted(len(result.all_cases), 'instance')}"
        )
    if gate.prove and result.verdict == "unknown":
        return f"{claim} was neither proved nor refuted for {name}"
    if result.verdict == "proved" and result.status == "pass":
        return f"{name} has {claim} at every size"
    if not result.all_cases and not gate.prove:
        return f"the budget ran out before {name} had been checked on any instance"
    if result.verdict == "unknown":
        return f"{claim} was not settled for {name} on {counted(len(result.undecided), 'instance')}"
    if comparison and comparison.undecided:
        return f"{name} could not be compared with its baseline"
    met = f"{name} met {claim} on {counted(len(result.all_cases), 'instance')}"
    if sampled := result.sampling_reasons.total():
        met += f", {sampled:,} of them by sampling and to within {gate.tolerance * 100:g}%"
    if (growth := result.growth) and growth.cases:
        met += f", and was not caught short on {counted(len(growth.cases), 'planted one')}"
    if result.cut_short:
        return f"{met}, before its budget ran out"
    return f"{met}, but growth stopped early" if growth and growth.stops else met


def gate_text(result: GateResult) -> str:
    """Prose is wrapped at 80 columns. Indented lines are code or tables, and are left whole."""
    title = f"{result.gate.name}: " if result.gate.name else ""
    is_proved = (result.verdict, result.status) == ("proved", "pass")
    sections = (
        [f"{'PROVED' if is_proved else _LABELS[result.status]} {title}{headline(result)}"],
        shortfall_lines(result),
        failure_lines(result),
        regression_lines(result),
        proof_lines(result),
        _undecided(result),
        coverage_lines(result),
    )
    text = "\n\n".join(filter(None, ("\n".join(section) for section in sections)))
    lines = _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text).split("\n")
    return "\n".join(line if line.startswith(" ") else _wrapped(line) for line in lines)


def _wrapped(line: str) -> str:
    indent = "  " if line.startswith("- ") else ""
    return textwrap.fill(
        line, 80, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )


def _undecided(result: GateResult) -> Iterator[str]:
    if not result.undecided or result.gate.prove:
        return
    case = result.undecided[0]
    yield f"Undecided on {counted(len(result.undecided), 'instance')}, the first being:"
    yield from instance_lines(case.instance)
    yield ""
    if not case.samples:
        yield "There the ratio and the bound agree to 300 digits, and may or may not be equal."
    elif result.gate.model == "discount":
        yield (
            "Losses have no limit in the discount model, so samples can show that a bound fails "
            "but never that it holds. Narrow --items and --valuations until every case is exact."
        )
    else:
        yield (
            f"There {case.samples:,} samples showed neither that the bound fails nor that it holds "
            "within the tolerance. Raise --tolerance, or narrow --items and --valuations."
        )
