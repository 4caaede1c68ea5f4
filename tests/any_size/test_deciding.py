"""A bound is decided for every pair s <= l, and a false one gets an instance."""

from fractions import Fraction
from itertools import combinations_with_replacement
from math import comb, inf

import numpy as np
import pytest

from highway_verify.bounds.bound import parse_bound
from highway_verify.model.pricing import profit
from highway_verify.steps.plan import BestMultiple, BestScale
from highway_verify.worst_case.any_size.covers import Cover
from highway_verify.worst_case.any_size.deciding import decide
from highway_verify.worst_case.any_size.menu import OutOfClassError
from highway_verify.worst_case.any_size.refuting import refute
from highway_verify.worst_case.any_size.screen import lower_ends
from highway_verify.worst_case.any_size.supremum import from_above

CUT = "4*(1 - ln(r))"


def decided(subject, bound, valuations, **options):
    return decide(subject, parse_bound(bound), valuations, **options)


@pytest.mark.parametrize(
    ("name", "bound"),
    [
        ("line-cut", CUT),
        ("cycle-cut", CUT),
        ("line-cut-derandomized", CUT),
        ("line-combined", f"min(max(3/r, 6), {CUT})"),
        ("tree-random", "max(6, 16/(3*r))"),
        ("line-random", "6*(l + 1)^2/min((s + 1)*(3*l - 2*s + 2), (l + 1)*(l + 2))"),
    ],
)
def test_true_bounds_hold_even_where_they_are_exact(built_in, name, bound):
    assert decided(built_in(name), bound, range(1, 15)).verdict == "bounded"


def test_a_bound_that_fails_at_one_inner_pair_is_refuted(built_in, check):
    dented = f"{CUT} - max(0, 1 - (s - 11)^2 - (l - 23)^2)"
    found = decided(built_in("line-cut"), dented, range(1, 41)).refutation
    assert (found.s, found.l) == (11, 23)
    assert check(found.to_json()).status == "accepted"


def test_one_percent_short_is_refuted_by_a_listed_instance(built_in):
    found = decided(built_in("line-cut"), "5.94", [1, 2]).refutation
    assert found.instance.items < 30_000
    earned = profit(found.instance, found.witness.layout.prices)
    assert earned > Fraction("5.94") * found.expected_profit
    assert decided(built_in("line-cut"), "6", [1, 2]).verdict == "bounded"


@pytest.mark.parametrize("bound", ["4.1", "5", "5.5"])
def test_the_bound_on_the_expectation_is_above_the_convolution(built_in, bound):
    witness = decided(built_in("line-cut"), bound, [1, 2]).refutation.witness
    ones, twos = witness.groups

    def cut(group):
        return [
            (k * group.count, comb(group.bundles, k) * 3 ** (group.bundles - k))
            for k in range(group.bundles + 1)
        ]

    total = sum(u * v * max(a + b, 2 * b) for a, u in cut(ones) for b, v in cut(twos))
    assert Fraction(total, 4**witness.bundles) <= witness.expected


def test_an_instance_too_large_to_list_is_checked_by_its_groups(built_in, check):
    found = decided(built_in("tree-cut"), "5.999999", [1, 2]).refutation
    assert found.instance is None
    assert "that the groups describe" in check(found.to_json()).lines[0]


def test_between_the_two_ends_nothing_is_claimed(drawing):
    subject = drawing("cycle", (None, "l"), (BestMultiple, 1))
    decision = decided(subject, "51/7", range(1, 9))
    assert (decision.verdict, decision.open_pairs[0].l) == ("unknown", 8)


def test_a_time_limit_leaves_it_unknown(built_in):
    assert decided(built_in("line-cut"), CUT, range(1, 9), time_limit=1e-9).verdict == "unknown"


def test_a_single_valuation_leaves_out_the_other_pairs(built_in):
    assert (
        decided(built_in("line-cut"), "4", range(1, 9), single_valuation=True).verdict == "bounded"
    )


def test_a_bound_in_the_size_is_refused(built_in):
    with pytest.raises(OutOfClassError, match="depends on n"):
        decided(built_in("line-cut"), "4*n", [1])


@pytest.mark.parametrize("seed", range(25))
def test_reused_weights_never_undercut_a_pairs_own_program(random_subject, seed):
    subject, values = random_subject(seed), (2, 3, 4, 7, 8, 13)
    network = subject.networks[-1]
    if (widest := from_above(subject, network, values)).high == inf:
        return
    cover = Cover(widest, values, values[-1])
    assert cover.exactly(0, len(values) - 1) <= widest.high
    for i, j in combinations_with_replacement(range(len(values)), 2):
        if i in (rows := cover.rows(j)):
            own = from_above(subject, network, values[i : j + 1]).high
            assert own <= cover.exactly(i, j) <= cover.above(rows, j)[rows.index(i)]


@pytest.mark.parametrize("bound", ["8", "60", "4 - 3.5*ln(r)"])
def test_the_ladder_finds_the_r_at_which_a_bound_fails(built_in, check, bound):
    found = refute(built_in("line-cut").plan, parse_bound(bound), name="line-cut")
    assert check(found.to_json()).status == "accepted"


def test_the_ladder_spares_a_true_bound(drawing):
    levels = drawing("line", (BestScale, 2)).plan
    assert refute(levels, parse_bound("3*(1 + ln(2/r))"), name="levels") is None


@pytest.mark.parametrize(
    "text", [CUT, "min(3/r, 6, l) - sqrt(s)*ln(l/7)", "-(0.1 - s)/max(s - 2.5, -r)", "ln(s*l*l)"]
)
def test_the_screen_stays_just_below_the_bound(text):
    bound, values = parse_bound(text), [1, 2, 3, 64, 997, 99_999, 100_000]
    for s, low in zip(
        values, lower_ends(bound.tree, np.array(values, float), 100_000), strict=True
    ):
        assert 0 <= bound.enclosure(s, 100_000, 1).low - Fraction(low) < 1e-8


@pytest.mark.parametrize("text", ["1/(s - l)", "min(9, ln(1 - r))", "2^r"])
def test_the_screen_passes_over_what_it_cannot_enclose(text):
    assert np.isnan(lower_ends(parse_bound(text).tree, np.array([3.0]), 3)).all()
