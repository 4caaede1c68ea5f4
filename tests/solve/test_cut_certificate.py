import json
import shutil
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from highway_verify import Instance
from highway_verify.checker import dispatch
from highway_verify.checker.cut_certificate import check_cut_certificate
from highway_verify.checker.errors import Rejected, Unreadable
from highway_verify.model.plain_data import instance_to_json
from highway_verify.steps.certified_cut import cut as cutting
from highway_verify.steps.certified_cut.program import solutions

pytest.importorskip("cvxpy")
# Five arcs, of which a cut holds at most three.
PENTAGON = Instance.line(4, [(1, 1, 3), (2, 2, 3), (3, 3, 3), (4, 4, 3), (1, 4, 3)])


@pytest.fixture
def certify(solve, tmp_path, monkeypatch):
    monkeypatch.setattr("highway_verify.expectation.run._MAX_SAMPLES", 5)

    def run(instance, *options):
        (file := tmp_path / "instance.json").write_text(json.dumps(instance_to_json(instance)))
        algorithm = f"{instance.topology}-single-val"
        proof = tmp_path / "cut.json"
        done = solve(
            file, "--algorithm", algorithm, "--cut", "sdp", "--certificate", proof, *options
        )
        assert done.code == 0, done.err
        return done, json.loads(proof.read_text())

    return run


@pytest.mark.parametrize("seed", range(6))
def test_the_checker_finds_the_same_graph_and_bound(certify, seed):
    rng, topology = Random(seed), ("line", "cycle")[seed % 2]
    starts = (rng.choice([1, 2, 3, 7, 8, 9, 12]) for _ in range(14))
    customers = [
        (first, min(12, first + rng.randrange(3)), rng.choice([0, 4, 5]), 10 ** rng.randrange(9))
        for first in starts
    ]
    customers += [(11, 4, 5, 2)] * (topology == "cycle")
    instance = getattr(Instance, topology)(
        12, customers, costs=[rng.randrange(2) for _ in range(12)]
    )
    done, proof = certify(instance, "--valuation", 3, "--json")
    cut = done.json["cut"]
    assert (cut["size"], Fraction(cut["certified_bound"])) == (proof["size"], proof["bound"])
    assert Fraction(cut["ratio"]) == Fraction(proof["size"], proof["bound"]) >= Fraction("0.859")
    assert "meets 0.859" in check_cut_certificate(proof)


@pytest.mark.parametrize(
    ("instance", "claim", "value"),
    [
        (PENTAGON, "claim-4.4-certified", 2.329),
        (Instance.cycle(3, [(1, 2, 1), (2, 3, 1), (3, 1, 1)]), "thm-4.2-certified", 2.553),
        (Instance.cycle(2, [(2, 1, 1)]), "thm-4.2-certified", 2.553),
    ],
)
def test_the_guarantee_of_a_certified_cut(certify, instance, claim, value):
    done, proof = certify(instance, "--json")
    assert Fraction(done.json["optimum"]) <= value * Fraction(done.json["profit"])
    assert "meets" in check_cut_certificate(proof)
    assert (done.json["guarantee"]["claim"], done.json["guarantee"]["value"]) == (claim, value)


def test_the_guarantee_is_about_the_run_that_was_certified(certify):
    assert "at most 2.329 times the profit (claim-4.4-certified)" in certify(PENTAGON)[0].text


def test_a_cut_that_falls_short_gets_no_guarantee(certify, monkeypatch):
    def useless(*graph):
        return (replace(each, multipliers=each.multipliers + 9) for each in solutions(*graph))

    monkeypatch.setattr(cutting, "solutions", useless)
    done, proof = certify(PENTAGON)
    assert "certified ratio 0.6 falls short of 0.859" in done.text
    assert "Guarantee none" in done.text
    assert "falls short" in check_cut_certificate(proof)
    with pytest.raises(Rejected, match=r"under 0\.859"):
        check_cut_certificate(proof | {"certified": True})


def test_a_changed_certificate_is_refused(certify):
    _, proof = certify(PENTAGON)
    (arc, *arcs), factor = proof["arcs"], proof["factor"]
    busier = instance_to_json(PENTAGON.with_customers([*PENTAGON.customers, (1, 2, 3)]))
    assert (proof["size"], proof["bound"]) == (3, 3)
    for change, error, words in (
        ({"bound": 2}, Rejected, "no cut is above 3, not 2"),
        ({"size": 4}, Rejected, "holds 3 customers"),
        ({"left": []}, Rejected, "holds 0 customers"),
        ({"instance": busier}, Rejected, "not those of the instance"),
        ({"valuation": "4"}, Rejected, "not those of the instance"),
        ({"arcs": arcs}, Rejected, "not those of the instance"),
        ({"arcs": [arc, arc, *arcs]}, Rejected, "not those of the instance"),
        ({"arcs": [[*arc[:6], -1], *arcs]}, Rejected, "negative multiplier"),
        ({"factor": [[3 * entry for entry in row] for row in factor]}, Rejected, "shows only"),
        ({"factor": factor[:-1]}, Unreadable, "triangle of 6 rows"),
        ({"arcs": [arc[:3], *arcs]}, Unreadable, "four multipliers"),
        ({"scale": 0}, Unreadable, "'scale'"),
        ({"certified": 1}, Unreadable, "true or false"),
    ):
        with pytest.raises(error, match=words):
            check_cut_certificate(proof | change)


def test_a_copy_of_the_checker_needs_only_the_standard_library(certify, solve, tmp_path):
    certify(PENTAGON)
    shutil.copytree(Path(dispatch.__file__).parent, tmp_path / "checker")
    command = [sys.executable, "-ES", "-m", "checker", "cut.json"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, "no cut holds more than 3" in done.stdout) == (0, True), done.stderr
    assert solve(tmp_path / "cut.json", "--json").json["profit"] == "12"
