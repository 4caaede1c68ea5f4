import subprocess
import sys
from itertools import product
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from highway_verify import InputError
from highway_verify.algorithms import sdp_cut
from highway_verify.algorithms.cut_by_elimination import cut_by_elimination
from highway_verify.algorithms.directed_cut import arc_weights, cut_size, exact_cut
from highway_verify.model.dag import Arc
from highway_verify.model.errors import MissingExtraError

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
        "from highway_verify import Instance;"
        "A['line-single-val'].function(Instance.line(9, [(1, 2, 1)]), None);"
        "sys.exit('numpy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


@pytest.mark.parametrize(("nodes", "count"), [(3, 6), (12, 70), (44, 80)])
def test_the_sdp_bounds_the_maximum_and_rounds_near_it(nodes, count):
    pytest.importorskip("cvxpy")
    arcs = random_arcs(nodes, count, 2)
    maximum = cut_size(arcs, exact_cut(nodes, arcs, Random()))
    cut = sdp_cut.SdpCut()
    sizes = [cut_size(arcs, cut(nodes, arcs, Random(seed))) for seed in range(200)]
    assert cut.last.size == sizes[-1]
    assert max(sizes) <= maximum <= cut.last.bound + 1e-9
    assert np.mean(sizes) >= 0.857 * cut.last.bound


def test_the_triangle_inequalities_make_one_arc_worth_one():
    pytest.importorskip("cvxpy")
    *_, bound = sdp_cut.relaxation({(0, 1): 1})
    assert bound == pytest.approx(1, abs=1e-5)  # 9/8 without them


def test_the_rotation_keeps_each_vector_in_its_plane():
    vectors = np.array([[1, 0, 0], [0.5, 0, 0.75**0.5], [-1, 0, 0]])
    angle = np.pi / 6 + np.pi / 8
    turned = [[1, 0, 0], [np.cos(angle), 0, np.sin(angle)], [-1, 0, 0]]
    assert sdp_cut.rotated(vectors) == pytest.approx(np.array(turned))


def test_the_worst_ratio_of_the_rounding_is_as_stated():
    """One arc's chance of being cut against its share of the program, over a grid of angles."""
    a, b, c = np.meshgrid(*[np.linspace(0.001, np.pi - 0.001, 120)] * 3, sparse=True)
    tail, head, both = np.cos(a), np.cos(b), np.cos(c)
    feasible = True
    for p, q in product((1, -1), repeat=2):
        feasible = feasible & (1 + p * tail + q * head + p * q * both >= 0)
    share = (1 + tail - head - both) / 4
    twist = (both - tail * head) / (np.sin(a) * np.sin(b))
    a, b = sdp_cut.rotation(a), sdp_cut.rotation(b)
    c = np.arccos((np.cos(a) * np.cos(b) + twist * np.sin(a) * np.sin(b)).clip(-1, 1))
    counted = feasible & (share > 1e-6)
    worst = (((b + c - a) / (2 * np.pi))[counted] / share[counted]).min()
    assert 0.857 <= worst < 0.859


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "cvxpy", None)
    with pytest.raises(MissingExtraError, match=r"\[sdp\]"):
        sdp_cut.SdpCut()(2, [Arc(0, 1, 1, 1)], Random())
