"""A whole motorway's tables: a made-up one in every clone, and the AP-68 where its data is."""

from fractions import Fraction
from pathlib import Path
from random import Random
from types import SimpleNamespace

import pytest

from highway_verify import profit, read_instance
from highway_verify.algorithms.catalogue import ALGORITHMS

AP68 = Path(__file__).parents[3] / "shared/data/ap68"
ITEMS = range(1, 23)


def made_up(folder):
    """Fares add up along the road, but item 9 is a rebate of 0.55 and no trip takes it alone.

    So coupons collect every fare, and tolls of 0 or more cannot.
    """
    rng = Random(68)
    tolls = [-55 if item == 9 else 5 * rng.randint(12, 40) for item in ITEMS]
    pairs = [(a, b) for a in ITEMS for b in ITEMS if a <= b and (a, b) != (9, 9)]
    fare = {(a, b): sum(tolls[a - 1 : b]) / 100 for a, b in pairs}
    vehicles = {pair: rng.randint(1, 3000) for pair in pairs}

    def matrix(name, cells):
        rows = [f'"{a}",' + ",".join(str(cells.get((a, b), 0)) for b in ITEMS) for a in ITEMS]
        (folder / name).write_text("\n".join(['"",' + ",".join(f'"{b}"' for b in ITEMS), *rows]))
        return folder / name

    trips = "".join(f"{a},{b},{fare[a, b]},{vehicles[a, b]}\n" for a, b in pairs)
    (folder / "trips.csv").write_text("first,last,valuation,count\n" + trips)
    takings = {pair: round(fare[pair] * vehicles[pair], 2) for pair in pairs}
    return SimpleNamespace(
        trips=folder / "trips.csv",
        fares=matrix("fares.csv", fare),
        vehicles=matrix("vehicles.csv", vehicles),
        takings=matrix("takings.csv", takings),
        best={"coupon": sum(Fraction(str(each)) for each in takings.values())},
    )


@pytest.fixture(scope="module", params=["made-up", "ap68"])
def road(request, tmp_path_factory):
    if request.param == "made-up":
        return made_up(tmp_path_factory.mktemp("motorway"))
    if not AP68.exists():
        pytest.skip("the AP-68 data is not distributed")
    return SimpleNamespace(
        trips=AP68 / "trips.csv",
        fares=AP68 / "rates_AP68_2007.csv",
        vehicles=AP68 / "number_vehicles_AP68_2007.csv",
        takings=AP68 / "toll_matrix_AP68.csv",
        best={"coupon": Fraction("341390.95"), "positive": Fraction("341268.45")},
    )


def test_the_matrices_give_the_trips(road):
    trips = read_instance(road.trips)
    assert read_instance(road.fares, counts=road.vehicles) == trips
    assert read_instance(road.takings).total_valuation == trips.total_valuation


def test_coupons_earn_more_than_tolls_alone(solve, road):
    best = {}
    for model in ("coupon", "positive"):
        found = solve(road.trips, "--model", model, "--json").json
        best[model] = profit(read_instance(road.trips), map(Fraction, found["prices"]), model)
        assert (Fraction(found["profit"]), found["optimal"]) == (best[model], True)
    assert best["positive"] < best["coupon"]
    assert road.best.items() <= best.items()


@pytest.mark.parametrize("name", [name for name in ALGORITHMS if name.startswith("line")])
def test_every_line_algorithm_runs(solve, road, name):
    flatten = ["--valuation", "4.15"] if ALGORITHMS[name].single_valuation else []
    found = solve(road.trips, "--algorithm", name, *flatten, "--time-limit", 0, "--json").json
    assert found["unit"] == "0.05"
    prices = map(Fraction, found["prices"])
    assert Fraction(found["profit"]) == profit(read_instance(road.trips), prices)
