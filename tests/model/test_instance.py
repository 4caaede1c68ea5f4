from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from highway_verify import Customer, InputError, Instance
from highway_verify.model.dag import Arc, line_arcs, prices_from_sums
from highway_verify.model.tree import RootedTree
from highway_verify.spaces.strategies import cycle_instances, line_instances, tree_instances

FORK = [(1, 2), (3, 1), (3, 4), (5, 3)]


@pytest.mark.parametrize(
    ("instance", "bundle"),
    [
        (Instance.line(4, [(2, 4, 1)]), (2, 3, 4)),
        (Instance.cycle(4, [(4, 2, 1)]), (4, 1, 2)),
        (Instance.cycle(3, [(2, 1, 1)]), (2, 3, 1)),
        (Instance.cycle(3, [(2, 2, 1)]), (2,)),
        (Instance.tree(FORK, [(2, 5, 1)]), (1, 2, 4)),
        (Instance.tree(FORK, [(5, 4, 1)]), (4, 3)),
        (Instance.tree(FORK, [(2, 5, 1)], "vertices"), (2, 1, 3, 5)),
        (Instance.tree(FORK, [(4, 4, 1)], "vertices"), (4,)),
    ],
)
def test_bundle(instance, bundle):
    assert instance.bundle(instance.customers[0]) == bundle


@given(line_instances() | cycle_instances() | tree_instances())
def test_bundle_prices_add_up_the_bundle(instance):
    prices = [(-3) ** item for item in range(instance.items)]
    assert instance.bundle_prices(prices) == [
        sum(prices[item - 1] for item in instance.bundle(c)) for c in instance.customers
    ]


@given(st.lists(st.integers(1, 3), min_size=1, max_size=40))
def test_top_is_the_first_common_ancestor(steps):
    tree = RootedTree([(max(1, v - step), v) for v, step in enumerate(steps, 2)])
    for one in range(1, tree.size + 1):
        for other in range(1, tree.size + 1):
            common = set(tree.climb(one, 0)) & set(tree.climb(other, 0))
            assert tree.top(one, other) == max(common, key=tree.depth.__getitem__)


def test_reducing_takes_off_the_cost_of_the_bundle():
    instance = Instance.cycle(3, [(3, 1, 10, 2), (2, 2, 1)], costs=[1, 2, 0.5])
    assert instance.reduced() == Instance.cycle(3, [(3, 1, Fraction(17, 2), 2), (2, 2, -1)])
    assert instance.reduced().total_valuation == 17


def test_the_dag():
    line = Instance.line(3, [(2, 3, 5, 4)])
    assert line_arcs(line) == [Arc(1, 3, 5, 4)]
    assert prices_from_sums(line, [1, 4, 2, 2]) == [3, -2, 0]
    assert prices_from_sums(Instance.tree(FORK, []), [1, 2, 4, 8, 16]) == [1, 3, 4, 12]
    on_vertices = Instance.tree(FORK, [], "vertices")
    assert prices_from_sums(on_vertices, [0, 1, 2, 4, 8, 16]) == [1, 1, 3, 4, 12]


def test_a_whole_valuation_is_an_int():
    assert type(Customer(1, 1, Fraction(4, 2)).valuation) is int


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Instance.line(0, []), "whole number of items"),
        (lambda: Instance.line(2, [(0, 1, 1)]), "customer 1: first is 0"),
        (lambda: Instance.line(2, [(1, 1, 1), (1, 3, 1)]), "customer 2: last is 3"),
        (lambda: Instance.line(2, [(2, 1, 1)]), "only a cycle allows"),
        (lambda: Instance.line(2, [(1, 1, 1, 0)]), "count is 0"),
        (lambda: Instance.line(2, [(1, 1, float("nan"))]), "not a finite number"),
        (lambda: Instance.line(2, [], costs=[1]), "1 costs for 2 items"),
        (lambda: Instance.tree([(1, 2), (2, 1)], []), "not a tree"),
        (lambda: Instance.tree([(1, 7)], []), "edge 1: vertex 7"),
        (lambda: Instance.tree([(1, 2)], [(2, 2, 1)]), "has no edge"),
        (lambda: Instance.tree([(1, 2)], [], "faces"), "'edges' or 'vertices'"),
    ],
)
def test_a_bad_instance_names_its_fault(build, message):
    with pytest.raises(InputError, match=message):
        build()


ROAD = Instance.line(2, [(1, 2, 3)])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Instance.line(2, None), "the customers must be a list, not NoneType"),
        (lambda: Instance.cycle(2, [(1, 2, 3), (1, 2)]), r"customer 2 must be \(first, last"),
        (lambda: Instance.line(2, [7]), "customer 1 must be"),
        (lambda: Instance.line(2, [(1, 2, "3")]), "customer 1: '3' is not a number"),
        (lambda: Instance.line(2, [], costs=5), "the costs must be a list"),
        (lambda: Instance.tree(None, []), "the edges must be a list"),
        (lambda: Instance.tree([(1, 2), (2, 3, 4)], []), "edge 2 must be a pair"),
        (lambda: ROAD.bundle((1, 2, 3)), "expected a Customer"),
        (lambda: ROAD.bundle(Customer(1, 3, 1)), "last is 3"),
    ],
)
def test_a_malformed_argument_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
