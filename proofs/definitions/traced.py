"""A function beside the terms that tracing it gives, and the form of a statement about it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from highway_verify.algorithms.catalogue import algorithm_named
from highway_verify.kernel.notation import Value, as_term
from highway_verify.kernel.terms import Term
from highway_verify.model.instance import Topology
from highway_verify.steps.assumptions import Pricing
from highway_verify.steps.symbolic import NoPlanError
from highway_verify.steps.tracing import plan_of
from highway_verify.theories.syntax import Implies, Real

from .market import OPTIMUM, TOPOLOGY, VALUATIONS
from .plans import Meaning


@dataclass(frozen=True, eq=False)
class Traced:
    """Without a plan, `meaning` is the reason, and each term is a variable that nothing fixes."""

    name: str
    function: Pricing
    topology: Topology
    meaning: Meaning | str

    def part(self, read: Callable[[Meaning, Any], Any], like: Term) -> Term:
        """A term read off the meaning and the plan's last step, or `like` if there is none."""
        if isinstance(self.meaning, str):
            return like
        try:
            return as_term(read(self.meaning, self.meaning.plan.prices), like.sort)
        except (AttributeError, IndexError, TypeError):
            return like

    def prices(self, choose: Callable[[Any], Any] = lambda step: step) -> Term:
        """The prices that the function returns, or those of a step that leads to them."""
        return self.part(lambda it, step: it.prices(choose(step)), Real("unknown_prices", 1))

    def expect(self, quantity: Term) -> Term:
        return quantity if isinstance(self.meaning, str) else self.meaning.expect(quantity)

    @property
    def expected(self) -> Term:
        return self.part(lambda it, _: it.expected, Real("unknown_profit"))

    @property
    def setting(self) -> Term:
        return self.part(lambda it, _: it.setting, TOPOLOGY[self.topology] & VALUATIONS)

    def has_ratio(self, ratio: Value) -> Term:
        return OPTIMUM <= ratio * self.expected


@cache
def traced(name: str, function: Pricing, topology: Topology) -> Traced:
    try:
        return Traced(name, function, topology, Meaning(plan_of(function, topology, name)))
    except NoPlanError as error:
        return Traced(name, function, topology, str(error))


def built_in_algorithm(name: str) -> Traced:
    algorithm = algorithm_named(name)
    return traced(name, algorithm.function, algorithm.topology)


@dataclass(frozen=True, eq=False)
class Statement:
    """In the `setting`, the `conclusion` holds. Its terms come from the functions it is `about`."""

    setting: Term
    conclusion: Term
    about: tuple[Traced, ...]

    @property
    def term(self) -> Term:
        return Implies(self.setting, self.conclusion)


def about(algorithm: Traced, conclusion: Term, *others: Traced) -> Statement:
    return Statement(algorithm.setting, conclusion, (algorithm, *others))
