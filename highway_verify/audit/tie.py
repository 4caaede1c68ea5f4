"""Checks a proof's model of an algorithm against the function that really runs."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, product
from typing import Any

from hypothesis import strategies as st

from highway_verify.audit.evaluate import Values, evaluate
from highway_verify.audit.evidence import Evidence, Method
from highway_verify.kernel.terms import Symbol, Term
from highway_verify.model.instance import Instance
from highway_verify.model.plain_data import instance_to_json
from highway_verify.spaces.hunt import Trial, hunt
from highway_verify.spaces.space import Space, up_to
from highway_verify.spaces.strategies import instances_of
from highway_verify.theories.syntax import subterms

_MAX_COUNT = 3


@dataclass(frozen=True)
class Binding:
    """An instance in a proof's words.

    `choices` lists the values to try for each variable. `quantities` says how the real code
    computes a term, given one such choice.
    """

    choices: Mapping[Term | Symbol, Sequence[Any]]
    quantities: Mapping[Term, Callable[[Values], object]]

    def values(self, statement: Term) -> Iterator[Values]:
        """Every choice for the variables that the statement mentions."""
        options = (
            choices if name in statement.variables else choices[:1]
            for name, choices in self.choices.items()
        )
        return (dict(zip(self.choices, chosen, strict=True)) for chosen in product(*options))


@dataclass(frozen=True)
class Model:
    """How the terms of a proof stand for a real function, and where to compare the two."""

    function: str
    bind: Callable[[Instance], Binding]
    exhaustively: Sequence[Space]
    by_fuzzing: Sequence[Space]
    cases: int = 50


def exhaustive_tie(statement: Term, model: Model) -> Evidence:
    instances = list(dict.fromkeys(chain(*model.exhaustively)))
    faults = (_fault(statement, model, instance) for instance in instances)
    spaces = "; ".join(space.describe() for space in model.exhaustively)
    return _evidence("exhaustive", model, next(filter(None, faults), None), len(instances), spaces)


def fuzzed_tie(statement: Term, model: Model) -> Evidence:
    strategy = st.one_of([instances_of(space, _MAX_COUNT) for space in model.by_fuzzing])

    def trial(instance: Instance) -> Trial:
        return Trial(instance.items, failed=bool(_fault(statement, model, instance)))

    found = hunt(strategy, trial, model.cases)
    fault = _fault(statement, model, found.failure) if found.failure else None
    spaces = "; ".join(s.describe(up_to(s.customers, "row")) for s in model.by_fuzzing)
    return _evidence("hypothesis", model, fault, found.cases, spaces)


def _evidence(method: Method, model: Model, fault: str | None, count: int, spaces: str) -> Evidence:
    if fault:
        return Evidence(method, "tie", "failed", f"The model parts from {model.function}: {fault}.")
    which = f"all {count:,}" if method == "exhaustive" else f"{count:,} generated"
    summary = f"The model agrees with {model.function} on {which} instances: {spaces}."
    return Evidence(method, "tie", "passed" if count else "unknown", summary)


def _fault(statement: Term, model: Model, instance: Instance) -> str | None:
    """Why the theorem would say nothing true about the real function on this instance."""
    binding, place = model.bind(instance), instance_to_json(instance)
    tied = [term for term in subterms(statement) if term in binding.quantities]
    if not tied:
        return "the statement mentions nothing that the code computes"
    for values in binding.values(statement):
        known: dict[Term, Any] = {}
        if statement.head == "=>" and not evaluate(statement.args[0], values, known):
            return f"the theorem's hypotheses do not hold on {place}"
        for term in tied:
            modelled, real = evaluate(term, values, known), binding.quantities[term](values)
            if modelled != real:
                return f"the model gives {modelled} and the code {real} on {place}"
    return None
