"""One real audit of the whole paper, compared with what is recorded here."""

from fractions import Fraction
from xml.etree import ElementTree

import pytest

from highway_verify import profit
from highway_verify.audit.runner import run_check
from highway_verify.proofs.index import built_in
from highway_verify.report.audit.as_json import audit_to_json, junit_cases
from highway_verify.report.junit import junit_xml
from highway_verify.theories.proving import ancestry

pytestmark = pytest.mark.xdist_group("audit")

REFUTED = {"thm-4.1", "claim-4.1", "claim-4.2", "rem-4.1", "thm-5.1"}
CONDITIONAL = {"claim-4.4", "claim-4.6", "thm-4.2", "thm-4.2-improved"}


@pytest.fixture(scope="module")
def results(full_report):
    return {result.claim.id: result for result in full_report.results}


def test_every_verdict_is_the_recorded_one(full_report, results):
    assert [problem for result in full_report.results for problem in result.problems] == []
    for name, result in results.items():
        wanted = (
            "refuted" if name in REFUTED else "conditional" if name in CONDITIONAL else "proved"
        )
        assert (name, result.verdict) == (name, wanted)
    groups = [result.group for result in full_report.results]
    assert groups == ["paper"] * 18 + ["amendment"] * (len(built_in()) - 18)
    assert (full_report.exit_code(), full_report.exit_code(strict=True)) == (0, 1)


def test_each_proof_has_a_refused_twin_and_both_ties(results):
    for name in results.keys() - REFUTED:
        passed = {(e.role, e.method) for e in results[name].evidence if e.status == "passed"}
        assert {("twin", "z3"), ("tie", "exhaustive"), ("tie", "hypothesis")} <= passed


def test_only_the_conditional_claims_cite_anything(results):
    citing = {name for name, result in results.items() if "feige-goemans" in dict(result.trusted)}
    assert citing == CONDITIONAL


def test_opt_is_at_most_twice_max_dicut_without_citation(results):
    (lemma,) = (
        s
        for s in ancestry(results["claim-4.4"].theorem)
        if s.name == "Opt <= 2 maxdicut" and s.rule == "solver"
    )
    assert {step.name for step in ancestry(lemma) if step.rule == "axiom"} == {"reciprocal"}


def test_the_listed_dependencies_are_those_that_the_proof_uses(results):
    def listed(name):
        direct = results[name].claim.depends_on
        return {*direct, *(further for each in direct for further in listed(each))}

    for name in results.keys() - REFUTED:
        used = set(ancestry(results[name].theorem)[:-1])
        assert listed(name) == {other for other in results if results[other].theorem in used}, name


def test_each_refuted_statement_points_to_a_proved_repair(results):
    assert {results[results[name].claim.repair].verdict for name in REFUTED} == {"proved"}


def test_the_tree_counterexample_is_one_customer_of_valuation_8(results):
    found = results["thm-5.1"].counterexamples[0]
    assert [(c.valuation, c.count) for c in found.instance.customers] == [(8, 1)]
    assert found.expected_profit == Fraction(40, 27)
    assert profit(found.instance, found.better_prices) == 8


def test_each_reading_of_the_cycle_algorithm_has_its_own_counterexample(results):
    found = {c.reading: c for c in results["thm-4.1"].counterexamples if c.reading}
    assert set(found) == {"copy-predecessor", "zero-outside", "shifted-arcs", "fixed-origin"}
    for reading, counterexample in found.items():
        instance = counterexample.instance
        whole = any(len(instance.bundle(c)) == instance.items for c in instance.customers)
        assert whole == (reading in ("zero-outside", "shifted-arcs"))


def test_json_has_the_keys_of_the_interface(full_report):
    claims = audit_to_json(full_report)["claims"]
    for claim in claims:
        assert {"id", "verdict", "depends_on", "evidence", "counterexample"} <= claim.keys()
        assert (claim["counterexample"] is not None) == (claim["id"] in REFUTED)
    methods = {evidence["method"] for claim in claims for evidence in claim["evidence"]}
    assert methods == {"sympy", "z3", "exhaustive", "hypothesis"}


@pytest.mark.parametrize(("strict", "failures"), [(False, "0"), (True, "5")])
def test_junit_fails_on_the_known_errors_only_when_strict(full_report, strict, failures):
    root = ElementTree.fromstring(junit_xml("audit", junit_cases(full_report, strict)))
    assert (root.get("tests"), root.get("failures")) == (str(len(built_in())), failures)


def test_every_hypothesis_but_two_is_shown_to_be_needed():
    outcomes = {
        (claim.id, assumption.name): run_check(assumption.without).status
        for claim in built_in().values()
        for assumption in claim.assumptions
    }
    assert {key: status for key, status in outcomes.items() if status != "refuted"} == {
        ("claim-3.1", "coupon-model"): "bounded",
        ("claim-4.6", "u0-in-L"): "bounded",
    }
