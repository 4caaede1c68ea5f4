"""`benchmarks/gate_gallery.py` runs every variant with the default settings."""

import runpy
import sys
import tomllib
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

from highway_verify import profit
from highway_verify.bounds.bound import parse_bound
from highway_verify.files.instance_json import instance_from_json
from highway_verify.gate.run import run_gate
from highway_verify.gate.settings import Gate

GALLERY = Path(__file__).with_name("gallery")
ENTRIES = tomllib.loads((GALLERY / "gallery.toml").read_text())


def each(group):
    return pytest.mark.parametrize("entry", ENTRIES[group], ids=lambda e: e["gate"]["function"])


class OutOfDraws(Exception):
    pass


class GridRng:
    """Each draw is the middle of a given cell of [0, 1). It shares no code with `chance`."""

    def __init__(self, grid, cells):
        self.grid, self.cells = grid, list(cells)

    def cell(self):
        if not self.cells:
            raise OutOfDraws
        return self.cells.pop()

    def random(self):
        return (self.cell() + 0.5) / self.grid

    def randrange(self, stop):
        assert self.grid % stop == 0
        return self.cell() % stop

    def randint(self, low, high):
        return low + self.randrange(high + 1 - low)

    def getrandbits(self, bits):
        return self.randrange(2**bits)

    def choices(self, population, weights, k):
        urn = [one for one, weight in zip(population, weights, strict=True) for _ in range(weight)]
        return [urn[self.randrange(len(urn))] for _ in range(k)]


def mean_profit(function, instance, grid):
    draws = 0
    while True:
        try:
            rngs = (GridRng(grid, cells) for cells in product(range(grid), repeat=draws))
            total = sum(profit(instance, function(instance, rng)) for rng in rngs)
        except OutOfDraws:
            draws += 1
        else:
            return Fraction(total, grid**draws)


@pytest.fixture
def variant(monkeypatch):
    monkeypatch.syspath_prepend(GALLERY)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def load(entry):
        file, name = entry["gate"]["function"].split(":")
        return runpy.run_path(str(GALLERY / file))[name]

    yield load
    sys.modules.pop("steps", None)


def test_the_gallery_is_large_and_varied():
    assert len(ENTRIES["wrong"]) >= 20 and len(ENTRIES["correct"]) >= 6
    for entries in ENTRIES.values():
        assert {entry["gate"]["topology"] for entry in entries} == {"line", "cycle", "tree"}


@each("wrong")
def test_a_wrong_variant_really_breaks_its_bound(entry, variant):
    frame = instance_from_json({**entry["frame"], "customers": []})
    instance = frame.with_customers(entry["customers"])
    expected = mean_profit(variant(entry), instance, entry["grid"])
    better = profit(instance, entry["prices"])
    assert parse_bound(entry["gate"]["bound"]).holds_on(instance, better, expected) is False


@each("wrong")
def test_the_gate_fails_a_wrong_variant(entry, variant):
    options = {**entry["gate"], **entry.get("quicker", {}), "function": variant(entry)}
    result = run_gate(Gate(**options, failures=None))
    assert result.verdict == "refuted"
    assert result.counterexample


@each("correct")
def test_a_small_gate_passes_a_correct_variant(entry, variant):
    options = {**entry["gate"], "function": variant(entry)}
    small = {"items": 2, "customers": 2, "valuations": [1, 2, 9], "cases": 10}
    if "numpy" in entry["gate"]["function"]:
        small |= {"valuations": [1, 2], "items": 1}
    assert run_gate(Gate(**options, **small, small_only=True, failures=None)).status == "pass"
