"""The options of `solve` that say how to read a table. See docs/fare-tables.md."""

from pathlib import Path
from typing import Annotated, Any

import typer

_PANEL = "Reading a table"


def _flag(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, show_default=False, rich_help_panel=_PANEL)


Topology = Annotated[str | None, _flag("T", "line, cycle, or with --stops tree. Default: line.")]
Items = Annotated[int | None, _flag("N", "How many items. Default: as many as the table names.")]
Ends = Annotated[
    str | None,
    _flag(
        "items|junctions", "What a trip's ends are. Default: numbers are items, names junctions."
    ),
]
Stops = Annotated[
    Path | None, _flag("FILE", "The places in order, one a line; or a tree's links, two a line.")
]
Columns = Annotated[
    str | None, _flag("FIELDS", "The headers of a list, as in first=A,last=B,valuation=C,count=D.")
]
Counts = Annotated[
    Path | None, _flag("FILE", "A matrix of customer counts, to go with one of fares.")
]
RoundCounts = Annotated[
    bool,
    typer.Option("--round-counts", help="Round counts that are averages.", rich_help_panel=_PANEL),
]
LeaveOut = Annotated[list[str] | None, _flag("NAME", "Drop this place. May be repeated.")]
Way = Annotated[
    str | None, _flag("forward|shorter", "How trips go round a cycle. Default: forward.")
]
Sheet = Annotated[str | None, _flag("NAME", "The sheet of a workbook that has several.")]
CountsSheet = Annotated[str | None, _flag("NAME", "The same for the workbook of --counts.")]
Decimal = Annotated[str | None, _flag("point|comma", "The decimal mark, if it is in doubt.")]
Encoding = Annotated[
    str | None, _flag("NAME", "The text encoding, such as cp1251. Default: detected.")
]
