"""The four price models of the paper's section 2, and profit under each.

A price is always the paper's p_i: the margin above an item's cost.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from operator import attrgetter, mul

from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance, require_instance
from highway_verify.model.numbers import Number, exact, show

MODEL_NAMES = ("coupon", "positive", "discount", "bounded-discount")
_SEQUENCES, _COUNT, _WHOLE = (list, tuple), attrgetter("count"), frozenset([int])


class ForbiddenPriceError(InputError):
    """A price lies below the floor that the price model sets."""


@dataclass(frozen=True)
class PriceModel:
    """`discount_bound` is the paper's B. Without it, an item's own cost bounds its discount."""

    name: str = "coupon"
    discount_bound: Number | None = None

    def __post_init__(self) -> None:
        if self.name not in MODEL_NAMES:
            raise InputError(f"price model {self.name!r} is not one of {', '.join(MODEL_NAMES)}")
        if self.discount_bound is not None:
            if self.name != "bounded-discount":
                raise InputError(f"the {self.name} model takes no discount bound")
            if self.discount_bound < 0:
                raise InputError(f"the discount bound {show(self.discount_bound)} is negative")

    @property
    def forgives_losses(self) -> bool:
        """Whether a bundle with a negative price costs the seller nothing."""
        return self.name == "coupon"

    def floors(self, instance: Instance) -> tuple[Number, ...] | None:
        """The least price of each item, or None where any price is allowed."""
        if self.name in ("coupon", "discount"):
            return None
        if self.discount_bound is not None:
            return (-self.discount_bound,) * instance.items
        if self.name == "bounded-discount" and instance.costs is not None:
            return tuple(-cost for cost in instance.costs)
        return (0,) * instance.items


COUPON = PriceModel()


def price_vector(instance: Instance, prices: Iterable[object]) -> tuple[Number, ...]:
    """One exact, finite price an item, or an error that says what is wrong with the vector."""
    if isinstance(prices, _SEQUENCES) and len(prices) == instance.items and _are_whole(prices):
        return tuple(prices)
    if not isinstance(prices, Iterable) or isinstance(prices, str | bytes | dict | set | frozenset):
        raise InputError(f"expected a sequence of prices, got {type(prices).__name__}")
    vector: list[Number] = []
    for item, price in enumerate(prices, 1):
        if item > instance.items:
            raise InputError(f"there are more prices than the {instance.items} items")
        try:
            vector.append(exact(price))
        except InputError as error:
            raise InputError(f"the price of item {item}: {error}") from None
    if len(vector) < instance.items:
        raise InputError(f"there are {len(vector)} prices for {instance.items} items")
    return tuple(vector)


def _are_whole(prices: Iterable[object]) -> bool:
    """The usual case, which this tells some ten times faster than a loop."""
    return _WHOLE.issuperset(map(type, prices))


def payments(
    instance: Instance, prices: Iterable[object], model: PriceModel = COUPON
) -> list[Number]:
    """What the seller earns from one person of each customer row."""
    paid, scale = _scaled_payments(instance, prices, model)
    return paid if scale == 1 else [exact(Fraction(price, scale)) for price in paid]


def _scaled_payments(
    instance: Instance, prices: Iterable[object], model: PriceModel
) -> tuple[list[Number], int]:
    """The payments in whole units of 1/scale, since integers add far faster than fractions."""
    vector = price_vector(instance, prices)
    for item, floor in enumerate(model.floors(instance) or (), 1):
        if vector[item - 1] < floor:
            raise ForbiddenPriceError(
                f"item {item} is priced {show(vector[item - 1])}, "
                f"and the {model.name} model allows nothing below {show(floor)}"
            )
    bears_losses = not model.forgives_losses
    scale = 1 if _are_whole(vector) else lcm(*{price.denominator for price in vector})
    whole = vector if scale == 1 else [p.numerator * (scale // p.denominator) for p in vector]
    paid = [
        price
        if (bears_losses or price > 0)
        and price * c.valuation.denominator <= c.valuation.numerator * scale
        else 0
        for c, price in zip(
            instance.reduced().customers, instance.bundle_prices(whole), strict=True
        )
    ]
    return paid, scale


def profit(
    instance: Instance, prices: Iterable[object], model: str | PriceModel = "coupon"
) -> Number:
    """The seller's exact profit from one price an item, each a margin above its cost."""
    if not isinstance(model, PriceModel):
        model = COUPON if model == COUPON.name else PriceModel(model)
    paid, scale = _scaled_payments(require_instance(instance), prices, model)
    total: Number = sum(map(mul, map(_COUNT, instance.customers), paid))
    return total if scale == 1 else exact(Fraction(total, scale))
