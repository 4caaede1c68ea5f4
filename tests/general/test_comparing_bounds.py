from decimal import Context
from fractions import Fraction

import pytest

from highway_verify.audit.evaluate import evaluate
from highway_verify.bounds.bound import parse_bound
from highway_verify.kernel.errors import Refused
from highway_verify.model.instance import Instance
from highway_verify.proofs.definitions.bounds import BoundTerm, longest
from highway_verify.proofs.definitions.notions import l, m, n, s
from highway_verify.proofs.general.comparing import estimates
from highway_verify.proofs.general.comparing.covering import at_most
from highway_verify.proofs.general.comparing.normal import Normaliser
from highway_verify.proofs.general.twins import with_powers
from highway_verify.theories.logarithms import above_ln, below_ln, ln_at_most

CUT, LEVELS, RANDOM = "4*(1 - ln(r))", "3*(1 + ln(2/r))", "max(3/r, 6)"


def compare(smaller, greater):
    one, other = (BoundTerm(parse_bound(text).tree) for text in (smaller, greater))
    return at_most(one.term, other.term, Normaliser(other.hypotheses, other.powers))


@pytest.mark.parametrize(
    ("smaller", "greater"),
    [
        (CUT, "4*ln(e*l/s)"),
        (CUT, "5/sqrt(r)"),
        (CUT, "4*log2(2/r)"),
        (CUT, "min(4/r, 4*ceil(1 + ln(n/r)) + m + ln(k))"),
        (CUT, "4*(1 + ln(1 + 1/r))^2"),
        ("4*(1 + H(l) - H(s))", "4*H(l)"),
        (LEVELS, "5.07944155 - 3*ln(r)"),
        (RANDOM, "6/r^1.5"),
        (f"min({RANDOM}, {CUT})", "min(6/r, 5 - 4*ln(r))"),
    ],
)
def test_a_bound_that_is_at_least_another_is_shown_to_be(smaller, greater):
    assert compare(smaller, greater)


@pytest.mark.parametrize(
    ("smaller", "greater"),
    [
        (CUT, "3.9999 - 5*ln(r)"),  # Short at r = 1,
        (CUT, "4.85/sqrt(r)"),  # around r = 1/e,
        (CUT, "1000 + 2.77*log2(1/r)"),  # and only below r = 10^-100000.
        (CUT, "4*floor(1 - ln(r))"),
        (CUT, "4*(1 + H(l) - H(s))"),
        (CUT, f"{CUT} + 1 - n"),
        (LEVELS, "5.07944154 - 3*ln(r)"),
    ],
)
def test_a_bound_that_falls_short_anywhere_is_not(smaller, greater):
    assert compare(smaller, greater) is None


def test_the_kernel_catches_a_wrong_estimate(monkeypatch):
    monkeypatch.setattr(estimates, "above_ln", lambda value: above_ln(value) - Fraction(1, 100))
    with pytest.raises(Refused):
        compare(LEVELS, "5.07 - 3*ln(r)")


@pytest.mark.parametrize("value", [Fraction(2), Fraction(1, 3), Fraction(1), Fraction(10**9, 7)])
def test_ln_is_enclosed_closely(value):
    true = Fraction(Context(40).ln(Context(50).divide(*value.as_integer_ratio())))
    assert true - Fraction(1, 10**9) < below_ln(value) <= true <= above_ln(value)
    assert ln_at_most(value).statement.args[1].head == above_ln(value) < true + Fraction(1, 10**9)


@pytest.mark.parametrize(
    "text",
    [
        "-r^-2 + 9/2*s - l^7 + 2^n",
        "e^r*sqrt(m + k) - log2(l/s)",
        "H(l) - H(s/2) + H(ceil(1/r))*floor(-r)",
        "min(n, m, 9)/max(k, s, r) + sqrt(s - s) + (n - 5)^3",
    ],
)
def test_a_bounds_term_has_the_bounds_value(text):
    bound = parse_bound(text)
    term, instance = BoundTerm(bound.tree), Instance.line(4, [(1, 2, 3, 4), (2, 2, 10)])
    values = with_powers(term, {s: 3, l: 10, n: 4, m: 5, longest: 2})
    assert all(evaluate(hypothesis, values) for hypothesis in term.hypotheses)
    assert abs(evaluate(term.term, values) - bound.enclosure_on(instance).low) < Fraction(1, 10**15)
