"""The command, as a user meets it."""

import json
import shlex
import shutil
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from highway_verify import InputError, Instance
from highway_verify.algorithms.line_cut import line_cut
from highway_verify.cli.gate_config import configured_gates
from highway_verify.report.gate.as_json import gate_to_json
from highway_verify.report.junit import JUnitCase, junit_xml

COIN = "wrong_lines.py:coin_off_by_one_percent"
FOLDER = "highway-verify-failures"


def test_the_small_stages_on_line_cut_are_exact_and_reach_far(run):
    result = run(line_cut, items=None, customers=None, cases=400)
    fuzzed = [case.instance for case in result.cases["fuzz"]]
    assert (result.status, result.worst_ratio >= 4) == ("pass", True)
    assert result.exact_cases == len(result.all_cases)
    assert (result.swept.items, result.swept.customers) == (3, 3)
    assert max(instance.items for instance in fuzzed) == 8
    assert max(instance.valuation_range[1] for instance in fuzzed) == 1000
    assert max(c.count for instance in fuzzed for c in instance.customers) == 10_000
    assert sum(len(instance.customers) <= 2 for instance in fuzzed) > len(fuzzed) / 10


def test_fuzzing_finds_and_shrinks_what_the_fixed_stages_miss(run):
    def wrong_in_the_middle(instance, rng):
        is_hidden = instance.items == 3 and instance.customers[0].valuation in range(40, 900)
        return [0, 0, 0] if is_hidden else line_cut(instance, rng)

    result = run(wrong_in_the_middle, items=4, customers=1, cases=400)
    assert result.cases["fuzz"][-1].status == "fail"
    assert (result.failure.instance.items, result.failure.instance.total_valuation) == (3, 40)


def test_every_run_is_the_same(run):
    first, second, other = (run(line_cut, seed=seed) for seed in (0, 0, 1))
    assert first.all_cases == second.all_cases != other.all_cases


def test_options_restrict_the_family(run):
    def picky(instance, rng):
        s, l = instance.valuation_range
        assert s == l in (5, 7) and instance.items <= 3 and len(instance.customers) <= 2
        assert instance.priced == "vertices"
        return [rng.choice((0, l)) for _ in range(instance.items)]

    family = {"single_valuation": True, "valuations": {5, 7}, "items": 3, "priced": "vertices"}
    assert run(picky, topology="tree", bound="4", **family).status == "pass"


def test_a_violation_is_saved_for_check_solve_and_the_printed_command(gate, cli, tmp_path):
    done = gate(COIN, "--json")
    assert (done.code, done.json["verdict"]) == (1, "refuted")
    assert Fraction(done.json["worst_ratio"]) == Fraction(10_000, 2499)
    assert Fraction(done.json["counterexample"]["expected_profit"]) == Fraction(2499, 10_000)
    saved = done.json["failure"]["saved"]
    assert cli("check", saved, cwd=tmp_path).code == 0
    assert cli("solve", saved, "--json", cwd=tmp_path).json["profit"] == "1"

    replayed = cli(*shlex.split(done.json["failure"]["replay"])[1:], cwd=tmp_path)
    assert replayed.code == 1
    assert "0.2499" in replayed.out and "Checked 1 instance " in replayed.out
    assert max(map(len, replayed.out.splitlines())) <= 80


def test_earning_nothing_is_an_infinite_ratio(run):
    report = gate_to_json(run(lambda instance, rng: [1e308] * instance.items))
    assert (report["worst_ratio"], report["infinite"]) == (None, True)
    assert "saved" in run(line_cut).cases


def test_saved_failures_are_replayed_first_where_they_fit(run, project, tmp_path):
    def wrong_at_4321(instance, rng):
        return [0] if instance.total_valuation == 4321 else line_cut(instance, rng)

    customers = [{"first": 1, "last": 1, "valuation": 4321}]
    for topology in ("line", "cycle"):
        data = {"topology": topology, "items": 1, "customers": customers}
        project(f"{FOLDER}/{topology}.json", json.dumps(data))
    result = run(wrong_at_4321)
    assert (result.status, [*result.cases], result.saved_outside_family) == ("fail", ["saved"], 1)
    run(wrong_at_4321)
    assert len(list((tmp_path / FOLDER).iterdir())) == 3
    assert run(wrong_at_4321, valuations=[1, 2]).status == "pass"

    project(f"{FOLDER}/torn.json", "{")
    with pytest.raises(InputError, match=r"torn\.json"):
        run(line_cut)


def test_a_failure_that_cannot_be_saved_is_still_a_failure(run):
    result = run(COIN, failures="steps.py/inside")
    assert result.status == "fail"
    assert "cannot write" in result.save_error


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"function": "correct.py"}, "FILE.py:FUNCTION"),
        ({"function": "absent.py:f"}, "no file absent.py"),
        ({"topology": "ring"}, "not one of line, cycle, tree"),
        ({"bound": "1/ln(r)"}, "undefined"),
        ({"cases": 0}, "number of cases"),
        ({"budget": 0}, "budget"),
        ({"max_count": 0}, "greatest count"),
        ({"bound": "log(n)"}, "which base"),
        ({"items": 0}, "number of items"),
        ({"valuations": []}, "no valuations"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"tolerance": 1}, "tolerance"),
        ({"false_alarm_rate": 0}, "false-alarm"),
        ({"model": "free"}, "price model"),
        ({"priced": "edges"}, "only a tree"),
        ({"allow_regression": True}, "needs a baseline"),
        ({"replay": Instance.cycle(1, [(1, 1, 1)])}, "not in the gate's family"),
        ({"replay": Instance.line(1, [])}, "needs customers"),
    ],
)
def test_bad_options_are_refused(run, options, words):
    with pytest.raises(InputError, match=words):
        run(**{"function": line_cut, **options})


@pytest.mark.parametrize("arguments", [[], [COIN], ["--bound", "4"]])
def test_a_gate_with_nothing_to_check_is_bad_input(cli, tmp_path, arguments):
    done = cli("gate", *arguments, cwd=tmp_path)
    assert (done.code, done.out) == (2, "")


PYPROJECT = """
    [tool.highway-verify]
    topology = "line"
    bound = "4*(1 - ln(r))"
    small-only = true
    items = 2
    customers = 1
    valuations = "1..3"

    [[tool.highway-verify.gates]]
    function = "correct.py:line_by_comparison"
    name = "<good> & true"

    [[tool.highway-verify.gates]]
    function = "hidden:price"
"""


def test_a_bare_gate_runs_the_listed_gates_from_any_subfolder(cli, project, tmp_path):
    project("pyproject.toml", f'{PYPROJECT}\n[[tool.highway-verify.gates]]\nfunction = "{COIN}"')
    project("hidden.py", "import random\ndef price(instance, rng): return [random.random()]")
    project("sub/keep", "")
    done = cli("gate", "--cases", 5, "--json", "--junit", "out/gates.xml", cwd=tmp_path / "sub")
    assert (done.code, done.json["verdict"]) == (1, "refuted")
    assert [gate["status"] for gate in done.json["gates"]] == ["pass", "undecided", "fail"]
    assert done.json["failure"]["replay"].startswith("(cd .. && highway-verify gate ")
    suite = ElementTree.parse(tmp_path / "sub/out/gates.xml").find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["3", "1", "1"]
    assert [case[0].tag for case in suite] == ["system-out", "error", "failure"]
    assert suite[0].get("name") == "<good> & true"

    shutil.rmtree(tmp_path / FOLDER)
    project("pyproject.toml", PYPROJECT)
    done = cli("gate", "--cases", 5, cwd=tmp_path)
    assert done.code == 3
    assert "1 of 2 gates passed" in done.out


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[project]", r"no \[\[tool.highway-verify.gates\]\]"),
        ("[tool.highway-verify]\ngates = []", r"no \[\[tool.highway-verify.gates\]\]"),
        ("[tool", "pyproject.toml: Expected"),
        ("[tool.highway-verify]\ngates = [1]", "gate 1: expected a table"),
        (
            '[[tool.highway-verify.gates]]\nfunction = "a:f"',
            "gate 1: the key 'topology' is missing",
        ),
        (PYPROJECT + "time_limit = 3", "gate 2: .* did you mean 'time-limit'"),
        (PYPROJECT + 'cases = "3"', "gate 2: cases must be a whole number"),
    ],
)
def test_a_bad_pyproject_is_refused(project, tmp_path, text, words):
    project("pyproject.toml", text)
    with pytest.raises(InputError, match=words):
        configured_gates(tmp_path, {})


def test_junit_holds_any_text():
    text = "<a> & \x00\x1b \udc80 ]]>"
    failure = ElementTree.fromstring(junit_xml("s", [JUnitCase(text, "fail", text, text)]))[0][0][0]
    assert failure.text == failure.get("message") == r"<a> & \x00\x1b \udc80 ]]>"
