"""`--prove`, and the stage that breaks a bound at any size."""

import shutil
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest

from highway_verify import Instance, assert_bound
from highway_verify.algorithms.line_cut import line_cut
from highway_verify.checker.dispatch import check_path
from highway_verify.gate.run import run_gate
from highway_verify.gate.settings import Gate
from highway_verify.gate.stages import Stages
from highway_verify.model.errors import InputError
from highway_verify.report.gate.as_json import gate_to_json
from highway_verify.report.gate.proof import prover
from highway_verify.report.gate.text import gate_text
from highway_verify.steps import (
    assumes,
    best_multiple,
    draw_sums,
    most_profitable,
    prices_from_sums,
)

CUT = "4*(1 - ln(r))"
EXAMPLE = Path(__file__).parents[2] / "examples/my_algorithm.py"


@pytest.fixture
def planned(tmp_path, monkeypatch):
    """A gate without the stages that need no plan."""
    for stage in ("fixed", "sweep", "fuzz", "large"):
        monkeypatch.setattr(Stages, stage, lambda _: None)

    def run(function, bound=CUT, prove=True, **options):
        gate = Gate(function, "line", bound, prove=prove, folder=tmp_path, **options)
        return run_gate(gate, prover=prover)

    return run


def test_the_example_is_proved_and_its_bent_coin_is_refuted(cli, tmp_path):
    shutil.copy(EXAMPLE, tmp_path)
    asked = ["--topology", "line", "--bound", "3*(1 + ln(2/r))", "--prove", "--json"]
    asked += ["--junit", "gate.xml"]
    good = cli("gate", "my_algorithm.py:three_levels", *asked, "--export", "proof", cwd=tmp_path)
    assert (good.code, good.json["verdict"], good.json["proof"]["proved"]) == (0, "proved", True)
    assert ElementTree.parse(tmp_path / "gate.xml").findtext(".//system-out").startswith("PROVED")
    assert check_path(tmp_path / "proof", "z3").lines[0] == "ratio: proved."

    bent = cli("gate", "my_algorithm.py:bent", *asked, "--export", "other", cwd=tmp_path)
    assert (bent.code, Fraction(bent.json["worst_ratio"])) == (1, Fraction(100, 17))
    checked = check_path(tmp_path / bent.json["failure"]["saved"])
    assert checked.status == "accepted" and "for the plan in the file" in checked.lines[0]
    assert not (tmp_path / "other").exists()


@pytest.mark.parametrize("prove", [False, True])
def test_a_bound_one_percent_short_is_refuted_on_every_run(planned, prove):
    for _ in range(2):
        result = planned(line_cut, "5.94", prove, valuations=[1, 2])
        assert (result.verdict, result.status) == ("refuted", "fail")
    assert 5.94 < result.worst_ratio < 6 and "breaks" in gate_text(result)
    assert gate_to_json(result)["counterexample"]["kind"] == "any-size-counterexample"
    assert check_path(result.saved_failure).status == "accepted"


@pytest.mark.parametrize("limit", [{"items": 50}, {"customers": 50}, {"max_count": 1}])
def test_an_instance_beyond_the_limits_fails_nothing(planned, limit):
    result = planned(line_cut, "5.94", False, valuations=[1, 2], **limit)
    assert not result.has_failed and "Beyond the limits" in gate_text(result)


def test_a_bound_that_holds_only_on_the_given_valuations_is_not_proved(planned):
    result = planned(line_cut, "6", valuations=[1, 2])
    assert (result.status, gate_to_json(result)["proof"]["best_bound"]) == ("undecided", CUT)


def test_a_single_valuation_limits_the_theorem_only_if_the_gate_says_so(planned):
    assert "single valuation" in planned(line_cut, "4", single_valuation=True).proof.statement
    narrow = assumes("line", single_valuation=True)(line_cut)
    assert "not limited to one" in planned(narrow, "4").proof.reason


def rare(instance, rng):
    if type(instance) is Instance and instance.items == 777:
        return [0] * 777
    return line_cut(instance, rng)


def dispatched(instance, rng):
    return (line_cut, rare)[type(instance) is Instance](instance, rng)


def other_coin(instance, rng):
    weights = [1, 1 + (type(instance) is Instance)]
    return assumes("line")(
        lambda i, r: best_multiple(i, prices_from_sums(i, draw_sums(i, r, 1, weights)))
    )(instance, rng)


def tiring(instance, rng, calls=[]):  # noqa: B006
    calls.append(0)
    once = line_cut(instance, rng)
    return once if len(calls) < 30 else assumes("line")(lambda i, _: most_profitable(i, [once]))


@pytest.mark.parametrize(
    ("function", "reason"),
    [
        (rare, "goes another way on a real instance"),
        (dispatched, "goes another way on a real instance"),
        (other_coin, "not those of its steps"),
        (tiring, "does not follow its plan"),
        (lambda instance, rng: [1] * instance.items, "looks at instance.items"),
    ],
)
def test_a_function_that_is_not_just_its_plan_is_neither_proved_nor_refuted_by_it(
    planned, function, reason
):
    for bound in (CUT, "8"):
        result = planned(function, bound)
        assert result.verdict == "unknown" and reason in result.proof.reason


@pytest.mark.parametrize(("function", "is_saved"), [(line_cut, True), (other_coin, False)])
def test_a_counterexample_carries_only_a_plan_that_was_followed(function, is_saved, tmp_path):
    result = run_gate(Gate(function, "line", "2", folder=tmp_path))
    assert (result.counterexample.plan is not None) == is_saved
    assert check_path(tmp_path / result.saved_failure).status == "accepted"


def test_steps_that_depend_on_set_order_are_not_proved(planned, project):
    project(
        "moody.py",
        """
        from highway_verify.steps import *
        @assumes("line")
        def price(instance, rng):
            top = len(next(iter({"a", "bb"})))
            return best_scale(instance, prices_from_sums(instance, draw_sums(instance, rng, top)))
        """,
    )
    assert "set order" in planned("moody.py:price", "9/r", small_only=True).proof.reason


def test_a_proof_does_not_excuse_a_regression():
    small = {"items": 2, "customers": 1, "cases": 5, "small_only": True, "prove": True}
    assert_bound(line_cut, "line", CUT, baseline=line_cut, **small)
    with pytest.raises(AssertionError, match=r"FAILED .* earns less than its baseline"):
        assert_bound(line_cut, "line", CUT, baseline=lambda i, _: [1] * i.items, **small)


@pytest.mark.parametrize(
    "options",
    [
        {"prove": True, "model": "positive"},
        {"prove": True, "replay": "failure.json"},
        {"export": Path("proof")},
    ],
)
def test_options_that_a_proof_cannot_honour_are_refused(options):
    with pytest.raises(InputError, match=r"prov|proof"):
        Gate(line_cut, "line", CUT, **options)
