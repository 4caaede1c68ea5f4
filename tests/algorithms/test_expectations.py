"""Every short cut to an expectation, against enumeration of the real function."""

from fractions import Fraction

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from highway_verify import Instance, profit
from highway_verify.algorithms.catalogue import ALGORITHMS, algorithm_named
from highway_verify.chance.exact import expectation
from highway_verify.expectation import vectorised
from highway_verify.expectation.estimates import estimated_profit
from highway_verify.expectation.expected_profit import expected_profit
from highway_verify.expectation.price_forms import price_forms
from highway_verify.model.dag import prices_from_sums
from highway_verify.model.pricing import COUPON, PriceModel
from highway_verify.spaces.strategies import cycle_instances, line_instances, tree_instances

TINY = {"max_items": 3, "max_customers": 4, "max_valuation": 4}
SMALL = {"max_items": 6, "max_valuation": 30}
FORK = [(1, 2), (1, 3)]


def enumerated(name, instance, model="coupon", reading=None):
    function = algorithm_named(name, reading).function
    return expectation(lambda rng: profit(instance, function(instance, rng), model))


def from_plan(kind, instance, model=COUPON):
    """With no runs allowed, only a short cut can answer."""
    runs = 0 if instance.total_valuation else 1
    return expected_profit(ALGORITHMS[f"{instance.topology}-{kind}"], instance, model, runs=runs)


def shifted(instance, by):
    """Valuations in halves, of which some may be 0 or negative."""
    rows = [(c.first, c.last, Fraction(c.valuation - by, 2), c.count) for c in instance.customers]
    return instance.with_customers(rows)


@pytest.mark.parametrize("model", ["coupon", "discount"])
@given(line_instances(**TINY) | tree_instances(**TINY), st.integers(0, 2))
@example(Instance.tree(FORK, [(2, 3, w) for w in range(1, 10)]), 2)
@example(Instance.tree(FORK, [(2, 3, w) for w in range(1, 8)], "vertices"), 2)
def test_the_closed_form(model, instance, by):
    instance = shifted(instance, by)
    assert from_plan("random", instance, PriceModel(model)) == enumerated(
        f"{instance.topology}-random", instance, model
    )


@pytest.mark.parametrize(
    ("path", "priced", "limit"),
    [((1, 2), "edges", 1 / 6), ((2, 3), "edges", 3 / 16), ((2, 3), "vertices", 11 / 60)],
)
def test_the_closed_form_at_a_huge_valuation(path, priced, limit):
    instance = Instance.tree(FORK, [(*path, 10**30)], priced)
    assert from_plan("random", instance) / 10**30 == pytest.approx(limit, rel=1e-12)


@pytest.mark.parametrize("block_nodes", [2, 15])
@given(line_instances(**SMALL) | cycle_instances(**SMALL) | tree_instances(**SMALL))
@example(Instance.cycle(3, [(3, 1, 4, 10**11), (2, 1, 9), (2, 2, 2)]))
def test_the_vectorised_path(block_nodes, instance):
    instance = shifted(instance, 1)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(vectorised, "_BLOCK_NODES", block_nodes)
        found = from_plan("cut", instance)
    assert found == enumerated(f"{instance.topology}-cut", instance)


def test_the_vectorised_path_declines_what_it_cannot_hold():
    assert vectorised.cut_expectation(Instance.line(1, [(1, 1, 2**62, 4)])) is None
    assert vectorised.cut_expectation(Instance.line(40, [(i, i, 1) for i in range(1, 41)])) is None


@given(line_instances(max_items=2, max_valuation=3))
def test_the_halves_of_the_combination(instance):
    assert from_plan("combined", instance) == enumerated("line-combined", instance)


@pytest.mark.parametrize("model", ["coupon", "discount"])
def test_an_estimate_surrounds_the_exact_value(model):
    instance = Instance.line(4, [(1, 2, 30, 5), (2, 4, 17), (3, 3, 25, 2)])
    found = estimated_profit(
        ALGORITHMS["line-random"].function, instance, PriceModel(model), 4000, loss=30
    )
    assert found.low < from_plan("random", instance, PriceModel(model)) < found.high
    assert found.high - found.low < instance.total_valuation / 10


@pytest.mark.parametrize("topology", ["line", "cycle"])
@given(st.data())
def test_a_derandomisation_earns_a_quarter_of_a_single_valuation(topology, data):
    strategy = line_instances if topology == "line" else cycle_instances
    instance = data.draw(strategy(single_valuation=True))
    assert 4 * enumerated(f"{topology}-cut-derandomized", instance) >= instance.total_valuation


@pytest.mark.parametrize(
    ("name", "reading", "instance", "expected"),
    [
        ("tree-random", None, Instance.tree([(1, 2)], [(1, 2, 8)]), Fraction(40, 27)),
        ("line-cut", None, Instance.line(1, [(1, 1, 8)]), 2),
        ("cycle-cut", None, Instance.cycle(3, [(1, 2, 4), (3, 1, 4), (2, 1, 4)]), 1 + 2 + 4),
        ("cycle-as-printed", None, Instance.cycle(2, [(1, 1, 1)]), 0),
        (
            "cycle-as-printed",
            "fixed-origin",
            Instance.cycle(3, [(1, 2, 1), (3, 1, 1)]),
            Fraction(7, 16),
        ),
        ("cycle-single-val", None, Instance.cycle(3, [(1, 1, 1), (2, 2, 1), (3, 1, 1)]), 2),
    ],
)
def test_values_worked_by_hand(name, reading, instance, expected):
    assert enumerated(name, instance, reading=reading) == expected


@pytest.mark.parametrize("topology", ["line", "cycle", "tree"])
def test_the_vectorised_path_on_fixed_instances(topology, instances, monkeypatch):
    monkeypatch.setattr(vectorised, "_BLOCK_NODES", 2)
    for instance in instances(topology, 25, items=4):
        assert from_plan("cut", instance) == enumerated(f"{topology}-cut", instance)


@pytest.mark.parametrize("valuation", [2**31 - 1, 2**31, 2**48 - 1])
def test_the_vectorised_path_does_not_overflow(valuation):
    line = Instance.line(1, [(1, 1, valuation)])
    assert vectorised.cut_expectation(line) == Fraction(valuation, 4)


def test_the_vectorised_path_keeps_to_its_limits(monkeypatch):
    assert vectorised.cut_expectation(Instance.line(1, [(1, 1, 2**48)])) is None
    line = Instance.line(2, [(1, 1, 1), (2, 2, 1)])
    for limit, least in (("MAX_WORK", 3 * 2**3), ("_MAX_NODES", 3)):
        with monkeypatch.context() as patch:
            patch.setattr(vectorised, limit, least)
            assert vectorised.cut_expectation(line) == Fraction(1, 2)
            patch.setattr(vectorised, limit, least - 1)
            assert vectorised.cut_expectation(line) is None


@pytest.mark.parametrize("topology", ["line", "cycle", "tree"])
def test_a_price_form_gives_the_price_of_its_bundle(topology, instances):
    for instance in instances(topology, 30):
        sums = [10**node for node in range(instance.items + 1)]
        forms = list(price_forms(instance))
        prices = [sum(c * sums[node] for node, c in form) for form in forms]
        assert prices == instance.bundle_prices(prices_from_sums(instance, sums))
        assert all(c for form in forms for _, c in form)
        assert all(form == tuple(sorted(form)) for form in forms)


@pytest.mark.parametrize("model", ["coupon", "discount"])
@pytest.mark.parametrize("priced", ["edges", "vertices"])
def test_the_closed_form_on_fixed_instances(model, priced):
    for valuations in ((0,), (1,), (-1, 0, 1, 2), (1, 3)):
        rows = [(*path, w, 2) for path in ((2, 3), (1, 2)) for w in valuations]
        tree = Instance.tree(FORK, rows, priced)
        found = from_plan("random", tree, PriceModel(model))
        assert found == enumerated("tree-random", tree, model)


def test_the_closed_form_where_a_path_bends_at_a_high_numbered_vertex():
    tree = Instance.tree([(1, 3), (3, 2), (3, 4)], [(2, 4, 2)])
    assert from_plan("random", tree) == enumerated("tree-random", tree)
