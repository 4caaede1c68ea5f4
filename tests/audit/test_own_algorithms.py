"""What `highway_verify.claims` gives a user for a proof about an algorithm."""

import runpy
from fractions import Fraction
from pathlib import Path

import pytest

from highway_verify import InputError
from highway_verify.audit.evaluate import evaluate
from highway_verify.audit.proof import attempt
from highway_verify.claims import Implies, Profit, left_of, ratio_of, right_of
from highway_verify.steps import assumes, draw_sums, most_profitable, prices_from_sums
from highway_verify.theories.parts import conclusion_of
from highway_verify.theories.syntax import conjuncts


def two_tries(instance, rng):
    tries = [draw_sums(instance, rng, top=1), draw_sums(instance, rng, top=2, weights=[1, 2, 1])]
    return most_profitable(instance, [prices_from_sums(instance, sums) for sums in tries])


ON = {topology: ratio_of(assumes(topology)(two_tries)) for topology in ("line", "tree")}


def test_the_expected_profit_is_the_mean_over_each_draw_in_order():
    first, second = ON["line"].draws
    assert ON["line"].expected is first.mean(second.mean(Profit(ON["line"].prices)))


@pytest.mark.parametrize(
    ("topology", "dearest", "bounds"),
    [("line", 1, ("1/4", "1/4")), ("line", 2, ("5/16", "5/16")), ("tree", 1, ("3/16", "1/4"))],
)
def test_the_chance_of_a_price(topology, dearest, bounds):
    above, under = conjuncts(conclusion_of(ON[topology].draws[1].chance_of_price(dearest)))
    found = evaluate(left_of(above), {}), evaluate(right_of(under), {})
    assert found == tuple(map(Fraction, bounds))


def test_a_chance_that_cannot_be_counted_is_a_clear_error():
    with pytest.raises(InputError, match="no fixed distribution"):
        ratio_of("line-random").draws[0].chance_of_price(1)
    with pytest.raises(InputError, match="whole number"):
        ON["line"].draws[0].chance_of_price(0.5)


@pytest.mark.parametrize("name", ["line-combined", "line-cut-derandomized", "cycle-single-val"])
def test_an_expected_profit_is_not_negative(name):
    it = ratio_of(name)
    assert it.expected_is_not_negative().statement is Implies(it.setting, it.expected >= 0)


@pytest.mark.parametrize("file", sorted(Path(__file__).parent.glob("release-*/*.py")))
def test_the_proofs_in_a_released_file_of_claims_still_hold(file):
    proofs = [claim.proof for claim in runpy.run_path(str(file))["CLAIMS"] if claim.proof]
    statuses = {tuple(evidence.status for evidence in attempt(proof)[1]) for proof in proofs}
    assert statuses == {("proved", "passed")}
