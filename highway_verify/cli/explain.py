"""`highway-verify explain`: everything that is known about one claim."""

from pathlib import Path
from typing import Annotated

import typer

from highway_verify.cli.audit import audited
from highway_verify.cli.output import console


def explain(
    claim: Annotated[str, typer.Argument(metavar="ID", help="Such as thm-5.1 or claim-4.2.")],
    file: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE.py", help="The file of your own that holds the claim. It is run."
        ),
    ] = None,
    lemmas: Annotated[bool, typer.Option("--lemmas", help="List the lemmas of its proof.")] = False,
) -> None:
    """Show a claim's statement, evidence, counterexample and hypotheses."""
    from highway_verify.report.audit.explanation import print_explanation

    report = audited([str(file), claim] if file else [claim], drop_assumptions=True)
    for result in report.results:
        print_explanation(result, console(), lemmas)
    raise typer.Exit(report.exit_code())
