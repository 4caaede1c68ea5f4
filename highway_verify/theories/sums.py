"""Finite sums and maxima over 0, ..., size - 1, and their laws."""

from functools import cache

from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.theories.every import Every, index, size
from highway_verify.theories.proving import Facts, induct, prove
from highway_verify.theories.syntax import If, Implies, Int, Real, below, larger, real, recursive

f, g, table = Real("f", 1), Real("g", 1), Real("table", 2)
factor, other_size = Real("factor"), Int("other_size")

Sum = recursive("sum", [f, size], real(0), lambda earlier: earlier + f(size - 1))
Max = recursive("max", [f, size], f(0), lambda earlier: larger(earlier, f(size - 1)))
# The least index at which f is greatest.
FirstBest = recursive(
    "first_best", [f, size], 0, lambda best: If(f(size - 1) > f(best), size - 1, best)
)


def _for_any_size(name: str, statement: Term, by: Facts = ()) -> Theorem:
    """Induction for the natural sizes. A negative size gives an empty sum."""
    natural = induct(f"{name}, for natural sizes", statement, size, by, unfold=[Sum, Max, Every])
    return prove(name, statement, [natural, by], unfold=[Sum, Max, Every])


@cache
def sum_of_constant() -> Theorem:
    statement = Sum(lambda _: factor, size) == size * factor
    return induct("the sum of a constant", statement, size, unfold=[Sum])


@cache
def sum_of_zeros() -> Theorem:
    return _for_any_size("the sum of zeros", Sum(lambda _: 0, size) == 0)


@cache
def sum_adds() -> Theorem:
    return _for_any_size(
        "sums add", Sum(lambda j: f(j) + g(j), size) == Sum(f, size) + Sum(g, size)
    )


@cache
def sum_scales() -> Theorem:
    return _for_any_size("sums scale", Sum(lambda j: factor * f(j), size) == factor * Sum(f, size))


@cache
def sum_is_monotone() -> Theorem:
    termwise = Every(lambda j: f(j) <= g(j), size)
    return _for_any_size("sums are monotone", Implies(termwise, Sum(f, size) <= Sum(g, size)))


@cache
def sum_respects_equality() -> Theorem:
    termwise = Every(lambda j: f(j) == g(j), size)
    return _for_any_size("equal terms, equal sums", Implies(termwise, Sum(f, size) == Sum(g, size)))


@cache
def sums_exchange() -> Theorem:
    def by_columns(rows: Term) -> Term:
        return Sum(lambda k: Sum(lambda j: table(j, k), rows), other_size)

    last_row = Sum(lambda k: table(size, k), other_size)
    grows = Implies(size >= 0, by_columns(size + 1) == by_columns(size) + last_row)
    empty = Implies(size <= 0, by_columns(size) == 0)
    on_columns = prove(
        "a row joins each column",
        grows & empty,
        [
            induct(
                "a row joins each column, for natural sizes",
                grows & empty,
                other_size,
                [_column_grows()],
                unfold=[Sum],
            )
        ],
        unfold=[Sum],
    )
    statement = Sum(lambda j: Sum(lambda k: table(j, k), other_size), size) == by_columns(size)
    return _for_any_size("sums exchange", statement, [on_columns, on_columns.at(size=0)])


def _column_grows() -> list[Theorem]:
    return [
        Sum.equation.at(f=lambda j: table(j, other_size), size=rows) for rows in (size, size + 1)
    ]


@cache
def sum_splits() -> Theorem:
    rest = Sum(lambda j: f(size + j), other_size)
    statement = Implies(size >= 0, Sum(f, size + other_size) == Sum(f, size) + rest)
    return induct("a sum splits in two", statement, other_size, unfold=[Sum])


@cache
def sum_telescopes() -> Theorem:
    differences = Every(lambda j: f(j) == g(j + 1) - g(j), size)
    statement = Implies(differences, Sum(f, size) == g(size) - g(0))
    return induct("a sum telescopes", statement, size, unfold=[Sum, Every])


@cache
def sum_of_two() -> Theorem:
    unrolled = [Sum.equation.at(size=count) for count in range(3)]
    return prove("a sum of two terms", Sum(f, 2) == f(0) + f(1), unrolled)


@cache
def max_is_upper_bound() -> Theorem:
    statement = Implies(below(index, size), f(index) <= Max(f, size))
    return _for_any_size("a maximum is an upper bound", statement)


@cache
def first_best_attains_max() -> Theorem:
    best, name = FirstBest(f, size), "the first best attains the maximum"
    statement = (f(best) == Max(f, size)) & ((best == 0) | below(best, size))
    natural = induct(f"{name}, for natural sizes", statement, size, unfold=[FirstBest, Max])
    return prove(name, statement, [natural], unfold=[FirstBest, Max])
