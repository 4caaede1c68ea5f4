"""The five rules that make theorems: solver step, instance, induction, definition and axiom.

A theorem holds for every value of its variables, function variables included.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType
from typing import final

from highway_verify.kernel.errors import Malformed, Refused, Undecided, Vacuous
from highway_verify.kernel.notation import Argument, as_term
from highway_verify.kernel.smtlib import script
from highway_verify.kernel.solver import decide
from highway_verify.kernel.terms import (
    BOOL,
    INT,
    Sort,
    Symbol,
    Term,
    abstract,
    number,
    operate,
    substitute,
)

SECONDS_PER_STEP = 60.0


@final
@dataclass(frozen=True, eq=False, init=False, repr=False)
class Theorem:
    """A statement, the rule that made it, and what that rule was given."""

    name: str
    statement: Term
    rule: str
    premises: tuple["Theorem", ...]
    given: Mapping[str, object]

    def __new__(cls, *args: object, **kwargs: object) -> "Theorem":
        raise TypeError("only the kernel's rules make theorems")

    def __init_subclass__(cls) -> None:
        raise TypeError("Theorem has no subclasses")

    def __repr__(self) -> str:
        return f"{self.name}: {self.statement}"

    def at(self, **values: Argument) -> "Theorem":
        """This theorem with the named variables replaced."""
        replaced = [v for v in self.statement.variables if v.head in values]
        if sorted(str(v.head) for v in replaced) != sorted(values):
            raise Malformed(f"{self.name} lacks one variable for each of {', '.join(values)}")
        return instantiate(self, {v: as_term(values[str(v.head)], v.sort) for v in replaced})


def _theorem(
    name: str, statement: Term, rule: str, premises: Iterable[Theorem] = (), **given: object
) -> Theorem:
    theorem = object.__new__(Theorem)
    vars(theorem).update(name=name, statement=statement, rule=rule, premises=tuple(premises))
    vars(theorem).update(given=MappingProxyType(given))
    return theorem


def _require_form(name: str, statement: Term, premises: Iterable[Theorem] = ()) -> None:
    if type(statement) is not Term or statement.sort != BOOL or statement.dangling:
        raise Malformed(f"{name}: a statement must be a closed Boolean term")
    if any(type(premise) is not Theorem for premise in premises):
        raise Malformed(f"{name}: every premise must be a theorem")


def _satisfiable(name: str, text: str) -> bool:
    answer = decide(text, SECONDS_PER_STEP, with_model=False)
    if answer.status == "unknown":
        raise Undecided(f"{name}: {answer.reason}")
    return answer.status == "sat"


def _solve(name: str, statement: Term, premises: Sequence[Theorem]) -> Theorem:
    text = script([*(premise.statement for premise in premises), operate("not", statement)])
    if _satisfiable(name, text):
        raise Refused(name, statement, premises)
    return _theorem(name, statement, "solver", premises, script=text)


def _refuse_vacuity(name: str, statement: Term, premises: Sequence[Theorem]) -> None:
    assumed = [premise.statement for premise in premises]
    while statement.kind == "builtin" and statement.head == "=>":
        hypothesis, statement = statement.args
        assumed.append(hypothesis)
    if assumed and not _satisfiable(f"{name}, hypotheses", script(assumed)):
        raise Vacuous(f"{name}: nothing satisfies the hypotheses together with the premises")


def prove(name: str, statement: Term, by: Iterable[Theorem] = ()) -> Theorem:
    """Z3 shows that the premises, exactly as they stand, imply the statement."""
    premises = tuple(by)
    _require_form(name, statement, premises)
    _refuse_vacuity(name, statement, premises)
    return _solve(name, statement, premises)


def instantiate(theorem: Theorem, values: Mapping[Term, Term]) -> Theorem:
    _require_form("instance", theorem.statement, [theorem])
    values = MappingProxyType(dict(values))
    statement = substitute(theorem.statement, values)
    return _theorem(theorem.name, statement, "instance", [theorem], values=values)


def induct(
    name: str,
    statement: Term,
    on: Term,
    by: Iterable[Theorem] = (),
    assuming: Iterable[Mapping[Term, Term]] = ({},),
) -> Theorem:
    """From the cases 0 and n + 1, conclude `n >= 0 implies statement`.

    The step may assume the statement at n once for each of `assuming`, which gives the
    other variables new values.
    """
    premises, changes = tuple(by), tuple(MappingProxyType(dict(change)) for change in assuming)
    _require_form(name, statement, premises)
    if on.kind != "variable" or on.sort != INT or any(on in change for change in changes):
        raise Malformed(f"{name}: induction is on an integer variable that `assuming` leaves alone")
    hypothesis = natural = operate("<=", number(0), on)
    conclusion = operate("=>", natural, statement)
    _refuse_vacuity(name, conclusion, premises)
    for change in changes:
        hypothesis = operate("and", hypothesis, substitute(statement, change))
    following = substitute(statement, {on: operate("+", on, number(1))})
    base = _solve(f"{name}, base", substitute(statement, {on: number(0)}), premises)
    step = _solve(f"{name}, step", operate("=>", hypothesis, following), premises)
    return _theorem(name, conclusion, "induction", [base, step], on=on, assuming=changes)


@dataclass(frozen=True, eq=False)
class Recursion:
    """While the last parameter n is positive, the value is `step`.

    In it the variable `previous` is the value at n - 1, as a function of the parameters `varying`.
    """

    previous: Term
    step: Term
    varying: tuple[Term, ...] = ()


def define(
    name: str, parameters: Sequence[Term], body: Term, recursion: Recursion | None = None
) -> Theorem:
    """A new symbol and its equation. With a recursion, `body` is the value for n <= 0."""
    parameters, allowed = tuple(parameters), frozenset(parameters)
    if len(allowed) < len(parameters) or any(p.kind != "variable" for p in parameters):
        raise Malformed(f"{name}: parameters must be distinct variables")
    if not body.variables <= allowed or body.dangling:
        raise Malformed(f"{name}: the body may mention only the parameters")
    symbol = Symbol(name, tuple(p.sort for p in parameters), body.sort)
    value = body
    if recursion:
        previous, step, varying = recursion.previous, recursion.step, recursion.varying
        if not parameters or parameters[-1].sort != INT or not set(varying) <= set(parameters[:-1]):
            raise Malformed(f"{name}: recursion is on the last parameter, and only others vary")
        if previous in allowed or previous.sort != Sort(body.sort.result, len(varying)):
            raise Malformed(f"{name}: `previous` must be a new variable for the varying parameters")
        if not step.variables <= allowed | {previous} or step.dangling:
            raise Malformed(f"{name}: the step may mention only the parameters and `previous`")
        *others, n = parameters
        earlier = abstract(varying, operate(symbol, *others, operate("-", n, number(1))))
        stepped = substitute(step, {previous: earlier})
        value = operate("ite", operate("<=", n, number(0)), body, stepped)
    equation = operate("=", operate(symbol, *parameters), value)
    given = {"parameters": parameters, "body": body, "recursion": recursion}
    _definitions[symbol] = _theorem(symbol.name, equation, "definition", (), **given)
    return _definitions[symbol]


_definitions: dict[Symbol, Theorem] = {}
DEFINITIONS: Mapping[Symbol, Theorem] = MappingProxyType(_definitions)


def axiom(name: str, statement: Term, meaning: str) -> Theorem:
    """Assume a statement. Everything derived from it lists it as trusted."""
    _require_form(name, statement)
    return _theorem(name, statement, "axiom", meaning=meaning)
