import json
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given

from highway_verify import InputError, Instance
from highway_verify.files.counterexample import Counterexample, write_counterexample
from highway_verify.model.plain_data import instance_to_json
from highway_verify.model.pricing import PriceModel
from highway_verify.spaces.strategies import cycle_instances, line_instances, tree_instances

LINE = '{"topology": "line", "items": 2, "customers": [{"first": 1, "last": 2, "valuation": 5}]}'
SAVED = Counterexample(
    Instance.cycle(2, [(2, 1, Fraction(1, 3), 2)]),
    (Fraction(1, 3), 0),
    Fraction(1, 7),
    "4",
    PriceModel("bounded-discount", Fraction(1, 2)),
    "cycle-as-printed",
    "zero-outside",
    {(0, 1): Fraction(1, 3), (Fraction(1, 2), 0): Fraction(2, 3)},
)


@given(line_instances() | cycle_instances() | tree_instances())
def test_an_instance_survives_being_saved(read, instance):
    costly = replace(instance, costs=tuple(Fraction(k, 6) for k in range(instance.items)))
    for each in (instance, costly, costly.reduced()):
        assert read(json.dumps(instance_to_json(each))).instance == each


@pytest.mark.parametrize("written", ["0.1000000000000000000001", "1e-3", '"7/3"', '"2.50"'])
def test_no_digit_is_lost(read, written):
    [customer] = read(LINE.replace("5", written).encode("utf-16")).instance.customers
    assert customer.valuation == Fraction(written.strip('"'))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("5}", '5, "cuont": 2}', "customer 1: unknown key 'cuont'; did you mean 'count'"),
        ('"items"', '"cost": [1, 1], "items"', "did you mean 'costs'"),
        ("5}", '5, "valuation": 6}', "'valuation' appears twice"),
        ('"items": 2, ', "", "'items' is missing"),
        ('"items"', '"priced": "edges", "items"', "a line has 'items', and no 'priced'"),
        ('"items"', '"format": 2, "new": 0, "items"', "has format 2"),
        ('"items"', '"costs": [1, -1], "items"', "cost 2: -1 is negative"),
        ("5", "NaN", "customer 1, valuation: 'NaN' is not a number"),
        ("5", "true", "customer 1, valuation: true is not a number"),
        ("5", '"1,5"', "not a number"),
        ("1,", "1.5,", "customer 1, first: 1.5 is not a whole number"),
        ("]}", "],}", r"line 1, column \d+: not valid JSON"),
    ],
)
def test_a_fault_is_named(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(LINE.replace(old, new))


def test_an_option_may_not_contradict_the_file(read):
    with pytest.raises(InputError, match="holds a line, not a cycle"):
        read(LINE, topology="cycle")


def test_a_counterexample_survives_being_saved(read, tmp_path):
    write_counterexample(tmp_path / "new" / "saved.json", SAVED)
    saved = json.loads((tmp_path / "new" / "saved.json").read_text())
    assert (saved["better_prices"], saved["expected_profit"]) == (["1/3", "0"], "1/7")
    assert saved["outcomes"][1] == {"prices": ["0.5", "0"], "probability": "2/3"}
    source = read(json.dumps(saved))
    assert (source.instance, source.model) == (SAVED.instance, SAVED.model)


@pytest.mark.parametrize(
    "data",
    [
        SAVED.to_json(),
        {"topology": "cycle", "counterexample": SAVED.to_json()},
        {"counterexample": None, "failure": SAVED.to_json()},
    ],
)
def test_evidence_is_read_as_its_instance_and_model(read, data):
    file = read(json.dumps(data))
    assert (file.instance, file.model) == (SAVED.instance, SAVED.model)


def test_a_result_without_a_counterexample(read):
    with pytest.raises(InputError, match="no counterexample"):
        read('{"format": 1, "verdict": "bounded", "counterexample": null}')
