"""A counterexample in the terminal: what each customer pays the algorithm, and could have paid."""

from collections.abc import Sequence
from contextlib import suppress
from decimal import ROUND_HALF_EVEN, Context
from fractions import Fraction
from math import inf

from rich import box
from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from highway_verify.bounds.bound import parse_bound
from highway_verify.files.counterexample import Counterexample
from highway_verify.model.instance import Customer, Instance
from highway_verify.model.numbers import Number, exact, show
from highway_verify.model.pricing import ForbiddenPriceError, payments, profit

_LONGEST_FRACTION = 60


def render_counterexample(counterexample: Counterexample) -> RenderableType:
    """The instance, each customer's payments, and the arithmetic that breaks the bound."""
    instance, expected = counterexample.instance, counterexample.expected_profit
    better = profit(instance, counterexample.better_prices, counterexample.model)
    paid = payments(instance, counterexample.better_prices, counterexample.model)
    columns: dict[str, Sequence[Number]] = {"pays better prices": paid}
    if counterexample.outcomes is not None:
        columns = {"pays the algorithm": _mean_payments(counterexample), **columns}

    bound = parse_bound(counterexample.bound)
    low, high = bound.enclosure_on(instance)
    allowed = show_ratio(low) if low == high else f"about {rounded(low)}"
    ratio = Fraction(better) / expected if expected > 0 else inf
    if allowed != counterexample.bound:
        allowed = f"{counterexample.bound}, which is {allowed} at {bound.measures_of(instance)}"
    facts = Table.grid(padding=(0, 2))
    facts.add_column(no_wrap=True)
    facts.add_column(overflow="fold")
    for label, value in (
        ("Expected profit", show_ratio(expected)),
        ("Better prices", ", ".join(map(show, counterexample.better_prices))),
        ("Their profit", show_ratio(better)),
        ("Ratio", show_ratio(ratio)),
        ("Bound", allowed),
    ):
        facts.add_row(Text(label), Text(value))
    return Group(render_instance(instance, columns), Text(), facts)


def render_instance(
    instance: Instance, payments_by_heading: dict[str, Sequence[Number]] | None = None
) -> RenderableType:
    """The items, and a row for each customer, with what one person pays under each heading."""
    columns = payments_by_heading or {}
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    table.add_column("path" if instance.topology == "tree" else "items", overflow="fold")
    for heading in ("valuation", "count", *columns):
        table.add_column(heading, justify="right", overflow="fold")
    for row, c in enumerate(instance.customers):
        numbers = (c.valuation, c.count, *(column[row] for column in columns.values()))
        table.add_row(_bundle(instance, c), *map(show, numbers))
    return Group(Text(_describe(instance)), table)


def show_ratio(value: Number | float, digits: int = 6, in_full: bool = False) -> str:
    """A whole number or short decimal as it is, and any other fraction with its size beside it."""
    if isinstance(value, float):
        return "infinite"
    written = show(value)
    if "/" not in written:
        return written
    about = f"about {rounded(value, digits)}"
    return f"{written} ({about})" if in_full or len(written) <= _LONGEST_FRACTION else about


def rounded(value: Number | float, digits: int = 6, rounding: str = ROUND_HALF_EVEN) -> str:
    context = Context(digits, rounding)
    return f"{context.divide(*value.as_integer_ratio()).normalize(context):f}"


def _mean_payments(counterexample: Counterexample) -> list[Number]:
    means = [Fraction(0)] * len(counterexample.instance.customers)
    for prices, chance in (counterexample.outcomes or {}).items():
        with suppress(ForbiddenPriceError):
            paid = payments(counterexample.instance, prices, counterexample.model)
            means = [mean + chance * payment for mean, payment in zip(means, paid, strict=True)]
    return [exact(mean) for mean in means]


def _describe(instance: Instance) -> str:
    if instance.topology != "tree":
        return f"A {instance.topology} of {instance.items} item{'s' * (instance.items > 1)}:"
    if not instance.edges:
        return "A tree of one vertex, which is priced:"
    edges = ", ".join(f"{one}-{other}" for one, other in instance.edges)
    return f"A tree rooted at 1, with the edges {edges} and its {instance.priced} priced:"


def _bundle(instance: Instance, customer: Customer) -> str:
    if customer.first == customer.last:
        return str(customer.first)
    return f"{customer.first} to {customer.last}"
