"""Who pays, and the look of each case. Line and marker styles repeat what the colours say."""

from collections.abc import Sequence
from dataclasses import dataclass

from highway_verify.model.instance import Customer, Instance
from highway_verify.model.numbers import Number, show
from highway_verify.model.pricing import PriceModel

INK = "#222222"
PAPER = "#f1f1ee"


@dataclass(frozen=True)
class Status:
    label: str
    colour: str
    marker: str
    dashes: str


IN_FULL = Status("pay their whole valuation", "#0b4f8a", "o", "solid")
IN_PART = Status("pay less", "#3fa0dc", "s", "solid")
NO_PROFIT = Status("buy, at no profit or a loss", "#777777", "D", "dotted")
PRICED_OUT = Status("do not buy", "#d55e00", "X", "dashed")
STATUSES = (IN_FULL, IN_PART, NO_PROFIT, PRICED_OUT)


@dataclass(frozen=True, slots=True)
class Payer:
    """A row of the reduced instance, what its bundle costs, and what one of its people brings."""

    customer: Customer
    price: Number
    brings: Number
    status: Status


def payers(instance: Instance, prices: Sequence[Number], model: PriceModel) -> list[Payer]:
    rows = []
    for customer, price in zip(
        instance.reduced().customers, instance.bundle_prices(prices), strict=True
    ):
        if price > customer.valuation:
            rows.append(Payer(customer, price, 0, PRICED_OUT))
        elif price <= 0:
            rows.append(Payer(customer, price, 0 if model.forgives_losses else price, NO_PROFIT))
        else:
            status = IN_FULL if price == customer.valuation else IN_PART
            rows.append(Payer(customer, price, price, status))
    return rows


def short(value: Number, width: int = 9) -> str:
    """Exact if it fits, otherwise rounded and marked so."""
    text = show(value)
    return text if len(text) <= width else f"≈{float(value):.4g}"
