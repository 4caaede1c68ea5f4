import contextlib
import copy
import dataclasses
import pickle
from fractions import Fraction

import pytest

from highway_verify.kernel import rules
from highway_verify.kernel.errors import Malformed, Refused, Undecided, Vacuous
from highway_verify.kernel.notation import as_term, call
from highway_verify.kernel.rules import Recursion, Theorem, axiom, define, induct, prove
from highway_verify.kernel.terms import Sort, number
from highway_verify.theories.syntax import Bool, Definition, Implies, Int, Real

n, k, x = Int("n"), Int("k"), Real("x")
f, previous = Int("f", 1), Int("previous")


@pytest.fixture(scope="module")
def truth():
    return prove("squares", x * x >= 0)


@pytest.fixture(scope="module")
def double():
    return Definition(define("double", [n], number(0), Recursion(previous, previous + 2)))


def unfoldings(definition, *arguments):
    return [definition.equation.at(n=argument) for argument in arguments]


def test_a_theorem_records_how_it_was_made(truth):
    follows = prove("follows", x * x + 1 > 0, [truth])
    assert (follows.name, follows.rule, follows.premises) == ("follows", "solver", (truth,))
    assert follows.statement is (x * x + 1 > 0)
    assert follows.given["script"].count("(assert") == 2


def test_a_false_statement_is_refused():
    with pytest.raises(Refused, match="too much"):
        prove("too much", x * x > 0)


def test_a_premise_is_used_only_as_it_stands():
    positive = axiom("positive", f(n) > 0, "")
    with pytest.raises(Refused):
        prove("elsewhere", f(k) > 0, [positive])
    assert prove("elsewhere", f(k) > 0, [positive.at(n=k)]).statement is (f(k) > 0)


@pytest.mark.parametrize(
    "statement",
    [Implies((n > 0) & (n < 1), n == 5), Implies(n > 0, Implies(n < 0, n == 5))],
    ids=["at once", "nested"],
)
def test_vacuous_hypotheses_are_an_error(statement):
    with pytest.raises(Vacuous):
        prove("vacuous", statement)
    with pytest.raises(Vacuous):
        induct("vacuous", statement, n)


def test_contradictory_premises_are_an_error():
    with pytest.raises(Vacuous):
        prove("anything", n == 5, [axiom("absurd", n < n, "")])


def test_a_time_out_is_undecided(monkeypatch):
    monkeypatch.setattr(rules, "SECONDS_PER_STEP", 0.3)
    a, b, c = Int("a"), Int("b"), Int("c")
    with pytest.raises(Undecided, match="cubes"):
        prove("cubes", a**3 + b**3 + c**3 != 33)
    monkeypatch.undo()
    assert prove("the solver still works", n + 1 > n).rule == "solver"


@pytest.mark.parametrize(
    "forge",
    [
        lambda real: Theorem("false", n < n, "solver", (), {}),
        lambda real: Theorem(),
        lambda real: type("Forged", (Theorem,), {}),
        lambda real: dataclasses.replace(real, statement=n < n),
        lambda real: setattr(real, "statement", n < n),
        lambda real: copy.copy(real),
        lambda real: copy.deepcopy(real),
        lambda real: pickle.loads(pickle.dumps(real)),
        lambda real: real.given.__setitem__("script", ""),
        lambda real: setattr(real.statement, "args", ()),
        lambda real: dataclasses.replace(real.statement, variables=frozenset()),
        lambda real: type(real.statement)(),
    ],
)
def test_no_theorem_is_made_or_changed_outside_the_kernel(truth, forge):
    with pytest.raises((TypeError, AttributeError)):
        forge(truth)
    assert truth.statement is (x * x >= 0)


def test_a_look_alike_is_no_premise():
    @dataclasses.dataclass
    class LookAlike:
        statement = n < n
        name = "forged"

    for use in (
        lambda: prove("false", n < n, [LookAlike()]),
        lambda: induct("false", n < n, n, [LookAlike()]),
        lambda: rules.instantiate(LookAlike(), {}),
    ):
        with pytest.raises(Malformed, match="must be a theorem"):
            use()


@pytest.mark.parametrize("make", [prove, lambda name, term: axiom(name, term, "")])
def test_a_statement_is_a_closed_boolean_term(make):
    dangling = as_term(lambda i: i >= 0, Sort("Bool", 1)).args[0]
    for statement in (n + 1, True, dangling, Bool("p", 1)):
        with pytest.raises(Malformed, match="closed Boolean"):
            make("bad", statement)


def test_an_instance_keeps_sorts_and_names(truth):
    assert truth.at(x=Fraction(1, 2)).statement is (number(Fraction(1, 2)) * Fraction(1, 2) >= 0)
    assert truth.at(x=n).premises == (truth,)
    whole = prove("no integer lies between", ~((n > 0) & (n < 1)))
    with pytest.raises(Malformed):
        whole.at(n=Fraction(1, 2))
    with pytest.raises(Malformed, match="lacks"):
        whole.at(k=1)
    with pytest.raises(Malformed, match="lacks"):
        prove("two of a name", Int("y") + Real("y") == Real("y") + Int("y")).at(y=1)


def test_induction_proves_what_the_solver_alone_cannot(double):
    statement, by = double(n) == 2 * n, unfoldings(double, 0, n + 1)
    with pytest.raises(Refused):
        prove("directly", Implies(n >= 0, statement), by)
    theorem = induct("by induction", statement, n, by)
    assert theorem.statement is Implies(n >= 0, statement)
    base, step = theorem.premises
    assert base.statement is (double(0) == number(2) * 0)
    assert step.statement is Implies((n >= 0) & statement, double(n + 1) == 2 * (n + 1))


def test_induction_needs_both_its_base_and_its_step(double):
    by = unfoldings(double, 0, n + 1)
    with pytest.raises(Refused, match="base"):
        induct("off by one", double(n) == 2 * n + 1, n, by)
    with pytest.raises(Refused, match="step"):
        induct("too slow", double(n) == n, n, by)


def test_induction_may_not_assume_its_own_conclusion():
    with pytest.raises(Malformed, match="leaves alone"):
        induct("circular", n == 0, n, assuming=[{n: n + 1}])


@pytest.mark.parametrize("on", [x, n + 1, f, number(0)])
def test_induction_is_on_an_integer_variable(on):
    with pytest.raises(Malformed, match="integer variable"):
        induct("bad", x * x >= 0, on)


def test_the_step_may_assume_the_statement_for_other_values():
    earlier = Int("previous", 1)
    shift = Definition(define("shift", [k, n], k, Recursion(earlier, earlier(k + 1), (k,))))
    statement, by = shift(k, n) == k + n, unfoldings(shift, 0, n + 1)
    with pytest.raises(Refused):
        induct("at k", statement, n, by)
    assert induct("at k + 1", statement, n, by, [{k: k + 1}]).rule == "induction"


def test_a_recursion_is_total_and_steps_down_by_one(double):
    values = (double(-3) == 0) & (double(0) == 0) & (double(2) == 4)
    assert prove("values", values, unfoldings(double, -3, 0, 1, 2)).statement is values


@pytest.mark.parametrize(
    ("parameters", "body", "recursion"),
    [
        ([n], k, None),
        ([n, n], n, None),
        ([n + 1], number(0), None),
        ([n], f(n), None),
        ([f], f, None),
        ([n], previous, Recursion(previous, n)),
        ([n], number(0), Recursion(previous, previous + k)),
        ([n], number(0), Recursion(n, n + 1)),
        ([n], number(0), Recursion(f, f(n + 1) + 1, (n,))),
        ([k, n], number(0), Recursion(f, f(k))),
        ([n], number(0), Recursion(f, f(n), (k,))),
        ([x], number(0), Recursion(previous, previous)),
        ([], number(0), Recursion(previous, previous + 1)),
        ([n], number(0), Recursion(previous, previous > 0)),
        ([n], as_term(lambda i: i, Sort("Int", 1)).args[0], None),
        ([n], n, Recursion(previous, as_term(lambda i: i, Sort("Int", 1)).args[0])),
    ],
)
def test_a_bad_definition_is_rejected(parameters, body, recursion):
    with pytest.raises(Malformed):
        define("bad", parameters, body, recursion)


def test_defining_a_name_again_makes_another_symbol():
    zero, one = (define("constant", [], number(value)) for value in (0, 1))
    symbols = [equation.statement.args[0].head for equation in (zero, one)]
    assert symbols[0].name != symbols[1].name
    assert rules.DEFINITIONS[symbols[1]] is one
    with pytest.raises(Refused):
        prove("the same", call(symbols[0]) == call(symbols[1]), [zero, one])


def test_a_theorem_is_frozen_and_shown_without_its_proof():
    theorem = axiom("shown", n >= n, "")
    with pytest.raises(dataclasses.FrozenInstanceError):
        theorem.statement = n < n
    with pytest.raises(dataclasses.FrozenInstanceError):
        Recursion(previous, previous).step = n
    assert "premises" not in repr(theorem)


def test_a_theorem_cannot_be_initialised_again():
    theorem = axiom("kept", n >= n, "")
    with contextlib.suppress(TypeError):
        theorem.__init__("false", n < n, "solver", (), {})
    assert theorem.statement is (n >= n)


def test_theorems_and_recursions_compare_by_identity():
    assert axiom("twin", n >= n, "") != axiom("twin", n >= n, "")
    assert Recursion(previous, previous) != Recursion(previous, previous)


def test_the_order_of_the_names_in_an_instance_does_not_matter():
    names = "qwertyuiop"
    theorem = axiom("many", sum(map(Int, names)) >= 0, "")
    assert not theorem.at(**dict.fromkeys(names, 1)).statement.variables


def test_no_single_assumption_of_a_step_may_change_the_variable():
    with pytest.raises(Malformed, match="leaves alone"):
        induct("circular", n == 0, n, assuming=[{}, {n: n + 1}])


def test_a_recursion_may_have_other_parameters_and_use_them_all():
    value = Real("previous")
    power = Definition(define("power", [x, n], x, Recursion(value, value * x + n)))
    assert prove("first", power(x, 1) == x * x + 1, unfoldings(power, 0, 1)).rule == "solver"
    with pytest.raises(Malformed, match="last parameter"):
        define("bad", [n, x], x, Recursion(value, value))
