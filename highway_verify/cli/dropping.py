"""`highway-verify search ID --drop HYPOTHESIS`: is the hypothesis needed?"""

import json
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from highway_verify.cli.output import Exit, console, print_json
from highway_verify.model.errors import InputError

if TYPE_CHECKING:
    from highway_verify.audit.claim import Assumption

_APPLY = {"algorithm", "drop", "save", "as_json"}


def search_without(
    context: typer.Context, claim: str, hypothesis: str | None, save: Path | None, as_json: bool
) -> Exit:
    from highway_verify.files.atomic import write_atomically
    from highway_verify.report.audit.explanation import hypothesis_line, print_counterexample
    from highway_verify.search.outcome import ratio_to_json

    assumption = _assumption(claim, hypothesis)
    for parameter in context.command.params:
        if (
            parameter.name not in _APPLY
            and context.params[str(parameter.name)] != parameter.default
        ):
            raise InputError(
                f"{parameter.opts[0]} does not go with --drop, which has its own space"
            )
    evidence = assumption.without.run()
    found = evidence.counterexample
    if as_json:
        # A claim that is not a ratio has no better prices and no expected profit.
        fields = found and {"better_prices": None, "expected_profit": None, **found.to_json()}
        asked = {"claim": claim, "dropped": assumption.name}
        outcome = {"verdict": evidence.status, "coverage": evidence.summary}
        worst = ratio_to_json("worst_ratio", evidence.worst_ratio)
        print_json({**asked, **outcome, **worst, "counterexample": fields})
    else:
        console().print(f"{evidence.status}: {claim} without {assumption.name}")
        console().print(hypothesis_line(assumption, evidence))
        if found:
            print_counterexample(found, console())
    if save and found:
        write_atomically(save, json.dumps(found.to_json(), indent=2) + "\n")
        console(stderr=True).print(f"Saved to {save}", soft_wrap=True)
    return Exit.of_search(evidence.status)


def _assumption(claim_id: str, hypothesis: str | None) -> "Assumption":
    from highway_verify.audit.claim import PaperClaim
    from highway_verify.audit.registry import claim_named
    from highway_verify.proofs.index import built_in

    claim = claim_named(claim_id, built_in())
    named = {a.name.lower(): a for a in claim.assumptions} if isinstance(claim, PaperClaim) else {}
    if not named:
        raise InputError(
            f"{claim_id} has no hypotheses to drop. Run: highway-verify explain {claim_id}"
        )
    if hypothesis is None or hypothesis.lower() not in named:
        names = ", ".join(assumption.name for assumption in named.values())
        raise InputError(f"to search {claim_id}, give --drop with one of its hypotheses: {names}")
    return named[hypothesis.lower()]
