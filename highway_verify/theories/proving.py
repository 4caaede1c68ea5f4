"""The kernel's solver step and induction, with definitions unfolded on request."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeAlias, cast

from highway_verify.kernel import rules
from highway_verify.kernel.errors import Malformed
from highway_verify.kernel.rules import DEFINITIONS, Theorem
from highway_verify.kernel.terms import Symbol, Term, number, substitute
from highway_verify.theories.syntax import Definition, subterms

Facts: TypeAlias = Iterable["Theorem | Facts"]


def flattened(facts: Facts) -> Iterator[Theorem]:
    for fact in facts:
        if isinstance(fact, Theorem):
            yield fact
        elif isinstance(fact, Iterable) and not isinstance(fact, str):
            yield from flattened(fact)
        else:
            raise Malformed(f"a premise must be a theorem, not a {type(fact).__name__}")


def unfolded(term: Term) -> Theorem:
    """The defining equation of this application of a defined symbol."""
    equation = DEFINITIONS[cast(Symbol, term.head)]
    parameters = cast(Sequence[Term], equation.given["parameters"])
    return rules.instantiate(equation, dict(zip(parameters, term.args, strict=True)))


def _unfoldings(definitions: Sequence[Definition], terms: Sequence[Term]) -> list[Theorem]:
    symbols = {definition.symbol for definition in definitions}
    return [unfolded(t) for t in subterms(*terms) if t.head in symbols and not t.dangling]


def expanded(term: Term, *definitions: Definition) -> list[Theorem]:
    """Unfold each definition in turn, in the term and in what the earlier ones gave."""
    equations: list[Theorem] = []
    for definition in definitions:
        equations += _unfoldings([definition], [term, *(each.statement for each in equations)])
    return equations


def prove(name: str, statement: Term, by: Facts = (), unfold: Sequence[Definition] = ()) -> Theorem:
    """One solver step. Each use of a definition in `unfold` is replaced by its body, once."""
    premises = list(flattened(by))
    mentioned = [statement, *(premise.statement for premise in premises)] if unfold else []
    return rules.prove(name, statement, premises + _unfoldings(unfold, mentioned))


def induct(
    name: str,
    statement: Term,
    on: Term,
    by: Facts = (),
    unfold: Sequence[Definition] = (),
    assuming: Sequence[Mapping[Term, Term]] = ({},),
) -> Theorem:
    """Induction on `on` from 0, unfolding definitions in the base case and the step's goal."""
    cases = [substitute(statement, {on: value}) for value in (number(0), on + 1)]
    premises = [*flattened(by), *_unfoldings(unfold, cases)]
    return rules.induct(name, statement, on, premises, assuming)


def ancestry(*theorems: Theorem) -> list[Theorem]:
    """Every theorem that these rest on, and themselves, each after its premises."""
    ordered: dict[Theorem, None] = {}

    def visit(theorem: Theorem) -> None:
        if theorem not in ordered:
            for premise in theorem.premises:
                visit(premise)
            ordered[theorem] = None

    for theorem in theorems:
        visit(theorem)
    return list(ordered)
