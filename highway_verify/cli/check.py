"""`highway-verify check`: re-check saved evidence with code that shares nothing with its maker."""

from pathlib import Path
from typing import Annotated

import typer

from highway_verify.cli.output import JsonFlag, console, print_json
from highway_verify.model.errors import InputError


def check(
    path: Annotated[
        Path,
        typer.Argument(
            metavar="PATH", help="A counterexample, a certificate, or a folder from audit --export."
        ),
    ],
    solver: Annotated[
        str | None,
        typer.Option(
            metavar="cvc5|z3", help="For an export's solver steps. Default: cvc5 if installed."
        ),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Re-check a counterexample, a certificate or an exported audit."""
    from highway_verify.checker.dispatch import check_path
    from highway_verify.checker.errors import Unreadable

    try:
        result = check_path(path, solver)
    except Unreadable as error:
        raise InputError(str(error)) from None
    if as_json:
        print_json(result.to_json())
    else:
        console().print("\n".join(result.lines))
    raise typer.Exit(result.exit_code)
