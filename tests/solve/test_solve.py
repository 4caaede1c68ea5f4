import json
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from highway_verify import profit
from highway_verify.algorithms.catalogue import ALGORITHMS
from highway_verify.algorithms.cycle_as_printed import READINGS
from highway_verify.files.reading import read_instance
from highway_verify.proofs.guarantees import guarantee

ROOT = Path(__file__).parents[2]


def random_table(path, items, rows):
    rng = Random(0)
    trips = (sorted(rng.choices(range(1, items + 1), k=2)) for _ in range(rows))
    path.write_text("from,to,fare\n" + "".join(f"{a},{b},{rng.randint(1, 99)}\n" for a, b in trips))
    return path


@pytest.mark.parametrize(
    ("file", "options", "best"),
    [
        ("line.json", [], 44),
        ("line.json", ["--model", "positive"], 36),
        ("line.json", ["--model", "bounded-discount", "--discount-bound", "1/2"], Fraction(73, 2)),
        ("cycle.json", [], 3),
    ],
)
def test_the_optimum(solve, file, options, best):
    found = solve(file, *options, "--json").json
    assert (found["format"], found["optimal"], found["gap"]) == (1, True, "0")
    assert Fraction(found["profit"]) == Fraction(found["expected_profit"]) == best
    assert profit(read_instance(file), map(Fraction, found["prices"])) == best


@pytest.mark.parametrize("algorithm", ALGORITHMS.values(), ids=ALGORITHMS)
def test_every_algorithm_runs_from_its_seed_and_meets_its_guarantee(solve, tmp_path, algorithm):
    data = json.loads(Path(f"{algorithm.topology}.json").read_text()) | {"costs": None}
    for customer in data["customers"]:
        customer["valuation"] = "1.5"
    (file := tmp_path / "instance.json").write_text(json.dumps(data))
    instance = read_instance(file)
    found = solve(file, "--algorithm", algorithm.name, "--seed", 7, "--json").json
    prices = list(map(Fraction, found["prices"]))
    assert prices == algorithm.function(instance, Random(7))
    assert Fraction(found["profit"]) == profit(instance, prices)
    assert found["optimal"] == (found["profit"] == found["optimum"])
    assert found["unit"] == "0.5"
    if guarantee(algorithm):
        ratio = Fraction(found["optimum"]) / Fraction(found["expected_profit"])
        assert ratio <= found["guarantee"]["value"]


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("line.json", "Profit 44 Optimal yes"),
        ("line.json", "not certified"),
        ("tree.json", "item edge cost price above cost selling price"),
        ("road.csv --algorithm line-cut", "Unit 0.05"),
        ("road.csv --algorithm line-cut", "at most 11.709 times the expected profit (thm-3.2"),
        ("line.json --algorithm line-cut --model discount", "none: the bounds are for the coupon"),
        ("cycle.json --algorithm cycle-as-printed", "none: thm-4.1 is refuted"),
        ("tree.json --algorithm tree-random --model positive", "allows nothing below 0"),
        ("counterexample.json --algorithm tree-random", "40/27 (about 1.4814815), exactly"),
        ("counterexample.json --algorithm tree-random", "8, which is 5.4 times"),
        ("road.csv --algorithm line-single-val --valuation 3", "as valuing exactly 3"),
        ("road.csv --algorithm line-single-val --valuation 3", "Guarantee none"),
    ],
)
def test_the_text(solve, command, words):
    run = solve(*command.split())
    assert run.code == 0
    assert words in run.text
    assert max(map(len, run.out.splitlines())) <= 80


def test_selling_prices(solve):
    found = solve("tree.json", "--json").json
    pairs = zip(found["selling_prices"], found["prices"], strict=True)
    assert [Fraction(selling) - Fraction(margin) for selling, margin in pairs] == [1, 2, 1, 1]


def test_an_estimate_is_never_called_exact(solve):
    found = solve("road.csv", "--algorithm", "line-combined", "--json").json
    assert found["expected_profit"] is None
    assert found["estimate"]["low"] < found["estimate"]["mean"] < found["estimate"]["high"]


@pytest.mark.parametrize(("limit", "algorithm"), [(0, "line-cut-derandomized"), (None, "line-cut")])
def test_the_optimum_is_never_put_below_a_profit_in_hand(solve, tmp_path, limit, algorithm):
    file = random_table(tmp_path / "hard.csv", 120, 300)
    options = ["--algorithm", algorithm, *(["--time-limit", limit] if limit is not None else [])]
    found = solve(file, *options, "--json").json
    mean = Fraction(found["expected_profit"] or found["estimate"]["mean"] * 0.9999)
    assert Fraction(found["lower_bound"]) >= max(Fraction(found["profit"]), mean) > 0
    assert f"Optimum between {found['lower_bound']} and" in solve(file, *options).text


def test_a_run_that_meets_the_upper_bound_has_found_the_optimum(solve, tmp_path):
    (file := tmp_path / "one.csv").write_text("first,last,valuation\n1,200,5\n")
    found = solve(file, "--algorithm", "line-single-val", "--json").json
    assert (found["optimum"], found["optimal"], found["attained"]) == ("5", True, True)


def test_evidence_brings_its_price_model(solve, tmp_path):
    saved = {
        "format": 1,
        "model": "positive",
        "instance": json.loads(Path("line.json").read_text()),
    }
    (file := tmp_path / "saved.json").write_text(json.dumps(saved))
    assert solve(file, "--json").json["profit"] == "36"
    assert solve(file, "--model", "coupon", "--json").json["profit"] == "44"


def test_a_time_limit_gives_the_gap(solve, tmp_path):
    file = random_table(tmp_path / "hard.csv", 60, 600)
    run = solve(file, "--time-limit", 0.2, "--json")
    earned, bound, gap = (Fraction(run.json[key]) for key in ("profit", "upper_bound", "gap"))
    assert (run.code, run.json["optimal"], run.json["optimum"]) == (0, False, None)
    assert earned == profit(read_instance(file), map(Fraction, run.json["prices"])) == bound - gap
    assert "Optimal not known" in solve(file, "--time-limit", 0).text


def test_a_certificate_is_checked_and_read_back(solve, cli, tmp_path):
    proof = tmp_path / "proof.json"
    found = solve("tree.json", "--model", "positive", "--certificate", proof, "--json").json
    assert (found["rests_on"], found["certified"]) == ("certificate", True)
    assert cli("check", proof).code == 0
    again = solve(proof, "--json").json
    assert (again["profit"], again["certified"]) == (found["profit"], False)


def test_no_certificate_without_a_finished_search(solve, tmp_path):
    file = random_table(tmp_path / "hard.csv", 60, 600)
    run = solve(file, "--time-limit", 0, "--certificate", tmp_path / "proof.json")
    assert (run.code, (tmp_path / "proof.json").exists()) == (3, False)
    assert "stopped early" in run.err


def test_a_supremum_that_no_prices_earn(solve, tmp_path):
    (file := tmp_path / "losses.csv").write_text(
        "first,last,valuation,count\n1,1,-2,1\n1,2,3,9\n2,2,5,1\n\n"
    )
    found = solve(file, "--model", "discount", "--json").json
    assert (found["attained"], found["optimal"]) == (False, False)
    assert "no prices are" in solve(file, "--model", "discount").text


def test_a_large_instance_is_not_solved_unasked(solve, tmp_path):
    run = solve(random_table(tmp_path / "large.csv", 150, 300), "--algorithm", "line-random")
    assert "it is not sought at this size" in run.text
    assert "and 50 more" in run.text


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("missing.csv", "missing.csv: cannot read it"),
        ("line.json --algorithm best", "is not one of optimum, line-random"),
        ("line.json --algorithm cycle-cut", "assumes a cycle"),
        ("line.json --algorithm line-single-val", "assumes a single valuation"),
        ("line.json --algorithm line-single-val --valuation 99", "nobody would pay"),
        ("line.json --algorithm line-single-val --valuation x", "--valuation: 'x'"),
        ("line.json --algorithm line-single-val --cut fast", "not one of exact, sdp"),
        ("line.json --cut sdp", "--cut goes with"),
        ("line.json --reading zero-outside", "--reading goes with"),
        ("line.json --discount-bound 1", "takes no discount bound"),
        ("line.json --model free", "is not one of coupon"),
        ("line.json --time-limit nan", "number of seconds"),
        ("line.json --plot picture.gif", ".png, .pdf or .svg"),
        ("line.json --certificate line.json", "would overwrite"),
        ("road.csv --stops road_fares.csv --certificate road_fares.csv", "would overwrite"),
        ("line.json --algorithm line-cut --certificate p", "optimum or with --cut sdp"),
        ("road.csv --items 100000 --algorithm line-cut-derandomized", "out of reach"),
        ("road.csv --topology tree", "write the tree as JSON"),
        ("road.csv --encoding klingon", "not a known text encoding"),
    ],
)
def test_bad_input(solve, command, words):
    run = solve(*command.split())
    assert (run.code, run.out) == (2, "")
    assert words in run.err


def test_the_help_names_every_algorithm_and_reading(solve):
    text = solve("--help").text.replace("- ", "-")
    assert [name for name in (*ALGORITHMS, *READINGS) if name not in text] == []


def test_standard_input_with_notes_kept_out_of_the_json(cli):
    run = cli("solve", "-", "--json", stdin="From;To;Fare;Id\n1;2;2,5;7\n".encode("utf-16"))
    assert run.json["profit"] == "2.5"
    assert "not used: 'Id'" in run.err


@pytest.mark.parametrize(
    ("topology", "options", "claim", "bound", "caveat"),
    [
        ("line", ["line-levels"], "thm-3.2-levels", "2.5*(1 + ln(4/r))", "it chose q = 5 levels"),
        (
            "cycle",
            ["cycle-as-printed", "--reading", "as-on-line"],
            "thm-4.1-as-on-line",
            "4*(1 - ln(r))",
            None,
        ),
    ],
)
def test_the_guarantee_follows_the_levels_and_the_reading(
    solve, tmp_path, topology, options, claim, bound, caveat
):
    rows = [{"first": 1, "last": 2, "valuation": "0.5"}, {"first": 2, "last": 2, "valuation": 5}]
    file = tmp_path / "instance.json"
    file.write_text(json.dumps({"topology": topology, "items": 2, "customers": rows}))
    found = solve(file, "--algorithm", *options, "--seed", 1, "--json").json["guarantee"]
    assert (found["claim"], found["bound"], found["caveat"]) == (claim, bound, caveat)
