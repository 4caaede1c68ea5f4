"""The worst case over all sizes, against closed forms and against real runs on real instances."""

from fractions import Fraction
from math import inf, prod
from random import Random

import pytest

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.expectation.expected_profit import expected_profit
from highway_verify.expectation.interpreter import function_of
from highway_verify.expectation.plan_facts import top_of
from highway_verify.model.instance import Instance
from highway_verify.model.pricing import COUPON, profit
from highway_verify.steps.plan import BestMultiple, BestScale
from highway_verify.worst_case.any_size import basis, certificate
from highway_verify.worst_case.any_size.certificate import certify
from highway_verify.worst_case.any_size.layout import Group, lay_out
from highway_verify.worst_case.any_size.menu import OutOfClassError
from highway_verify.worst_case.any_size.payments import Payments
from highway_verify.worst_case.any_size.program import solve
from highway_verify.worst_case.any_size.supremum import from_above, from_below
from highway_verify.worst_case.any_size.witness import witness_of


@pytest.fixture(autouse=True)
def small_samples(monkeypatch):
    monkeypatch.setattr(certificate, "_SAMPLE_BUNDLES", 40)


def supremum(subject, valuations):
    found = certify(subject, valuations)
    assert found.low == found.high
    return found.low


def outcomes(subject, instance):
    tops = (top_of(draw, *instance.valuation_range) for draw in subject.plan.draws)
    return prod(top + 1 for top in tops) ** (instance.items + 1)


def real_expectation(subject, instance):
    algorithm = Algorithm("plan", instance.topology, function_of(subject.plan), None, "")
    return expected_profit(algorithm, instance, COUPON)


@pytest.mark.parametrize(
    ("l", "ratios"),
    [(2, "9/2 6 9/2 9/2"), (3, "16/3 22/3 36/7 6"), (8, "81/8 761/70 51/7 471/56")],
)
def test_known_values(built_in, drawing, l, ratios):
    subjects = [*map(built_in, ("line-random", "line-cut", "line-combined"))]
    subjects.append(drawing("line", (BestScale, 2)))
    assert [supremum(each, range(1, l + 1)) for each in subjects] == [
        *map(Fraction, ratios.split())
    ]


@pytest.mark.parametrize(("s", "l"), [(1, 1), (7, 7), (3, 11), (9, 10), (1, 200)])
def test_closed_forms(built_in, s, l):
    harmonic = 4 * sum((Fraction(1, k) for k in range(s + 1, l + 1)), 1)
    for name in ("line-cut", "cycle-cut", "tree-cut"):
        assert supremum(built_in(name), range(s, l + 1)) == harmonic
    least = min((w + 1) * (3 * l - 2 * w + 2) for w in (s, l))
    assert supremum(built_in("line-random"), range(s, l + 1)) == Fraction(6 * (l + 1) ** 2, least)


def test_gaps_in_the_valuations_count(built_in):
    assert supremum(built_in("line-cut"), [1, 10, 100_000]) == 4 * Fraction("2.8999")


def test_a_bent_path_can_be_the_worst(built_in):
    found = certify(built_in("tree-random"), [1, 2])
    assert (found.high, [kind.name for kind, _ in found.below.mix]) == (Fraction(27, 4), ["bent"])


def test_a_customer_who_never_pays_makes_the_ratio_infinite(drawing):
    no_turn = (BestMultiple, 1, None, 0)
    assert supremum(drawing("cycle", no_turn), [1, 2]) == inf
    assert supremum(drawing("cycle", no_turn, whole_cycle=False), [1, 2]) == 6


def test_the_seam_leaves_two_ends_only_where_there_is_a_choice(drawing):
    alone = certify(drawing("cycle", (None, "l")), [1, 9])
    assert (alone.low, [kind.name for kind, _ in alone.below.mix]) == (alone.high, ["through-seam"])
    both = certify(drawing("cycle", (None, "l"), (BestMultiple, 1)), range(1, 9))
    assert both.low == Fraction(51, 7) < both.high


def test_derandomising_keeps_the_upper_end_only(built_in):
    found = certify(built_in("line-cut-derandomized"), [1, 2])
    assert 1 < found.low < found.high == 6
    instance = found.witness.layout.instance
    assert real_expectation(found.subject, instance) == found.witness.expected


@pytest.mark.parametrize("name", ["line-single-val", "cycle-single-val", "cycle-as-printed"])
def test_a_plan_that_looks_at_its_customers_is_refused(built_in, name):
    with pytest.raises(OutOfClassError, match=f"{name} .* give --items a number"):
        built_in(name)


def test_too_large_a_program_is_refused(drawing):
    with pytest.raises(OutOfClassError, match="fewer or smaller"):
        certify(drawing("line", (BestScale, "l")), range(1, 1001))


@pytest.mark.parametrize("seed", range(40))
def test_any_plan_has_a_certificate_that_real_runs_bear_out(random_subject, check, seed):
    subject, rng = random_subject(seed), Random(seed)
    valuations = tuple(sorted(rng.sample(range(1, 5), rng.choice([1, 2, 3]))))
    found = certify(subject, valuations)
    assert found.low <= found.high
    assert check(found.to_json()).status == "accepted"

    network = rng.choice(subject.networks)
    below = from_below(subject, network, valuations)
    witness = witness_of(network, below, 2, subject.menu(valuations[0]).is_whole)
    instance = witness.layout.instance
    assert profit(instance, witness.layout.prices) == instance.total_valuation == witness.optimum
    if outcomes(subject, instance) <= 1000:
        real = real_expectation(subject, instance)
        assert real == witness.expected if witness.exact else real <= witness.expected

    # Overlapping bundles of every kind. The sum of the valuations is at least Opt.
    frame = Instance(network.topology, 3, ()) if not network.priced else None
    frame = frame or Instance.tree([(1, 2), (1, 3)], [], network.priced)
    ends = [(a, b) for a in (1, 2, 3) for b in (1, 2, 3)]
    ends = [(a, b) for a, b in ends if a < b or network.priced != "edges"]
    ends = [(a, b) for a, b in ends if a <= b or network.topology != "line"]
    rows = [(*rng.choice(ends), w, rng.choice([1, 2, 50])) for w in valuations]
    instance, high = frame.with_customers(rows), from_above(subject, network, valuations).high
    if high < inf and outcomes(subject, instance) <= 1000:
        assert instance.total_valuation <= high * real_expectation(subject, instance)


def test_every_kind_can_be_laid_out_so_that_all_pay_in_full(built_in):
    for network in built_in("cycle-cut").networks + built_in("tree-cut").networks:
        many, lone = network.kinds[:2], network.kinds[2:] or network.kinds[:1]
        for kind in lone:
            groups = [Group(kind, 7, 2, 1), *(Group(k, w, 3, 2) for k in many for w in (2, 9))]
            layout = lay_out(network, groups, scattered=False)
            assert profit(layout.instance, layout.prices) == 7 * 2 + 2 * 6 * 11


def test_exact_pivots_finish_what_highs_leaves(drawing, monkeypatch):
    subject = drawing("line", (BestScale, 2))
    monkeypatch.setattr(basis, "_proposed", lambda *_: (set(), set()))
    (kind,) = subject.networks[0].kinds
    solution = solve(Payments(subject.menu(1).kept, 1, 8), {kind: range(1, 9)})
    assert solution.low == solution.high == Fraction(471, 56)
