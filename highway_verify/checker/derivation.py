"""Replays how the steps of a manifest combine. What is left to ask a solver is collected."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .errors import Rejected, Unreadable
from .fields import brief, record, sequence, string
from .scripts import script_for
from .terms import (
    BUILT_IN,
    NAME,
    SORT,
    Node,
    applied_symbol,
    built_in,
    function_of,
    integer,
    parse,
    substituted,
)

_KEYS = {
    "axiom": ("name", "statement", "meaning"),
    "instance": ("values",),
    "solver": ("name", "statement", "file"),
    "induction": ("name", "statement", "on", "assuming"),
}


@dataclass(frozen=True)
class Fact:
    """A statement, and the ids of the axioms that it rests on."""

    statement: Node
    axioms: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Obligation:
    """`file` must hold `script`, and a solver must find it unsatisfiable."""

    name: str
    file: str
    script: str


@dataclass
class Derivation:
    signatures: dict[str, tuple[tuple[str, ...], str]] = field(default_factory=dict)
    table: list[Node] = field(default_factory=list)
    facts: dict[str, Fact] = field(default_factory=dict)
    obligations: list[Obligation] = field(default_factory=list)

    def term(self, value: object, place: str) -> Node:
        return parse(string(value, place), self.signatures, self.table)

    def in_full(self, value: object, place: str) -> Node:
        return parse(string(value, place), self.signatures)

    def statement(self, value: object, place: str) -> Node:
        if (term := self.term(value, place)).sort != "Bool":
            raise Rejected(f"the statement of {place} is not true or false")
        return term

    def introduce(self, value: object) -> None:
        """A symbol is declared with no meaning, or defined from earlier ones."""
        keys = ("takes", "gives", "parameters", "body", "previous", "varying", "step")
        entry = record(value, "a symbol", ("name",), keys)
        name = string(entry["name"], "a symbol's name")
        if not re.fullmatch(NAME, name, re.ASCII) or name in (
            *self.signatures,
            *BUILT_IN,
            "lambda",
        ):
            raise Rejected(f"the symbol {brief(name)} is introduced twice, or is no name")
        if "takes" not in entry:
            self._define(name, entry)
            return
        record(entry, name, ("name", "takes", "gives"))
        sorts = [string(sort, name) for sort in (*sequence(entry["takes"], name), entry["gives"])]
        if not all(re.fullmatch(SORT, sort) for sort in sorts) or "^" in sorts[-1]:
            raise Unreadable(f"the sorts of {name} are malformed")
        self.signatures[name] = (tuple(sorts[:-1]), sorts[-1])

    def _define(self, name: str, entry: Mapping[str, Any]) -> None:
        recursion = ("previous", "varying", "step") if "step" in entry else ()
        record(entry, name, ("name", "parameters", "body", *recursion))
        parameters = [self.term(p, name) for p in sequence(entry["parameters"], name)]
        value, allowed = self.term(entry["body"], name), frozenset(parameters)
        # The step is read before the symbol exists, so it can recur only through `previous`.
        step = self.term(entry["step"], name) if recursion else value
        previous = self.term(entry["previous"], name) if recursion else None
        varying = [self.term(p, name) for p in sequence(entry.get("varying", []), name)]
        well_formed = (
            len(allowed) == len(parameters)
            and all(p.kind == "variable" for p in parameters)
            and not value.arity
            and value.variables <= allowed
            and step.variables - {previous} <= allowed
            and previous not in allowed
            and set(varying) <= set(parameters[:-1])
            and len(varying) <= 9
            and bool(parameters or not recursion)
        )
        if not well_formed:
            raise Rejected(f"the definition of {name} is not well formed")
        self.signatures[name] = (tuple(p.sort for p in parameters), value.sort)
        if previous:
            *others, n = parameters
            earlier = applied_symbol(name, self.signatures, [*others, built_in("-", n, integer(1))])
            step = substituted(step, {previous: function_of(varying, earlier)})
            value = built_in("ite", built_in("<=", n, integer(0)), value, step)
        equation = built_in("=", applied_symbol(name, self.signatures, parameters), value)
        self.facts[f"definition of {name}"] = Fact(equation)

    def fact(self, name: object, place: str) -> Fact:
        if string(name, place) not in self.facts:
            raise Rejected(f"{place} uses the step {brief(name)}, which is missing or comes later")
        return self.facts[str(name)]

    def derive(self, value: object) -> None:
        rule = value.get("rule") if isinstance(value, dict) else None
        if not isinstance(rule, str) or rule not in _KEYS:
            raise Unreadable(f"a step's rule must be one of {', '.join(_KEYS)}, not {brief(rule)}")
        entry = record(value, "a step", ("id", "rule", "premises", *_KEYS[rule]))
        name = string(entry["id"], "a step's id")
        place = f"step {brief(name)}"
        if name in self.facts:
            raise Rejected(f"{place} appears twice")
        used = [self.fact(premise, place) for premise in sequence(entry["premises"], place)]
        premises = [fact.statement for fact in used]
        axioms = frozenset(axiom for fact in used for axiom in fact.axioms)

        if rule == "instance":
            if len(premises) != 1:
                raise Rejected(f"{place} is an instance of {len(premises)} steps")
            statement = substituted(premises[0], self._values(entry["values"], place))
        else:
            statement = self.statement(entry["statement"], place)
        if rule == "axiom":
            axioms |= {name}
        elif rule == "solver":
            script = script_for([*premises, built_in("not", statement)])
            label, file = string(entry["name"], place), string(entry["file"], place)
            self.obligations.append(Obligation(label, file, script))
        elif rule == "induction" and premises != self._cases(statement, entry, place):
            raise Rejected(f"the premises of {place} are not its base case and its step")
        self.facts[name] = Fact(statement, axioms)

    def _values(self, value: object, place: str) -> dict[Node, Node]:
        if not isinstance(value, dict):
            raise Unreadable(f"the values of {place} must be an object, not {brief(value)}")
        return {self.term(old, place): self.term(new, place) for old, new in value.items()}

    def _cases(self, conclusion: Node, entry: Mapping[str, Any], place: str) -> list[Node]:
        n = self.term(entry["on"], place)
        changes = [self._values(change, place) for change in sequence(entry["assuming"], place)]
        assumed = built_in("<=", integer(0), n)
        is_natural = (conclusion.kind, conclusion.head) == ("builtin", "=>") and conclusion.args[
            0
        ] is assumed
        if not is_natural or any(n in change for change in changes):
            raise Rejected(f"{place} is not an induction over the naturals")
        claim = conclusion.args[1]
        for change in changes:
            assumed = built_in("and", assumed, substituted(claim, change))
        following = substituted(claim, {n: built_in("+", n, integer(1))})
        return [substituted(claim, {n: integer(0)}), built_in("=>", assumed, following)]
