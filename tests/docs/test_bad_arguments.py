"""Whatever stands in place of an argument, a public function answers or raises InputError."""

from contextlib import suppress
from inspect import signature
from pathlib import Path
from random import Random

import pytest

import highway_verify as hv
from highway_verify import InputError, Instance, steps, strategies

LINE = Instance.line(2, [(1, 2, 3)])
CYCLE = Instance.cycle(2, [(1, 1, 3)])
CUT = hv.algorithm("line-cut")
ROAD = Path(__file__).parents[2] / "examples/road.csv"
JUNK = [None, "x", b"x", -1, 0.5, float("nan"), True, [], [None], [[None]], {"x": 1}, object(), len]

TABLE_OPTIONS = "topology items ends stops columns counts round_counts leave_out way sheet"
TABLE_OPTIONS += " counts_sheet decimal encoding note"
CALLS = [
    (Instance.line, {"items": 2, "customers": [(1, 2, 3)], "costs": [0, 1]}),
    (Instance.cycle, {"items": 2, "customers": [(2, 1, 3)], "costs": [0, 1]}),
    (Instance.tree, {"edges": [(1, 2)], "customers": [(1, 2, 3)], "priced": "edges", "costs": [0]}),
    (LINE.bundle, {"customer": LINE.customers[0]}),
    (hv.profit, {"instance": LINE, "prices": [1, 2], "model": "coupon"}),
    (hv.optimal_prices, {"instance": LINE, "model": "coupon"}),
    (hv.algorithm, {"name": "line-cut"}),
    (hv.expected_profit, {"instance": LINE, "function": CUT, "model": "coupon"}),
    (hv.read_instance, {"path": ROAD, **dict.fromkeys(TABLE_OPTIONS.split(), ...)}),
    (steps.assumes, {"topology": "line", "single_valuation": False}),
    (
        steps.draw_sums,
        {"instance": CYCLE, "rng": Random(0), "top": 1, "weights": [1, 2], "turn": 1},
    ),
    (steps.best_top, {"instance": LINE}),
    (steps.cut_sums, {"instance": LINE, "rng": Random(0), "cut": ...}),
    (steps.prices_from_sums, {"instance": LINE, "sums": [0, 1, 1]}),
    (steps.best_multiple, {"instance": LINE, "prices": [1, 0]}),
    (steps.best_scale, {"instance": LINE, "prices": [1, 0]}),
    (steps.most_profitable, {"instance": LINE, "candidates": [[1, 0]]}),
    (steps.derandomize, {"instance": LINE, "algorithm": CUT}),
    (steps.price_last_item, {"instance": CYCLE, "multiple": 1, "others": [0, 0]}),
    (steps.price_outside_last_item, {"instance": CYCLE, "price_line": lambda line: [1]}),
]


def junk_for(name):
    """An error inside a caller's own function is the caller's to see."""
    takes_function = name in ("function", "algorithm", "price_line", "cut", "note")
    return JUNK[:-1] if takes_function else JUNK


@pytest.mark.parametrize(("function", "good"), CALLS, ids=[call[0].__name__ for call in CALLS])
def test_no_argument_gives_another_error(function, good):
    given = {name: value for name, value in good.items() if value is not ...}
    assert function(**given) is not None
    for name in good:
        for junk in junk_for(name):
            with suppress(InputError):
                function(**{**given, name: junk})


@pytest.mark.parametrize("name", ["line-cut", "cycle-single-val", "cycle-as-printed"])
@pytest.mark.parametrize("junk", [None, "x", [1]])
def test_an_algorithm_refuses_what_is_no_instance(name, junk):
    with pytest.raises(InputError):
        hv.algorithm(name)(junk, Random(0))


def keywords(function):
    """A switch takes any value, as `if` does."""
    parameters = signature(function).parameters
    return [name for name, each in parameters.items() if not isinstance(each.default, bool)]


@pytest.mark.parametrize("name", strategies.__all__)
def test_a_strategy_checks_its_arguments_at_once(name):
    strategy = getattr(strategies, name)
    needed = {"topology": "line"} if "topology" in keywords(strategy) else {}
    for keyword in keywords(strategy):
        with pytest.raises(InputError):
            strategy(**{**needed, keyword: object()})


@pytest.mark.parametrize("keyword", keywords(hv.assert_bound))
def test_the_gate_checks_its_arguments_before_it_runs(keyword):
    with pytest.raises(InputError):
        hv.assert_bound(**{"function": CUT, "topology": "line", "bound": "4", keyword: object()})
