"""m, k, H, log2, ceil, floor and e, in the product and in the checker."""

from fractions import Fraction

import mpmath
import pytest

from highway_verify import InputError, Instance
from highway_verify.algorithms.catalogue import ALGORITHMS
from highway_verify.bounds.bound import parse_bound
from highway_verify.checker.bounds import enclosures_of
from highway_verify.checker.counterexample import check_counterexample
from highway_verify.search.fuzz.engine import fuzz
from highway_verify.search.sweep.engine import sweep
from highway_verify.search.z3.engine import z3_search
from highway_verify.spaces.space import Space


def both(text):
    own = next(enclosures_of(text, Fraction(2), Fraction(8), 3, m=5, k=2))
    return parse_bound(text).enclosure(2, 8, 3, 5, 2), own


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("H(k) + H(0) + H(7/2)", Fraction(10, 3)),
        ("ceil(log2(l)) + log2(r) + floor(log2(m))", 3),
        ("ceil(e) - floor(-e) + m*k", 16),
        ("ceil(log2(2^200 + 1) - 1/10^9)", 200),
    ],
)
def test_a_rational_value_is_exact(text, value):
    assert both(text) == ((value, value),) * 2


@pytest.mark.parametrize("terms", [1001, 2049, 10**6, 10**40])
def test_a_harmonic_number_of_any_size_is_decided_to_250_digits(terms):
    with mpmath.workdps(330):
        close = Fraction(mpmath.nstr(mpmath.harmonic(terms), 320))
    for low, high in both(f"H({terms})"):
        assert (
            low - Fraction(1, 10**310)
            < close
            < high + Fraction(1, 10**310)
            < low + Fraction(1, 10**25)
        )
    bound, step = parse_bound(f"H({terms})"), Fraction(1, 10**250)
    assert (bound.holds(close - step, 1, 1, 1, 1), bound.holds(close + step, 1, 1, 1, 1)) == (
        True,
        False,
    )


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("H(1500)", sum(Fraction(1, j) for j in range(1, 1501))),
        ("ceil(ln(8)/ln(2))", 3),
        ("floor(ln(e))", 1),
        ("H(sqrt(2)^2)", Fraction(3, 2)),
    ],
    ids=range(4),
)
def test_a_tie_is_decided(text, value):
    bound = parse_bound(text)
    assert bound.holds(value, 1, 1, 1, 1) is True
    assert bound.holds(value + Fraction(1, 10**400), 1, 1, 1, 1) is False


def test_m_counts_people_and_k_the_longest_bundle():
    tree = Instance.tree([(1, 2), (1, 3), (3, 4)], [(2, 4, 1, 7), (3, 3, 1)], "vertices")
    cycle = Instance.cycle(5, [(5, 2, 1), (1, 2, 1)])
    assert [parse_bound("10*m + k").enclosure_on(i).low for i in (tree, cycle)] == [84, 23]


@pytest.mark.parametrize(
    ("text", "place"), [("1/ln(m)", "m = 1"), ("1/(m - 3)", "m = 3"), ("1/(k - 2)", "k = 2")]
)
def test_a_bound_must_have_a_value_at_every_m_and_k(text, place):
    with pytest.raises(InputError, match=place):
        parse_bound(text).require_defined(Space("line"))
    parse_bound("ln(n - k + 1) + H(m*k/r)").require_defined(Space("line"))


@pytest.mark.parametrize(
    "engine", [sweep, z3_search, lambda *asked: fuzz(*asked, cases=150, max_count=1)]
)
def test_each_engine_finds_the_one_m_and_k_at_which_a_bound_dips(engine):
    space, cut = Space("line", 3, 3, [1]), ALGORITHMS["line-cut"]
    dip = "4 - max(0, 1 - (m - 2)^2 - (k - 2)^2)/9"
    found = engine(cut, parse_bound(dip), space).counterexample
    assert parse_bound(dip).measures_of(found.instance)[3:] == (2, 2)
    assert "holds" in check_counterexample(found.to_json())
    assert engine(cut, parse_bound("3 + H(m*k)"), space).verdict in ("bounded", "tested")


@pytest.mark.parametrize("s", [999, 65_536, 10**10])
def test_long_harmonic_numbers_cancel_in_a_tie(s):
    bound = parse_bound("4*(1 + H(l) - H(s))")
    assert bound.holds(4, 1, s, s, 1)
    assert bound.holds(4 * (1 + Fraction(1, s + 1) + Fraction(1, s + 2)), 1, s, s + 2, 1)
