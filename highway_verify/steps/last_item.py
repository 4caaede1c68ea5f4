"""The steps that open a cycle at its last item, which Figure 4 of the paper calls h."""

from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import cast

from highway_verify.model.errors import InputError
from highway_verify.model.instance import Customer, Instance, require_instance
from highway_verify.model.numbers import Number
from highway_verify.model.pricing import price_vector
from highway_verify.steps.assumptions import require_whole_units
from highway_verify.steps.plan import PriceLastItem, PriceOutsideLastItem
from highway_verify.steps.symbolic import Scope, traced


def price_last_item(
    instance: Instance, multiple: int, others: Sequence[Number] | None = None
) -> list[Number]:
    """The last item at `multiple` times l, and the others as in `others`, or else at 0."""
    if type(multiple) is not int:
        raise InputError(f"multiple must be a whole number, not {multiple!r}")
    if scope := traced(instance):
        step = PriceLastItem(multiple, None if others is None else scope.prices(others))
        return cast(list[Number], scope.result(step))
    require_whole_units(instance, "price_last_item")
    prices = [0] * instance.items if others is None else price_vector(instance, others)
    return [*prices[:-1], multiple * instance.valuation_range[1]]


def price_outside_last_item(
    instance: Instance, price_line: Callable[[Instance], Sequence[Number]]
) -> list[Number]:
    """Price the items of the customers who avoid the last item as a line, and the rest at 0.

    If there are no such customers, `price_line` is not called.
    """
    scope = traced(instance)
    if (scope or require_instance(instance)).topology != "cycle" or not callable(price_line):
        raise InputError("price_outside_last_item takes a cycle, and a function of a line")
    if scope:
        inner = Scope(scope.trace, "line", whole=True)
        step = PriceOutsideLastItem(inner.prices(price_line(inner.instance())))
        return cast(list[Number], scope.result(step))
    prices: list[Number] = [0] * instance.items
    items, line = outside_line(instance)
    if line is not None:
        for item, price in zip(items, price_vector(line, price_line(line)), strict=True):
            prices[item - 1] = price
    return prices


def outside_line(instance: Instance) -> tuple[list[int], Instance | None]:
    """The paper's V_out, and the line G_out on it. None if everybody wants the last item."""
    outside = [c for c in instance.customers if c.first <= c.last < instance.items]
    if not outside:
        return [], None
    opened = [0] * (instance.items + 1)
    for customer in outside:
        opened[customer.first] += 1
        opened[customer.last + 1] -= 1
    items = [item for item, wanted in enumerate(accumulate(opened)) if wanted]
    place = {item: position for position, item in enumerate(items, 1)}
    customers = (Customer(place[c.first], place[c.last], c.valuation, c.count) for c in outside)
    return items, Instance.line(len(items), customers)
