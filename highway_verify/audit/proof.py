"""A kernel proof as evidence: the theorem, what it trusts, and its false twin."""

from collections.abc import Callable
from dataclasses import dataclass, field

from highway_verify.audit.evaluate import Values, evaluate
from highway_verify.audit.evidence import Evidence
from highway_verify.audit.tie import Model
from highway_verify.kernel.errors import Malformed, ProofError, Refused, Undecided
from highway_verify.kernel.notation import Value, as_term
from highway_verify.kernel.rules import Theorem, prove
from highway_verify.kernel.terms import Symbol, Term, operate
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance
from highway_verify.theories.foundations import FOUNDATIONS
from highway_verify.theories.proving import ancestry


@dataclass(frozen=True, eq=False)
class Twin:
    """The statement with `old` replaced by `new`, which makes it false.

    `false_on` shows that it is: an instance, or without a model a value for each variable.
    """

    description: str
    old: Term
    new: Value
    false_on: Instance | Values

    def of(self, statement: Term) -> Term:
        if statement is self.old:
            return as_term(self.new, self.old.sort)
        if statement.kind not in ("builtin", "symbol"):
            return statement
        head = statement.head if isinstance(statement.head, Symbol) else str(statement.head)
        return operate(head, *map(self.of, statement.args))


@dataclass(frozen=True, eq=False)
class Proof:
    """`theorem` must return exactly `statement`. `model` ties its terms to a real function."""

    statement: Term
    theorem: Callable[[], Theorem]
    twin: Twin
    model: Model | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        if not isinstance(self.statement, Term) or not isinstance(self.twin, Twin):
            raise InputError("a Proof takes a statement, a function that proves it, and a Twin")
        if self.twin.of(self.statement) is self.statement:
            raise InputError(f"the twin {self.twin.description!r} changes nothing in its statement")
        if isinstance(self.twin.false_on, Instance) and self.model is None:
            raise InputError("a twin can be false on an instance only where the Proof has a model")


def axioms_of(theorem: Theorem) -> list[Theorem]:
    return [step for step in ancestry(theorem) if step.rule == "axiom"]


def attempt(proof: Proof) -> tuple[Theorem | None, list[Evidence]]:
    try:
        theorem = proof.theorem()
        if type(theorem) is not Theorem or theorem.statement is not proof.statement:
            raise Malformed("the function does not return a theorem with the stated statement")
    except Undecided as error:
        return None, [Evidence("z3", "proof", "unknown", f"No proof. {error}.")]
    except ProofError as error:
        return None, [Evidence("z3", "proof", "failed", f"No proof. {error}.")]
    rules = [step.rule for step in ancestry(theorem)]
    summary = (
        f"The kernel derives it for all sizes (solver steps: {rules.count('solver')}, "
        f"inductions: {rules.count('induction')})"
    )
    if cited := [axiom.name for axiom in axioms_of(theorem) if axiom not in FOUNDATIONS]:
        proved = Evidence("z3", "proof", "conditional", f"{summary}, assuming {', '.join(cited)}.")
    else:
        proved = Evidence("z3", "proof", "proved", f"{summary}.")
    return theorem, [proved, _twin_is_refused(proof, theorem)]


def _twin_is_refused(proof: Proof, theorem: Theorem) -> Evidence:
    twin, statement = proof.twin, proof.twin.of(proof.statement)
    name = f"The false twin ({twin.description})"
    try:
        prove("twin", statement, [theorem, *theorem.premises])
    except Refused:
        pass
    except Undecided as error:
        return Evidence("z3", "twin", "unknown", f"{name} is undecided. {error}.")
    except ProofError as error:
        return Evidence("z3", "twin", "failed", f"{name} is no fair test. {error}.")
    else:
        return Evidence("z3", "twin", "failed", f"{name} follows from the same premises.")

    if isinstance(twin.false_on, Instance):
        assert proof.model
        cases = list(proof.model.bind(twin.false_on).values(statement))
    else:
        cases = [twin.false_on]
    if all(evaluate(statement, values) for values in cases):
        return Evidence("z3", "twin", "failed", f"{name} is true on its example.")
    if not all(evaluate(proof.statement, values) for values in cases):
        return Evidence("z3", "twin", "failed", "The theorem is false on its twin's example.")
    summary = f"{name} is refused, and is false on an example where the theorem is true."
    return Evidence("z3", "twin", "passed", summary)
