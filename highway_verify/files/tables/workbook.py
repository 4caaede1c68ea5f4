"""The sheets of an .xlsx workbook, with each cell as the text that a CSV file would hold."""

import warnings
from collections.abc import Callable
from decimal import Decimal
from io import BytesIO
from typing import Any
from zipfile import ZipFile

from highway_verify.files.limits import (
    MAX_COLUMNS,
    MAX_UNPACKED_WORKBOOK_BYTES,
    MAX_WORKBOOK_CELLS,
    check_limit,
)
from highway_verify.files.tables.cells import DECIMAL_MARKS, is_figure
from highway_verify.files.tables.sheet import Sheet, content_of
from highway_verify.model.errors import InputError


class Workbook:
    def __init__(self, data: bytes, decimal: str | None) -> None:
        self._data = data
        self._mark = DECIMAL_MARKS[decimal or "point"]
        self._book = _load(data, data_only=False)
        self._results: Any = None
        self.names: list[str] = [page.title for page in self._book.worksheets]
        self.visible = [name for name in self.names if self._book[name].sheet_state == "visible"]

    def sheet(self, name: str, note: Callable[[str], None]) -> Sheet:
        page = self._book[name]
        check_limit(page.max_column, MAX_COLUMNS, "columns")
        check_limit(page.max_row * page.max_column, MAX_WORKBOOK_CELLS, "cells in a sheet")
        grid = [[self._text(name, cell) for cell in row] for row in page.iter_rows()]
        for merged in sorted(page.merged_cells.ranges, key=str):
            corner = page.cell(merged.min_row, merged.min_col)
            is_number = isinstance(corner.value, int | float)
            if is_number:
                note(f"each of the merged cells {merged} is taken to hold {corner.value}")
            for row, column in merged.cells:
                # Text merged across is a title, and text merged down labels each of its rows.
                if is_number or merged.min_col == merged.max_col:
                    grid[row - 1][column - 1] = self._text(name, corner)
        rows = [(n, cells) for n, raw in enumerate(grid, 1) if (cells := content_of(raw))]
        return Sheet("", rows.__iter__, rows.__iter__)

    def has_figures(self, name: str) -> bool:
        """Whether several rows have a figure beside another cell, as a sheet of notes has not."""
        rows = self.sheet(name, lambda _: None).rows()
        return sum(len(cells) > 1 and any(map(is_figure, cells)) for _, cells in rows) > 1

    def _text(self, name: str, cell: Any) -> str:
        value = cell.value
        if cell.data_type == "f":
            self._results = self._results or _load(self._data, data_only=True)
            result = self._results[name][cell.coordinate]
            if result.value is None and result.data_type == "n":
                return value if isinstance(value, str) else "="
            value = result.value
        if not isinstance(value, float):
            return "" if value is None else str(value)
        # A spreadsheet shows 15 digits. Beyond them, 0.1 + 0.2 has only its rounding error.
        whole, _, part = f"{Decimal(f'{value:.15g}'):f}".partition(".")
        # Exactly three decimals could pass for thousands.
        return whole + (self._mark + part + "0" * (len(part) == 3) if part else "")


def _load(data: bytes, data_only: bool) -> Any:
    import openpyxl

    try:
        with ZipFile(BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
            unpacked = sum(member.file_size for member in archive.infolist())
            if unpacked <= MAX_UNPACKED_WORKBOOK_BYTES:
                return openpyxl.load_workbook(BytesIO(data), data_only=data_only, keep_links=False)
    except MemoryError:
        raise
    except Exception:  # openpyxl passes on whatever its parsers raise.
        raise InputError(
            "the file is a zip archive, and no readable .xlsx workbook; save the sheet as CSV"
        ) from None
    raise InputError(
        f"unpacked, the workbook is over the limit of {MAX_UNPACKED_WORKBOOK_BYTES // 2**20} MB; "
        "save the sheet as CSV"
    )
