"""Tables of named places through the command, and a made-up motorway of the size of a real one."""

from fractions import Fraction
from itertools import combinations
from random import Random
from xml.etree import ElementTree

import pytest

from highway_verify import profit, read_instance
from highway_verify.algorithms.catalogue import ALGORITHMS

COAST = ("coast_fares.csv", "--counts", "coast_traffic.csv")
BRANCH = ("branch_trips.csv", "--stops", "branch_links.txt", "--columns", "from=1,to=2,fare=3")


def drawn_texts(path):
    return {text.text for text in ElementTree.parse(path).iterfind(".//{*}text")}


def test_the_output_names_each_segment(solve, tmp_path):
    found = solve(*COAST, "--json", "--plot", tmp_path / "coast.svg").json
    assert found["places"] == ["Alder", "Brück", "Cove", "Dunmore"]
    assert found["segments"] == [["Alder", "Brück"], ["Brück", "Cove"], ["Cove", "Dunmore"]]
    assert {"Brück - Cove", "Dunmore", "later end"} <= drawn_texts(tmp_path / "coast.svg")
    assert "3 Market - University" in solve(*BRANCH, "--plot", tmp_path / "tree.svg").text
    shown = "\n".join(drawn_texts(tmp_path / "tree.svg"))
    assert "2-3  Market - Airport: price" in shown
    assert "D  University to Market, valuation 1.8" in shown
    assert solve("road.csv", "--json").json["segments"] is None


def test_a_name_stays_text(solve, tmp_path):
    (file := tmp_path / "fares.csv").write_text(",[b]A[/b],$B$\x1b\n[b]A[/b],,2\n$B$\x1b,2\n")
    assert "1 [b]A[/b] - $B$ 2" in solve(file).text


def test_a_terminal_without_accents_gets_escapes(cli):
    run = cli("solve", "-", stdin=",Ås,Bø\nÅs,,2\nBø,2\n", env={"PYTHONIOENCODING": "ascii"})
    assert (run.code, r"\xc5s - B\xf8" in run.out) == (0, True)


def test_junctions_and_items_earn_differently(solve, tmp_path):
    (file := tmp_path / "tolls.csv").write_text("entry,exit,toll\n1,2,4\n2,3,4\n1,3,6\n")
    as_items, as_junctions = solve(file, "--json"), solve(file, "--ends", "junctions", "--json")
    assert (as_items.json["profit"], as_junctions.json["profit"]) == ("14", "12")
    assert ("--ends junctions" in as_items.err, as_junctions.err) == (True, "")


@pytest.fixture(scope="module")
def motorway(tmp_path_factory):
    """Tolls that are sums of segment tolls, so the optimum takes every toll in full."""
    rng, folder = Random(0), tmp_path_factory.mktemp("motorway")
    names = [f"Exit {number}" for number in range(23)]
    cents = [5 * rng.randint(11, 50) for _ in names[1:]]
    tolls = {(a, b): Fraction(sum(cents[a:b]), 100) for a, b in combinations(range(23), 2)}
    cars = {trip: rng.choice([0, rng.randint(1, 9), rng.randint(10, 9000)]) for trip in tolls}
    for file, cells in (("tolls", tolls), ("cars", cars)):
        rows = [
            [name, *(float(cells.get((a, b), 0)) for b in range(23))]
            for a, name in enumerate(names)
        ]
        lines = (",".join(map(str, row)) for row in [["", *names], *rows])
        (folder / file).write_text("\n".join(lines))
    return folder / "tolls", folder / "cars", sum(tolls[trip] * cars[trip] for trip in tolls)


@pytest.mark.parametrize("model", ["coupon", "positive"])
def test_the_optima_of_a_motorway(solve, motorway, model):
    tolls, cars, takings = motorway
    found = solve(tolls, "--counts", cars, "--model", model, "--json").json
    assert (Fraction(found["profit"]), found["optimal"]) == (takings, True)


@pytest.mark.parametrize("name", [name for name in ALGORITHMS if name.startswith("line")])
def test_every_line_algorithm_runs_on_a_motorway(solve, motorway, name, monkeypatch):
    monkeypatch.setattr("highway_verify.expectation.run._MAX_SAMPLES", 20)
    tolls, cars, _ = motorway
    flatten = ["--valuation", "14.15"] if ALGORITHMS[name].single_valuation else []
    options = ("--algorithm", name, *flatten, "--time-limit", 0, "--json")
    found = solve(tolls, "--counts", cars, *options).json
    assert found["unit"] == "0.05"
    prices = map(Fraction, found["prices"])
    assert Fraction(found["profit"]) == profit(read_instance(tolls, counts=cars), prices)
    assert Fraction(found["lower_bound"]) >= Fraction(found["profit"])
