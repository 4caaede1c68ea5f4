"""The large stage, mostly by itself: the small stages before it would cost seconds a test."""

import json
import shutil
import time
from fractions import Fraction
from itertools import accumulate
from operator import mul
from pathlib import Path

import pytest

from highway_verify.algorithms.line_cut import line_cut
from highway_verify.checker.dispatch import check_path
from highway_verify.gate.stages import Stages
from highway_verify.report.gate.as_json import gate_to_json
from highway_verify.report.gate.text import gate_text

CUT = "4*(1 - ln(r))"


@pytest.fixture
def large(run, monkeypatch):
    monkeypatch.setattr(Stages, "sweep", lambda _: None)
    monkeypatch.setattr(Stages, "fuzz", lambda _: None)
    monkeypatch.setattr("highway_verify.gate.stages.extremes", lambda *_: [])
    monkeypatch.setattr("highway_verify.gate.large.growth.short_trips", lambda *_: [])

    def run_large(function, **options):
        if isinstance(function, str):
            function = f"wrong_when_large.py:{function}"
        sizes = {"items": None, "customers": None, "small_only": False}
        return run(function, **sizes | options)

    return run_large


def by_distance(instance, rng):
    """The best uniform price, on a line."""
    limits = [(Fraction(c.valuation, c.last - c.first + 1), c) for c in instance.customers]
    sold, best = 0, (0, 0)
    for limit, c in sorted(limits, reverse=True):
        sold += (c.last - c.first + 1) * c.count
        best = max(best, (limit * sold, limit))
    return [best[1]] * instance.items


def test_a_ladder_breaks_a_constant_and_the_counterexample_is_exact(large):
    result = large("cut", bound="8", valuations=range(1, 100_000), items=10)
    assert result.verdict == "refuted" and result.worst_ratio > 8
    assert check_path(result.saved_failure).status == "accepted"


def test_a_truncated_list_is_shrunk_to_its_threshold_and_replayed(large):
    def first_40_rows(instance, rng):
        return by_distance(instance.with_customers(instance.customers[:40]), rng)

    result = large(first_40_rows, bound="H(m*k)")
    assert len(result.failure.instance.customers) == 41
    assert "41 rows. These are worth most" in gate_text(result)
    assert check_path(result.saved_failure).status == "accepted"
    assert [*large(first_40_rows, bound="H(m*k)").cases] == ["saved"]
    assert large(by_distance, bound="H(m*k)", items=45, customers=45).status == "pass"


def test_a_sampled_failure_says_so_to_the_user_and_to_check(large, tmp_path):
    def lazy_from_40_items(instance, rng):
        prices = line_cut(instance, rng)
        return prices if instance.items < 40 or rng.random() < 0.2 else [0] * instance.items

    result = large(lazy_from_40_items, customers=1, items=70)
    assert (result.failure.instance.items, gate_to_json(result)["failure"]["certain"]) == (
        40,
        False,
    )
    assert "estimated from" in gate_text(result)
    checked = check_path(result.saved_failure)
    assert checked.status == "undecided" and "rests on sampling" in checked.lines[0]
    (tmp_path / "out.json").write_text(json.dumps({"format": 1, **gate_to_json(result)}))
    assert check_path(tmp_path / "out.json") == checked
    assert large(lazy_from_40_items, replay=result.saved_failure).status == "fail"

    forged = json.loads(result.saved_failure.read_text()) | {"estimate": 1e30}
    (tmp_path / "forged.json").write_text(json.dumps(forged))
    assert check_path(tmp_path / "forged.json").status == "rejected"


@pytest.mark.parametrize(
    ("name", "topology"),
    [("counts_capped", "cycle"), ("edges_in_order", "tree"), ("revenue_in_64_bits", "line")],
)
def test_a_fault_of_large_numbers_or_odd_trees_is_found(large, name, topology):
    assert large(name, topology=topology, items=6).verdict == "refuted"


def without_repeats(rows):
    return list(dict.fromkeys(rows)) if len(rows) > 50 else rows


def without_outliers(rows):
    middle = sorted(c.valuation for c in rows)[len(rows) // 2]
    return [c for c in rows if len(rows) < 50 or c.valuation > middle / 100]


def near_the_top(rows):
    """Down from the top, for as long as revenue keeps rising within 20 steps."""
    rows = sorted(rows, key=lambda c: -c.valuation)
    revenues = list(map(mul, accumulate(c.count for c in rows), (c.valuation for c in rows)))
    stale = (k for k in range(20, len(rows)) if revenues[k - 20] > max(revenues[k - 19 : k + 1]))
    return rows[: next(stale, None)]


@pytest.mark.parametrize("kept", [without_repeats, without_outliers, near_the_top])
def test_a_shortcut_in_choosing_the_price_is_found(large, kept):
    def price(instance, rng):
        return by_distance(instance.with_customers(kept(instance.customers)), rng)

    assert large(price, bound="1 + ln(n/r)", items=1, customers=70).verdict == "refuted"


def test_options_limit_the_planted_instances(large):
    def picky(instance, rng):
        rows = instance.customers
        fits = instance.items <= 14 and len(rows) <= 9 and all(c.count <= 5 for c in rows)
        return by_distance(instance, rng) if fits and {c.valuation for c in rows} <= {3, 70} else []

    result = large(picky, bound="H(m*k)", items=14, customers=9, valuations=[3, 70], max_count=5)
    assert (result.status, result.growth.stops) == ("pass", [])
    assert result.growth.reach == {"items": 14, "rows": 9, "valuation": 70, "count": 5}


def test_an_exception_or_slowness_only_ends_the_growth(large):
    def modest(instance, rng):
        assert instance.items <= 20, "too many items"
        time.sleep(0.1 * (instance.valuation_range[1] > 10**6))
        return by_distance(instance, rng)

    result = large(modest, bound="H(m*k)", customers=4)
    assert (result.status, result.growth.reach["items"]) == ("pass", 20)
    text = " ".join(gate_text(result).split())
    assert "GROWTH STOPPED EARLY" in text and "With 24 items, it raised AssertionError" in text
    assert "With a valuation of 10,000,000, a call took" in text


def test_bad_prices_fail_at_any_size(large):
    result = large(lambda i, rng: by_distance(i, rng)[:99], bound="H(m*k)")
    assert (result.failure.failure_kind, result.failure.instance.items) == ("prices", 100)
    assert check_path(result.saved_failure).status == "undecided"


def test_a_bound_without_a_value_on_large_instances_fails_nothing(large):
    result = large(by_distance, bound="H(m*k) + sqrt(8 - n)", customers=1, max_count=1)
    assert result.status == "pass" and "undefined" in result.growth.stops[0]


def test_search_goes_on_to_planted_instances(cli, tmp_path):
    shutil.copytree(Path(__file__).with_name("gallery"), tmp_path, dirs_exist_ok=True)
    asked = ["search", "wrong_when_large.py:counts_capped", "--topology", "line", "--bound", CUT]
    asked += ["--items", 1, "--cases", 5, "--json", "--save", "found.json"]
    found = cli(*asked, cwd=tmp_path)
    assert (found.code, check_path(tmp_path / "found.json").status) == (1, "accepted")
    assert max(c["count"] for c in found.json["counterexample"]["instance"]["customers"]) > 10**6
