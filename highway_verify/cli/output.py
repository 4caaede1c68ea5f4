"""What every command shares: exit codes, consoles and JSON output."""

import json
from collections.abc import Mapping
from enum import IntEnum
from typing import TYPE_CHECKING, Annotated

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

    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)


def print_json(fields: Mapping[str, object]) -> None:
    print(json.dumps({"format": 1, **fields}, indent=2))
