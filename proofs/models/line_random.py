"""Line_Random: the partial sums are n + 1 independent draws from 0..l."""

from highway_verify.algorithms.line_random import line_random
from highway_verify.audit.evaluate import Values
from highway_verify.audit.tie import Binding, Model
from highway_verify.kernel.terms import Term
from highway_verify.model.instance import Instance
from highway_verify.model.pricing import profit as real_profit
from highway_verify.spaces.space import Space
from highway_verify.theories.draws import Draws
from highway_verify.theories.sums import Sum
from highway_verify.theories.syntax import Family, If, indicator, real

from ..lemmas.market import LINE, VALUATIONS, Pay, better, differences, l, m, n, on_line, profit, w
from ..lemmas.payments import x
from .binding import among, best_prices, expected, market, optimum

SETTING = LINE & VALUATIONS
SUMS = Draws(l + 1, n + 1)


def sigma(point: Term) -> Family:
    return differences(lambda u: SUMS(point, u))


def profit_from(valuation: Term, prices: Family) -> Term:
    """The part of the profit that customers of one valuation pay."""
    return Sum(lambda j: If(w(j) == valuation, Pay(on_line(prices)(j), w(j)), 0), m)


def m_of(valuation: Term) -> Term:
    return Sum(lambda j: indicator(w(j) == valuation), m)


def payment(x: Term) -> Term:
    """Claim 3.2's formula for one customer."""
    return real(x) * (x + 1) * (3 * l - 2 * x + 2) / 6 / (l + 1) ** 2


OPT, OPT_X = profit(on_line(better)), profit_from(x, better)
EXPECTED = SUMS.space.expect(lambda point: profit(on_line(sigma(point))))
EXPECTED_FROM_X = SUMS.space.expect(lambda point: profit_from(x, sigma(point)))
FORMULA_FOR_X = m_of(x) * payment(x)


def bind(instance: Instance) -> Binding:
    def valued_at_x(values: Values) -> Instance:
        return among(instance, lambda customer: customer.valuation == values[x])

    def expected_from_x(values: Values) -> object:
        return expected(line_random, instance, valued_at_x(values))

    return Binding(
        market(instance) | {x: sorted({c.valuation for c in instance.customers})},
        {
            OPT: lambda _: optimum(instance),
            OPT_X: lambda values: real_profit(valued_at_x(values), best_prices(instance)),
            EXPECTED: lambda _: expected(line_random, instance),
            EXPECTED_FROM_X: expected_from_x,
            FORMULA_FOR_X: expected_from_x,
        },
    )


MODEL = Model(
    "line_random",
    bind,
    exhaustively=[Space("line", 2, 2, range(1, 4))],
    by_fuzzing=[
        Space("line", 1, 3, range(1, 41)),
        Space("line", 3, 3, range(1, 5)),
        Space("line", 7, 3, [1]),
    ],
)
