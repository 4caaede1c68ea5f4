"""An instance from a table with one row a customer."""

from collections.abc import Callable
from sys import intern
from typing import Any

from highway_verify.files.cells import Cells, read_cells
from highway_verify.files.columns import find_columns
from highway_verify.files.limits import MAX_CUSTOMERS, MAX_ITEMS, check_limit
from highway_verify.files.table import Table
from highway_verify.files.wording import at, quoted
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Customer, Instance, Topology

_TOTALS = ("total", "totals", "grand total", "sum")


def instance_from_table(
    table: Table,
    topology: Topology,
    items: int | None,
    decimal: str | None,
    note: Callable[[str], None],
) -> Instance:
    """Without `items`, the last item is the greatest that any row names."""
    with at(f"row {table.header_row}"):
        columns = find_columns(table.header)
    labels = {field: f"{i + 1} ({quoted(table.header[i])})" for field, i in columns.items()}
    unused = [name for i, name in enumerate(table.header) if name and i not in columns.values()]
    if unused:
        names = ", ".join(map(quoted, unused[:8])) + ", ..." * (len(unused) > 8)
        counts = "" if "count" in columns else "; with no count, each row is one customer"
        note(f"columns not used: {names}{counts}")

    groups = {field: Cells(whole=field != "valuation") for field in columns}
    wanted = [(i, groups[field].places, labels[field]) for field, i in columns.items()]
    rows = _gather(table, wanted, note)
    values: list[dict[str, Any]] = read_cells(list(groups.values()), table.separator, decimal)
    for (field, cells), value_of in zip(groups.items(), values, strict=True):
        for text, value in value_of.items():
            if fault := _fault(field, value, items):
                raise InputError(f"{cells.place(text)}: {fault}")

    customers = []
    for number, texts in rows:
        customer = Customer(*map(dict.__getitem__, values, texts))
        if customer.first > customer.last and topology == "line":
            raise InputError(
                f"row {number}, column {labels['first']}: {customer.first} is after the last "
                f"item, {customer.last}; swap the two, or give --topology cycle"
            )
        if customer.count:
            customers.append(customer)
    if items is None:
        items = max(*values[0].values(), *values[1].values())
        if topology == "cycle":
            note(f"the cycle is taken to end at item {items}; give --items if it has more")
    return Instance(topology, items, tuple(customers))


def _gather(
    table: Table,
    wanted: list[tuple[int, dict[str, tuple[int, str]], str]],
    note: Callable[[str], None],
) -> list[tuple[int, tuple[str, ...]]]:
    """Each customer's row number and texts, recording where each text first appears."""
    width = len(table.header)
    rows = []
    for number, cells in table.rows:
        if len(cells) > width:
            raise InputError(
                f"row {number}, column {len(cells)}: {quoted(cells[-1])} has no header; "
                f"a number with {table.separator!r} in it needs quotes"
            )
        cells += [""] * (width - len(cells))
        texts = tuple([intern(cells[i]) for i, _, _ in wanted])
        if not (texts[0] and texts[1]):
            if not any(texts):
                continue
            if any(cell.lower().rstrip(":") in _TOTALS for cell in cells):
                note(f"row {number} is a total, and is left out")
                continue
        for text, (_, places, label) in zip(texts, wanted, strict=True):
            if text not in places:
                places[text] = number, label
        rows.append((number, texts))
        check_limit(len(rows), MAX_CUSTOMERS, "customer rows")
    if not rows:
        raise InputError(f"there are no customers below the header in row {table.header_row}")
    return rows


def _fault(field: str, value: int, items: int | None) -> str | None:
    if field == "count" and value < 0:
        return f"the count {value} is negative"
    if field in ("first", "last"):
        if value < 1:
            return f"there is no item {value}: items count from 1"
        if value > MAX_ITEMS:
            return f"item {value} is over the limit of {MAX_ITEMS:,} items"
        if items is not None and value > items:
            return f"item {value} is beyond the {items} items given"
    return None
