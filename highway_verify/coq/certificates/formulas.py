"""Numbers the formulas of a step, and gives the clauses that their connectives stand for."""

from collections.abc import Iterator

from highway_verify.coq.subterms import is_builtin
from highway_verify.kernel.terms import Term

from .clauses import Clause, Gate
from .polynomials import is_comparison

# As `gates` in Checker.v. 1 is the formula, and 2, 3 and 4 are its parts.
_GATES: dict[object, list[list[int]]] = {
    "true": [[1]],
    "and": [[-1, 2], [-1, 3], [1, -2, -3]],
    "or": [[1, -2], [1, -3], [-1, 2, 3]],
    "=>": [[1, 2], [1, -3], [-1, -2, 3]],
    "=": [[-1, -2, 3], [-1, 2, -3], [1, -2, -3], [1, 2, 3]],
    "ite": [[-1, -2, 3], [-1, 2, 4], [1, -2, -3], [1, 2, -4]],
}
_TRICHOTOMY = [[1, 2, 3]]


def parts_of(formula: Term) -> tuple[Term, ...]:
    """As `subformulas` in Checker.v has them. The parts of an equation are the ways it can fail."""
    if not is_comparison(formula):
        return formula.args if formula.kind == "builtin" else ()
    left, right = formula.args
    return (left < right, right < left) if formula.head == "=" else ()


class Formulas:
    def __init__(self) -> None:
        self.terms: dict[int, Term] = {}
        self.fresh_clauses: list[Clause] = []
        # For each literal, the clauses that say what it takes of its parts.
        self.demands: dict[int, list[list[int]]] = {}
        self._numbers: dict[Term, int] = {}

    def literal(self, formula: Term) -> int:
        if is_builtin(formula, "not"):
            return -self.literal(formula.args[0])
        if formula not in self._numbers:
            number = self._numbers[formula] = len(self._numbers) + 1
            self.terms[number] = formula
            self.fresh_clauses += list(self._gates(number))
        return self._numbers[formula]

    def _gates(self, number: int) -> Iterator[Clause]:
        formula = self.terms[number]
        named = [0, number, *map(self.literal, parts_of(formula))]
        if is_comparison(formula):
            patterns = _TRICHOTOMY if formula.head == "=" else []
        else:
            patterns = _GATES[formula.head] if formula.kind == "builtin" else []
        for position, pattern in enumerate(patterns):
            literals = list(dict.fromkeys(named[k] if k > 0 else -named[-k] for k in pattern))
            if not any(-each in literals for each in literals):
                self.demands.setdefault(-literals[0], []).append(literals[1:])
                yield Clause(literals, Gate(number, position))
