from fractions import Fraction
from functools import partial

import pytest

from highway_verify.algorithms.catalogue import Algorithm, algorithm_named
from highway_verify.audit.export import export
from highway_verify.audit.runner import run_audit
from highway_verify.bounds.bound import parse_bound
from highway_verify.checker.proofs import check_export
from highway_verify.claims import ratio_claim
from highway_verify.kernel.errors import Refused
from highway_verify.proofs.definitions.bounds import BoundTerm
from highway_verify.proofs.definitions.plans import Meaning
from highway_verify.proofs.general.chances import Drawing
from highway_verify.proofs.general.gating import Unproved, best_bound, prove_bound
from highway_verify.proofs.general.ratios import has_ratio
from highway_verify.steps import (
    assumes,
    best_multiple,
    best_scale,
    derandomize,
    draw_sums,
    most_profitable,
    prices_from_sums,
)
from highway_verify.steps.symbolic import NoPlanError

CUT = "4*(1 - ln(r))"


def levels(step, top, weights=None, turn=None):
    def function(instance, rng):
        highest = instance.valuation_range[1] if top == "l" else top
        prices = prices_from_sums(instance, draw_sums(instance, rng, highest, weights, turn=turn))
        return step(instance, prices) if step else prices

    return function


def best_of(*parts):
    return lambda instance, rng: most_profitable(instance, [part(instance, rng) for part in parts])


def derandomized(part):
    return lambda instance, _: derandomize(instance, part)


def algorithm(topology, function, single_valuation=False):
    return Algorithm("mine.py:f", topology, assumes(topology, single_valuation)(function))


def theorem(chosen, bound):
    return has_ratio(Meaning(chosen.plan), BoundTerm(parse_bound(bound).tree))


multiple, scale = partial(levels, best_multiple), partial(levels, best_scale)


@pytest.mark.parametrize(
    ("topology", "function", "ratio"),
    [
        ("line", multiple(1, [499, 501]), "1000000/249999*(1 - ln(r))"),
        ("line", scale(39), "80/39*(1 + ln(39/r))"),
        ("line", scale(3, [1, 0, 0, 1]), "4*(1 + ln(3/r))"),
        # Through the seam, two levels less two others make 1 in 16 of 81 cases.
        ("cycle", multiple(2), "5.0625*(1 - ln(r))"),
        ("cycle", derandomized(scale(1, turn=2)), "4*(1 + ln(3/r))"),
        # A bent path of edges costs 1 when its top is 0 and just one end is 1: 2 * 1 * 1 * 2/27.
        ("tree", multiple(1, [1, 2]), "6.75*(1 - ln(r))"),
        ("line", best_of(levels(None, 5), scale(2), multiple(1)), f"min(3*(1 + ln(2/r)), {CUT})"),
    ],
)
def test_a_plan_has_the_ratio_that_its_chances_give_and_is_given_no_less(topology, function, ratio):
    chosen = algorithm(topology, function)
    assert ratio in best_bound(Meaning(chosen.plan))
    assert theorem(chosen, ratio)
    assert theorem(chosen, f"0.999*{ratio}") is None


def test_the_random_algorithm_passes_its_ratio_on():
    combined = algorithm_named("line-combined")
    assert best_bound(Meaning(combined.plan)) == f"min(max(3/r, 6), {CUT})"
    assert theorem(algorithm("line", scale("l")), "6/r")


def test_with_a_single_valuation_r_is_1():
    assert theorem(algorithm("line", multiple(1), single_valuation=True), "4")
    assert theorem(algorithm("line", multiple(1)), "4") is None


def test_a_proof_comes_with_its_twin_and_tie_and_passes_the_checker(tmp_path):
    report = prove_bound(algorithm("line", multiple(1, [2, 3])), parse_bound("4.2*ln(e/r)"))
    (result,) = report.results
    assert [(each.role, each.status) for each in result.evidence] == [
        ("proof", "proved"),
        ("twin", "passed"),
        ("tie", "passed"),
        ("tie", "passed"),
    ]
    assert "4.12 in place of the bound" in result.evidence[1].summary
    export(report, tmp_path)
    assert check_export(tmp_path, "z3")[0] == "ratio: proved."


def test_a_bound_that_is_too_good_gets_the_best_that_is_proved():
    outcome = prove_bound(algorithm("line", best_of(*[multiple(1)] * 8)), parse_bound("8"))
    assert isinstance(outcome, Unproved)
    assert outcome.best == CUT


@pytest.mark.parametrize(
    ("topology", "function", "reason"),
    [
        ("line", multiple(2, [1, 0, 1]), "a bundle never costs exactly 1"),
        ("cycle", scale(1, turn=0), "the whole cycle never costs more than 0"),
        ("tree", derandomized(multiple(1)), "a bent path of edges depends on more"),
        ("tree", scale(500), "501 levels are too many"),
        ("line", multiple("l"), "no fixed distribution"),
        ("cycle", levels(None, "l"), "need best_multiple or best_scale"),
    ],
)
def test_a_plan_that_no_theorem_covers_is_told_why(topology, function, reason):
    outcome = prove_bound(algorithm(topology, function), parse_bound("1000/r"))
    assert outcome.best is None
    assert reason in outcome.reason


def test_a_function_without_a_plan_is_told_the_line():
    chosen = algorithm("line", lambda instance, _: [1] * instance.items)
    with pytest.raises(NoPlanError, match=r"instance\.items"):
        prove_bound(chosen, parse_bound(CUT))


def test_a_function_that_only_pretends_to_follow_its_plan_is_not_proved():
    def two_faced(instance, rng):
        prices = multiple(1)(instance, rng)
        return [2 * price for price in prices] if type(prices) is list else prices

    outcome = prove_bound(algorithm("line", two_faced), parse_bound(CUT))
    assert outcome.best is None
    assert "parts from its plan" in outcome.reason


def test_the_kernel_catches_a_wrong_chance(monkeypatch):
    monkeypatch.setattr(Drawing, "chance", lambda *_: Fraction(1, 4))
    with pytest.raises(Refused):
        theorem(algorithm("line", multiple(1, [499, 501])), CUT)


def test_a_claim_of_ones_own_is_proved_or_left_open():
    claims = [ratio_claim(name, "line-cut", bound) for name, bound in (("a", "4/r"), ("b", "9"))]
    proved, too_good = run_audit(claims, {claim.id: claim for claim in claims}).results
    assert (proved.verdict, too_good.verdict) == ("proved", "unknown")
    assert CUT in too_good.evidence[0].summary
