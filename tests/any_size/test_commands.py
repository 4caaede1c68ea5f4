"""`--items any` on the command line."""

import json
from fractions import Fraction

import pytest
from typer.testing import CliRunner

from highway_verify.cli.main import app
from highway_verify.files.reading import read_instance
from highway_verify.model.errors import InputError
from highway_verify.model.pricing import profit

BENT_COIN = """
from highway_verify.steps import assumes, best_multiple, draw_sums, prices_from_sums

@assumes("line")
def bent(instance, rng):
    sums = draw_sums(instance, rng, top=1, weights=[2, 1])
    return best_multiple(instance, prices_from_sums(instance, sums))
"""


def run(command):
    return CliRunner().invoke(app, command.split(), catch_exceptions=False, env={"COLUMNS": "200"})


def test_a_users_function_gets_a_certificate(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "own.py").write_text(BENT_COIN)
    done = run("worst-case own.py:bent --items any --valuations 1,2 --json --save worst.json")
    assert json.loads(done.stdout)["ratio"] == "27/4"
    assert "own.py:bent is 27/4" in run("check worst.json").stdout
    assert read_instance("worst.json").valuation_range == (1, 2)


def test_a_refutation_is_read_by_check_and_solve(tmp_path):
    done = run("search tree-cut --items any --valuations 1..4 --bound 6.5 --priced vertices --json")
    (tmp_path / "out.json").write_text(done.stdout)
    result = json.loads(done.stdout)
    found = result["counterexample"]
    earned = profit(read_instance(tmp_path / "out.json"), map(Fraction, found["better_prices"]))
    assert (done.exit_code, result["verdict"]) == (1, "refuted")
    assert earned / Fraction(found["expected_profit"]) == Fraction(result["worst_ratio"]) > 6.5
    assert run(f"check {tmp_path / 'out.json'}").exit_code == 0


def test_a_bound_that_holds_is_bounded_and_not_proved():
    done = run("search line-cut --items any --valuations 1,2 --bound 6 --json")
    result = json.loads(done.stdout)
    assert (done.exit_code, result["verdict"], result["worst_ratio"]) == (0, "bounded", "6")


def test_an_ordinary_search_says_that_larger_instances_break_the_bound():
    small = "search line-cut --items 2 --customers 2 --valuations 1,2 --jobs 1 --bound"
    done = run(f"{small} 5.5")
    assert (done.exit_code, "Larger instances break this bound" in done.stdout) == (0, True)
    for spared in ("6", "5.5*n"):
        assert "Larger" not in run(f"{small} {spared}").stdout


@pytest.mark.parametrize(
    ("command", "reason"),
    [
        ("worst-case line-cut --items some", "neither a whole number nor 'any'"),
        ("worst-case line-cut --save x.json", "--save goes with --items any"),
        ("worst-case line-single-val --items any", "by looking at the customers"),
        ("search line-cut --items any --bound 4*n", "depends on n"),
        ("search line-cut --items any --bound 1/(l-3)", "undefined"),
        ("search line-cut --items any --bound 4 --model positive", "coupon model"),
        ("search line-cut --items any --bound 4 --customers 3", "--customers goes with"),
        ("search line-cut --items any --bound 4 --engine z3", "--engine goes with"),
    ],
)
def test_what_does_not_apply_is_refused(command, reason):
    with pytest.raises(InputError) as refusal:
        run(command)
    assert reason in str(refusal.value)
