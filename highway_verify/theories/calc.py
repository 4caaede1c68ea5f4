"""A proof as a chain of equalities and inequalities, with a reason at each link.

Nothing here is trusted. A link is a solver step of the kernel, and so is the joining of the links.
"""

from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass, replace
from operator import is_
from typing import TypeAlias

from highway_verify.kernel.errors import Malformed
from highway_verify.kernel.notation import Value, as_term
from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import BOOL, Term
from highway_verify.theories.arithmetic import equally_scaled, scaled
from highway_verify.theories.parts import right_of, sides_of, summand_of
from highway_verify.theories.proving import Facts, flattened, prove, unfolded
from highway_verify.theories.syntax import And, Definition, Implies
from highway_verify.theories.tactics import if_uniform, is_total, term_by_term

# A move such as `linearity`. A link makes it on each sum or expectation that only one side has.
Move: TypeAlias = Callable[[Term], Facts]
Reason: TypeAlias = "Theorem | Facts | Move"
Indices: TypeAlias = Term | Sequence[Term]
Unfold: TypeAlias = Sequence[Definition]

_BY_STRENGTH = ("=", "<=", "<")


def calc(name: str, given: Term, start: Value) -> "Chain":
    """Begin a chain at `start`. Every link may assume `given`, which is `And()` for nothing."""
    if not isinstance(given, Term) or given.sort != BOOL:
        raise Malformed(f"{name}: calc takes a name, what is given, and the first term")
    return Chain(name, given, as_term(start), as_term(start))


@dataclass(frozen=True, eq=False)
class Chain:
    """So far, `start` stands in `relation` to `end`. A link is proved as soon as it is added.

    A link takes the next term, its reason in words, and the theorems and moves that show it.
    With `each=j` it compares sums or expectations term by term, and theorems may speak of j.
    With several variables it goes so many sums deep. `unfold` lists definitions to expand.
    """

    name: str
    given: Term
    start: Term
    end: Term
    relation: str = "="
    links: tuple[Theorem, ...] = ()

    def eq(
        self, term: Value, why: str, *by: Reason, each: Indices = (), unfold: Unfold = ()
    ) -> "Chain":
        return self._then("=", term, why, by, each, unfold)

    def le(
        self, term: Value, why: str, *by: Reason, each: Indices = (), unfold: Unfold = ()
    ) -> "Chain":
        return self._then("<=", term, why, by, each, unfold)

    def lt(self, term: Value, why: str, *by: Reason, unfold: Unfold = ()) -> "Chain":
        return self._then("<", term, why, by, (), unfold)

    def qed(self, statement: Term | None = None, *by: Theorem | Facts) -> Theorem:
        """That `given` relates the two ends, or a `statement` that follows from links and `by`."""
        if statement is None:
            statement = _under(self.given, Term.build(self.relation, self.start, self.end))
        return _step(self.name, statement, [self.links, by])

    def _then(
        self,
        relation: str,
        term: Value,
        why: str,
        by: Sequence[Reason],
        each: Indices,
        unfold: Unfold,
    ) -> "Chain":
        place = f"{self.name}, link {len(self.links) + 1}"
        if not isinstance(why, str):
            raise Malformed(f"{place}: after its term, a link takes its reason in words")
        facts = tuple(flattened(reason for reason in by if not callable(reason)))
        moves = tuple(reason for reason in by if callable(reason))
        link = _Link(f"{place} ({why})", facts, moves, unfold)
        indices = (each,) if isinstance(each, Term) else tuple(each)
        goal = Term.build(relation, self.end, term)
        shown = link.facts_for(self.given, goal, indices)
        proved = _step(link.name, _under(self.given, goal), shown, () if indices else unfold)
        relation = max(self.relation, relation, key=_BY_STRENGTH.index)
        return replace(self, end=as_term(term), relation=relation, links=(*self.links, proved))


def _under(given: Term, conclusion: Term) -> Term:
    return conclusion if given is And() else Implies(given, conclusion)


def _step(name: str, statement: Term, by: Facts, unfold: Unfold = ()) -> Theorem:
    premises = {fact.statement: fact for fact in flattened(by)}
    return premises.get(statement) or prove(name, statement, premises.values(), unfold)


@dataclass(frozen=True, eq=False)
class _Link:
    name: str
    facts: Sequence[Theorem]
    moves: Sequence[Move]
    unfold: Unfold

    def facts_for(self, given: Term, goal: Term, indices: Sequence[Term]) -> Facts:
        """The premises of a step for `goal`. A fact about an index waits until that is reached."""
        relation, (left, right) = "=" if goal.head == "=" else "<=", sides_of(goal)
        opened = {definition.symbol for definition in self.unfold if indices}
        places = list(_differences(relation, left, right, opened))
        facts: Facts = [
            [fact for fact in self.facts if fact.statement.variables.isdisjoint(indices)],
            [unfolded(side) for place in places for side in place if side.head in opened],
            [_common_factor(relation, *place) for place in places],
        ]
        if not indices:
            on_left, on_right = _totals(left), _totals(right)
            changed = [t for t in (*on_left, *on_right) if (t in on_left) != (t in on_right)]
            return [facts, [move(total) for move in self.moves for total in changed]]
        totals = [Term.build(relation, *place) for place in places if _alike(*place)]
        if places and not totals:
            raise Malformed(
                f"{self.name}: `each` needs a sum or an expectation over the same indices, in "
                f"the same place on both sides of {goal}"
            )
        return [facts, [self._termwise(given, comparison, indices) for comparison in totals]]

    def _termwise(self, given: Term, comparison: Term, indices: Sequence[Term]) -> Facts:
        (index, *deeper), (low, high) = indices, sides_of(comparison)

        def one_term(index: Term, here: Term) -> Facts:
            goal = Term.build(str(comparison.head), summand_of(low)(index), summand_of(high)(index))
            return self.facts_for(here, goal, deeper)

        unfold = () if deeper else self.unfold
        facts = term_by_term(self.name, given, comparison, one_term, unfold, index)
        return [facts, [] if comparison.head == "=" else if_uniform(low)]


def _differences(
    relation: str, low: Term, high: Term, opened: Container[object]
) -> Iterator[tuple[Term, Term]]:
    """The two terms, and from the outside in, the parts whose comparison would settle theirs."""
    if low is high or low.sort.arity:
        return
    yield low, high
    parts: list[tuple[Term, Term]] = []
    if low.head in opened or high.head in opened:
        low, high = (right_of(unfolded(t)) if t.head in opened else t for t in (low, high))
        parts = [(low, high)]
    elif low.head == high.head and low.kind in ("builtin", "symbol"):
        parts = [(a, b) for a, b in zip(low.args, high.args, strict=True) if a is not b]
        if low.head == "-" and low.args[1] is not high.args[1]:
            parts[-1] = parts[-1][::-1]
        if low.head not in ("+", "-") and (len(parts) > 1 or not _keeps(relation, low)):
            parts = []
    for part in parts:
        yield from _differences(relation, *part, opened)


def _keeps(relation: str, term: Term) -> bool:
    """Whether the relation can pass from one operand to the whole. A factor needs its sign."""
    return term.sort != BOOL and (relation == "=" or term.head == "*")


def _common_factor(relation: str, low: Term, high: Term) -> Facts:
    if low.head == high.head == "*":
        law, (a, b), (c, d) = equally_scaled if relation == "=" else scaled, low.args, high.args
        for factor, other_factor, rest in ((a, c, (b, d)), (b, d, (a, c))):
            if factor is other_factor and factor.variables:
                return [law(factor, *rest)]
    return []


def _alike(low: Term, high: Term) -> bool:
    """Whether they are two sums over the same indices, or two expectations over one space."""
    return is_total(low) and low.head is high.head and all(map(is_, low.args[1:], high.args[1:]))


def _totals(term: Term) -> dict[Term, None]:
    """The sums and expectations that arithmetic alone combines into this term, in order."""
    if term.kind == "builtin":
        return {total: None for arg in term.args for total in _totals(arg)}
    return {term: None} if is_total(term) else {}
