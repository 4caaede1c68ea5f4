"""One claim in full: its statement, evidence, counterexamples, hypotheses and what it trusts."""

from textwrap import indent

from rich.console import Console
from rich.text import Text

from highway_verify.audit.claim import Assumption, PaperClaim
from highway_verify.audit.evidence import Evidence, Witness
from highway_verify.audit.results import Result
from highway_verify.files.counterexample import Counterexample
from highway_verify.report.audit.arithmetic import arithmetic
from highway_verify.report.audit.formal import HOW_TO_READ, Formal, formal
from highway_verify.report.audit.table import print_bullets, print_section, styled
from highway_verify.report.counterexample import render_instance, show_ratio
from highway_verify.theories.proving import ancestry

MEANINGS = {
    "proved": "for all sizes, by kernel steps alone",
    "conditional": "for all sizes, from a cited result",
    "bounded": "no counterexample in the finite spaces stated below",
    "tested": "no counterexample among the generated cases stated below",
    "refuted": "a counterexample, replayed in exact arithmetic",
    "unknown": "nothing was decided",
}
NOTATION = "s and l are the least and the greatest valuation, and r = s/l."
_NEEDED = {
    "refuted": "Needed",
    "bounded": "Not shown to be needed",
    "tested": "Not shown to be needed",
}


def print_explanation(result: Result, console: Console, lemmas: bool = False) -> None:
    claim = result.claim
    console.print(Text(f"{claim.id}: {claim.title}", "bold"))
    console.print(f"{claim.statement} {NOTATION if result.group != 'user' else ''}".rstrip())
    console.print(
        Text.assemble("\nVerdict: ", styled(result.verdict), f" ({MEANINGS[result.verdict]})")
    )
    if result.conditional_on:
        console.print(f"It assumes {'; '.join(result.conditional_on)}.")
    if result.finding:
        console.print(result.finding)
    if isinstance(claim, PaperClaim) and claim.repair:
        console.print(f"The repair is {claim.repair}.")
    if claim.depends_on:
        console.print(f"It rests on {', '.join(claim.depends_on)}.")
    print_section(console, "NOT AS EXPECTED", result.problems)
    if stated := formal(result):
        console.print(Text("\nFormal statement, whose definitions are at the end", "bold"))
        console.print(Text(indent(stated.statement, "  ")), soft_wrap=True)
        assumed = [f"{each.name}: {each.meaning}.\n{each.text}" for each in stated.hypotheses]
        print_section(console, "Assumed, and not proved", assumed)
    # Of several searches for the same thing, the first one's counterexample is enough.
    shown: dict[object, Counterexample | Witness] = {}
    for found in result.counterexamples:
        key = (
            (found.reading, found.instance.priced)
            if isinstance(found, Counterexample)
            else id(found)
        )
        shown.setdefault(key, found)
    for found in shown.values():
        print_counterexample(found, console)
    print_section(console, "Evidence", [evidence_line(evidence) for evidence in result.evidence])
    hypotheses = [hypothesis_line(*dropped) for dropped in result.assumptions]
    print_section(console, f"Hypotheses (highway-verify search {claim.id} --drop NAME)", hypotheses)
    print_section(console, "Trusted", [f"{name}: {meaning}." for name, meaning in result.trusted])
    notes = [f"{note.text} {_checked(evidence)}".rstrip() for note, evidence in result.notes]
    print_section(console, "Notes", notes)
    if stated:
        print_definitions(stated, console)
    if lemmas and result.theorem:
        steps = (step for step in ancestry(result.theorem) if step.rule in ("solver", "induction"))
        names = (
            s.name for s in steps if not s.name.endswith((", at one index", ", base", ", step"))
        )
        print_section(console, "Lemmas, each after those that it uses", list(dict.fromkeys(names)))


def print_definitions(stated: Formal, console: Console) -> None:
    variables = [f"{each.name}: {each.meaning}." for each in stated.variables]
    print_section(console, "The statement is for every value of", variables)
    definitions = [
        f"{each.name}{': ' * bool(each.meaning)}{each.meaning}\n{each.text}"
        for each in stated.definitions
    ]
    print_section(console, "Definitions", definitions)
    notation = [f"{each.text} is {each.meaning}." for each in stated.notation]
    print_section(console, "Notation", [*notation, HOW_TO_READ] if definitions else notation)


def print_counterexample(found: Counterexample | Witness, console: Console) -> None:
    reading = found.reading if isinstance(found, Counterexample) else None
    console.print(
        Text("\nCounterexample" + (f" under the reading {reading}" if reading else ""), "bold")
    )
    console.print(render_instance(found.instance))
    print_bullets(console, arithmetic(found))


def evidence_line(evidence: Evidence) -> str:
    worst = evidence.worst_ratio
    seen = (
        ""
        if worst is None or evidence.counterexample
        else f" Worst ratio met: {show_ratio(worst)}."
    )
    return f"[{evidence.method}, {evidence.status}] {evidence.summary}{seen}"


def hypothesis_line(assumption: Assumption, evidence: Evidence) -> str:
    known = _NEEDED.get(evidence.status, "Undecided")
    return f"{assumption.name}: {assumption.text} {known}. {evidence.summary}"


def _checked(evidence: Evidence | None) -> str:
    return f"[{evidence.method}, {evidence.status}] {evidence.summary}" if evidence else ""
