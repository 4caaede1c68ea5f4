"""An instance as a JSON object."""

from collections.abc import Callable
from typing import Any

from highway_verify.files.limits import MAX_CUSTOMERS, MAX_ITEMS, check_limit
from highway_verify.files.numbers import read_number, read_whole
from highway_verify.files.strict_json import check_format, read_list, read_object, read_string
from highway_verify.files.wording import at, quoted
from highway_verify.model.errors import InputError
from highway_verify.model.instance import TOPOLOGIES, Customer, Instance
from highway_verify.model.numbers import Number, show

_CUSTOMER_FIELDS: dict[str, Callable[[object], Number]] = {
    "first": read_whole,
    "last": read_whole,
    "valuation": read_number,
    "count": read_whole,
}


def instance_from_json(data: object) -> Instance:
    check_format(data)
    optional = ("items", "edges", "priced", "costs", "format")
    fields = read_object(data, ("topology", "customers"), optional)
    topology = fields["topology"]
    if topology not in TOPOLOGIES:
        raise InputError(f"topology {quoted(topology)} is not one of {', '.join(TOPOLOGIES)}")
    shape, foreign = ("edges", ["items"]) if topology == "tree" else ("items", ["edges", "priced"])
    for key in foreign:
        if key in fields:
            raise InputError(f"a {topology} has {shape!r}, and no {key!r}")
    if shape not in fields:
        raise InputError(f"the key {shape!r} is missing")

    with at("customers"):
        rows = read_list(fields["customers"])
    check_limit(len(rows), MAX_CUSTOMERS, "customer rows")
    customers = tuple(_customer(row, position) for position, row in enumerate(rows, 1))
    costs = None if fields.get("costs") is None else _costs(fields["costs"])
    if topology == "tree":
        with at("priced"):
            priced: Any = read_string(fields.get("priced", "edges"))
        return Instance.tree(_edges(fields["edges"]), customers, priced, costs)
    with at("items"):
        items = read_whole(fields["items"])
    check_limit(items, MAX_ITEMS, "items")
    return Instance(topology, items, customers, costs=costs)


def _customer(data: object, position: int) -> Customer:
    place = ""
    try:
        values: dict[str, Any] = {}
        for key, value in read_object(data, ("first", "last", "valuation"), ("count",)).items():
            place = f", {key}"
            values[key] = _CUSTOMER_FIELDS[key](value)
    except InputError as error:
        raise InputError(f"customer {position}{place}: {error}") from None
    return Customer(**values)


def _costs(data: object) -> tuple[Number, ...]:
    with at("costs"):
        values = read_list(data)
    check_limit(len(values), MAX_ITEMS, "costs")
    costs = []
    for item, value in enumerate(values, 1):
        with at(f"cost {item}"):
            costs.append(read_number(value))
            if costs[-1] < 0:
                raise InputError(f"{show(costs[-1])} is negative")
    return tuple(costs)


def _edges(data: object) -> list[list[int]]:
    with at("edges"):
        pairs = read_list(data)
    check_limit(len(pairs), MAX_ITEMS, "edges")
    edges = []
    for position, pair in enumerate(pairs, 1):
        with at(f"edge {position}"):
            if len(read_list(pair)) != 2:
                raise InputError(f"an edge has 2 ends, not {len(pair)}")
            edges.append([read_whole(end) for end in pair])
    return edges
