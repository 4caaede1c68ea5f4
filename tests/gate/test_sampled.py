"""Cases that cannot be enumerated."""

from fractions import Fraction
from itertools import pairwise
from math import exp
from random import Random

import pytest

from highway_verify import Instance
from highway_verify.algorithms.line_random import line_random
from highway_verify.chance.betting import Alarms
from highway_verify.gate.sampled import decide_by_sampling
from highway_verify.report.gate.as_json import gate_to_json
from highway_verify.report.gate.text import gate_text, headline

RANDOM = "max(3/r, 6)"
TIGHT = Instance.line(2, [(1, 2, 900)])


def decide(chance, seed, threshold, least=0.0, tolerance=0.1, most=100_000):
    rng = Random(seed)

    def draw(_, size):
        return [float(rng.random() < chance) for _ in range(size)]

    return decide_by_sampling(draw, 0.25, least, tolerance, threshold, most).status


def test_all_tests_of_a_run_share_the_false_alarm_rate():
    alarms = Alarms(0.01)
    assert 0.0099 < sum(exp(-alarms.next_threshold()) for _ in range(10_000)) <= 0.01


def test_a_mean_exactly_at_the_bound_passes():
    assert {decide(0.25, seed, threshold=14) for seed in range(30)} == {"pass"}


def test_a_mean_beyond_the_tolerance_fails():
    assert {decide(0.22, seed, threshold=20) for seed in range(15)} == {"fail"}


def test_too_few_samples_decide_nothing():
    assert decide(0.25, 0, threshold=14, most=100) == "undecided"


def test_nothing_passes_where_losses_have_no_limit():
    assert decide(0.9, 0, threshold=14, least=None) == "undecided"
    assert decide(0.1, 0, threshold=14, least=None) == "fail"


def test_line_random_passes_where_it_is_tight_and_the_report_says_how(run):
    result = run(line_random, bound=RANDOM, replay=TIGHT)
    report = gate_to_json(result)
    assert (report["verdict"], report["exact_cases"], report["worst_ratio"]) == ("tested", 0, None)
    assert report["sampled_cases"][0]["estimate"] == pytest.approx(150, rel=0.1)
    assert "0 exact, 1 sampled" in gate_text(result)
    assert "1e-06" in gate_text(result)
    assert headline(result).endswith("1 of them by sampling and to within 10%")


@pytest.mark.parametrize("options", [{"tolerance": 0}, {"model": "discount"}])
def test_an_undecided_case_is_not_a_pass(run, options):
    def tight(instance, rng):
        return [900 * (rng.getrandbits(64) % 4 == 0), 0]

    result = run(tight, replay=TIGHT, **options)
    assert (result.status, result.verdict) == ("undecided", "unknown")
    assert len(gate_to_json(result)["undecided_cases"]) == 1
    assert gate_text(result).startswith("UNDECIDED")


def narrow_above(threshold):
    def price(instance, rng):
        l = instance.valuation_range[1]
        top = l if l < threshold else l // 2
        sums = [rng.randint(0, top) for _ in range(instance.items + 1)]
        return [after - before for before, after in pairwise(sums)]

    return price


def test_a_failure_beyond_enumeration_is_labelled_an_estimate_and_replays(run):
    wrong = narrow_above(900)
    result = run(wrong, bound=RANDOM, items=1, customers=1, valuations=[1, 900, 901])
    report = gate_to_json(result)
    assert result.failure.instance == Instance.line(1, [(1, 1, 900)])
    assert (report["verdict"], report["failure"]["certain"]) == ("refuted", False)
    assert report["counterexample"]["expected_profit"] is None
    assert run(wrong, bound=RANDOM, replay=result.saved_failure).failure.samples


def test_a_sampled_failure_is_made_exact_where_that_is_affordable(run):
    result = run(
        narrow_above(100), bound=RANDOM, replay=Instance.line(1, [(1, 1, 140), (1, 1, 140)])
    )
    assert result.all_cases[0].samples
    assert result.counterexample.expected_profit == 2 * Fraction(70 * 72, 6 * 71)


def test_an_alarm_that_enumeration_clears_is_withdrawn(run, monkeypatch):
    monkeypatch.setattr(Alarms, "next_threshold", lambda _: -100)
    result = run(line_random, bound=RANDOM, replay=Instance.line(2, [(1, 2, 17)]))
    assert (result.status, result.failure, result.counterexample) == ("undecided", None, None)


def test_a_rare_ruinous_loss_is_not_passed_for_want_of_drawing_it(run):
    def gambles(instance, rng):
        return [-(10**6) if rng.getrandbits(64) % 5000 == 0 else 1]

    model = {"model": "bounded-discount", "discount_bound": 10**6}
    assert run(gambles, replay=Instance.line(1, [(1, 1, 1)]), **model).status == "fail"
