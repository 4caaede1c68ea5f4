"""An algorithm that the project has never seen, as a user's function and as a built-in one."""

import json
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

import highway_verify
from highway_verify import InputError, expected_profit
from highway_verify.cli.main import app

ROAD = Path(__file__).parents[2] / "examples" / "line.json"
WEIGHTED = """
from highway_verify.steps import assumes, best_scale, draw_sums, prices_from_sums

@assumes("line")
def line_weighted(instance, rng):
    sums = draw_sums(instance, rng, top=2, weights=[1, 2, 3])
    return best_scale(instance, prices_from_sums(instance, sums))
"""
PLANLESS = """
import sys

def flat(instance, rng):
    print("noise")
    return [rng.choice([c.valuation for c in instance.customers])] * instance.items

def crashes(instance, rng): return [1 // (2 - instance.items)] * instance.items
def leaves(instance, rng): sys.exit(0)
def too_few(instance, rng): return []
"""
SMALL = "--items 2 --customers 2 --valuations 1,2"
# One customer pays in full whenever the second of two sums is the greater: 11 times in 36.
ALONE = "36/11"


@pytest.fixture
def command(tmp_path, monkeypatch, capfd):
    """Runs a command in this process, beside the user's file. Returns its exit code and JSON."""
    (tmp_path / "mine.py").write_text(WEIGHTED + PLANLESS)
    shutil.copy(ROAD, tmp_path)
    monkeypatch.chdir(tmp_path)

    def run(line):
        code = app([*line.split(), "--json"], standalone_mode=False)
        return code or 0, json.loads(capfd.readouterr().out)

    return run


@pytest.mark.parametrize("engine", ["sweep", "z3", "fuzz"])
def test_a_users_steps_are_refuted_and_checked_without_their_code(command, engine):
    code, found = command(f"search mine.py:line_weighted --bound 3 --engine {engine} --save c.json")
    assert (code, found["worst_ratio"]) == (1, ALONE)
    Path("mine.py").unlink()
    saved = json.loads(Path("c.json").read_text())
    del saved["outcomes"]
    Path("c.json").write_text(json.dumps(saved))
    assert command("check c.json")[1]["status"] == "accepted"
    Path("c.json").write_text(json.dumps(saved | {"expected_profit": "1/4"}))
    assert command("check c.json")[1]["status"] == "rejected"


def test_a_users_steps_have_a_worst_case_and_an_exact_expectation(command):
    assert command("worst-case mine.py:line_weighted --items 1")[1]["ratio"] == ALONE
    exec(WEIGHTED, own := {})
    mean = expected_profit(highway_verify.read_instance(ROAD), own["line_weighted"])
    _, solved = command("solve line.json --algorithm mine.py:line_weighted")
    assert (Fraction(solved["expected_profit"]), solved["guarantee"]) == (mean, None)


def test_a_function_without_a_plan_is_swept_fuzzed_and_solved(command):
    search = f"search mine.py:flat --topology line --bound 2 {SMALL}"
    for engine in ("sweep", "fuzz"):
        code, found = command(f"{search} --engine {engine}")
        assert (code, found["infinite"], "plan" in found["counterexample"]) == (1, True, False)
    assert command("solve line.json --algorithm mine.py:flat")[1]["expected_profit"] is not None
    for line in (f"{search} --engine z3", "worst-case mine.py:flat --topology line"):
        with pytest.raises(InputError, match=r"no plan: mine\.py, line 13"):
            command(line)


@pytest.mark.parametrize(
    ("target", "message"),
    [
        ("mine.py:crashes --topology line", "ZeroDivisionError"),
        ("mine.py:leaves --topology line", "SystemExit"),
        ("mine.py:too_few --topology line", "0 prices for 1 items"),
        ("mine.py:flat", "needs --topology"),
        ("mine.py:flat --topology ring", "'ring' is not one of"),
        ("line-cut --topology tree", "assumes a line"),
    ],
)
def test_a_fault_is_named(command, target, message):
    with pytest.raises(InputError, match=message):
        command(f"search {target} --bound 99 --customers 1")


@pytest.mark.parametrize(
    ("target", "old", "new"),
    [("line_weighted", "[1, 2, 3]", "[1, 2, 4]"), ("flat --topology line", "noise", "other")],
)
def test_a_checkpoint_notices_a_changed_algorithm(command, target, old, new):
    line = f"search mine.py:{target} --bound 99 --items 1 --customers 1 --checkpoint at.json"
    assert command(line) == command(line)
    Path("mine.py").write_text(Path("mine.py").read_text().replace(old, new + " "))
    with pytest.raises(InputError, match="has changed"):
        command(line)


def test_one_file_and_one_catalogue_entry_make_a_built_in_algorithm(cli, tmp_path):
    package = tmp_path / "copy" / "highway_verify"
    shutil.copytree(Path(highway_verify.__file__).parent, package)
    (package / "algorithms" / "line_weighted.py").write_text(WEIGHTED)
    catalogue = package / "algorithms" / "catalogue.py"
    module, start = "highway_verify.algorithms.line_weighted", "    for algorithm in (\n"
    entry = 'Algorithm("line-weighted", "line", line_weighted),'
    source = catalogue.read_text().replace(start, start + entry)
    catalogue.write_text(f"from {module} import line_weighted\n{source}")

    def run(line):
        env = {"PYTHONPATH": str(package.parent)}
        return cli(*line.split(), "--json", cwd=tmp_path, env=env).json

    for engine in ("z3 --jobs 1", "fuzz", "sweep --jobs 1"):
        found = run(f"search line-weighted --bound 3 --engine {engine} --save found.json")
        assert found["worst_ratio"] == ALONE
    assert run("check found.json")["status"] == "accepted"
    assert run("worst-case line-weighted --items 1")["ratio"] == ALONE
    assert run("solve found.json --algorithm line-weighted")["expected_profit"] == "11/36"
    gated = run(f"gate {module}:line_weighted --topology line --bound 3 {SMALL}")
    assert gated["verdict"] == "refuted"
