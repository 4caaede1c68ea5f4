"""What the steps earn that keep the best of several price vectors."""

from functools import cache

from highway_verify.kernel.rules import Theorem
from highway_verify.theories.proving import Facts, expanded, prove, unfolded
from highway_verify.theories.sums import FirstBest, Max, first_best_attains_max
from highway_verify.theories.syntax import And, Implies, Int, between, larger
from highway_verify.theories.tactics import at_most_max

from ..definitions.market import Profit, prices
from ..definitions.notions import l, s
from ..definitions.steps import (
    BestMultiple,
    BestMultiplier,
    Derandomize,
    MoreProfitable,
    candidates,
    coins,
    others,
    seeds,
    times,
    vector,
)
from .market import same_profit

_BEST_MULTIPLE = vector(BestMultiple, prices)
_BY_MULTIPLE = Max(lambda k: Profit(times(s + k, prices)), l - s + 1)


@cache
def best_multiplier_is_in_range() -> Theorem:
    attained = first_best_attains_max().at(f=_BY_MULTIPLE.args[0], size=l - s + 1)
    statement = Implies(s <= l, between(s, BestMultiplier(prices), l))
    return prove("the best multiplier lies in [s, l]", statement, [attained], [BestMultiplier])


@cache
def best_multiple_earns_maximum() -> Theorem:
    name, (gain, size) = "the best multiple earns the maximum", _BY_MULTIPLE.args
    chosen = same_profit(
        name,
        And(),
        _BEST_MULTIPLE,
        times(s + FirstBest(gain, size), prices),
        lambda i: expanded(_BEST_MULTIPLE(i), BestMultiple, BestMultiplier),
    )
    by = [chosen, first_best_attains_max().at(f=gain, size=size)]
    return prove(name, Profit(_BEST_MULTIPLE) == _BY_MULTIPLE, by)


@cache
def no_multiple_beats_best() -> Theorem:
    x = Int("x")
    statement = Implies(between(s, x, l), Profit(times(x, prices)) <= Profit(_BEST_MULTIPLE))
    by = [best_multiple_earns_maximum(), at_most_max(_BY_MULTIPLE, x - s)]
    return prove("no multiple beats the best", statement, by)


@cache
def more_profitable_earns_larger() -> Theorem:
    name, chosen = (
        "the more profitable earns the larger profit",
        vector(MoreProfitable, prices, others),
    )
    first_wins = Profit(prices) >= Profit(others)
    by: Facts = [
        same_profit(name, case, chosen, winner, lambda i: [unfolded(chosen(i))])
        for case, winner in ((first_wins, prices), (~first_wins, others))
    ]
    return prove(name, Profit(chosen) == larger(Profit(prices), Profit(others)), by)


@cache
def derandomized_earns_maximum() -> Theorem:
    name, chosen = "the best seed earns the maximum", vector(Derandomize, coins, candidates)
    best = Max(lambda seed: Profit(lambda i: candidates(seed, i)), seeds(coins))
    seed = FirstBest(*best.args)
    by = [
        same_profit(
            name, And(), chosen, lambda i: candidates(seed, i), lambda i: [unfolded(chosen(i))]
        ),
        first_best_attains_max().at(f=best.args[0], size=seeds(coins)),
    ]
    return prove(name, Profit(chosen) == best, by)
