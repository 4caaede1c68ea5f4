"""Nonlinear arithmetic: products of constraints that add up to a falsehood.

Each round multiplies constraints so as to make the monomials that the last round brought in. A
linear program picks a few of the products, and exact arithmetic finds their weights.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, reduce
from itertools import accumulate, chain, combinations, islice
from math import inf
from typing import NamedTuple, TypeAlias

from highway_verify.kernel.terms import Term

from .clauses import Summand
from .linear import Linearised, is_falsehood
from .polynomials import Constraint, Monomial, Polynomial, Polynomials, product, whole

Literals: TypeAlias = tuple[int, ...]
_EXTRA_DEGREES = 2
# How many products a linear program may choose from, and how often each may turn up.
_FEW, _MANY, _REPEATS = 1_500, 12_000, 10


class _Product(NamedTuple):
    """Only a single equation may have `times`."""

    facts: Literals
    squared: Monomial = ()
    times: Monomial = ()


@cache
def _divisions(monomial: Monomial) -> list[tuple[Monomial, Monomial]]:
    """Each divisor but 1, with what is left."""
    places = range(len(monomial))
    parts = {
        tuple(monomial[k] for k in chosen): tuple(monomial[k] for k in places if k not in chosen)
        for size in places
        for chosen in combinations(places, size + 1)
    }
    return list(parts.items())


class Products:
    def __init__(self, constraints: Mapping[int, Constraint], polynomials: Polynomials) -> None:
        self._constraints, self._polynomials = constraints, polynomials
        self._degrees = {k: max(map(len, c.polynomial), default=0) for k, c in constraints.items()}
        self._highest = max(self._degrees.values(), default=0)
        self._equations: defaultdict[Monomial, list[int]] = defaultdict(list)
        self._inequalities: defaultdict[Monomial, list[int]] = defaultdict(list)
        for literal, (polynomial, relation) in constraints.items():
            for monomial in polynomial:
                (self._equations if relation == "=" else self._inequalities)[monomial] += [literal]

    def near_contradiction(self) -> list[Summand] | None:
        """Among the few products that are closest to the constraints, with ever more factors."""
        degree = self._highest + _EXTRA_DEGREES
        tries = (islice(self._rounds(degree, most, _FEW), 2) for most in (0, 2, degree))
        return next(filter(None, map(self._weighed, chain.from_iterable(tries))), None)

    def far_contradiction(self) -> list[Summand] | None:
        """Among many products, one degree after another."""
        degrees = range(2, self._highest + _EXTRA_DEGREES + 1)
        tries = (self._rounds(degree, degree, _MANY) for degree in degrees)
        return next(filter(None, map(self._weighed, chain.from_iterable(tries))), None)

    def _rounds(self, degree: int, factors: int, most: int) -> Iterator[dict[_Product, Constraint]]:
        found = {_Product((literal,)): each for literal, each in self._constraints.items()}
        made: set[Monomial] = set()
        while True:
            wanted = {m for each in found.values() for m in each.polynomial if 1 < len(m) <= degree}
            ways = (p for m in sorted(wanted - made) for p in self._making(m, degree, factors))
            tried = list(islice(ways, most * _REPEATS))
            new = dict.fromkeys(each for each in tried if each not in found)
            if not new or len(found) + len(new) > most or len(tried) == most * _REPEATS:
                return
            made, found = wanted, found | {each: self._multiplied(each) for each in new}
            yield found

    def _making(self, monomial: Monomial, degree: int, factors: int) -> Iterator[_Product]:
        for divisor, rest in _divisions(monomial):
            fitting = (
                k for k in self._equations[divisor] if self._degrees[k] + len(rest) <= degree
            )
            yield from (_Product((equation,), times=rest) for equation in fitting)
        for square, rest in [((), monomial), *_divisions(monomial)] if factors else ():
            if square[::2] == square[1::2]:
                choices = self._factors(rest, degree - len(square), factors)
                yield from (_Product(each, square[::2]) for each in choices)

    def _factors(
        self, monomial: Monomial, degree: int, most: int, least: float = -inf
    ) -> Iterator[Literals]:
        """Inequalities, in order, with a monomial each that multiply to this one."""
        if not monomial:
            yield ()
        for divisor, rest in _divisions(monomial):
            for literal in self._inequalities[divisor] if most > 1 or not rest else ():
                if literal >= least and (left := degree - self._degrees[literal]) >= len(rest):
                    for others in self._factors(rest, left, most - 1, literal):
                        yield literal, *others

    def _multiplied(self, each: _Product) -> Constraint:
        factors = [self._constraints[literal] for literal in each.facts]
        monomial = tuple(sorted(each.squared * 2 + each.times))
        start: Polynomial = {monomial: 1}
        polynomial = reduce(product, (factor.polynomial for factor in factors), start)
        relations = {factor.relation for factor in factors}
        if "=" in relations:
            return Constraint(polynomial, "=")
        return Constraint(polynomial, ">" if relations == {">"} and not each.squared else ">=")

    def _weighed(self, found: Mapping[_Product, Constraint]) -> list[Summand] | None:
        products, exact = list(found), Linearised()
        chosen = _support(list(found.values()))
        conflicts = (exact.assume(k, found[products[k]]) for k in chosen)
        if not (conflict := next(filter(None, conflicts), None) or exact.simplex.conflict()):
            return None
        if not is_falsehood([(weight, found[products[k]]) for k, weight in conflict.items()]):
            return None
        return [
            Summand(weight, products[k].facts, *map(self._term, products[k][1:]))
            for k, weight in zip(conflict, whole(conflict.values()), strict=True)
        ]

    def _term(self, monomial: Monomial) -> Term | None:
        return self._polynomials.term(((monomial, 1),)) if monomial else None


def _support(constraints: Sequence[Constraint]) -> list[int]:
    """Which constraints add up to 0 > 0, as far as floating point can tell."""
    import highspy

    rows: dict[Monomial | None, int] = {None: 0, (): 1}
    columns: list[tuple[int | None, dict[int, float]]] = [(None, {0: 1.0, 1: 1.0})]
    for position, (polynomial, relation) in enumerate(constraints):
        size = max((abs(Fraction(c)) for c in polynomial.values()), default=Fraction(1))
        column = {rows.setdefault(m, len(rows)): float(c / size) for m, c in polynomial.items()}
        columns.append((position, column | {0: 1.0} if relation == ">" else column))
        if relation == "=":
            columns.append((position, {row: -c for row, c in column.items()}))
    program = highspy.HighsLp()
    program.num_col_, program.num_row_ = len(columns), len(rows)
    program.col_cost_, program.col_lower_ = [1.0] * len(columns), [0.0] * len(columns)
    program.col_upper_ = [highspy.kHighsInf] * len(columns)
    program.row_lower_ = program.row_upper_ = [1.0] + [0.0] * (len(rows) - 1)
    program.a_matrix_.start_ = [0, *accumulate(len(column) for _, column in columns)]
    program.a_matrix_.index_ = [row for _, column in columns for row in column]
    program.a_matrix_.value_ = [c for _, column in columns for c in column.values()]
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("simplex_iteration_limit", 20_000)
    solver.passModel(program)
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return []
    used = zip(columns, solver.getSolution().col_value, strict=True)
    return [position for (position, _), weight in used if weight and position is not None]
