"""What connects the terms of a statement to a function that really runs."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from highway_verify.audit.evaluate import Values, evaluate
from highway_verify.audit.evidence import Evidence, Method
from highway_verify.kernel.rules import DEFINITIONS
from highway_verify.kernel.terms import Term
from highway_verify.model.instance import Instance, Topology
from highway_verify.model.plain_data import instance_to_json
from highway_verify.theories.syntax import conjuncts, subterms


@dataclass(frozen=True, eq=False)
class Model:
    """A function and the term for its expected profit. The `ties` compare the two.

    `values_on` gives each variable its value on an instance, such as one of the `examples`.
    `no_plan` is the reason if tracing the function gave no terms.
    """

    function: str
    topology: Topology
    setting: Term
    expected: Term
    ties: Mapping[Method, Callable[[], Evidence]]
    values_on: Callable[[Instance], Values]
    examples: Iterable[Instance]
    no_plan: str | None = None


# Each model that `ratio_of` has handed out, or that a theorem is about.
KNOWN_MODELS: list[Model] = []


def models_in(statement: Term) -> list[Model]:
    """Those whose expected profit it mentions.

    A function on lines and one on cycles can share that term, and then the setting decides.
    """
    parts = set(subterms(statement))
    mentioned = [model for model in KNOWN_MODELS if model.expected in parts]
    in_setting = [model for model in mentioned if parts.issuperset(conjuncts(model.setting))]
    settled = {model.expected for model in in_setting}
    return [model for model in mentioned if model in in_setting or model.expected not in settled]


def mismatch(statement: Term, model: Model) -> str | None:
    """Why the statement says nothing about this model's function, if that is so."""
    mentioned = models_in(statement)
    if mentioned and all(other.expected is not model.expected for other in mentioned):
        return f"the statement is about {mentioned[0].function}"
    symbols = {part.head for part in subterms(model.expected) if part.head in DEFINITIONS}
    hypothesis, conclusion = (
        statement.args if statement.head == "=>" else (model.setting, statement)
    )
    if symbols.isdisjoint(part.head for part in subterms(conclusion)):
        return "the statement mentions nothing that the code computes"
    extra = set(conjuncts(hypothesis)) - set(conjuncts(model.setting))
    for instance in model.examples if extra else ():
        values = model.values_on(instance)
        if not all(evaluate(part, values) for part in extra if part.variables <= values.keys()):
            return f"the theorem's hypotheses do not hold on {instance_to_json(instance)}"
    return None
