"""The outcome of a search over all sizes, as text and as JSON."""

from collections.abc import Sequence
from math import inf
from typing import Any

from rich.console import Console

from highway_verify.report.counterexample import show_ratio
from highway_verify.report.search.text import print_verdict
from highway_verify.report.worst_case.any_size import render_refutation, rounded_down
from highway_verify.search.outcome import ratio_to_json
from highway_verify.spaces.space import counted, describe_valuations
from highway_verify.worst_case.any_size.deciding import Decision
from highway_verify.worst_case.any_size.refutation import Refutation
from highway_verify.worst_case.any_size.subject import Subject


def coverage_of(
    decision: Decision, subject: Subject, valuations: Sequence[int], single_valuation: bool
) -> str:
    each = "a single valuation" if single_valuation else "valuations"
    family = f"{subject.describe()}, with {each} among {describe_valuations(valuations)}"
    if decision.verdict == "refuted":
        return f"A linear program found this among {family}."
    if decision.verdict == "bounded":
        return (
            f"There is no counterexample among {family}, whatever the number of customers. "
            "That says nothing about other valuations."
        )
    return (
        f"Among {family}, the bound holds for {decision.cleared:,} of the "
        f"{counted(decision.pairs, 'choice')} of s and l. The rest are undecided."
    )


def decision_to_json(decision: Decision, coverage: str) -> dict[str, Any]:
    found = decision.refutation
    return {
        "verdict": decision.verdict,
        "coverage": coverage,
        "instances": None,
        **ratio_to_json(
            "worst_ratio", found.ratio if found else decision.worst and decision.worst[0]
        ),
        "worst_instance": None,
        "counterexample": found and found.to_json(),
        "notes": _notes(decision),
    }


def print_decision(decision: Decision, coverage: str, claim: str, console: Console) -> None:
    print_verdict(decision.verdict, claim, console)
    console.print(coverage)
    if decision.refutation:
        console.print()
        console.print(render_refutation(decision.refutation))
    elif decision.worst:
        ratio, s, l = decision.worst
        console.print(
            f"\nAt s = {s} and l = {l}, instances approach the ratio {show_ratio(ratio)}."
        )
    for note in _notes(decision):
        console.print(f"\n{note}")


def larger_instances_note(found: Refutation) -> str:
    """For a search of small instances that found nothing."""
    at_least = "" if found.witness.exact else "at least "
    return (
        f"Larger instances break this bound: at s = {found.s} and l = {found.l}, one with "
        f"{counted(found.witness.people, 'customer')} has the ratio {at_least}"
        f"{rounded_down(found.ratio)}. To see it, search with --items any."
    )


def _notes(decision: Decision) -> list[str]:
    notes = []
    for pair in decision.open_pairs[:1]:
        known = f"only that the ratio is at most {show_ratio(pair.high)}"
        notes.append(
            f"At s = {pair.s} and l = {pair.l} the linear program shows "
            f"{known if pair.high < inf else 'no upper bound'}, and no instance was found that "
            "breaks the bound. `worst-case --items any` says how far apart the two ends are, and "
            "a search with a number of items may still find one."
        )
    return notes
