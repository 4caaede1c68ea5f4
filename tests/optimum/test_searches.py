import subprocess
import sys
from fractions import Fraction
from itertools import combinations, product
from random import Random

import numpy as np
import pytest

from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance
from highway_verify.model.pricing import COUPON, PriceModel, profit
from highway_verify.optimum import in_parts
from highway_verify.optimum.best_step import Ascent
from highway_verify.optimum.branch_and_cut.diver import Diver
from highway_verify.optimum.branch_and_cut.relaxation import Relaxation
from highway_verify.optimum.branch_and_cut.separation import Separator
from highway_verify.optimum.bundles import bundles_of
from highway_verify.optimum.oracle.vertices import exhaustive_optimum
from highway_verify.optimum.parts import Elimination
from highway_verify.optimum.problem import Problem
from highway_verify.optimum.solve import exact_optimum, optimum


@pytest.fixture
def forced(monkeypatch):
    """Solve by one method whatever the size, and return the supremum and if it is attained."""

    def solve(method, instance, model):
        monkeypatch.setattr(in_parts, "_MAX_DEMANDS_FOR_BUYER_SEARCH", 99 * (method == "buyers"))
        monkeypatch.setattr(in_parts, "_MIN_DEMANDS_FOR_ROUGH_START", 99 * (instance.items % 2))
        search = in_parts.SearchInParts(instance, model, None)
        search.run()
        return outcome(search.solution(), instance, model)

    return solve


def outcome(solution, instance, model):
    assert profit(instance, solution.prices, model) == solution.profit
    assert solution.gap < 1
    return solution.upper_bound, solution.attained


def test_every_method_agrees_with_the_oracle(random_instance, forced, shape, model):
    for seed in range(20):
        instance = random_instance(shape, 1 + seed % 4, 2 + seed % 5, seed)
        expected = outcome(exhaustive_optimum(instance, model), instance, model)
        assert outcome(exact_optimum(instance, model), instance, model) == expected
        assert forced("buyers", instance, model) == expected
        assert forced("cuts", instance, model) == expected


def test_the_searches_agree_beyond_the_oracle(random_instance, forced, monkeypatch, shape, model):
    for seed in range(8):
        if seed == 2:
            # Local search mostly finds the optimum at once, which would hide wrong pruning.
            monkeypatch.setattr(
                "highway_verify.optimum.branch_and_cut.diver.climb", lambda *_: None
            )
        instance = random_instance(shape, 4 + seed % 4, 18, seed, plain=seed > 4)
        assert forced("cuts", instance, model) == forced("buyers", instance, model)


def test_unattained_suprema(random_instance, forced, shape):
    model, unattained = PriceModel("discount"), 0
    for seed in range(40):
        rng = Random(seed)
        instance = random_instance(shape, 4, 9, seed, plain=True)
        instance = instance.with_customers(
            (c.first, c.last, *((-1, 20) if rng.random() < 0.3 else (c.valuation, 1)))
            for c in instance.customers
        )
        expected = outcome(exact_optimum(instance, model), instance, model)
        if not expected[1]:
            unattained += 1
            assert outcome(exhaustive_optimum(instance, model), instance, model) == expected
        assert forced("cuts", instance, model) == expected
    assert unattained


def test_the_answer_does_not_rest_on_highs(random_instance, forced, monkeypatch, shape, model):
    noise, honest = np.random.default_rng(0), Relaxation._run

    def lying(relaxation, bearable_loss):
        duals, shares = honest(relaxation, bearable_loss)
        duals = duals * noise.uniform(0, 3, len(duals)) + noise.normal(0, 0.05, len(duals))
        return duals, None if shares is None or noise.random() < 0.3 else noise.permutation(shares)

    monkeypatch.setattr(Relaxation, "_run", lying)
    for seed in range(2):
        instance = random_instance(shape, 3, 6, seed, plain=True)
        assert forced("cuts", instance, model) == forced("buyers", instance, model)


def test_a_false_circuit_makes_no_cut(random_instance, forced, monkeypatch):
    monkeypatch.setattr(Separator, "_listed", lambda *_: [[(0, 1)], [(1, 1)]])
    monkeypatch.setattr("highway_verify.optimum.branch_and_cut.diver.climb", lambda *_: None)
    instance = random_instance("cycle", 5, 12, 0, plain=True)
    assert forced("cuts", instance, COUPON) == forced("buyers", instance, COUPON)


def test_narrowing_drops_only_hopeless_pieces(random_instance, monkeypatch):
    narrowed, verdicts = Diver._narrowed, []

    def watched(search, node, estimate):
        after = narrowed(search, node, estimate)
        first = search._corners.first_corner
        for bundle, (low, high) in enumerate(zip(node.lows, node.highs, strict=True)):
            tops = {k: max(estimate.values[first[k] : first[k + 1]]) for k in range(low, high + 1)}
            for piece in tops.keys() - range(after.lows[bundle], after.highs[bundle] + 1):
                cost = Fraction(max(tops.values()) - tops[piece], estimate.multipliers.denominator)
                verdicts.append(search._is_hopeless(estimate.bound - cost))
        return after

    monkeypatch.setattr(Diver, "_narrowed", watched)
    exact_optimum(random_instance("cycle", 9, 32, 0, plain=True))
    assert verdicts
    assert all(verdicts)


def test_numbers_beyond_floats(random_instance, forced, shape):
    instance, rng = random_instance(shape, 5, 14, 0, plain=True), Random(0)
    huge = instance.with_customers(
        (c.first, c.last, c.valuation * 10**400 + rng.randint(0, 9), 10 ** rng.choice([0, 50]))
        for c in instance.customers
    )
    assert forced("cuts", huge, COUPON) == forced("buyers", huge, COUPON)


def test_determinants_keep_to_their_bound(random_instance, shape):
    instance = random_instance(shape, 4, 200, 1, plain=True)
    if instance.topology == "tree":
        star = [(1, leaf) for leaf in range(2, 5 + (shape == "edges"))]
        instance = Instance.tree(star, instance.customers, shape)
    bundles = bundles_of(instance, PriceModel("positive"), None)
    matrix = np.array([[dict(form).get(node, 0) for node in range(1, 5)] for form in bundles.forms])
    largest = []
    for size in range(1, 5):
        choices = product(combinations(matrix, size), combinations(range(4), size))
        minors = np.linalg.det([np.array(rows)[:, columns] for rows, columns in choices])
        largest.append(round(abs(minors).max()))
        assert largest[-1] <= bundles.determinant(size)
    assert (max(largest) == 1) == (shape == "line")


def test_the_line_search_finds_the_best_step():
    rng = Random(0)
    for _ in range(400):
        direction = [(bundle, rng.choice([-3, -1, 1, 2])) for bundle in range(3)]
        prices = [rng.randint(-4, 9) for _ in range(3)]
        demands = [(rng.randrange(3), rng.randint(-3, 9), rng.randint(1, 4)) for _ in range(5)]
        floors = {0: -4} if rng.random() < 0.5 else {}
        problem = Problem([], demands, floors, forgives_losses=rng.random() < 0.5)
        reachable = [[prices[b] + rate * step for b, rate in direction] for step in range(-30, 31)]
        best = max(problem.point(p, 1).profit for p in reachable if not floors or p[0] >= -4)
        walk = Ascent(prices, demands, floors, problem.forgives_losses)
        walk.advance(direction)
        assert problem.point(walk.prices, 1).profit == best
        assert not floors or walk.prices[0] >= -4


def test_independent_stretches_are_solved_apart(random_instance):
    stretch = random_instance("line", 5, 12, 0, plain=True)
    road = Instance.line(
        5 * 200,
        [
            (c.first + shift, c.last + shift, c.valuation)
            for shift in range(0, 5 * 200, 5)
            for c in stretch.customers
        ],
    )
    parts = Elimination(bundles_of(road, COUPON, None), None).parts(forgives_losses=True)
    assert max(len(part.problem.demands) for part in parts) <= 12
    assert exact_optimum(road).profit == 200 * exhaustive_optimum(stretch).profit


def test_the_method_follows_the_size(random_instance):
    assert optimum(random_instance("line", 6, 12, 0, plain=True)).method == "branch and bound"
    assert optimum(random_instance("line", 8, 30, 0, plain=True)).method == "branch and cut"


def test_small_instances_need_no_heavy_library():
    script = """
import sys
from highway_verify.model.instance import Instance
from highway_verify.model.pricing import PriceModel
from highway_verify.optimum.solve import exact_optimum
for rows in (3, 20):
    instance = Instance.cycle(5, [(1 + k % 5, 1 + k // 5, k - 1) for k in range(rows)])
    exact_optimum(instance), exact_optimum(instance, PriceModel("discount"))
print(sorted({"numpy", "highspy", "z3"} & set(sys.modules)))
"""
    done = subprocess.run([sys.executable, "-Pc", script], capture_output=True, text=True)
    assert done.stdout == "[]\n", done.stderr


def test_a_negative_cost_cannot_be_a_floor():
    instance = Instance.line(1, [(1, 1, 5)], costs=[-1])
    assert exact_optimum(instance).profit == 6
    with pytest.raises(InputError, match="negative cost"):
        exact_optimum(instance, PriceModel("bounded-discount"))
