"""An instance as the plain data of its JSON form. `files` reads it back."""

from typing import Any

from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, show


def instance_to_json(instance: Instance) -> dict[str, Any]:
    data: dict[str, Any] = {"topology": instance.topology}
    if instance.topology == "tree":
        data |= {"edges": [list(edge) for edge in instance.edges], "priced": instance.priced}
    else:
        data["items"] = instance.items
    if instance.costs is not None:
        data["costs"] = [_written(cost) for cost in instance.costs]
    data["customers"] = [
        {"first": c.first, "last": c.last, "valuation": _written(c.valuation), "count": c.count}
        for c in instance.customers
    ]
    return data


def _written(number: Number) -> int | str:
    return number if isinstance(number, int) else show(number)
