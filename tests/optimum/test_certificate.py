import copy
import json
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from highway_verify.checker.certificate import check_certificate
from highway_verify.checker.certificate_bounds import Bundle, Range, Term, leaf_bound, make_cut
from highway_verify.checker.errors import Rejected, Unreadable
from highway_verify.files.instance_json import instance_from_json
from highway_verify.model.instance import Instance
from highway_verify.model.pricing import PriceModel, profit
from highway_verify.optimum.branch_and_cut.relaxation import Relaxation
from highway_verify.optimum.certificates.writing import certify
from highway_verify.optimum.solve import exact_optimum


def test_certificates_are_accepted(random_instance, shape, model):
    sizes = [(1, 0), (1, 3), (3, 6), (4, 9), (5, 12), (8, 20), (8, 20)]
    for seed, (items, rows) in enumerate(sizes):
        instance = random_instance(shape, items, rows, seed, plain=seed == 6)
        solution, certificate = certify(instance, model)
        assert solution.upper_bound == exact_optimum(instance, model).upper_bound
        if solution.attained:
            assert solution.rests_on == "certificate"
            assert instance_from_json(certificate["instance"]) == instance
            summary = check_certificate(json.loads(json.dumps(certificate)))
            assert (
                f"earn {solution.profit}, and no prices earn more under the {model.name}" in summary
            )


def test_exact_leaves_alone_make_a_certificate(random_instance, monkeypatch, shape, model):
    monkeypatch.setattr(Relaxation, "add", lambda *_: False)
    monkeypatch.setattr("highway_verify.optimum.branch_and_cut.diver.climb", lambda *_: None)
    for seed in range(3):
        solution, certificate = certify(random_instance(shape, 3, 6, seed), model)
        assert not solution.attained or "no prices earn more" in check_certificate(certificate)


def test_an_unattained_supremum_has_no_certificate():
    instance = Instance.line(2, [(1, 1, -1, 9), (2, 2, 5), (1, 2, 3)])
    solution, certificate = certify(instance, PriceModel("discount"))
    assert (solution.attained, solution.rests_on, certificate) == (False, "exact arithmetic", None)


def test_the_documented_certificate_holds():
    page = (Path(__file__).parents[2] / "docs" / "optimum.md").read_text()
    certificate = json.loads(page.split("```json")[1].split("```")[0])
    assert check_certificate(certificate).startswith("The prices earn 10,")


def test_solve_writes_what_check_reads(cli, tmp_path):
    path, proof = tmp_path / "road.csv", tmp_path / "proof.json"
    path.write_text("first,last,valuation\n1,1,4\n2,2,4\n1,2,5\n")
    solved = cli("solve", path, "--certificate", proof, "--json").json
    assert (solved["profit"], solved["rests_on"]) == ("10", "certificate")
    assert cli("check", proof).code == 0
    proof.write_text(proof.read_text().replace('"5"', '"6"', 1))
    assert cli("check", proof).code == 1


@pytest.fixture
def written_out():
    """A small certificate with every kind of node. The cut says that 1 and 2 make up 1-2."""
    customers = [(1, 1, 4), (2, 2, 4), (1, 2, 5)]
    terms = [("1", 1, 4), ("2", 1, 4), ("1-2", -1, 5)]
    return {
        "format": 1,
        "kind": "optimality-certificate",
        "instance": {
            "topology": "line",
            "items": 2,
            "customers": [{"first": a, "last": b, "valuation": v} for a, b, v in customers],
        },
        "model": "positive",
        "prices": [4, 1],
        "profit": 10,
        "parts": [
            {
                "bundles": ["1", "2", "1-2"],
                "cuts": {
                    "c": [{"bundle": b, "weight": w, "target": t} for b, w, t in terms],
                    "d": [
                        {"bundle": b, "weight": w, "target": 4 * (b != "2")} for b, w, _ in terms
                    ],
                },
                "nodes": {
                    "root": {"split": "1-2", "at": 4, "below": "cheap", "above": "dear"},
                    "cheap": {"split": "1", "at": 4, "below": "plain", "above": "never"},
                    "never": {"impossible": "d"},
                    "plain": {"multipliers": {"c": 1}},
                    "dear": {"multipliers": {"c": 1}},
                },
            }
        ],
    }


def test_the_written_out_certificate_holds(written_out):
    assert "3 leaves" in check_certificate(written_out)


def changed(data, path, value):
    data = inner = copy.deepcopy(data)
    for key in path[:-1]:
        inner = inner[key]
    if value is ...:
        del inner[path[-1]]
    else:
        inner[path[-1]] = value
    return data


PART, NODES = ("parts", 0), ("parts", 0, "nodes")


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (("profit",), 11, "earn 10, not 11"),
        (("prices",), [6, -1], "allows nothing below"),
        (("model",), "coupon", "has no limit"),
        (("parts",), [], "more than 13"),
        (("instance", "customers", 1, "valuation"), 9, "shows only"),
        ((*PART, "bundles"), ["1", "2", "1-2", "1"], "listed twice"),
        ((*PART, "bundles"), ["1", "2"], "does not have"),
        ((*PART, "cuts", "c", 0, "weight"), 2, "do not cancel at item 1"),
        ((*PART, "cuts", "c", 2, "target"), 9, "negative size"),
        ((*NODES, "dear"), ..., "is missing"),
        ((*NODES, "dear"), {"multipliers": {}}, "more than 13"),
        ((*NODES, "dear"), {"multipliers": {"c": "0.999"}}, "shows only"),
        ((*NODES, "dear"), {"multipliers": {"c": -1}}, "negative multiplier"),
        ((*NODES, "dear"), {"multipliers": {"e": 1}}, "does not have"),
        ((*NODES, "dear"), {"impossible": "c"}, "has no limit"),
        ((*NODES, "plain"), {"impossible": "d"}, "not shown to be impossible"),
        ((*NODES, "cheap", "at"), "3.9", "not shown to be impossible"),
        ((*NODES, "cheap", "at"), -1, "not inside the range"),
        ((*NODES, "cheap", "above"), "root", "used twice"),
    ],
)
def test_a_wrong_proof_is_rejected(written_out, path, value, message):
    with pytest.raises(Rejected, match=message):
        check_certificate(changed(written_out, path, value))


def test_a_closed_end_is_not_impossible(written_out):
    # At 0, 0, 0 the shortfalls are exactly the size.
    zeros = [term | {"target": 0} for term in written_out["parts"][0]["cuts"]["d"]]
    nodes = {
        "root": {"split": "1-2", "at": 0, "below": "free", "above": "paid"},
        "free": {"impossible": "d"},
        "paid": {"multipliers": {"c": 1}},
    }
    data = changed(changed(written_out, (*PART, "cuts", "d"), zeros), NODES, nodes)
    with pytest.raises(Rejected, match="not shown to be impossible"):
        check_certificate(data)


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (("format",), 2),
        (("kind",), "counterexample"),
        (("part",), []),
        (("prices",), [4]),
        ((*PART, "cuts", "c", 0, "weight"), 0),
        ((*NODES, "dear"), {}),
        ((*NODES, "root", "at"), "1e999999999"),
    ],
)
def test_a_malformed_certificate_is_unreadable(written_out, path, value):
    with pytest.raises(Unreadable):
        check_certificate(changed(written_out, path, value))


def paths(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield (*path, key)
            yield from paths(value[key], (*path, key))


def test_no_edit_proves_worse_prices_optimal_or_crashes(written_out):
    worse = written_out | {"prices": [4, "0.9"], "profit": "9.8"}
    values = [..., None, True, [], {}, "", "root", "c", "1-2", -1, 0, 1, 3, 5, "9/2", 1e300]
    for path in paths(worse):
        for value in values:
            with pytest.raises((Rejected, Unreadable)):
                check_certificate(changed(worse, path, value))


@pytest.mark.parametrize("name", ["coupon", "discount"])
def test_a_leaf_bounds_every_price_in_its_ranges(name):
    rng = Random(name)
    ends = {"1": (1, 1), "2": (2, 2), "1-2": (1, 2)}
    grid = [whole + above for whole in range(-4, 7) for above in (0, Fraction(1, 100))]
    for _ in range(60):
        wanted = {b: [(rng.randint(-2, 5), rng.randint(1, 3)) for _ in range(2)] for b in ends}
        instance = Instance.line(2, [(*ends[b], *each) for b in ends for each in wanted[b]])
        bundles = {
            b: Bundle(frozenset(ends[b]), tuple(wanted[b]), None, name == "coupon") for b in ends
        }
        ranges = {b: rng.choice(Range(None, None).split(rng.randint(-2, 5))) for b in ends}
        targets = [Fraction(rng.randint(2, 5)), Fraction(rng.randint(2, 5)), rng.randint(-2, 4)]
        cut = make_cut([*map(Term, ends, map(Fraction, (1, 1, -1)), targets)], bundles, "")
        bound = leaf_bound(bundles, ranges, [(cut, Fraction(rng.randint(0, 6), 2))])
        for p in filter(ranges["1"].holds, grid):
            for q in filter(ranges["2"].holds, grid):
                assert not ranges["1-2"].holds(p + q) or profit(instance, [p, q], name) <= bound
