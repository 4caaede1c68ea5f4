from fractions import Fraction
from io import StringIO

import pytest
from rich.console import Console

from highway_verify.cli.main import app
from highway_verify.model.errors import InputError
from highway_verify.report import progress as search_progress


def test_a_counterexample_is_shown_saved_checked_and_solved(cli, tmp_path):
    run = cli("search", "tree-random", "--bound", "16/(3*r)", "--save", "found.json", cwd=tmp_path)
    assert run.code == 1
    assert run.out.startswith("refuted") and "40/27" in run.out and "5.4" in run.out
    assert max(map(len, run.out.splitlines())) <= 80
    assert cli("check", tmp_path / "found.json").code == 0
    assert cli("solve", tmp_path / "found.json", "--json").json["profit"] == "8"


@pytest.mark.parametrize(("engine", "verdict"), [("z3", "bounded"), ("fuzz", "tested")])
def test_a_true_bound_exits_0_and_leaves_no_files(cli, tmp_path, engine, verdict):
    space = ["--items", 2, "--customers", 2, "--valuations", "1,2..3"]
    extra = ["--cases", 40] if engine == "fuzz" else []
    arguments = ["line-cut", "--bound", "4*(1-ln(r))", "--engine", engine, *space, *extra]
    run = cli("search", *arguments, "--json", "--save", "found.json", cwd=tmp_path)
    assert (run.code, run.json["verdict"], run.json["counterexample"]) == (0, verdict, None)
    assert 4 <= Fraction(run.json["worst_ratio"]) < 6
    assert "valuations 1 to 3" in run.json["coverage"]
    assert not list(tmp_path.iterdir())


def test_an_infinite_ratio_is_null_and_flagged(cli):
    found = cli("search", "cycle-as-printed", "--bound", "99", "--json").json
    assert (found["worst_ratio"], found["infinite"]) == (None, True)
    assert found["counterexample"]["expected_profit"] == "0"


def test_worst_case_as_text_and_as_json(cli):
    arguments = ["worst-case", "line-random", "--items", 1, "--valuations", "1,3"]
    found = cli(*arguments, "--json").json
    assert (found["ratio"], found["attained"], found["instance"]["items"]) == ("16/3", False, 1)
    assert "approaches" in cli(*arguments).out


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--bound 1/(1-r)", "undefined at s = 1, l = 1"),
        ("--items 2", "needs a bound"),
        ("--bound 9 --engine sat", "not one of z3, fuzz, sweep"),
        ("--bound 9 --engine z3 --seed 1", "--seed goes with --engine fuzz"),
        ("--bound 9 --valuations 1,0", "'0' is not a whole number"),
        ("--bound 9 --valuations 1..99999999999", "100,000"),
        ("--bound 9 --items 6 --customers 9", r"about 10\^16 instances, too many"),
        ("--bound 9 --time-limit nan", "--time-limit"),
        ("--bound 9 --jobs 0", "--jobs"),
        ("--bound 9 --discount-bound 1", "coupon model takes no discount bound"),
        ("--bound 9 --reading fixed-origin", "readings"),
        ("--bound 9 --save a.json --checkpoint a.json", "same file"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        app(["search", "line-cut", *options.split()])


def test_time_left_comes_from_the_pace_since_the_resume(monkeypatch):
    now, written = 0.0, StringIO()
    monkeypatch.setattr(search_progress.time, "monotonic", lambda: now)
    with search_progress.showing_progress(Console(file=written), "sweep") as progress:
        progress(500, 1000)
        now = 10.0
        progress(600, 1000)
    assert written.getvalue() == "sweep: 60.0% done, about 0:00:40 left\n"
