"""What `best_scale` earns, whatever the prices that it is given.

Raise the scale from s/D to l. The buyers' surplus, their valuations less what they pay, falls to
0, and as ln(scale) grows it falls at the rate of the profit, which is never above the best one.
"""

from highway_verify.theories.arithmetic import ln_of_quotient
from highway_verify.theories.logarithms import ln_below_any_tangent, ln_keeps_order
from highway_verify.theories.sums import sum_of_zeros
from highway_verify.theories.tactics import at_most_max, attained, first_best

from ..definitions.level_statements import scale_factor
from ..definitions.line_statements import value_of
from ..definitions.steps import BestMultiplier, BestScaling, LastScale
from ..lemmas.market import payments, range_of_r, same_profit, scaled_price
from ..lemmas.steps import best_multiplier_is_in_range
from ..vocabulary import *

scale, low, high, dearest = Real("scale"), Real("low"), Real("high"), Real("dearest")
BEST = Profit(vector(BestScale, prices))


def _cost(j: Term) -> Term:
    return BundlePrice(prices, j)


def _limit(j: Term) -> Term:
    return LastScale(prices, j)


def _paid(scale: Term, j: Term) -> Term:
    return Pay(BundlePrice(times(scale, prices), j), w(j))


_AT_LIMITS = Max(lambda j: Profit(times(_limit(j), prices)), m)


@cache
def _best_is_a_maximum() -> Theorem:
    name, best = "the best scale earns the most of all last scales", vector(BestScale, prices)
    # The least of some last scales is written as 0 less the greatest of 0 less each.
    _, negated = right_of(unfolded(BestScaling(prices))).args
    _, chosen = summand_of(negated)(first_best(negated)).args
    agree: Facts = [
        [expanded(best(i), BestScale, BestScaling), attained(negated)],
        equally_scaled(prices(i), BestScaling(prices), chosen),
    ]
    same = same_profit(name, And(), best, times(chosen, prices), agree)
    return prove(name, BEST == _AT_LIMITS, [same, attained(_AT_LIMITS)])


@cache
def _one_payment() -> Theorem:
    """Up to the last scale a customer pays the scaled price, and beyond it nothing."""
    cost, limit, paid, charged = _cost(j), _limit(j), _paid(scale, j), scale * _cost(j)
    exact = prove(
        "the last scale charges the valuation",
        Implies(cost > 0, limit * cost == w(j)),
        [dividing_by(cost), equally_scaled(w(j), cost * (1 / cost), 1)],
        [LastScale],
    )
    strictly = Implies((cost > 0) & (low < scale), low * cost < charged)
    by: Facts = [
        [exact, scaled_price(), prove("scaling keeps strict order", strictly).at(low=limit)],
        [scaled(cost, scale, limit), scaled(scale, cost, 0), scaled(scale, 0, cost)],
    ]
    buys = (cost > 0) & (scale <= limit)
    pays = (paid == If(buys, charged, 0)) & Implies(cost > 0, (scale <= limit) == (charged <= w(j)))
    statement = And(paid >= 0, (cost <= 0) | (limit * cost == w(j)), (scale <= 0) | pays)
    return prove("one customer's payment at a scale", statement, by, [Pay])


@cache
def no_scale_beats_best() -> Theorem:
    """Any scale can be raised, at no loss, to the least last scale among its buyers."""
    name, greatest = "no real scale beats the best", Max(_limit, m)
    rank = Max(lambda j: -If((_cost(j) > 0) & (scale <= _limit(j)), _limit(j), greatest + 1), m)
    first_to_leave = first_best(rank)
    raised = _limit(first_to_leave)
    return (
        calc(name, scale > 0, Profit(times(scale, prices)))
        .le(
            Profit(times(raised, prices)),
            "each buyer stays, and pays more",
            [attained(rank), at_most_max(rank, j), at_most_max(greatest, j)],
            [_one_payment().at(scale=each) for each in (scale, raised)],
            scaled(_cost(j), scale, raised),
            each=j,
            unfold=[Profit],
        )
        .le(
            _AT_LIMITS,
            "that is one of the last scales",
            [attained(rank), at_most_max(_AT_LIMITS, first_to_leave), unfolded(_AT_LIMITS)],
        )
        .eq(BEST, "the step takes the best of those", _best_is_a_maximum())
        .qed()
    )


def _counted(j: Term) -> Term:
    return between(1, _cost(j), dearest)


def _surplus(scale: Term) -> Term:
    return Sum(lambda j: If(_counted(j) & (scale <= _limit(j)), w(j) - scale * _cost(j), 0), m)


def _none_leaves(since: Term, low: Term, high: Term) -> Term:
    """No customer from number `since` on has a last scale strictly between these two."""
    return Every(lambda j: (j < since) | (_limit(j) <= low) | (_limit(j) >= high), m)


_ORDERED = (low > 0) & (low <= high)
_FALLS_SLOWLY = _surplus(low) + BEST * ln(low) <= _surplus(high) + BEST * ln(high)


@cache
def _surplus_while_none_leaves() -> Theorem:
    given, gap = _ORDERED & _none_leaves(number(0), low, high), ln(high) - ln(low)
    cost, paid, order = _cost(j), _paid(high, j), ln_keeps_order().at(x=low, y=high)
    return (
        calc("the surplus while nobody leaves", given, _surplus(low))
        .le(
            Sum(lambda j: summand_of(_surplus(high))(j) + gap * _paid(high, j), m),
            "high - low is at most high times ln(high/low)",
            [_one_payment().at(scale=high), order, scaled(gap, 0, paid)],
            [ln_below_any_tangent().at(x=low, y=high), scaled(cost, high - low, high * gap)],
            [equally_scaled(gap, paid, high * cost), equally_scaled(cost, low, _limit(j))],
            each=j,
        )
        .eq(_surplus(high) + gap * payments(times(high, prices)), "split the sum", linearity)
        .le(
            _surplus(high) + gap * BEST,
            "no scale beats the best",
            [no_scale_beats_best().at(scale=high), unfolded(Profit(times(high, prices))), order],
        )
        .qed(Implies(given, _FALLS_SLOWLY))
    )


@cache
def _surplus_falls_slowly() -> Theorem:
    """One customer at a time, split the range of scales where that customer leaves."""
    name, count = "the surplus falls by at most the best profit times ln", Int("count")
    middle = larger(low, smaller(_limit(count), high))
    given = _ORDERED & _none_leaves(count + 1, low, high)
    halves = [_none_leaves(count, low, middle), _none_leaves(count, middle, high)]
    by: Facts = [_surplus_while_none_leaves(), [for_each(name, given, half) for half in halves]]
    statement = Implies(_ORDERED & _none_leaves(count, low, high), _FALLS_SLOWLY)
    stepwise = induct(name, statement, count, by, assuming=[{high: middle}, {low: middle}])
    everybody = If(m >= 0, m, 0)
    by = [stepwise.at(count=everybody), for_each(name, And(), _none_leaves(everybody, low, high))]
    return prove(name, Implies(_ORDERED, _FALLS_SLOWLY), by)


@cache
def best_scale_covers() -> Theorem:
    """The customers who cost from 1 to D are worth at most 1 + ln(D/r) times the best profit."""
    name, given, least = "the best scale covers", VALUATIONS & (dearest >= 1), s / dearest
    start = prove(
        "the least scale",
        Implies(
            between(1, s, l) & (dearest >= 1), And(least > 0, least <= s, least * dearest == s)
        ),
        [
            [dividing_by(dearest), scaled(1 / dearest, 1, s), scaled(least, 1, dearest)],
            equally_scaled(s, dearest * (1 / dearest), 1),
        ],
    )
    quotients = [(dearest, r), (s, l), (s, dearest)]
    logs = prove(
        "the range of scales, in logarithms",
        Implies(between(1, s, l) & (dearest >= 1), ln(dearest / r) == ln(l) - ln(least)),
        [range_of_r(), [ln_of_quotient().at(x=x, y=y) for x, y in quotients]],
    )
    return (
        calc(name, given, value_of(_counted))
        .le(
            Sum(lambda j: summand_of(_surplus(least))(j) + _paid(least, j), m),
            "at the scale s/D they all buy",
            [start, _one_payment().at(scale=least), scaled(least, _cost(j), dearest)],
            each=j,
        )
        .le(
            _surplus(least) + BEST,
            "no scale beats the best",
            linearity,
            [start, no_scale_beats_best().at(scale=least), unfolded(Profit(times(least, prices)))],
        )
        .le(
            _surplus(real(l)) + (1 + ln(l) - ln(least)) * BEST,
            "the surplus falls slowly",
            [start, _surplus_falls_slowly().at(low=least, high=l)],
        )
        .le(
            Sum(lambda _: 0, m) + (1 + ln(l) - ln(least)) * BEST,
            "at the scale l no surplus is left",
            [_one_payment().at(scale=l), scaled(l, 1, _cost(j))],
            each=j,
        )
        .eq(
            scale_factor(dearest) * BEST,
            "l over s/D is D/r",
            [sum_of_zeros().at(size=m), logs],
            equally_scaled(BEST, ln(dearest / r), ln(l) - ln(least)),
        )
        .qed()
    )


@cache
def best_scale_beats_best_multiple() -> Theorem:
    name = "the best scale beats the best multiple"
    best, x = vector(BestMultiple, prices), BestMultiplier(prices)
    by = [
        same_profit(name, And(), best, times(x, prices), unfolded(best(i))),
        best_multiplier_is_in_range(),
        no_scale_beats_best().at(scale=x),
    ]
    return prove(name, Implies(between(1, s, l), Profit(best) <= BEST), by)
