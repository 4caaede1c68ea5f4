import subprocess
import sys
from itertools import combinations, product
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from highway_verify import InputError
from highway_verify.model.dag import Arc
from highway_verify.model.errors import MissingExtraError
from highway_verify.steps import cut_by_elimination as elimination
from highway_verify.steps import sdp_cut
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


@pytest.mark.parametrize("seed", range(3))
def test_the_vectors_solve_the_program_and_meet_its_bound(seed):
    pytest.importorskip("cvxpy")
    weights = arc_weights(random_arcs(7, 16, seed))
    weights = {(8 * tail, 8 * head): weight for (tail, head), weight in weights.items()}
    ends, (left, *others), bound = sdp_cut.relaxation(weights)
    assert ends == sorted(ends)
    vector = dict(zip(ends, others, strict=True))
    assert np.linalg.norm([left, *others], axis=1) == pytest.approx(1)

    def chance(tail, head, a, b):
        return (left + a * vector[tail]) @ (left + b * vector[head]) / 4

    assert min(chance(*arc, a, b) for arc in weights for a in (1, -1) for b in (1, -1)) > -1e-6
    value = sum(weight * chance(*arc, 1, -1) for arc, weight in weights.items())
    assert value == pytest.approx(bound, rel=1e-5)


def test_the_bound_holds_when_the_solver_stops_early(monkeypatch):
    pytest.importorskip("cvxpy")
    weights = arc_weights(random_arcs(7, 16, 0))
    *_, solved = sdp_cut.relaxation(weights)
    monkeypatch.setattr(sdp_cut, "_FEW_NODES", 0)
    assert sdp_cut.relaxation(weights)[2] == pytest.approx(solved, rel=1e-3)
    monkeypatch.setitem(sdp_cut._FIRST_ORDER, "max_iters", 10)
    _, vectors, early = sdp_cut.relaxation(weights)
    assert early > solved + 0.01
    assert np.linalg.norm(vectors, axis=1) == pytest.approx(1)


def test_the_dual_bound_is_as_worked_by_hand():
    """With v_0 as row 0, the matrix is [[-1, 1, -1], [1, -1, -1], [-1, -1, -1]]."""
    bound = sdp_cut._dual_bound([1], [2], {(1, -1): np.array([8.0])}, np.ones(3))
    assert bound == pytest.approx(2 + 3 + 3 * 1)


def test_the_program_is_solved_once_a_graph(monkeypatch):
    solved = []

    def relaxation(weights):
        solved.append(weights)
        return [1, 3], np.array([[1.0, 0, 0], [1, 0, 0], [-1, 0, 0]]), 7.0

    monkeypatch.setattr(sdp_cut, "relaxation", relaxation)
    cut = sdp_cut.SdpCut()
    for seed, count in enumerate((1, 1, 2, 2)):
        assert cut(5, [Arc(1, 3, 1, count)], Random(seed)) == [0, 0, 0, 1, 0]
        assert cut.last == sdp_cut.CutReport(count, 7.0)
    assert solved == [{(1, 3): 1}, {(1, 3): 2}]


def test_the_sdp_of_no_arcs_and_of_too_many_nodes(monkeypatch):
    pytest.importorskip("cvxpy")
    ends, vectors, bound = sdp_cut.relaxation({})
    assert (ends, vectors.tolist(), bound) == ([], [[1]], 0)
    monkeypatch.setattr(sdp_cut, "MAX_NODES", 2)
    assert sdp_cut.relaxation({(0, 1): 1})[0] == [0, 1]
    with pytest.raises(InputError, match="at most 2 nodes"):
        sdp_cut.relaxation({(0, 1): 1, (1, 2): 1})


def test_a_failure_of_the_sdp_solver_is_an_input_error(monkeypatch):
    cvxpy = pytest.importorskip("cvxpy")
    monkeypatch.setitem(sdp_cut._INTERIOR_POINT, "solver", "NO_SUCH_SOLVER")
    with pytest.raises(InputError, match="NO_SUCH_SOLVER"):
        sdp_cut.relaxation({(0, 1): 1})
    monkeypatch.setattr(cvxpy.Problem, "solve", lambda *args, **options: None)
    with pytest.raises(InputError, match="solver failed"):
        sdp_cut.relaxation({(0, 1): 1})


def test_the_rotation_survives_rounding_errors():
    long = 1 + 1e-15
    turned = sdp_cut.rotated(np.array([[long, 0], [-long, 0]]))
    assert turned == pytest.approx(np.array([[1, 0], [-1, 0]]))


def test_the_rotation_turns_every_vector_by_its_own_angle():
    vectors = np.array([[1, 0, 0], [-0.6, 0.8, 0], [0.6, 0.48, 0.64]])
    turned = sdp_cut.rotated(vectors)
    assert np.linalg.norm(turned, axis=1) == pytest.approx(1)
    assert turned[:, 0] == pytest.approx(np.cos(sdp_cut.rotation(np.arccos(vectors[:, 0]))))


def test_the_sdp_takes_lopsided_counts():
    pytest.importorskip("cvxpy")
    assert sdp_cut.relaxation({(0, 1): 10**30, (1, 2): 1})[2] == pytest.approx(1e30, rel=1e-5)


def test_the_bound_has_a_multiplier_for_each_placing_and_none_is_negative(monkeypatch):
    cvxpy = pytest.importorskip("cvxpy")
    solve, used = cvxpy.Problem.solve, {}

    def sloppily(problem, **options):
        solve(problem, **options)
        for triangle in problem.constraints[1:]:
            triangle.save_dual_value(np.array([-0.5]))

    monkeypatch.setattr(cvxpy.Problem, "solve", sloppily)
    monkeypatch.setattr(sdp_cut, "_dual_bound", lambda *args: used.update(args[2]) or 0)
    sdp_cut.relaxation({(0, 1): 1})
    assert used == {(1, 1): 0, (1, -1): 1, (-1, 1): 0, (-1, -1): 0}


def test_the_limits_are_those_that_the_manual_gives():
    def fits(nodes, penalty):
        complete = dict.fromkeys(combinations(range(nodes), 2), 1)
        return elimination._plan(complete, False, penalty) is not None

    assert fits(25, 0)
    assert fits(20, elimination._BIG_INTEGER_PENALTY)
    with pytest.raises(InputError, match="at most 300 nodes"):
        sdp_cut.relaxation({(0, u): 1 for u in range(1, 400)})
