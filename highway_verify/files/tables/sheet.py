"""Rows of cells, wherever they came from."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

# A row's number, as a spreadsheet shows it, and its cells without the empty ones at the end.
Row: TypeAlias = tuple[int, list[str]]


@dataclass(frozen=True)
class Sheet:
    """`skim` gives the same rows as `rows`, and overlooks bad quoting.

    `separator` is empty for the sheet of a workbook.
    """

    separator: str
    rows: Callable[[], Iterator[Row]]
    skim: Callable[[], Iterator[Row]]


def content_of(raw: Iterable[str]) -> list[str]:
    """A row's cells, trimmed. A comment has none."""
    cells = [cell.strip() for cell in raw]
    while cells and not cells[-1]:
        cells.pop()
    return [] if len(cells) == 1 and cells[0].startswith("#") else cells


def cell_at(cells: list[str], column: int) -> str:
    return cells[column] if 0 <= column < len(cells) else ""
