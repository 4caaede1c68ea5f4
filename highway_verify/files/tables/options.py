"""What a user can say about a table that the table does not say itself."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TypeAlias

from highway_verify.files.limits import MAX_ITEMS, check_limit
from highway_verify.files.tables.cells import DECIMAL_MARKS
from highway_verify.files.tables.columns import SYNONYMS, meaning
from highway_verify.files.tables.labels import key
from highway_verify.files.wording import quoted
from highway_verify.model.errors import InputError, Kinds, require_kinds
from highway_verify.model.instance import TOPOLOGIES

# Takes a sentence about what the reader assumed.
Note: TypeAlias = Callable[[str], None]

_CHOICES: dict[str, Collection[str]] = {
    "topology": TOPOLOGIES,
    "decimal": DECIMAL_MARKS,
    "ends": ("items", "junctions"),
    "way": ("forward", "shorter"),
}
_KINDS: Kinds = {
    **dict.fromkeys(("encoding", "sheet", "counts_sheet"), (str | None, "a name")),
    "leave_out": (Iterable, "a list of names"),
}


@dataclass(frozen=True, kw_only=True)
class TableOptions:
    """Each field is the flag of `solve` that has its name. See docs/file-formats.md."""

    topology: str | None = None
    items: int | None = None
    counts: Path | str | None = None
    decimal: str | None = None
    encoding: str | None = None
    ends: str | None = None
    stops: Path | str | None = None
    columns: str | Mapping[str, str | int] | None = None
    sheet: str | None = None
    counts_sheet: str | None = None
    leave_out: Collection[str] = ()
    way: str | None = None
    round_counts: bool = False

    def __post_init__(self) -> None:
        require_kinds(self, _KINDS)
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) not in (None, *choices):
                raise InputError(f"{name} {value!r} is not one of {', '.join(choices)}")
        if self.items is not None and (type(self.items) is not int or self.items < 1):
            raise InputError(f"--items must be a positive whole number, not {self.items!r}")
        check_limit(self.items or 0, MAX_ITEMS, "items")
        if self.way and self.topology != "cycle":
            raise InputError("--way goes with --topology cycle")
        if self.counts_sheet and self.counts is None:
            raise InputError("--counts-sheet goes with --counts, which may name the same workbook")

    @cached_property
    def left_out(self) -> set[str]:
        """The keys of the names given to `--leave-out`."""
        names = [self.leave_out] if isinstance(self.leave_out, str) else self.leave_out
        return {key(str(name)) for name in names}

    @cached_property
    def named_columns(self) -> dict[str, str]:
        """The header, or the column's number, that `--columns` gives for each field."""
        if self.columns is None:
            return {}
        if isinstance(self.columns, Mapping):
            pairs = [[str(field), str(name)] for field, name in self.columns.items()]
        else:
            pairs = [part.split("=", 1) for part in re.split(r",(?=\s*\w+\s*=)", str(self.columns))]
        named = {}
        for word, *name in pairs:
            if not name or (field := meaning(word)) is None or field in named:
                raise InputError(
                    f"--columns takes {', '.join(SYNONYMS)}, each at most once, as in "
                    f"first=Entry,last=Exit,valuation=Toll; {quoted(word)} does not fit"
                )
            named[field] = name[0].strip()
        return named
