"""The families of the two lower bounds, against values worked out without their terms."""

from dataclasses import replace
from fractions import Fraction

import pytest

from highway_verify.audit.evaluate import evaluate
from highway_verify.audit.proof import Twin
from highway_verify.audit.results import decide_verdict
from highway_verify.model.instance import Instance
from highway_verify.proofs.claims.families import convolved_cut, member
from highway_verify.proofs.claims.tightness import ON_CROWD, ON_HARMONIC, RANDOM
from highway_verify.proofs.definitions import tight_statements as stated
from highway_verify.proofs.definitions.notions import l, s
from highway_verify.proofs.definitions.tight_statements import CROWD, HARMONIC, N, c


@pytest.mark.parametrize(("least", "greatest", "size"), [(1, 1, 1), (1, 7, 7), (3, 10, 25)])
def test_the_harmonic_family_is_the_one_in_the_claims_words(least, greatest, size):
    rows = [(2 * k, 2 * k, min(greatest, least * size // k)) for k in range(1, size + 1)]
    found = member(HARMONIC, least, greatest, size)
    assert found.instance == Instance.line(2 * size, rows)
    assert found.instance.valuation_range == (least, greatest)
    assert found.earned == found.instance.total_valuation


@pytest.mark.parametrize(("least", "greatest", "many", "one"), [(1, 3, 1, 3), (3, 4, 4, 3)])
def test_the_crowd_has_the_valuation_that_pays_the_smaller_share(least, greatest, many, one):
    found = member(CROWD, least, greatest, 50)
    assert found.instance == Instance.line(2, [(1, 1, many, 50), (2, 2, one)])


@pytest.mark.parametrize(("each", "ratio"), [(10, 5.21), (100, 5.72)])
def test_line_cuts_ratio_on_valuations_1_and_2_climbs_toward_6(each, ratio):
    found = member(HARMONIC, 1, 2, 2 * each)
    assert round(float(found.earned / convolved_cut(found.instance)), 2) == ratio


@pytest.mark.parametrize(
    ("greatest", "random", "cut"), [(2, "9/2", "6"), (3, "16/3", "22/3"), (8, "81/8", "761/70")]
)
def test_the_exact_ratios_from_valuation_1(greatest, random, cut):
    ratios = stated.ExactRandomRatio(), stated.EXACT_CUT_RATIO
    found = [evaluate(ratio, {s: 1, l: greatest}) for ratio in ratios]
    assert found == [Fraction(random), Fraction(cut)]


def test_line_random_has_no_ratio_a_hundredth_lower():
    ratio, (model,) = stated.ExactRandomRatio(), RANDOM.proof.models
    values = {**model.values_on(Instance.line(2, [(1, 1, 1), (2, 2, 2)])), c: 4, N: 18}
    lower = Twin("", ratio, ratio - Fraction(1, 100), values).of(RANDOM.proof.statement)
    assert evaluate(RANDOM.proof.statement, values)
    assert not evaluate(lower, values)


@pytest.mark.parametrize(("bound", "target"), [(ON_CROWD, "5.3"), (ON_HARMONIC, "7")])
def test_small_members_fall_short_so_the_size_is_needed(bound, target):
    careless = replace(bound, large_enough=l <= N)
    assert careless.beats(1, 3, Fraction(target)).run().status == "failed"


def test_a_few_members_confer_no_verdict_without_the_proof():
    assert decide_verdict([ON_HARMONIC.beats(1, 2, 3).run()], []) == ("unknown", None)


def test_the_tie_tells_one_algorithm_from_another():
    for wrong in (
        replace(ON_HARMONIC, function=ON_CROWD.function),
        replace(ON_HARMONIC, expected=stated.RANDOM_EXPECTED),
        replace(ON_HARMONIC, exact=ON_CROWD.exact),
    ):
        assert wrong.agrees_with_code([(1, 2, 2)]).run().status == "failed"
