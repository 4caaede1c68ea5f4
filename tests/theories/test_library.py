from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from highway_verify.audit.evaluate import NATIVE, Evaluator, evaluate
from highway_verify.kernel.errors import Malformed, Refused
from highway_verify.theories import expectation, sums
from highway_verify.theories.every import Every
from highway_verify.theories.foundations import FOUNDATIONS, RECIPROCAL, UNIFORM_DRAWS
from highway_verify.theories.proving import ancestry, prove
from highway_verify.theories.sums import FirstBest, Max, Sum
from highway_verify.theories.syntax import And, Implies, Int, Real
from highway_verify.theories.tactics import linearity, telescoping, termwise

n, f = Int("n"), Real("f", 1)
LAWS = [
    law
    for module in (sums, expectation)
    for law in vars(module).values()
    if hasattr(law, "cache_info") and law.__module__ == module.__name__
]


@pytest.mark.parametrize("law", LAWS, ids=lambda law: law.__name__)
def test_the_laws_of_sums_and_expectation_assume_at_most_division(law):
    assert {step for step in ancestry(law()) if step.rule == "axiom"} <= {RECIPROCAL}


@pytest.mark.parametrize("law", LAWS, ids=lambda law: law.__name__)
@given(data=st.data())
def test_each_law_is_true_of_numbers(law, data):
    def value(variable):
        if variable.sort.arity:
            table = data.draw(st.lists(st.integers(-1, 2), min_size=5, max_size=5))
            return lambda i, j=0: table[(i + 2 * j) % 5]
        return data.draw(st.integers(-1, 4))

    statement = law().statement
    variables = sorted(statement.variables, key=lambda variable: variable.head)
    assert evaluate(statement, {variable: value(variable) for variable in variables})


@pytest.mark.parametrize("definition", [Sum, Max, FirstBest, Every], ids=lambda d: d.symbol.name)
@given(st.lists(st.integers(-3, 3), min_size=6, max_size=6), st.integers(-2, 6))
def test_the_evaluators_loops_follow_the_definitions(definition, table, size):
    term = table.__getitem__ if definition is not Every else lambda i: table[i] > -3
    assert NATIVE[definition.symbol](term, size) == Evaluator({}).by_definition(definition.symbol)(
        term, size
    )


@pytest.mark.parametrize("arity", [2, 3, 4])
def test_the_axioms_about_draws_are_true_of_digits(arity):
    statement = UNIFORM_DRAWS[arity].statement
    names = {variable.head: variable for variable in statement.variables}
    applied = 0
    for q, *positions in product((1, 2, 3), *[range(4)] * arity):
        values = {names[f"u{k}"]: u for k, u in enumerate(positions, 1)}
        values |= {names["q"]: q, names["draws"]: 4}
        values[names["value"]] = lambda *digits: Fraction(hash(digits) % 101, 7)
        applied += evaluate(statement.args[0], values)
        assert evaluate(statement, values)
    assert applied >= 36


def test_the_trusted_axioms_are_these_six():
    assert sorted(axiom.name for axiom in FOUNDATIONS) == [
        "ln-below-tangent",
        "ln-of-product",
        "reciprocal",
        "uniform-draws-2",
        "uniform-draws-3",
        "uniform-draws-4",
    ]


def test_a_wrong_closed_form_is_refused():
    total = Sum(lambda i: 2 * i + 1, n)
    right = telescoping("odd numbers", n >= 0, total, lambda i: i * i)
    prove("squares", Implies(n >= 0, total == n * n), [right])
    with pytest.raises(Refused):
        telescoping("odd numbers", n >= 0, total, lambda i: i * i + i)
    with pytest.raises(Refused):
        telescoping("of any size", And(), total, lambda i: i * i)


def test_terms_are_compared_only_within_the_range():
    termwise("below n", And(), Sum(lambda i: i, n) <= Sum(lambda i: n - 1, n))
    with pytest.raises(Refused):
        termwise("below n - 1", And(), Sum(lambda i: i, n) <= Sum(lambda i: n - 2, n))


def test_expectation_is_monotone_only_for_a_distribution():
    space = expectation.ANY_SPACE
    comparison = space.expect(f) <= space.expect(lambda point: f(point) + 1)
    termwise("with weights that are chances", space.is_distribution, comparison)
    with pytest.raises(Refused):
        termwise("with any weights", And(), comparison)


def test_linearity_leaves_a_product_of_two_families_alone():
    assert linearity(Sum(lambda i: f(i) * f(i), n)) == []
    with pytest.raises(Malformed, match="sum or an expectation"):
        termwise("maxima", And(), Max(f, n) <= Max(f, n))
