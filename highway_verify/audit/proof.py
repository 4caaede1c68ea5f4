"""A kernel proof as evidence: the theorem, what it trusts, and its false twin."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from highway_verify.audit.empty_cases import empty_case
from highway_verify.audit.evaluate import Values, evaluate
from highway_verify.audit.evidence import Evidence
from highway_verify.audit.tie import Model, mismatch, models_in
from highway_verify.kernel.errors import Malformed, ProofError, Refused, Undecided
from highway_verify.kernel.notation import Value, as_term
from highway_verify.kernel.rules import Theorem, prove
from highway_verify.kernel.terms import Symbol, Term, operate
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance
from highway_verify.theories.counter_model import explained
from highway_verify.theories.foundations import FOUNDATIONS
from highway_verify.theories.proving import ancestry

# By name, the foundations and the results that the paper cites.
OUR_AXIOMS = {axiom.name: axiom for axiom in FOUNDATIONS}


@dataclass(frozen=True, eq=False)
class Twin:
    """The statement with `old` replaced by `new`, which makes it false.

    `false_on` shows that it is: an instance, or without a model a value for each variable.
    `beside` has values for the variables that an instance leaves open.
    """

    description: str
    old: Term
    new: Value
    false_on: Instance | Values
    beside: Values = field(default_factory=dict)

    def of(self, statement: Term) -> Term:
        if statement is self.old:
            return as_term(self.new, self.old.sort)
        if statement.kind not in ("builtin", "symbol"):
            return statement
        head = statement.head if isinstance(statement.head, Symbol) else str(statement.head)
        return operate(head, *map(self.of, statement.args))


@dataclass(frozen=True, eq=False)
class Proof:
    """`theorem` must return exactly `statement`. `model` names the function that it is about.

    A built-in claim lists its functions in `about`. Any other is tied to those that it mentions.
    """

    statement: Term
    theorem: Callable[[], Theorem]
    twin: Twin
    model: Model | None = field(default=None, kw_only=True)
    about: Sequence[Model] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        if not isinstance(self.statement, Term) or not isinstance(self.twin, Twin):
            raise InputError("a Proof takes a statement, a function that proves it, and a Twin")
        if not isinstance(self.model, Model | None):
            raise InputError("the model of a Proof is ratio_of(algorithm).model")
        if self.twin.of(self.statement) is self.statement:
            raise InputError(f"the twin {self.twin.description!r} changes nothing in its statement")
        if isinstance(self.twin.false_on, Instance) and not self.models:
            raise InputError("a twin can be false on an instance only where the Proof has a model")

    @cached_property
    def models(self) -> Sequence[Model]:
        if self.about or self.model is None:
            return self.about or models_in(self.statement)
        others = (m for m in models_in(self.statement) if m.expected is not self.model.expected)
        return [self.model, *others]


def axioms_of(theorem: Theorem) -> list[Theorem]:
    return [step for step in ancestry(theorem) if step.rule == "axiom"]


def attempt(proof: Proof) -> tuple[Theorem | None, list[Evidence]]:
    if no_plan := next((model.no_plan for model in proof.models if model.no_plan), None):
        return None, [Evidence("z3", "proof", "failed", f"No proof. {no_plan}")]
    try:
        theorem = proof.theorem()
        if type(theorem) is not Theorem or theorem.statement is not proof.statement:
            raise Malformed("the function does not return a theorem with the stated statement")
    except Undecided as error:
        return None, [Evidence("z3", "proof", "unknown", f"No proof. {error}.")]
    except Refused as error:
        return None, [Evidence("z3", "proof", "failed", f"No proof. {explained(error)}")]
    except ProofError as error:
        return None, [Evidence("z3", "proof", "failed", f"No proof. {error}.")]
    if fault := _borrowed_name(theorem) or _empty_case(theorem):
        return None, [Evidence("z3", "proof", "failed", f"No proof. {fault}.")]
    rules = [step.rule for step in ancestry(theorem)]
    summary = (
        f"The kernel derives it for all sizes (solver steps: {rules.count('solver')}, "
        f"inductions: {rules.count('induction')})"
    )
    if cited := [axiom.name for axiom in axioms_of(theorem) if axiom not in FOUNDATIONS]:
        proved = Evidence("z3", "proof", "conditional", f"{summary}, assuming {', '.join(cited)}.")
    else:
        proved = Evidence("z3", "proof", "proved", f"{summary}.")
    if proof.model and (fault := mismatch(proof.statement, proof.model)):
        summary = f"The theorem is not about {proof.model.function}: {fault}."
        return theorem, [proved, Evidence("exhaustive", "tie", "failed", summary)]
    return theorem, [proved, _twin_is_refused(proof, theorem)]


def _borrowed_name(theorem: Theorem) -> str | None:
    for axiom in axioms_of(theorem):
        if OUR_AXIOMS.get(axiom.name, axiom) is not axiom:
            return f"Its axiom {axiom.name!r} takes the name of a built-in one"
    return None


def _empty_case(theorem: Theorem) -> str | None:
    case = empty_case(theorem)
    return None if case is None else f"The case {case} of the statement can never occur"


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

    values = dict(twin.beside)
    if isinstance(twin.false_on, Instance):
        for model in proof.models:
            if model.topology == twin.false_on.topology:
                values = {**model.values_on(twin.false_on), **values}
    else:
        values |= twin.false_on
    if evaluate(statement, values):
        return Evidence("z3", "twin", "failed", f"{name} is true on its example.")
    if not evaluate(proof.statement, values):
        return Evidence("z3", "twin", "failed", "The theorem is false on its twin's example.")
    summary = f"{name} is refused, and is false on an example where the theorem is true."
    return Evidence("z3", "twin", "passed", summary)
