"""What a gate covered, and what kept it from covering more."""

from collections.abc import Iterator

from highway_verify.gate.result import GateResult
from highway_verify.gate.sampled import MISS_RATE
from highway_verify.gate.settings import MOST_COUNT
from highway_verify.report.counterexample import show_ratio
from highway_verify.spaces.space import counted, up_to


def shortfall_lines(result: GateResult) -> Iterator[str]:
    """Whatever makes this run say less than a whole one, for just below the headline."""
    growth, budget = result.growth, result.gate.budget
    if result.interrupted:
        yield "INTERRUPTED. Only what is listed below was covered."
    if result.cut_short and budget:
        stages = ", ".join(sorted(result.cut_short))
        yield f"The budget of {budget:g} s cut these stages short: {stages}."
    if (found := result.beyond_limits) and not result.failure:
        yield (
            f"Beyond the limits that the options set, the bound is false: at s = {found.s} and "
            f"l = {found.l}, {counted(found.witness.people, 'customer')} break it."
        )
    if growth and growth.stops and not result.failure and not result.gate.prove:
        yield f"GROWTH STOPPED EARLY. {growth.describe()}, and a bug beyond that would go unseen."
        yield from (f"- {stop}" for stop in growth.stops)
    if growth and growth.suspects and not result.failure:
        yield (
            f"SUSPECT. On {counted(len(growth.suspects), 'large instance')} it seemed to fall "
            "short, but the samples were too few to be sure. --json lists them."
        )


def coverage_lines(result: GateResult) -> Iterator[str]:
    gate, sampled = result.gate, result.sampling_reasons
    if not result.all_cases and (gate.prove or result.refutation):
        yield from _comparison(result)
        return
    screened = sum(bool(case.samples and case.screened) for case in result.all_cases)
    yield (
        f"Checked {counted(len(result.all_cases), 'instance')} in the {gate.model} model "
        f"({result.exact_cases:,} exact, {sampled.total() + screened:,} sampled):"
    )
    most_count = min(MOST_COUNT, gate.family.count)
    descriptions = {
        "saved": "replayed from earlier failures" if gate.replay is None else "replayed",
        "sweep": "swept" + (f", including all {result.swept.describe()}" if result.swept else ""),
        "large": "large, whose alarm enumeration withdrew",
        "any size": "tried because its steps break the bound at some size",
        "extremes": "at the extremes of size, valuation and count",
        "fuzz": f"fuzzed with seed {gate.seed}, among "
        + gate.space.describe(
            f"{up_to(gate.space.customers, 'customer row')} (counts to {most_count:,})"
        ),
    }
    for stage, cases in result.cases.items():
        yield f"- {len(cases):,} {descriptions[stage]}"
    if (growth := result.growth) and growth.cases:
        exact = sum(case.expected is not None for case in growth.cases)
        yield (
            f"Screened {counted(len(growth.cases), 'planted instance')} ({exact:,} exact). "
            f"{growth.describe()}."
            + " A few samples can miss a small shortfall."
            * (exact < len(growth.cases))
        )
    if result.tried_any_size and not (result.has_failed or result.beyond_limits or gate.prove):
        yield "Its steps' worst case over all sizes keeps the bound at the s and l that were tried."
    if result.hash_seeds and not result.failure:
        yield (
            "Its prices depend on set order, which differs between processes. It ran under "
            "PYTHONHASHSEED=0, and the fixed stages also under "
            f"{', '.join(map(str, result.hash_seeds[1:]))}."
        )
    if result.imported_afresh:
        yield "It hung in a fork of this process, and so was run in a fresh interpreter."
    if result.saved_outside_family:
        left_out = counted(result.saved_outside_family, "saved failure")
        yield f"Left out: {left_out} outside the family."
    if sampled:
        yield (
            f"Sampling was needed where {'; or where '.join(sampled)}. A correct function fails "
            f"this whole gate with probability at most {gate.false_alarm_rate:g}. A sampled case "
            f"that falls over {gate.tolerance * 100:g}% short passes with probability at most "
            f"{MISS_RATE:g}, and a smaller shortfall can go unseen."
        )
    yield from _comparison(result)
    if not result.has_failed and (ratio := result.worst_ratio):
        yield f"The worst exact Opt/E was {show_ratio(ratio)}."
    if result.status == "pass" and not gate.prove:
        yield "A pass is evidence, not proof."


def _comparison(result: GateResult) -> Iterator[str]:
    if not (comparison := result.comparison):
        return
    yield (
        f"Compared with the baseline on {counted(comparison.exact, 'instance')} exactly and "
        f"{comparison.sampled:,} by sampling"
        + ("." if comparison.regression else ", and found none where it earns less.")
    )
    if comparison.fault:
        yield (
            f"The baseline could not be compared on {counted(comparison.skipped, 'instance')}"
            f"{', which ended the comparison' * comparison.abandoned}: {comparison.fault}"
        )
