"""All that a `proved` verdict may assume: division, two facts about ln, and uniform draws."""

from highway_verify.kernel.notation import Value, call
from highway_verify.kernel.rules import Theorem, axiom
from highway_verify.kernel.terms import INT, REAL, Symbol, Term
from highway_verify.theories.every import size
from highway_verify.theories.sums import Sum, f
from highway_verify.theories.syntax import (
    And,
    Implies,
    Int,
    Real,
    below,
    defined,
    distinct,
    recursive,
)

x, y = Real("x"), Real("y")
q, draws, weight = Int("q"), Int("draws"), Real("weight", 1)

LN = Symbol("ln", (REAL,), REAL)
DRAW = Symbol("draw", (INT, INT, INT), INT)

Power = recursive("power", [q, size], 1, lambda earlier: q * earlier)
Expect = defined("expect", [f, weight, size], Sum(lambda point: weight(point) * f(point), size))


def ln(value: Value) -> Term:
    return call(LN, value)


def draw(q: Value, point: Term, position: Value) -> Term:
    """Digit `position` of a sample point in base q. Over q**k points, that gives k draws."""
    return call(DRAW, q, point, position)


def _uniform_draws(arity: int) -> Theorem:
    positions = [Int(f"u{number}") for number in range(1, arity + 1)]
    value, points = Real("value", arity), Power(q, draws)

    def over_digits(*chosen: Term) -> Term:
        if len(chosen) == arity:
            return value(*chosen)
        return Sum(lambda digit: over_digits(*chosen, digit), q)

    mean = Expect(
        lambda point: value(*(draw(q, point, u) for u in positions)), lambda _: 1 / points, points
    )
    return axiom(
        f"uniform-draws-{arity}",
        Implies(
            And(q >= 1, *(below(u, draws) for u in positions), distinct(*positions)),
            mean == over_digits() / q**arity,
        ),
        f"any {arity} different draws from 0..q-1 take each tuple of values with the same chance",
    )


RECIPROCAL = axiom("reciprocal", Implies(x != 0, x * (1 / x) == 1), "x * (1/x) = 1 unless x is 0")
LN_OF_PRODUCT = axiom(
    "ln-of-product",
    Implies((x > 0) & (y > 0), ln(x * y) == ln(x) + ln(y)),
    "ln(xy) = ln x + ln y for positive x and y",
)
LN_BELOW_TANGENT = axiom(
    "ln-below-tangent", Implies(x > 0, ln(x) <= x - 1), "ln x <= x - 1 for positive x"
)
UNIFORM_DRAWS = {arity: _uniform_draws(arity) for arity in (2, 3, 4)}

FOUNDATIONS = frozenset([RECIPROCAL, LN_OF_PRODUCT, LN_BELOW_TANGENT, *UNIFORM_DRAWS.values()])
