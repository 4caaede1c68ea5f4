"""A saved counterexample: an instance on which some prices beat a bound on an algorithm."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from highway_verify.files.atomic import write_atomically
from highway_verify.files.numbers import read_number
from highway_verify.files.strict_json import FORMAT, read_string
from highway_verify.files.wording import at
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, show
from highway_verify.model.plain_data import instance_to_json
from highway_verify.model.pricing import COUPON, PriceModel
from highway_verify.steps.plan import Plan, plan_to_json

KIND = "counterexample"


@dataclass(frozen=True)
class Counterexample:
    """`better_prices` earn more than `bound` times the algorithm's `expected_profit`.

    `algorithm` is a built-in name or FILE:FUNCTION. `outcomes` gives the probability of each
    price vector that it returns, where they are few enough to list. From its `plan`, the checker
    works them out for itself.
    """

    instance: Instance
    better_prices: Sequence[Number]
    expected_profit: Number
    bound: str
    model: PriceModel = COUPON
    algorithm: str = ""
    reading: str | None = None
    outcomes: Mapping[tuple[Number, ...], Fraction] | None = None
    plan: Plan | None = None

    def to_json(self) -> dict[str, Any]:
        data: dict[str, Any] = {
            "format": FORMAT,
            "kind": KIND,
            "algorithm": self.algorithm,
            "reading": self.reading,
            "bound": self.bound,
            "model": self.model.name,
            "discount_bound": None,
            "instance": instance_to_json(self.instance),
            "better_prices": [show(price) for price in self.better_prices],
            "expected_profit": str(self.expected_profit),
            "plan": plan_to_json(self.plan),
        }
        if self.model.discount_bound is not None:
            data["discount_bound"] = show(self.model.discount_bound)
        if self.outcomes is not None:
            data["outcomes"] = [
                {"prices": [show(price) for price in prices], "probability": str(probability)}
                for prices, probability in sorted(self.outcomes.items())
            ]
        return {key: value for key, value in data.items() if value is not None}


def model_from_json(fields: Mapping[str, Any]) -> PriceModel:
    """The price model that a piece of evidence names in `model` and `discount_bound`."""
    with at("model"):
        name = read_string(fields.get("model", COUPON.name))
    with at("discount_bound"):
        written = fields.get("discount_bound")
        discount_bound = None if written is None else read_number(written)
    return PriceModel(name, discount_bound)


def write_counterexample(path: Path | str, counterexample: Counterexample) -> None:
    write_atomically(path, json.dumps(counterexample.to_json(), indent=2) + "\n")
