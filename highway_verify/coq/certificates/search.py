"""Refutes the denial of a step: clause learning, over linear arithmetic and then the rest."""

from collections.abc import Sequence

from highway_verify.coq.errors import UntranslatableError
from highway_verify.kernel.terms import Term

from .clauses import Arithmetic, Clause, Given, Summand, Trail
from .facts import Fact, Point
from .formulas import Formulas
from .linear import Linearised, is_falsehood
from .polynomials import Constraint, Polynomials, is_comparison, whole
from .products import Products
from .simplex import Conflict
from .splits import Splits

_MOST_CONFLICTS, _MOST_SPLITS, _EARLY_SPLITS = 10_000, 500, 4


class Search:
    def __init__(self, goal: Term, premises: Sequence[Term]) -> None:
        self.formulas, self.polynomials = Formulas(), Polynomials()
        self.facts: dict[Term, Fact] = {}
        self._trail, self._linear = Trail(), Linearised()
        self._constraints: dict[int, Constraint | None] = {}
        # For each literal of the trail that arithmetic has seen, the restrictions before it.
        self._restrictions: list[int] = []
        self._splits: list[int] = []
        for premise in (~goal, *premises):
            self._give(premise)

    def refutation(self) -> Clause:
        for _ in range(_MOST_CONFLICTS):
            while not (conflict := self._conflict()):
                if choice := self._unmet_demand():
                    self._trail.decide(choice)
                elif conflict := self._beyond_linear():
                    break
            if not (learnt := self._trail.learn(conflict)).literals:
                return learnt
            self._rewind()
            self._trail.add(Clause(list(learnt.literals), learnt.origin))
        raise UntranslatableError("it has too many cases")

    def _give(self, premise: Term) -> None:
        literal = self.formulas.literal(premise)
        self.formulas.fresh_clauses.append(Clause([literal], Given(premise)))

    def _rewind(self) -> None:
        if len(self._restrictions) > (kept := len(self._trail.literals)):
            self._linear.simplex.relax(self._restrictions[kept])
            del self._restrictions[kept:]

    def _conflict(self) -> Clause | None:
        if fresh := self.formulas.fresh_clauses:
            self._trail.undo(0)
            self._rewind()
            self.formulas.fresh_clauses = []
        if false := next(filter(None, map(self._trail.add, fresh)), None):
            return false
        if false := self._trail.propagate():
            return false
        for literal in self._trail.literals[len(self._restrictions) :]:
            self._restrictions.append(len(self._linear.simplex.replaced))
            constraint = self._constraint(literal)
            if constraint and (found := self._linear.assume(literal, constraint)):
                self._linear.simplex.relax(self._restrictions.pop())
                return self._linear_clause(found)
        found = self._linear.simplex.conflict()
        return self._linear_clause(found) if found else None

    def _constraint(self, literal: int) -> Constraint | None:
        if literal not in self._constraints:
            term = self.formulas.terms[abs(literal)]
            self._constraints[literal] = (
                self.polynomials.constraint(term, literal > 0) if is_comparison(term) else None
            )
        return self._constraints[literal]

    def _unmet_demand(self) -> int | None:
        """Only what the trail asks for is decided, so most of a large step is never looked at."""
        true, demands = self._trail.levels, self.formulas.demands
        choices = [
            option
            for literal in self._trail.literals
            for options in demands.get(literal, ())
            if true.keys().isdisjoint(options)
            for option in options
            if -option not in true
        ]
        return max(choices, key=lambda each: self._trail.activity[abs(each)], default=None)

    def _beyond_linear(self) -> Clause | None:
        """Linear arithmetic is content. Find a conflict, a fact or a case split, cheapest first."""
        trail = self._trail.literals
        truths = {self.formulas.terms[abs(literal)]: literal > 0 for literal in trail}
        point = Point(truths, self.polynomials, self._linear)
        constraints = {k: constraint for k in trail if (constraint := self._constraint(k))}
        nonlinear = (m for each in constraints.values() for m in each.polynomial if m[1:])
        factors = {self.polynomials.unknowns[k] for monomial in nonlinear for k in monomial}
        if self._add(point.choices()) or self._add(point.broken_congruences(factors)):
            return None
        splits = Splits(constraints, self.polynomials, self._linear)
        if self._split(splits.rounding()):
            return None
        products = Products(constraints, self.polynomials)
        if summands := products.near_contradiction():
            return _clause(summands)
        depth = sum(not self._trail.is_open(atom) for atom in set(self._splits))
        if depth < _EARLY_SPLITS and self._split(splits.between_integers()):
            return None
        if summands := products.far_contradiction():
            return _clause(summands)
        last_resorts = splits.completed_square, splits.sign, splits.between_integers
        if self._add(point.congruences()) or any(self._split(find()) for find in last_resorts):
            return None
        raise UntranslatableError("no sum of products of its inequalities gives a contradiction")

    def _add(self, facts: Sequence[Fact]) -> bool:
        new = {fact.statement: fact for fact in facts if fact.statement not in self.facts}
        self.facts |= new
        for statement in new:
            self._give(statement)
        return bool(new)

    def _split(self, atom: Term | None) -> bool:
        if atom is None:
            return False
        if len(self._splits) >= _MOST_SPLITS:
            raise UntranslatableError("its cases over the integers do not come to an end")
        self._splits.append(self.formulas.literal(atom))
        self._trail.decide(self._splits[-1])
        return True

    def _linear_clause(self, conflict: Conflict) -> Clause:
        weighed = [(w, each) for k, w in conflict.items() if (each := self._constraint(k))]
        if not is_falsehood(weighed):
            raise UntranslatableError("it turns on a number too close to 0")
        weights = zip(whole(conflict.values()), conflict, strict=True)
        return _clause([Summand(weight, (literal,)) for weight, literal in weights])


def _clause(summands: Sequence[Summand]) -> Clause:
    denied = dict.fromkeys(-fact for summand in summands for fact in summand.facts)
    return Clause(list(denied), Arithmetic(summands))
