"""The `highway-verify` program. Commands import what is heavy only when they run."""

import atexit
import gc
import sys
from io import TextIOWrapper
from traceback import format_tb
from typing import Annotated

import typer

from highway_verify.cli import audit, check, explain, gate, search, solve, worst_case
from highway_verify.cli.output import Exit
from highway_verify.model.errors import InputError
from highway_verify.model.version import VERSION

_FRAMES_SHOWN = 6

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"highway-verify {VERSION}")
        raise typer.Exit


@app.callback()
def program(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """Audit, attack and gate approximation bounds for the highway pricing problem.

    Exit codes: 0 nothing wrong, 1 a violation, 2 bad input, 3 undecided.
    """


app.command()(audit.audit)
app.command()(explain.explain)
app.command()(solve.solve)
app.command()(search.search)
app.command()(worst_case.worst_case)
app.command()(gate.gate)
app.command()(check.check)


def main() -> None:
    sys.set_int_max_str_digits(0)  # An exact ratio can have tens of thousands of digits.
    gc.set_threshold(50_000)  # Commands make many objects and few cycles.
    atexit.register(gc.freeze)  # Nor need they be searched for on the way out.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A pipe on Windows may be cp1252.
    try:
        app(prog_name="highway-verify")
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(Exit.BAD_INPUT)
    except Exception as error:
        # Python would exit 1, which a build would take for a violation.
        frames = "".join(format_tb(error.__traceback__)[-_FRAMES_SHOWN:])
        print(
            f"internal error: {type(error).__name__}: {error}\n{frames}"
            "This is a bug in highway-verify, and says nothing about your code or claim.",
            file=sys.stderr,
        )
        sys.exit(Exit.UNDECIDED)
