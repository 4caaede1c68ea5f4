from copy import copy
from dataclasses import FrozenInstanceError
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from highway_verify.audit.evaluate import evaluate
from highway_verify.kernel.errors import Malformed, Refused
from highway_verify.kernel.notation import as_term
from highway_verify.kernel.rules import prove
from highway_verify.kernel.smtlib import script
from highway_verify.kernel.solver import decide
from highway_verify.kernel.terms import INT, Sort, Symbol, abstract, number, operate, substitute
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import Bool, If, Implies, Int, Real, floor, real

n, k, x = Int("n"), Int("k"), Real("x")
f, g = Real("f", 1), Real("g", 2)


def test_a_bound_name_does_not_matter():
    assert Sum(f, n) is Sum(lambda i: f(i), n) is Sum(abstract([k], f(k)), n)


def test_substitution_does_not_capture():
    total = Sum(abstract([k], g(k, n)), 3)
    assert substitute(total, {n: k}) is Sum(lambda i: g(i, k), 3)


def test_substitution_is_simultaneous():
    assert substitute(n - k, {n: k, k: n}) is (k - n)


def test_a_function_with_its_own_binder_goes_under_binders():
    nested = Sum(lambda i: Sum(lambda j: g(i, j) + i, i), n)
    value = as_term(lambda a, b: Sum(lambda c: f(a + 2 * b + 3 * c), b), g.sort)
    expected = Sum(lambda i: Sum(lambda j: Sum(lambda c: f(i + 2 * j + 3 * c), j) + i, i), n)
    assert substitute(nested, {g: value}) is expected


@st.composite
def bodies(draw, depth=3):
    """A function from the indices in scope to a term over them."""
    kind = draw(st.sampled_from(["index", "g", "sum", "minus"] if depth else ["index"]))
    a, b = draw(st.integers(0, 9)), draw(st.integers(0, 9))
    if kind == "index":
        return lambda scope, call: real(scope[a % len(scope)])
    if kind == "g":
        return lambda scope, call: call(scope[a % len(scope)], scope[b % len(scope)] + 1)
    left, right = draw(bodies(depth - 1)), draw(bodies(depth - 1))
    if kind == "minus":
        return lambda scope, call: left(scope, call) - 2 * right(scope, call)
    return lambda scope, call: Sum(lambda i: left([*scope, i], call), scope[a % len(scope)])


@given(bodies(), bodies())
def test_substituting_a_function_equals_writing_it_in(outer, inner):
    def function(a, b):
        return inner([a, b, k], lambda c, d: f(c - d))

    general = outer([n], g)
    special = substitute(general, {g: as_term(function, g.sort)})
    assert special is outer([n], function)
    values = {n: 3, k: 2, f: lambda i: i * i - 1}
    meaning = evaluate(as_term(function, g.sort), values)
    assert evaluate(special, values) == evaluate(general, {**values, g: meaning})


@pytest.mark.parametrize(
    "build",
    [
        lambda: n + 0.5,
        lambda: n + Bool("p"),
        lambda: n & n,
        lambda: ~n,
        lambda: If(n, 1, 2),
        lambda: f(x),
        lambda: f(n, n),
        lambda: f(),
        lambda: n(n),
        lambda: Sum(f),
        lambda: Sum(g, n),
        lambda: Sum(f, x),
        lambda: n**0,
        lambda: n**n,
        lambda: 0 < n < 3,
        lambda: Int("two words"),
        lambda: Int("x) (assert false"),
        lambda: operate("div", n, n),
        lambda: abstract([x], x),
        lambda: abstract([n + 1], n),
        lambda: abstract([n], f),
        lambda: substitute(n, {n: x}),
        lambda: substitute(n, {n + 1: n}),
        lambda: substitute(n, {n: as_term(lambda i: i, Sort("Int", 1)).args[0]}),
    ],
)
def test_an_ill_formed_term_is_rejected(build):
    with pytest.raises(Malformed):
        build()


@pytest.mark.parametrize(
    ("term", "value"),
    [
        (7 - n, 4),
        (-n, -3),
        (n / 2, Fraction(3, 2)),
        (2 / n, Fraction(2, 3)),
        (n**3, 27),
        (floor(-n / 2), -2),
        (number(Fraction(-3, 4)) * n, Fraction(-9, 4)),
        (If((n > 3) | (n < 3) | (n != 3), 1, -5), -5),
        (If((n >= 3) & (n <= 3) & as_term(True) & ~as_term(False), 1, -5), 1),
    ],
)
def test_the_solver_reads_a_term_as_arithmetic_does(term, value):
    assert evaluate(term, {n: 3}) == value
    given = (n == 3) & (1 / n * 3 == 1)
    prove("right", Implies(given, term == value))
    with pytest.raises(Refused):
        prove("wrong", Implies(given, term == value + 1))


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (Sum(f, n), Sum(f, k)),
        (Sum(f, n), Sum(Real("h", 1), n)),
        (Sum(lambda i: f(i) + 1, n), Sum(lambda i: f(i) - 1, n)),
        (Sum(lambda i: g(i, k), n), Sum(lambda i: g(k, i), n)),
        (Sum(lambda i: Sum(lambda j: g(i, j), k), n), Sum(lambda i: Sum(lambda j: g(j, i), k), n)),
        (
            Sum(lambda i: Sum(f, i) + Sum(real, i) + Sum(f, i), n),
            Sum(lambda i: Sum(f, i) + Sum(real, i) + Sum(real, i), n),
        ),
        (real(Int("y")), Real("y")),
    ],
)
def test_different_terms_stay_different_for_the_solver(one, other):
    with pytest.raises(Refused):
        prove("the same", one == other)


def test_sums_that_differ_in_equal_parts_are_equal():
    statement = Implies(k == n + 1, Sum(lambda i: g(i, k), k) == Sum(lambda i: g(i, n + 1), 1 + n))
    assert prove("congruence", statement).statement is statement


def test_the_solver_gets_no_division_by_an_unknown():
    assert "(/ " not in script([x / n > 1 / x])


def test_the_solver_returns_a_model_and_survives_a_bad_script():
    assert decide("(assert (nonsense))", 30).status == "unknown"
    answer = decide("(declare-const x Real)(define-fun y () Real (* 3 x))(assert (= y 1))", 30)
    assert (answer.status, answer.model) == ("sat", {"x": "1/3"})


def test_a_symbol_takes_no_more_arguments_than_it_has_parameters():
    with pytest.raises(Malformed, match="takes 2 arguments"):
        Sum(f, n, n)


def test_operators_keep_the_order_of_their_operands():
    two = number(2)
    for op, term in (("+", 2 + n), ("-", 2 - n), ("*", 2 * n)):
        assert term is operate(op, two, n)
    assert (n != 2) is operate("not", operate("=", n, two))
    assert n**3 is n * n * n


@pytest.mark.parametrize("exponent", [0, -1, 2.0])
def test_an_exponent_is_a_positive_integer(exponent):
    with pytest.raises(Malformed, match="exponent"):
        n**exponent


def test_symbols_are_numbered_from_the_second_of_a_name_and_never_change():
    symbols = [Symbol("namesake", (), INT) for _ in range(3)]
    assert [symbol.name for symbol in symbols] == ["namesake", "namesake-2", "namesake-3"]
    with pytest.raises(FrozenInstanceError):
        symbols[0].sort = x.sort


def test_a_symbol_is_itself_alone():
    symbol = Symbol("original", (), INT)
    assert operate(copy(symbol)) is not operate(symbol)


def test_showing_a_term_does_not_unfold_it():
    assert len(repr(n * n + n)) < 100


def test_a_function_variable_is_passed_with_its_arguments_in_order():
    twice = Symbol("of_two", (g.sort,), INT)
    assert operate(twice, g) is operate(twice, abstract([n, k], g(n, k)))


def test_applying_a_function_under_a_binder_keeps_the_outer_index():
    inner = Sum(lambda i: Sum(lambda j: g(i, j), k), n).args[0].args[0].args[0]
    assert inner(3) is abstract([k], g(k, 3)).args[0]


def test_the_script_names_each_shape_once():
    total = Sum.symbol.name
    assert script([f(0) < Sum(lambda i: f(i) + x, -1)]).splitlines() == [
        "(set-logic QF_UFNIRA)",
        "(declare-fun f.0 (Int) Real)",
        "(define-fun t!1 () Real (f.0 0))",
        "(declare-fun x.2 () Real)",
        f"(declare-fun {total}.3 (Real Int) Real)",
        f"(define-fun t!4 () Real ({total}.3 x.2 (- 1)))",
        "(assert (< t!1 t!4))",
        "(check-sat)",
    ]


def test_a_repeated_function_gives_its_values_once_and_a_repeated_value_each_time():
    def holes(body):
        declared = [line for line in script([Sum(body, n) > 0]).splitlines() if "declare" in line]
        return declared[-1].count("Real") - 1

    assert holes(lambda i: Sum(lambda j: f(j) + x, i) * Sum(lambda j: f(j) + x, i)) == 1
    assert holes(lambda i: (f(i) + x) * (f(i) + x)) == 2


def test_a_function_is_never_handed_to_the_solver_as_a_value():
    statement = Implies(x == 1, Sum(lambda i: x, n) == Sum(lambda i: real(1) * x, n))
    assert prove("constant functions", statement).statement is statement


def test_an_argument_with_its_own_binder_goes_under_a_binder_unchanged():
    function = as_term(lambda a: Sum(lambda i: g(i, a), k), f.sort)
    argument = floor(Sum(f, n))
    assert function(argument) is Sum(lambda i: g(i, argument), k)
