"""The statement follows the algorithm, and the tie notices a step that parts from its meaning."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random

import pytest

from highway_verify import Instance, claims, steps
from highway_verify.algorithms.catalogue import ALGORITHMS, algorithm_named
from highway_verify.algorithms.cycle_as_printed import READINGS, cycle_as_printed
from highway_verify.audit.claim import Claim
from highway_verify.audit.proof import Proof, Twin, attempt
from highway_verify.audit.runner import run_audit
from highway_verify.audit.tie import mismatch, models_in
from highway_verify.model.errors import InputError
from highway_verify.proofs import index
from highway_verify.proofs.definitions import level_statements, line_statements
from highway_verify.proofs.definitions.line_statements import CUT_RATIO
from highway_verify.proofs.definitions.traced import about, built_in_algorithm, traced
from highway_verify.proofs.guarantees import guarantee
from highway_verify.proofs.line.cut import theorem_3_2
from highway_verify.proofs.tie.comparing import exhaustive_tie, model_of, seeded_tie
from highway_verify.steps import best_of, coins, directed_cut

ONE = Instance.line(1, [(1, 1, 1)])
NEARLY = Twin("3.9", CUT_RATIO, Fraction("3.9"), ONE)


@steps.assumes("line")
def my_cut(instance, rng):
    drawn = steps.draw_sums(instance, rng, top=1)
    return steps.best_multiple(instance, steps.prices_from_sums(instance, drawn))


@steps.assumes("line")
def without_best_x(instance, rng):
    return steps.prices_from_sums(instance, steps.draw_sums(instance, rng, top=1))


@steps.assumes("line")
def lazy_on_long_lines(instance, rng):
    return my_cut(instance, rng) if instance.items <= 6 else [0] * instance.items


@steps.assumes("cycle")
def nested(instance, rng):
    def outside(cycle, rng):
        return steps.price_outside_last_item(cycle, lambda line: my_cut(line, rng))

    steps.draw_sums(instance, rng, top=5)
    drawn = steps.draw_sums(instance, rng, top=1, weights=(1, 2), turn=-1)
    last = steps.price_last_item(instance, 2, steps.prices_from_sums(instance, drawn))
    return steps.most_profitable(instance, [last, steps.derandomize(instance, outside)])


def first_five(real):
    return lambda ends, otherwise: real(list(ends)[:5], otherwise)


def sixteen_points(real):
    return lambda nodes: list(real(nodes))[:16]


def overwriting(_):
    return lambda arcs: {(arc.tail, arc.head): arc.count for arc in arcs}


@pytest.mark.parametrize(
    ("name", "module", "function", "edit", "fault"),
    [
        ("line-cut", best_of, "_best_x", first_five, "the terms price item"),
        (
            "line-cut-derandomized",
            coins,
            "pairwise_independent_sides",
            sixteen_points,
            "price item",
        ),
        ("line-single-val", directed_cut, "arc_weights", overwriting, "not what the plan promises"),
    ],
)
def test_an_edit_that_shows_only_at_size_fails_the_tie(
    monkeypatch, name, module, function, edit, fault
):
    monkeypatch.setattr(module, function, edit(getattr(module, function)))
    evidence = seeded_tie(built_in_algorithm(name))
    assert evidence.status == "failed"
    assert fault in evidence.summary


def test_draws_must_be_the_plans_in_number_and_range():
    class Narrow(Random):
        def __init__(self, rng):
            self.randrange = lambda stop: rng.randrange(min(stop, 256))

    random = built_in_algorithm("line-random")
    narrow = replace(random, function=lambda instance, rng: random.function(instance, Narrow(rng)))
    greedy = replace(random, function=lambda i, rng: (random.function(i, rng), rng.random())[0])
    assert exhaustive_tie(narrow).status == "passed"
    assert "among 256" in seeded_tie(narrow).summary
    assert "more draws" in exhaustive_tie(greedy).summary


@pytest.mark.parametrize(
    "function", [nested, *(partial(cycle_as_printed, reading=name) for name in READINGS)]
)
def test_other_compositions_run_as_they_are_meant(function):
    assert exhaustive_tie(traced("other", function, "cycle")).status == "passed"


@pytest.mark.parametrize(
    ("function", "message"),
    [(without_best_x, "stated statement"), (lazy_on_long_lines, "instance.items <= 6")],
)
def test_an_edited_algorithm_changes_what_must_be_proved(function, message):
    edited = traced("edited", function, "line")
    statement = about(edited, edited.has_ratio(CUT_RATIO))
    theorem, (evidence,) = attempt(
        Proof(statement.term, theorem_3_2, NEARLY, about=[model_of(edited)])
    )
    assert (theorem, evidence.status) == (None, "failed")
    assert message in evidence.summary


def audited(proof):
    claim = Claim("mine", "", "", proof=proof)
    return run_audit([claim], {"mine": claim}).results[0]


def test_a_users_function_with_the_same_plan_inherits_the_theorem_and_is_tied_unasked():
    result = audited(Proof(claims.ratio_of(my_cut).at_most(CUT_RATIO), theorem_3_2, NEARLY))
    assert result.verdict == "proved"
    assert any(e.summary.startswith("test_tie.py:my_cut makes") for e in result.evidence)
    assert claims.search(my_cut, "3.9", items=1, customers=1).run().status == "refuted"


def test_what_needs_a_plan_names_the_line():
    for needs_plan in (claims.ratio_of, partial(claims.search, bound="4")):
        with pytest.raises(InputError, match=r"test_tie\.py, line \d+"):
            needs_plan(lazy_on_long_lines)
    assert (
        claims.search(lazy_on_long_lines, "3.9", engine="sweep", items=1).run().status == "refuted"
    )
    with pytest.raises(InputError, match="topology"):
        claims.ratio_of(lambda instance, rng: [])


def test_a_statement_cannot_be_tied_to_another_algorithm():
    other = claims.ratio_of("line-random").model
    result = audited(Proof(line_statements.THM_3_2.term, theorem_3_2, NEARLY, model=other))
    assert (result.verdict, result.standing) == ("unknown", "fail")
    assert "the statement is about line-cut" in " ".join(result.problems)


def test_the_setting_tells_apart_functions_that_share_a_term():
    on_line, on_cycle = line_statements.THM_3_2, level_statements.THM_4_1_AS_ON_LINE
    assert on_line.conclusion is on_cycle.conclusion
    assert {model.topology for model in models_in(on_line.term)} == {"line"}
    assert {model.topology for model in models_in(on_cycle.term)} == {"cycle"}


def test_a_model_must_meet_the_hypotheses_and_be_mentioned():
    cut, n = claims.ratio_of("line-cut"), claims.n
    narrower = claims.Implies(cut.setting & (n == 1), cut.optimum <= 4 * cut.expected)
    assert "hypotheses do not hold" in mismatch(narrower, cut.model)
    assert "mentions nothing" in mismatch(claims.Implies(cut.setting, n >= 1), cut.model)


def test_guarantees_are_read_off_the_statements():
    assert guarantee(algorithm_named("line-combined")) == "min(max(3/r, 6), 4*(1 - ln(r)))"
    assert guarantee(algorithm_named("cycle-single-val")) == "7/3"
    assert [name for name, each in ALGORITHMS.items() if not guarantee(each)] == [
        "line-levels",
        "cycle-as-printed",
    ]
    assert guarantee(algorithm_named("line-levels"), top=3) == "8/3*(1 + ln(3/r))"
    assert guarantee(algorithm_named("cycle-as-printed", "as-on-line")) == "4*(1 - ln(r))"


@pytest.mark.parametrize("cited", ["thm-3.2", "claim-3.1", "thm-9"])
def test_a_catalogue_line_that_cites_another_claim_fails_the_audit(monkeypatch, cited):
    wrong = replace(ALGORITHMS["line-random"], claim=cited)
    monkeypatch.setitem(ALGORITHMS, "line-random", wrong)
    assert guarantee(wrong) is None
    guarded = replace(index.built_in.__wrapped__()["claim-3.1"], proof=None, checks=[])
    (result,) = run_audit([guarded], {guarded.id: guarded}).results
    assert f"The catalogue cites {cited}, which gives line-random no ratio." in result.problems
