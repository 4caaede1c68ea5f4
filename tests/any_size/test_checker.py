"""The checker says no to evidence that has been changed."""

from copy import deepcopy
from fractions import Fraction

import pytest

from highway_verify.bounds.bound import parse_bound
from highway_verify.checker.errors import Unreadable
from highway_verify.steps.plan import BestMultiple
from highway_verify.worst_case.any_size import certificate
from highway_verify.worst_case.any_size.deciding import decide


@pytest.fixture(scope="module")
def files(built_in, drawing):
    def refuted(name, bound):
        return decide(built_in(name), parse_bound(bound), [1, 2]).refutation.to_json()

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(certificate, "_SAMPLE_BUNDLES", 9)
        seam = drawing("cycle", (None, "l"), (BestMultiple, 1))
        return {
            "certificate": certificate.certify(built_in("line-cut"), [1, 2, 3]).to_json(),
            "seam": certificate.certify(seam, range(1, 9)).to_json(),
            "counterexample": refuted("line-cut", "5"),
            "exact": refuted("line-random", "4.2"),
            "derandomised": refuted("line-cut-derandomized", "3"),
        }


def changed(data, changes):
    data = deepcopy(data)
    for path, value in changes.items():
        *way, last = [int(key) if key.isdigit() else key for key in path.split("/")]
        holder = data
        for key in way:
            holder = holder[key]
        holder[last] = value(holder[last]) if callable(value) else value
    return data


def less(number):
    return str(Fraction(number) - Fraction(1, 100))


def claiming(ratio):
    return dict.fromkeys(("ratio", "at_least", "at_most"), ratio)


UNLISTED = {"instance": None, "better_prices": None}


@pytest.mark.parametrize(
    ("name", "changes", "reason"),
    [
        ("certificate", claiming("7"), "add up to more"),
        ("certificate", claiming("8"), "at least 22/3, not 8"),
        ("certificate", {"ratio": "7"}, "do not agree"),
        ("certificate", {"weights/line/1/weight": less}, "pays only"),
        ("certificate", {"weights/line/0/scale": "1/2"}, "may lack"),
        ("certificate", {"weights/line/0/draw": 1}, "may lack"),
        ("certificate", {"mix/0/people": less}, "shown to be at least"),
        ("certificate", {"mix/0/valuation": 4}, "not on the list"),
        ("certificate", {"valuations": [1, 2, 3, 4]}, "valuation 4 pays only"),
        ("certificate", {"algorithm": "line-random"}, "not that of line-random"),
        ("seam", {"at_most": "51/7", "ratio": "51/7"}, "add up to more"),
        ("seam", {"mix/0/kind": "through-seam"}, "tied together"),
        ("seam", {"groups/0/kind": "through-seam", **UNLISTED}, "tied together"),
        ("seam", {"groups/0/centre": "1"}, "one random draw"),
        ("counterexample", {"bound": "5.5"}, "does not exceed"),
        ("counterexample", {"expected_profit": less}, "not shown to be at most"),
        ("counterexample", {"expectation": "exact"}, "cannot be shown to be exact"),
        ("counterexample", {"groups/1/centre": "0"}, "not shown to be at most"),
        ("counterexample", {"optimum": "1000000"}, "the optimum is"),
        ("counterexample", {"better_prices/0": "5"}, "better prices earn"),
        ("counterexample", {"instance/customers/0/count": 9}, "not those of the groups"),
        ("counterexample", {"instance/customers/0/last": 2}, "the same partial sum"),
        ("counterexample", {"instance/topology": "cycle"}, "not of the topology"),
        ("exact", {"expected_profit": less}, "the expected profit is"),
        ("derandomised", {"expected_profit": less}, "not shown to be at most"),
        ("derandomised", UNLISTED, "needs a listed instance"),
    ],
)
def test_a_changed_figure_is_rejected(files, check, name, changes, reason):
    assert check(files[name]).status == "accepted"
    result = check(changed(files[name], changes))
    assert (result.status, reason in result.lines[0]) == ("rejected", True), result.lines


def test_a_users_plan_is_accepted_with_a_caveat(files, check):
    assert "has not seen the code" in check(files["seam"]).lines[0]
    assert "has not seen the code" not in check(files["certificate"]).lines[0]


def test_a_bound_in_the_size_is_not_evaluated(files, check):
    with pytest.raises(Unreadable, match="more than r, s and l"):
        check(changed(files["counterexample"], {"bound": "n"}))


@pytest.mark.parametrize("name", ["certificate", "exact"])
def test_no_value_of_the_wrong_type_gets_past_or_crashes(files, check, name):
    paths = [*files[name], *(f"groups/0/{key}" for key in files[name]["groups"][0])]
    if name == "certificate":
        paths += ["weights/line", "weights/line/0/draw", "mix/0/kind", "valuations/0"]
    for path in (path for path in paths if path != "algorithm"):
        for junk in ([[]], {"a": 1}, "?", -1):
            try:
                status = check(changed(files[name], {path: junk})).status
            except Unreadable:
                continue
            assert status == "rejected", (path, junk)
