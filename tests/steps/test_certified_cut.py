import sys
from dataclasses import replace
from fractions import Fraction
from itertools import product
from random import Random
from statistics import NormalDist

import numpy as np
import pytest

from highway_verify import InputError
from highway_verify.model.dag import Arc
from highway_verify.model.errors import MissingExtraError
from highway_verify.proofs.claims.cut_promise import KEEPS_ITS_PROMISE
from highway_verify.steps.certified_cut import cut as cutting
from highway_verify.steps.certified_cut import program
from highway_verify.steps.certified_cut.bound import BoundProof, proved_bound
from highway_verify.steps.certified_cut.cut import CertifiedCut
from highway_verify.steps.certified_cut.rounding import Rounding, threshold
from highway_verify.steps.directed_cut import arc_weights, cut_size, exact_cut, routine_of

cvxpy = pytest.importorskip("cvxpy")


def random_arcs(nodes, count, seed, digits=1):
    rng = Random(seed)
    ends = (rng.sample(range(nodes), 2) for _ in range(count))
    return [Arc(tail, head, 1, int(10 ** rng.uniform(0, digits))) for tail, head in ends]


def maximum(nodes, arcs):
    return cut_size(arcs, exact_cut(nodes, arcs, None))


@pytest.mark.parametrize(
    ("nodes", "count", "digits"), [(3, 6, 1), (12, 70, 0), (12, 70, 9), (9, 20, 90), (44, 80, 1)]
)
def test_every_draw_holds_its_share_of_a_true_bound(nodes, count, digits):
    arcs, cut = random_arcs(nodes, count, 2, digits), CertifiedCut()
    best = maximum(nodes, arcs)
    for seed in range(20):
        assert cut_size(arcs, cut(nodes, arcs, Random(seed))) == cut.last.size
        assert 859 * best <= 859 * cut.last.bound <= 1000 * cut.last.size
    assert cut(nodes, arcs, Random(3)) == CertifiedCut()(nodes, arcs, Random(3))
    assert routine_of(cut) == "certified"


def test_any_proof_at_all_gives_a_true_bound():
    rng = Random(0)
    for seed in range(300):
        arcs = [Arc(a.tail + 1, a.head + 1, 1, a.count) for a in random_arcs(3, 5, seed)]
        weights = arc_weights(arcs)
        multipliers = [[rng.randrange(2) for _ in range(4)] for _ in weights]
        factor = [[rng.randint(-1, 1) for _ in range(row + 1)] for row in range(4)]
        assert proved_bound(weights, BoundProof(2, multipliers, factor)) >= maximum(4, arcs)


def test_a_bound_worked_by_hand():
    """On a path of two arcs, 8 * size is 4 + 2(x_1 - x_3 - x_1 x_2 - x_2 x_3), so size <= 12/8."""
    no_squares = [[0] * row for row in range(1, 5)]
    assert proved_bound({(1, 2): 1, (2, 3): 1}, BoundProof(2, [[0] * 4] * 2, no_squares)) == 1


def spoiled(monkeypatch, attempts):
    """Make the first solutions useless: their multipliers are far too large. Counts them."""
    taken = []

    def solutions(weights, size):
        for attempt, relaxed in enumerate(program.solutions(weights, size)):
            taken.append(attempt)
            useless = replace(relaxed, multipliers=relaxed.multipliers + 9)
            yield useless if attempt < attempts else relaxed

    monkeypatch.setattr(cutting, "solutions", solutions)
    return taken


def test_the_program_is_solved_again_only_while_the_bound_is_too_loose(monkeypatch):
    taken, arcs, cut = spoiled(monkeypatch, 2), random_arcs(8, 40, 0), CertifiedCut()
    for seed in range(3):
        cut(8, arcs, Random(seed))
    assert (taken, cut.last.certified) == ([0, 1, 2], True)
    cut(8, arcs[1:], Random(0))
    assert len(taken) == 6


def test_a_cut_that_falls_short_is_never_passed_off(monkeypatch):
    spoiled(monkeypatch, 99)
    arcs, lenient = random_arcs(8, 40, 0), CertifiedCut(strict=False)
    with pytest.raises(InputError, match=r"under 0\.859 of the bound"):
        CertifiedCut()(8, arcs, Random(0))
    assert cut_size(arcs, lenient(8, arcs, Random(0))) == lenient.last.size == maximum(8, arcs)
    assert not lenient.last.certified


def test_a_solver_stopped_at_once_still_gives_a_true_bound(monkeypatch):
    monkeypatch.setattr(program, "ATTEMPTS", [(1e-9, 15)])
    arcs, cut = random_arcs(9, 30, 1), CertifiedCut(strict=False)
    cut(9, arcs, Random(0))
    assert maximum(9, arcs) <= cut.last.bound


def test_the_thresholds_cut_an_arc_with_0_873_of_its_share():
    """The chance is an integral over the Gaussian of the tail, on a grid of feasible arcs."""
    cdf, worst = np.vectorize(NormalDist().cdf), 1
    quantiles = (np.arange(60) + 0.5) / 60
    for tail, head in product(np.linspace(-0.95, 0.95, 20), repeat=2):
        in_left = NormalDist().cdf(threshold(tail))
        below = np.array([NormalDist().inv_cdf(q * in_left) for q in quantiles])
        for both in np.linspace(abs(tail + head) - 1, 1 - abs(tail - head), 5):
            twist = (both - tail * head) / ((1 - tail**2) * (1 - head**2)) ** 0.5
            if (share := (1 + tail - head - both) / 4) > 0.05 and abs(twist) < 0.999:
                in_right = cdf((twist * below - threshold(head)) / (1 - twist**2) ** 0.5)
                worst = min(worst, in_left * in_right.mean() / share)
    assert 0.872 < worst < 0.877


def test_the_draws_follow_the_thresholds_and_the_moves_only_gain():
    sure = np.outer([1, 1, -1], [1.0, 1, -1])
    rounding, rng = Rounding({(1, 2): 1}, sure), Random(0)
    draws = np.array([rounding.draw(rng) for _ in range(2000)])
    assert draws.mean(axis=0) == pytest.approx([0.935, 0.065], abs=0.02)
    for start in ([1.0, 1], [0.0, 0], [1.0, 0]):
        assert rounding.improved(np.array(start)).tolist() == [1, 0]


def test_no_arcs_and_too_many_nodes():
    cut = CertifiedCut()
    assert (cut(3, [Arc(1, 1, 1, 5)], Random()), cut.last.certified) == ([0, 0, 0], True)
    with pytest.raises(InputError, match="at most 400 nodes"):
        cut(401, [Arc(0, u, 1, 1) for u in range(1, 401)], Random())


def test_a_missing_or_failing_solver_is_a_clear_error(monkeypatch):
    monkeypatch.setattr(cvxpy.Problem, "solve", lambda *args, **options: None)
    with pytest.raises(InputError, match="solver failed"):
        CertifiedCut()(2, [Arc(0, 1, 1, 1)], Random())
    monkeypatch.setitem(sys.modules, "cvxpy", None)
    with pytest.raises(MissingExtraError, match=r"\[sdp\]"):
        CertifiedCut()(2, [Arc(0, 1, 1, 1)], Random())


@pytest.mark.parametrize(
    ("name", "broken"), [("TARGET", Fraction(1, 2)), ("proved_bound", lambda *_: 1)]
)
def test_the_audit_notices_a_broken_promise(monkeypatch, name, broken):
    assert KEEPS_ITS_PROMISE.run().status == "passed"
    monkeypatch.setattr(f"highway_verify.steps.certified_cut.cut.{name}", broken)
    assert KEEPS_ITS_PROMISE.run().status == "failed"
