"""What every command shares: exit codes, consoles and JSON output."""

import json
import os
import sys
from collections.abc import Mapping
from enum import IntEnum
from typing import IO, TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from rich.console import Console

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of text.")]


class Exit(IntEnum):
    OK = 0
    VIOLATION = 1
    BAD_INPUT = 2
    UNDECIDED = 3

    @classmethod
    def of_search(cls, verdict: str) -> "Exit":
        return {"refuted": cls.VIOLATION, "unknown": cls.UNDECIDED}.get(verdict, cls.OK)


def console(stderr: bool = False) -> "Console":
    """A console that treats strings as text, never as markup. Progress goes to `stderr`."""
    from rich.console import Console

    class Lasting(Console):
        def on_broken_pipe(self) -> None:
            self.quiet = True
            _discard(self.file)

    return Lasting(stderr=stderr, markup=False, highlight=False, emoji=False)


def print_json(fields: Mapping[str, object]) -> None:
    print_text(json.dumps({"format": 1, **fields}, indent=2))


def print_text(text: str) -> None:
    try:
        print(text, flush=True)
    except BrokenPipeError:
        _discard(sys.stdout)


def _discard(stream: IO[str]) -> None:
    """A reader that stops early, as `head` does, must cost neither a file nor the exit code."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
