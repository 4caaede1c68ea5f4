"""Clauses that remember how they were derived, and the trail of a search that learns them.

A literal is the number of a formula, negated to deny it.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from highway_verify.kernel.terms import Term

_DECAY = 0.95


class Given(NamedTuple):
    premise: Term


class Gate(NamedTuple):
    """One of the clauses that `gates` in Checker.v lists for a formula."""

    formula: int
    position: int


class Summand(NamedTuple):
    """The weight, times the constraints of these literals, a square, and any other term."""

    weight: int
    facts: tuple[int, ...]
    squared: Term | None = None
    times: Term | None = None


class Arithmetic(NamedTuple):
    summands: Sequence[Summand]


class Resolved(NamedTuple):
    chain: Sequence["Clause"]


@dataclass(eq=False)
class Clause:
    literals: list[int]
    origin: Given | Gate | Arithmetic | Resolved


class Trail:
    def __init__(self) -> None:
        self.literals: list[int] = []
        # For each true literal: how many decisions precede it, and the clause that forced it.
        self.levels: dict[int, int] = {}
        self.reasons: dict[int, Clause | None] = {}
        self.decisions: list[int] = []
        self.activity: defaultdict[int, float] = defaultdict(float)
        self._bump = 1.0
        self._propagated = 0
        self._watching: defaultdict[int, list[Clause]] = defaultdict(list)
        self._units: dict[int, Clause] = {}

    def is_open(self, literal: int) -> bool:
        return literal not in self.levels and -literal not in self.levels

    def decide(self, literal: int) -> None:
        self.decisions.append(len(self.literals))
        self._assign(literal, None)

    def _assign(self, literal: int, reason: Clause | None) -> None:
        self.literals.append(literal)
        self.levels[literal], self.reasons[literal] = len(self.decisions), reason
        if reason and not self.decisions:
            self._units[literal] = self._shortened([reason], [literal], reason.literals)

    def add(self, clause: Clause) -> Clause | None:
        """Returns the clause if it is false already."""
        literals = clause.literals
        literals.sort(key=lambda each: -self.levels.get(-each, len(self.decisions) + 1))
        for watched in literals[:2]:
            self._watching[watched].append(clause)
        if -literals[0] in self.levels:
            return clause
        if self.is_open(literals[0]) and all(-other in self.levels for other in literals[1:2]):
            self._assign(literals[0], clause)
        return None

    def propagate(self) -> Clause | None:
        """Draw the consequences of the trail, as far as a false clause."""
        while self._propagated < len(self.literals):
            denied = -self.literals[self._propagated]
            self._propagated += 1
            waiting, self._watching[denied] = self._watching[denied], []
            for position, clause in enumerate(waiting):
                if not self._rewatch(clause, denied):
                    self._watching[denied] += waiting[position + 1 :]
                    return clause
        return None

    def _rewatch(self, clause: Clause, denied: int) -> bool:
        literals, true = clause.literals, self.levels
        if literals[0] == denied:
            literals[:2] = literals[1::-1]
        if literals[0] not in true:
            for position in range(2, len(literals)):
                if -literals[position] not in true:
                    literals[1], literals[position] = literals[position], denied
                    self._watching[literals[1]].append(clause)
                    return True
        self._watching[denied].append(clause)
        if self.is_open(literals[0]):
            self._assign(literals[0], clause)
        return literals[0] in true

    def undo(self, level: int) -> None:
        if level < len(self.decisions):
            for literal in self.literals[self.decisions[level] :]:
                del self.levels[literal]
            del self.literals[self.decisions[level] :], self.decisions[level:]
            self._propagated = min(self._propagated, len(self.literals))

    def learn(self, conflict: Clause) -> Clause:
        """Resolve a false clause until one literal is left of its last level, and jump back."""
        chain, seen = [conflict], dict.fromkeys(conflict.literals)
        level = max(self.levels[-each] for each in seen)
        latest = {each for each in seen if level and self.levels[-each] == level}
        for literal in reversed(self.literals):
            if len(latest) <= 1:
                break
            if -literal in latest and (reason := self.reasons[literal]):
                chain.append(reason)
                others = [each for each in reason.literals if each != literal]
                latest = (latest - {-literal}) | {e for e in others if self.levels[-e] == level}
                seen |= dict.fromkeys(others)
        self._bump /= _DECAY
        for literal in seen:
            self.activity[abs(literal)] += self._bump
        kept = [each for each in seen if each in latest or 0 < self.levels[-each] < level]
        learnt = self._shortened(chain, kept, seen)
        self.undo(max((self.levels[-each] for each in kept if each not in latest), default=0))
        return learnt

    def _shortened(self, chain: list[Clause], kept: list[int], met: Iterable[int]) -> Clause:
        """The chain goes on to remove the literals that are false whatever is decided."""
        chain = chain + [self._units[-each] for each in met if -each in self._units]
        return chain[0] if len(chain) == 1 else Clause(kept, Resolved(chain))
