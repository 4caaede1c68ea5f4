"""The chance that a signed sum of uniform draws from 0..q-1 equals d.

Each sum over a draw telescopes, one degree up the ladder of truncated binomial coefficients.
"""

from collections.abc import Callable, Sequence
from functools import cache
from math import comb

from highway_verify.kernel.rules import Theorem
from highway_verify.kernel.terms import Term
from highway_verify.theories.arithmetic import equally_scaled
from highway_verify.theories.draws import Draws, sum_in
from highway_verify.theories.proving import Facts, prove
from highway_verify.theories.syntax import (
    And,
    Family,
    If,
    Implies,
    Int,
    Real,
    below,
    between,
    defined,
    distinct,
    floor,
    indicator,
    real,
)
from highway_verify.theories.tactics import telescoping

q, draws, d, t = Int("q"), Int("draws"), Int("d"), Int("t")
POSITIONS = [Int(f"u{number}") for number in range(1, 5)]
DRAWS = Draws(q, draws)


_Odd = defined("odd", [t], t != 2 * floor(t / 2))


@cache
def _odd_sum() -> Theorem:
    half, y = Int("half"), Real("y")
    rounded = prove("rounding down", Implies((half <= y) & (y < half + 1), floor(y) == half))
    by_half = prove(
        "parity by the rounded half",
        Implies(between(2 * half, t, 2 * half + 1), _Odd(t) == (t != 2 * half)),
        [rounded.at(y=t / 2)],
        unfold=[_Odd],
    )
    t_half, d_half = floor(t / 2), floor(d / 2)
    halves = ((t, t_half), (d, d_half), (t + d, t_half + d_half), (t + d, t_half + d_half + 1))
    by = [by_half.at(t=whole, half=part) for whole, part in halves]
    return prove("the parity of a sum", _Odd(t + d) == (_Odd(t) != _Odd(d)), by)


def _ramp(t: Term) -> Term:
    return If(t >= 0, real(t) + 1, 0)


_Triangle = defined("triangle", [t], If(t >= -2, (real(t) + 1) * (t + 2) / 2, 0))
_Pyramid = defined("pyramid", [t], If(t >= -2, (real(t) + 1) * (t + 2) * (t + 3) / 6, 0))
_QuarterSquare = defined(
    "quarter_square", [t], If(t >= 0, (real(t) * t - indicator(_Odd(t))) / 4, 0)
)


@cache
def _ladder() -> Theorem:
    rungs = {
        "triangle": _Triangle(t) - _Triangle(t - 1) == _ramp(t),
        "pyramid": _Pyramid(t) - _Pyramid(t - 1) == _Triangle(t),
        "quarter square": _QuarterSquare(t + 2) - _QuarterSquare(t) == _ramp(t),
    }
    parities = [_odd_sum().at(d=2), prove("0 and 2", ~_Odd(2) & ~_Odd(0) & _Odd(-1), unfold=[_Odd])]
    unfold = [_Triangle, _Pyramid, _QuarterSquare]
    by = [prove(f"the step of a {name}", rung, parities, unfold) for name, rung in rungs.items()]
    return prove("each rung is the difference of the next", And(*rungs.values()), by)


def _boxed(rung: Family, times: int, t: Term) -> Term:
    """Inclusion and exclusion for `times` draws that may not reach q."""
    terms = ((-1) ** i * comb(times, i) * rung(t - i * q) for i in range(1, times + 1))
    return sum(terms, rung(t))


def _rungs(t: Term, times: int) -> Facts:
    return [_ladder().at(t=t - i * q) for i in range(times + 1)]


def _two_draws_make(name: str, total: Term, t: Term) -> Theorem:
    """The ways in which the two innermost draws add up to t."""

    def innermost(a: Term, _: Term) -> Facts:
        return [telescoping(name, q >= 1, total.args[0](a), lambda b: indicator(b > t - a))]

    return telescoping(name, q >= 1, total, lambda a: -_boxed(_ramp, 1, t - a), innermost)


def hit_chance(difference: Callable[..., Term], positions: Sequence[Term]) -> Term:
    return DRAWS.space.chance(lambda p: difference(*(DRAWS(p, u) for u in positions)) == d)


def in_range(positions: Sequence[Term]) -> Term:
    return And(q >= 1, *(below(u, draws) for u in positions), distinct(*positions))


def _chance(
    name: str,
    difference: Callable[..., Term],
    arity: int,
    ways: Term,
    count: Callable[[Term], Facts],
) -> Theorem:
    positions = POSITIONS[:arity]
    average = DRAWS.averaged(lambda *drawn: indicator(difference(*drawn) == d), *positions)
    total = sum_in(average)
    unfold = [_Pyramid, _QuarterSquare]
    counted = prove(f"{name}: the count", Implies(below(d, q), total == ways), count(total), unfold)
    statement = hit_chance(difference, positions) == ways / q**arity
    by = [average, counted, equally_scaled(1 / q**arity, total, ways)]
    return prove(name, Implies(in_range(positions) & below(d, q), statement), by)


def straight(low: Term, high: Term) -> Term:
    return high - low


def straight_ways(q: Term, d: Term) -> Term:
    return real(q) - d


@cache
def straight_chance() -> Theorem:
    name = "a difference of two draws"

    def count(total: Term) -> Facts:
        def inner(low: Term, _: Term) -> Facts:
            row = total.args[0](low)
            return [telescoping(name, q >= 1, row, lambda high: indicator(high > d + low))]

        return [telescoping(name, q >= 1, total, lambda y: _boxed(_ramp, 1, d + y - 1), inner)]

    return _chance(name, straight, 2, straight_ways(q, d), count)


def bent_over_edges(top: Term, one: Term, other: Term) -> Term:
    return one + other - top - top


def edge_ways(q: Term, d: Term) -> Term:
    odd_q = If(_Odd(q), If(_Odd(d), -2, 2), 0)
    return (2 * real(q) * q - real(d) * d + indicator(_Odd(d)) + odd_q) / 4


@cache
def edge_chance() -> Theorem:
    name = "two draws less twice a third"

    def count(total: Term) -> Facts:
        def inner(top: Term, _: Term) -> Facts:
            return [_two_draws_make(name, total.args[0](top), d + 2 * top), _rungs(d + 2 * top, 2)]

        closed = telescoping(
            name, q >= 1, total, lambda y: _boxed(_QuarterSquare, 2, d + 2 * y), inner
        )
        return [closed, _odd_sum().at(t=q), _odd_sum().at(t=q, d=d + q)]

    return _chance(name, bent_over_edges, 3, edge_ways(q, d), count)


def bent_over_vertices(above: Term, top: Term, one: Term, other: Term) -> Term:
    return one + other - top - above


def vertex_ways(q: Term, d: Term) -> Term:
    q, d = real(q), real(d)
    return (4 * q**3 + 2 * q - 6 * q * d**2 + 3 * d**3 - 3 * d) / 6


@cache
def vertex_chance() -> Theorem:
    name = "two draws less two others"

    def count(total: Term) -> Facts:
        def middle(above: Term, _: Term) -> Facts:
            row, t = total.args[0](above), d + above

            def inner(top: Term, _: Term) -> Facts:
                return [_two_draws_make(name, row.args[0](top), t + top), _rungs(t + top, 2)]

            closed = telescoping(
                name, q >= 1, row, lambda y: _boxed(_Triangle, 2, t + y - 1), inner
            )
            return [closed, _rungs(t + q - 1, 3)]

        return [
            telescoping(name, q >= 1, total, lambda y: _boxed(_Pyramid, 3, d + y + q - 2), middle)
        ]

    return _chance(name, bent_over_vertices, 4, vertex_ways(q, d), count)
