"""`assert_bound`, and the example project that uses it."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from highway_verify import Instance, assert_bound
from highway_verify.algorithms.tree_random import tree_random

EXAMPLE = Path(__file__).parents[2] / "examples" / "gated_project"


def test_a_closure_passes_or_fails_readably_and_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    calls = []

    def price(instance, rng):
        calls.append(instance)
        return tree_random(instance, rng)

    family = {"items": 1, "valuations": range(1, 10), "cases": 5, "small_only": True}
    assert_bound(price, "tree", "max(6, 16/(3*r))", **family)
    with pytest.raises(AssertionError, match="40/27") as failure:
        assert_bound(price, "tree", "16/(3*r)", **family)
    code = re.search(r"replay=(.*)", str(failure.value), re.DOTALL)[1].split("\n\n")[0]
    with pytest.raises(AssertionError, match="Checked 1 instance "):
        assert_bound(price, "tree", "16/(3*r)", replay=eval(code, {"Instance": Instance}))
    assert not calls and not list(tmp_path.iterdir())


def test_undecided_is_a_failed_assertion():
    with pytest.raises(AssertionError, match="UNDECIDED"):
        assert_bound(lambda instance, rng: list(os.urandom(instance.items)), "line", "4")


def test_the_example_project_passes_until_its_coin_is_bent(cli, tmp_path):
    project = shutil.copytree(EXAMPLE, tmp_path / "project")
    quick = ["--items", 2, "--customers", 2, "--valuations", "1..3", "--cases", 5, "--small-only"]
    workflow = (project / ".github/workflows/gate.yml").read_text()
    arguments = re.search(r"run: highway-verify (gate .*)", workflow)[1].split()
    assert cli(*arguments, *quick, cwd=project).code == 0
    assert (project / "gate.xml").exists()
    tests = subprocess.run([sys.executable, "-m", "pytest"], cwd=project, capture_output=True)
    assert tests.returncode == 0, tests.stdout.decode()

    source = project / "pricing.py"
    source.write_text(source.read_text().replace("< 0.5", "< 0.495"))
    assert cli(*arguments, *quick, cwd=project).code == 1
