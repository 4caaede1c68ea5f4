"""The chance that a signed sum of uniform draws from 0..q-1 equals d.

Each sum over a draw telescopes, one degree up the ladder of truncated binomial coefficients.
"""

from collections.abc import Callable, Sequence
from math import comb

from highway_verify.theories.draws import sum_in
from highway_verify.theories.syntax import defined, floor

from ..vocabulary import *

q, draws, d, t = Int("q"), Int("draws"), Int("d"), Int("t")
POSITIONS = [Int(f"u{number}") for number in range(1, 5)]
DRAWS = Draws(q, draws)
# The values of the draws, where one is summed over after another.
above, top, low = Int("above"), Int("top"), Int("low")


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


def _summed(name: str, total: Term, each: Term, partial: Family, *by: Theorem | Facts) -> Theorem:
    """The sum over the draw `each` is partial(q) - partial(0)."""
    return telescoping(name, q >= 1, total, partial, by, each=each)


def _two_draws_make(name: str, total: Term, t: Term) -> Facts:
    """The ways in which the two innermost draws add up to t, as a step on the next rung."""
    row = telescoping(name, q >= 1, summand_of(total)(low), lambda b: indicator(b > t - low))
    return [_summed(name, total, low, lambda a: -_boxed(_ramp, 1, t - a), row), _rungs(t, 2)]


def _average(difference: Callable[..., Term], arity: int) -> Theorem:
    """The chance that so many draws have the difference d is a count, over q^arity."""
    return DRAWS.averaged(lambda *drawn: indicator(difference(*drawn) == d), *POSITIONS[:arity])


def in_range(positions: Sequence[Term]) -> Term:
    return And(q >= 1, *(below(u, draws) for u in positions), distinct(*positions))


def _chance(name: str, arity: int, average: Theorem, ways: Term, *count: Theorem) -> Theorem:
    total, unfold = sum_in(average), [_Pyramid, _QuarterSquare]
    counted = prove(f"{name}: the count", Implies(below(d, q), total == ways), count, unfold)
    given = in_range(POSITIONS[:arity]) & below(d, q)
    by = [average, counted, equally_scaled(1 / q**arity, total, ways)]
    return prove(name, Implies(given, left_of(average) == ways / q**arity), by)


def straight(low: Term, high: Term) -> Term:
    return high - low


def straight_ways(q: Term, d: Term) -> Term:
    return real(q) - d


@cache
def straight_chance() -> Theorem:
    name, average = "a difference of two draws", _average(straight, 2)
    total = sum_in(average)
    row = telescoping(name, q >= 1, summand_of(total)(low), lambda high: indicator(high > d + low))
    closed = _summed(name, total, low, lambda y: _boxed(_ramp, 1, d + y - 1), row)
    return _chance(name, 2, average, straight_ways(q, d), closed)


def bent_over_edges(top: Term, one: Term, other: Term) -> Term:
    return one + other - top - top


def edge_ways(q: Term, d: Term) -> Term:
    odd_q = If(_Odd(q), If(_Odd(d), -2, 2), 0)
    return (2 * real(q) * q - real(d) * d + indicator(_Odd(d)) + odd_q) / 4


@cache
def edge_chance() -> Theorem:
    name, average = "two draws less twice a third", _average(bent_over_edges, 3)
    total = sum_in(average)
    row = _two_draws_make(name, summand_of(total)(top), d + 2 * top)
    closed = _summed(name, total, top, lambda y: _boxed(_QuarterSquare, 2, d + 2 * y), row)
    parities = _odd_sum().at(t=q), _odd_sum().at(t=q, d=d + q)
    return _chance(name, 3, average, edge_ways(q, d), closed, *parities)


def bent_over_vertices(above: Term, top: Term, one: Term, other: Term) -> Term:
    return one + other - top - above


def vertex_ways(q: Term, d: Term) -> Term:
    q, d = real(q), real(d)
    return (4 * q**3 + 2 * q - 6 * q * d**2 + 3 * d**3 - 3 * d) / 6


@cache
def vertex_chance() -> Theorem:
    name, average = "two draws less two others", _average(bent_over_vertices, 4)
    total, t = sum_in(average), d + above
    layer = summand_of(total)(above)
    row = _two_draws_make(name, summand_of(layer)(top), t + top)
    rows: Facts = [
        _summed(name, layer, top, lambda y: _boxed(_Triangle, 2, t + y - 1), row),
        _rungs(t + q - 1, 3),
    ]
    closed = _summed(name, total, above, lambda y: _boxed(_Pyramid, 3, d + y + q - 2), rows)
    return _chance(name, 4, average, vertex_ways(q, d), closed)
