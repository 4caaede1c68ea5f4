"""One short use of each dependency. `make lowest` runs this with their least allowed versions."""

import re
import tomllib
from pathlib import Path
from random import Random

from highway_verify import Instance, assert_bound, optimal_prices, profit
from highway_verify.algorithms.line_cut import line_cut

ROOT = Path(__file__).parents[1]


def test_the_lowest_constraints_are_the_declared_floors():
    def versions(pattern, lines):
        found = filter(None, (re.match(pattern, line) for line in lines))
        return {each[1]: re.sub(r"(\.0)+$", "", each[2]) for each in found}

    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    pinned = (ROOT / "constraints-lowest.txt").read_text().splitlines()
    assert versions(r"(.+)>=([\d.]+)", declared) == versions(r"(.+)==([\d.]+)", pinned)


def test_a_missing_argument_is_bad_input(cli):
    done = cli("solve")
    assert done.code == 2 and "Missing argument" in done.err


def test_a_claim_is_proved_and_drawn(cli, tmp_path):
    assert cli("audit", "claim-3.1", "--html", tmp_path / "report.html").code == 0
    assert "<svg" in (tmp_path / "report.html").read_text()


def test_a_sweep_finds_a_counterexample(cli):
    assert cli("search", "line-cut", "--bound", "3.9", "--items", 2, "--jobs", 1).code == 1


def test_the_optimum_of_a_tangled_instance_is_found():
    rng = Random(0)
    rows = [(*sorted(rng.choices(range(1, 7), k=2)), rng.randint(1, 9)) for _ in range(25)]
    instance = Instance.line(6, rows)
    assert profit(instance, optimal_prices(instance)) > profit(instance, line_cut(instance, rng))


def test_a_gate_passes():
    assert_bound(
        line_cut, "line", "4*(1 - ln(r))", items=2, customers=2, valuations=[1, 2], cases=10
    )
