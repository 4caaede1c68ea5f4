"""A saved counterexample: an instance on which some prices beat a bound on an algorithm."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from highway_verify.files.atomic import write_atomically
from highway_verify.files.instance_json import instance_from_json
from highway_verify.files.limits import MAX_EVIDENCE_DIGITS
from highway_verify.files.numbers import read_number
from highway_verify.files.strict_json import (
    FORMAT,
    check_format,
    parse_json,
    read_list,
    read_object,
    read_string,
)
from highway_verify.files.text import name_of, read_text
from highway_verify.files.wording import at, quoted
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, show
from highway_verify.model.plain_data import instance_to_json
from highway_verify.model.pricing import COUPON, PriceModel, price_vector

KIND = "counterexample"


@dataclass(frozen=True)
class Counterexample:
    """`better_prices` earn more than `bound` times the algorithm's `expected_profit`.

    `algorithm` is a built-in name or FILE:FUNCTION. `outcomes` gives the probability of each
    price vector that it returns, where they are few enough to list.
    """

    instance: Instance
    better_prices: Sequence[Number]
    expected_profit: Number
    bound: str
    model: PriceModel = COUPON
    algorithm: str = ""
    reading: str | None = None
    outcomes: Mapping[tuple[Number, ...], Fraction] | None = None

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
        }
        if self.model.discount_bound is not None:
            data["discount_bound"] = show(self.model.discount_bound)
        if self.outcomes is not None:
            data["outcomes"] = [
                {"prices": [show(price) for price in prices], "probability": str(probability)}
                for prices, probability in sorted(self.outcomes.items())
            ]
        return {key: value for key, value in data.items() if value is not None}


def counterexample_from_json(data: object) -> Counterexample:
    check_format(data)
    if isinstance(data, dict) and data.get("kind", KIND) != KIND:
        raise InputError(f"the file's kind is {quoted(data['kind'])}, not {KIND!r}")
    fields = read_object(
        data,
        ("format", "kind", "instance", "better_prices", "expected_profit", "bound", "algorithm"),
        ("model", "discount_bound", "reading", "outcomes"),
    )
    with at("instance"):
        instance = instance_from_json(fields["instance"])
    with at("better_prices"):
        better_prices = _prices(instance, fields["better_prices"])
    with at("expected_profit"):
        expected_profit = read_number(fields["expected_profit"], MAX_EVIDENCE_DIGITS)
    with at("bound"):
        bound = read_string(fields["bound"])
    with at("algorithm"):
        algorithm = read_string(fields["algorithm"])
    with at("reading"):
        reading = None if fields.get("reading") is None else read_string(fields["reading"])
    outcomes = None if fields.get("outcomes") is None else _outcomes(instance, fields["outcomes"])
    model = model_from_json(fields)
    return Counterexample(
        instance, better_prices, expected_profit, bound, model, algorithm, reading, outcomes
    )


def model_from_json(fields: Mapping[str, Any]) -> PriceModel:
    """The price model that a piece of evidence names in `model` and `discount_bound`."""
    with at("model"):
        name = read_string(fields.get("model", COUPON.name))
    with at("discount_bound"):
        written = fields.get("discount_bound")
        discount_bound = None if written is None else read_number(written)
    return PriceModel(name, discount_bound)


def _prices(instance: Instance, data: object) -> tuple[Number, ...]:
    return price_vector(instance, [read_number(p, MAX_EVIDENCE_DIGITS) for p in read_list(data)])


def _outcomes(instance: Instance, data: object) -> dict[tuple[Number, ...], Fraction]:
    with at("outcomes"):
        entries = read_list(data)
    outcomes: dict[tuple[Number, ...], Fraction] = {}
    for position, entry in enumerate(entries, 1):
        with at(f"outcome {position}"):
            fields = read_object(entry, ("prices", "probability"))
            prices = _prices(instance, fields["prices"])
            if prices in outcomes:
                raise InputError("these prices are listed twice")
            outcomes[prices] = Fraction(read_number(fields["probability"], MAX_EVIDENCE_DIGITS))
    return outcomes


def read_counterexample(path: Path | str) -> Counterexample:
    with at(name_of(path)):
        return counterexample_from_json(parse_json(read_text(path)))


def write_counterexample(path: Path | str, counterexample: Counterexample) -> None:
    write_atomically(path, json.dumps(counterexample.to_json(), indent=2) + "\n")
