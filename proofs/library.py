"""The proved results, as starting points for a user's own proofs."""

from dataclasses import dataclass

from highway_verify.audit.claim import Claim
from highway_verify.audit.registry import claim_named
from highway_verify.audit.searches import as_algorithm
from highway_verify.audit.tie import Model
from highway_verify.bounds.bound import parse_bound
from highway_verify.kernel.notation import Value
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Topology
from highway_verify.steps.assumptions import Pricing
from highway_verify.steps.plan import DrawnSums
from highway_verify.steps.symbolic import NoPlanError
from highway_verify.theories.calc import calc
from highway_verify.theories.proving import prove
from highway_verify.theories.syntax import Implies, real
from highway_verify.theories.tactics import linearity

from .definitions.market import OPTIMUM
from .definitions.notions import n
from .definitions.plans import Meaning, Source
from .definitions.traced import traced
from .general.chances import Drawing, chance_to_serve
from .general.gating import claim_of
from .general.instances import uncountable
from .index import built_in
from .lemmas.market import nobody_overpays, profit_is_not_negative
from .tie.comparing import model_of


@dataclass(frozen=True, eq=False)
class Draw:
    """One `draw_sums` of an algorithm. The variable `outcome` stands for all that it draws."""

    outcome: Term
    prices: Term
    _drawing: Drawing

    def mean(self, quantity: Value) -> Term:
        return self._drawing.space.mean(real(quantity), over=self.outcome)

    def chance_of_price(self, dearest: int) -> Theorem:
        """Bounds on the chance that customer j's bundle costs from 1 to `dearest`."""
        if type(dearest) is not int or dearest < 1:
            raise InputError(f"chance_of_price takes a whole number from 1 on, not {dearest!r}")
        if reason := uncountable(self._drawing):
            raise InputError(f"chance_of_price cannot count this draw: {reason}")
        return chance_to_serve(self._drawing, dearest)


@dataclass(frozen=True, eq=False)
class Ratio:
    """The terms in which an algorithm's ratio is stated, and their tie to its code."""

    setting: Term
    optimum: Term
    expected: Term
    model: Model
    prices: Term
    draws: tuple[Draw, ...]
    _sources: tuple[Source, ...]

    def at_most(self, bound: Value) -> Term:
        return Implies(self.setting, self.optimum <= bound * self.expected)

    def optimum_is_not_negative(self) -> Theorem:
        statement = Implies(self.setting, self.optimum >= 0)
        return prove("Opt is not negative", statement, [nobody_overpays()])

    def expected_is_not_negative(self) -> Theorem:
        chain = calc("E[profit] is not negative", self.setting, 0)
        for source in reversed(self._sources):
            chain = chain.eq(source.space.mean(chain.end, source.point), "a constant", linearity)
        outcomes = [source.point for source in self._sources]
        each = profit_is_not_negative().at(prices=self.prices)
        return chain.le(self.expected, "no profit is negative", each, each=outcomes).qed()


def ratio_of(algorithm: str | Pricing, *, topology: Topology | None = None) -> Ratio:
    """The terms that tracing gives. A built-in that lost its plan fails in the audit, not here."""
    chosen = as_algorithm(algorithm, topology)
    subject = traced(chosen.name, chosen.function, chosen.topology)
    if callable(algorithm) and isinstance(subject.meaning, str):
        raise NoPlanError(subject.meaning)
    prices, meaning = subject.prices(), subject.meaning
    sources: tuple[Source, ...] = ()
    draws: list[Draw] = []
    if isinstance(meaning, Meaning):
        sources = tuple(each for each in meaning.sources if each.point in prices.variables)
        for source in sources:
            if isinstance(source.step, DrawnSums) and source.items is n:
                drawing = Drawing(meaning, source.step, source.point)
                draws.append(Draw(source.point, drawing.pattern(source.point), drawing))
    terms = subject.setting, OPTIMUM, subject.expected
    return Ratio(*terms, model_of(subject), prices, tuple(draws), sources)


def ratio_claim(
    id: str, algorithm: str | Pricing, bound: str, *, topology: Topology | None = None
) -> Claim:
    """A claim that an algorithm has a ratio, which the audit proves from the general theorems."""
    return claim_of(id, as_algorithm(algorithm, topology), parse_bound(bound))


def theorem(claim: str) -> Theorem:
    """The kernel's theorem for a built-in claim, proved now if it has not been yet."""
    if (proof := claim_named(claim, built_in()).proof) is None:
        raise InputError(f"{claim} has no proof")
    return proof.theorem()
