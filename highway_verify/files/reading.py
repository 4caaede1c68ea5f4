"""Read an instance from any file that holds one. The content decides the format, not the name."""

import re
from dataclasses import dataclass
from pathlib import Path

from highway_verify.files.cells import DECIMAL_MARKS
from highway_verify.files.counterexample import model_from_json
from highway_verify.files.customer_table import instance_from_table
from highway_verify.files.instance_json import instance_from_json
from highway_verify.files.limits import MAX_ITEMS, check_common_unit, check_limit
from highway_verify.files.matrix import instance_from_matrices, read_matrix
from highway_verify.files.strict_json import check_format, parse_json
from highway_verify.files.table import read_table
from highway_verify.files.text import name_of, read_text
from highway_verify.files.wording import at
from highway_verify.model.errors import InputError
from highway_verify.model.instance import TOPOLOGIES, Instance, Topology
from highway_verify.model.pricing import PriceModel

_JSON_START = re.compile(r'\s*(?:\{|\[\s*(?:[\[\]{"]|[-0-9.]+\s*,))')


@dataclass(frozen=True)
class InstanceFile:
    """`model` is the one that a file of evidence names. `notes` say what was assumed."""

    instance: Instance
    model: PriceModel | None = None
    notes: tuple[str, ...] = ()


def read_instance(path: Path | str, topology: str | None = None) -> Instance:
    """The instance in a JSON, CSV or TSV file. A table is a line unless `topology` says not."""
    return read_instance_file(path, topology).instance


def read_instance_file(
    path: Path | str,
    topology: str | None = None,
    *,
    items: int | None = None,
    counts: Path | str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> InstanceFile:
    """`read_instance`, with the options of `solve`. `-` is standard input."""
    if topology is not None and topology not in TOPOLOGIES:
        raise InputError(f"topology {topology!r} is not one of {', '.join(TOPOLOGIES)}")
    if decimal is not None and decimal not in DECIMAL_MARKS:
        raise InputError(f"the decimal mark {decimal!r} is not one of {', '.join(DECIMAL_MARKS)}")
    check_limit(items or 0, MAX_ITEMS, "items")
    try:
        file = _read(path, topology, items, counts, decimal, encoding)
    except MemoryError:
        raise InputError(f"{name_of(path)}: there is not enough memory to read it") from None
    found = file.instance
    with at(name_of(path)):
        check_common_unit(found)
    if topology not in (None, found.topology):
        raise InputError(f"{name_of(path)} holds a {found.topology}, not a {topology}")
    if items not in (None, found.items):
        raise InputError(f"{name_of(path)} holds {found.items} items, not {items}")
    return file


def _read(
    path: Path | str,
    topology: str | None,
    items: int | None,
    counts: Path | str | None,
    decimal: str | None,
    encoding: str | None,
) -> InstanceFile:
    shape: Topology = "cycle" if topology == "cycle" else "line"
    notes: list[str] = []
    with at(name_of(path)):
        text = read_text(path, encoding)
        if not text or text.isspace():
            raise InputError("the file is empty")
        if _JSON_START.match(text) or str(path).lower().endswith(".json"):
            if counts is not None:
                raise InputError("--counts goes with a matrix, and this file is JSON")
            return _from_json(parse_json(text))
        if topology == "tree":
            raise InputError("a table cannot hold a tree's edges; write the tree as JSON")
        table = read_table(text)
        if table.matrix_size is None and counts is None:
            instance = instance_from_table(table, shape, items, decimal, notes.append)
            return InstanceFile(instance, notes=tuple(notes))
        valuations = read_matrix(name_of(path), table, whole=False, decimal=decimal)

    notes.append("read as a matrix: cell (i, j) is the bundle of items i to j, both included")
    people = None
    if counts is None:
        notes.append("each cell is one customer's valuation; give --counts for how many there are")
    else:
        with at(name_of(counts)):
            table = read_table(read_text(counts, encoding))
            people = read_matrix(name_of(counts), table, whole=True, decimal=decimal)
    return InstanceFile(instance_from_matrices(valuations, people, shape), notes=tuple(notes))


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
