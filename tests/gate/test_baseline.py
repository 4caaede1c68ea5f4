import pytest

from highway_verify import Instance
from highway_verify.algorithms.line_cut import line_cut, line_cut_derandomized
from highway_verify.algorithms.line_random import line_random
from highway_verify.report.gate.text import gate_text


def worse_from_four_items(instance, rng):
    return (line_cut_derandomized if instance.items < 4 else line_cut)(instance, rng)


def test_the_smallest_regression_is_shown_and_fails_the_gate(run):
    result = run(worse_from_four_items, baseline=line_cut_derandomized, items=6, customers=1)
    found = result.comparison.regression
    assert (result.verdict, result.status) == ("tested", "fail")
    assert (found.instance.items, found.new, found.old) == (4, 0.25, 1)
    assert "earns less than its baseline" in " ".join(gate_text(result).split())


def test_a_regression_can_be_allowed(run):
    result = run(line_cut, baseline=line_cut_derandomized, allow_regression=True)
    assert (result.status, result.saved_regression) == ("pass", None)
    assert result.comparison.regression.instance == Instance.line(1, [(1, 1, 1)])


@pytest.mark.parametrize("new", [line_cut, line_cut_derandomized])
def test_an_equal_or_better_version_passes(run, new):
    result = run(new, baseline=line_cut)
    assert result.status == "pass"
    assert result.comparison.exact == len(result.all_cases)


@pytest.mark.parametrize(("old", "status"), [(line_random, "pass"), (line_cut, "fail")])
def test_versions_that_cannot_be_enumerated_are_compared_by_sampling(run, old, status):
    result = run(line_random, bound="6", baseline=old, replay=Instance.line(2, [(1, 2, 500)]))
    assert (result.status, result.comparison.sampled) == (status, 1)


def test_a_baseline_that_never_works_leaves_the_gate_undecided(run):
    result = run(line_cut, baseline=lambda instance, rng: 1 / 0)
    assert result.status == "undecided"
    assert "ZeroDivisionError" in gate_text(result)


def test_mending_an_exception_of_the_baseline_passes(run):
    result = run(line_cut, baseline=lambda i, rng: line_cut(i, rng) if i.items > 1 else 1 / 0)
    assert result.status == "pass"
    assert result.comparison.skipped and result.comparison.exact
