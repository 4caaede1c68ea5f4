import subprocess
import sys
from itertools import combinations, product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from highway_verify import InputError
from highway_verify.model.dag import Arc
from highway_verify.steps import cut_by_elimination as elimination
from highway_verify.steps.cut_by_elimination import cut_by_elimination
from highway_verify.steps.directed_cut import arc_weights, cut_size, exact_cut

NODES = st.integers(0, 6)
COUNTS = st.sampled_from([1, 1, 1, 2, 3, 2**31, 2**70])


def random_arcs(nodes, count, seed):
    rng = Random(seed)
    return [Arc(*rng.sample(range(nodes), 2), 1, rng.randint(1, 5)) for _ in range(count)]


@settings(max_examples=200)
@given(st.lists(st.builds(Arc, NODES, NODES, st.just(1), COUNTS), max_size=14))
def test_both_exact_methods_give_the_first_maximum(arcs):
    first = list(max(product((0, 1), repeat=7), key=lambda sides: cut_size(arcs, sides)))
    assert exact_cut(7, arcs, Random()) == first
    assert cut_by_elimination(7, arc_weights(arcs)) == first


def test_a_long_road_with_short_trips():
    arcs = [Arc(u, u + 1, 1, 1) for u in range(3000)]
    assert exact_cut(3001, arcs, Random()) == [0] + [0, 1] * 1500


def test_a_graph_too_wide_in_the_first_order_is_solved_in_the_second():
    core = random_arcs(8, 20, 1)
    spokes = [Arc(u, 99, 1, 1) for u in range(8, 99)]
    best = cut_size(core, exact_cut(8, core, Random())) + len(spokes)
    assert cut_size(core + spokes, exact_cut(100, core + spokes, Random())) == best


def test_a_graph_out_of_reach_points_to_the_sdp():
    with pytest.raises(InputError, match="--cut sdp"):
        exact_cut(60, random_arcs(60, 1500, 0), Random())


def test_a_tiny_cut_needs_no_numpy():
    script = (
        "import sys; from highway_verify.algorithms.catalogue import ALGORITHMS as A;"
        "from highway_verify import Instance; import highway_verify.expectation.run;"
        "A['line-single-val'].function(Instance.line(9, [(1, 2, 1)]), None);"
        "sys.exit('numpy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


@pytest.mark.parametrize("total", [2**31 - 1, 2**31, 2**63 - 1, 2**63])
def test_elimination_does_not_overflow(total):
    assert cut_by_elimination(3, {(0, 1): total - 1, (0, 2): 1}) == [0, 1, 1]


@pytest.mark.parametrize("seed", range(4))
def test_elimination_gives_the_first_maximum_of_a_dense_graph(seed):
    arcs = random_arcs(9, 10 + 10 * seed, seed)
    first = max(product((0, 1), repeat=9), key=lambda sides: cut_size(arcs, sides))
    assert cut_by_elimination(9, arc_weights(arcs)) == exact_cut(9, arcs, None) == list(first)


@pytest.mark.parametrize(
    ("limit", "count", "least"),
    [
        ("MAX_WIDTH", 1, 3),
        ("MAX_WIDTH", 2**62, 3 + elimination._BIG_INTEGER_PENALTY),
        ("_MAX_ENTRIES", 1, 8 + 4 + 2 + 1),
    ],
)
def test_elimination_keeps_to_its_limits(limit, count, least, monkeypatch):
    complete = dict.fromkeys(combinations(range(4), 2), count)
    monkeypatch.setattr(elimination, limit, least)
    assert cut_by_elimination(4, complete) == [0, 0, 1, 1]
    monkeypatch.setattr(elimination, limit, least - 1)
    with pytest.raises(InputError, match="out of reach"):
        cut_by_elimination(4, complete)


def test_the_second_order_goes_by_the_neighbours_that_a_node_has_now():
    cube = {(u, u | bit): 1 for u in range(8) for bit in (1, 2, 4) if not u & bit}
    assert list(elimination._plan(cube, True, 0))[:4] == [7, 4, 2, 6]


def test_the_limits_are_those_that_the_manual_gives():
    def fits(nodes, penalty):
        complete = dict.fromkeys(combinations(range(nodes), 2), 1)
        return elimination._plan(complete, False, penalty) is not None

    assert fits(25, 0)
    assert fits(20, elimination._BIG_INTEGER_PENALTY)
