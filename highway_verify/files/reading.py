"""Read an instance from any file that holds one. The content decides the format, not the name."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from highway_verify.files.counterexample import model_from_json
from highway_verify.files.instance_json import instance_from_json
from highway_verify.files.limits import check_common_unit
from highway_verify.files.strict_json import check_format, parse_json
from highway_verify.files.tables.options import Note, TableOptions
from highway_verify.files.tables.places import Places
from highway_verify.files.tables.reading import read_table
from highway_verify.files.text import ZIP_START, decode, name_of, read_bytes
from highway_verify.files.wording import at
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance
from highway_verify.model.pricing import PriceModel

_JSON_START = re.compile(r'\s*(?:\{|\[\s*(?:[\[\]{"]|[-0-9.]+\s*,))')
_ALLOWED_WITH_JSON = ("topology", "items", "decimal", "encoding")


@dataclass(frozen=True)
class InstanceFile:
    """`model` is the one that a file of evidence names. `notes` say what was assumed."""

    instance: Instance
    model: PriceModel | None = None
    notes: tuple[str, ...] = ()
    places: Places | None = None


def read_instance(
    path: Path | str,
    topology: str | None = None,
    *,
    items: int | None = None,
    counts: Path | str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    ends: str | None = None,
    stops: Path | str | None = None,
    columns: str | Mapping[str, str | int] | None = None,
    sheet: str | None = None,
    counts_sheet: str | None = None,
    leave_out: Collection[str] = (),
    way: str | None = None,
    round_counts: bool = False,
    note: Note | None = None,
) -> Instance:
    """The instance in a file that `solve` reads. Each keyword is the flag of that name.

    `note`, such as `print`, is called with each sentence about what had to be assumed.
    """
    given = locals()
    if note is not None and not callable(note):
        raise InputError(f"note must be a function, such as print, not {note!r}")
    file = read_instance_file(path, **{f.name: given[f.name] for f in fields(TableOptions)})
    if note is not None:
        for sentence in file.notes:
            note(sentence)
    return file.instance


def read_instance_file(
    path: Path | str, topology: str | None = None, **others: Any
) -> InstanceFile:
    """`read_instance`, with all else that the file says. `-` is standard input."""
    options = TableOptions(topology=topology, **others)
    try:
        file = _read(path, options)
    except MemoryError:
        raise InputError(f"{name_of(path)}: there is not enough memory to read it") from None
    found = file.instance
    with at(name_of(path)):
        check_common_unit(found)
    if options.topology not in (None, found.topology):
        raise InputError(f"{name_of(path)} holds a {found.topology}, not a {options.topology}")
    if options.items not in (None, found.items):
        raise InputError(f"{name_of(path)} holds {found.items} items, not {options.items}")
    return file


def _read(path: Path | str, options: TableOptions) -> InstanceFile:
    with at(name_of(path)):
        data = read_bytes(path)
        if not data.startswith(ZIP_START):
            text = decode(data, options.encoding)
            if not text or text.isspace():
                raise InputError("the file is empty")
            if _JSON_START.match(text) or str(path).lower().endswith(".json"):
                _refuse_table_options(options)
                return _from_json(parse_json(text))
            del text
    notes: list[str] = []
    instance, places = read_table(name_of(path), data, options, notes.append)
    return InstanceFile(instance, notes=tuple(notes), places=places)


def _refuse_table_options(options: TableOptions) -> None:
    for field in fields(options):
        if field.name not in _ALLOWED_WITH_JSON and getattr(options, field.name):
            flag = field.name.replace("_", "-")
            raise InputError(f"--{flag} goes with a table or a matrix, and this file is JSON")


def _from_json(data: object) -> InstanceFile:
    """An instance, any file of ours with an `instance`, or the output of `search` or `gate`."""
    check_format(data)
    if not isinstance(data, dict) or isinstance(data.get("customers"), list):
        return InstanceFile(instance_from_json(data))
    if "instance" not in data and "counterexample" in data:
        finding = data["counterexample"] or data.get("failure")
        if not isinstance(finding, dict) or "instance" not in finding:
            raise InputError("this result has no counterexample, and so no instance")
        data = data | finding
    if "instance" not in data:
        return InstanceFile(instance_from_json(data))
    with at("instance"):
        instance = instance_from_json(data["instance"])
    return InstanceFile(instance, model_from_json(data) if "model" in data else None)
