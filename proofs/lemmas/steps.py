"""What the steps earn that keep the best of several price vectors."""

from highway_verify.theories.tactics import at_most_max, attained, first_best

from ..definitions.steps import BestMultiplier, Derandomize, candidates, coins, others, seeds
from ..vocabulary import *
from .market import same_profit

_BEST_MULTIPLE = vector(BestMultiple, prices)
_BY_MULTIPLE = Max(lambda k: Profit(times(s + k, prices)), l - s + 1)


@cache
def best_multiplier_is_in_range() -> Theorem:
    statement = Implies(s <= l, between(s, BestMultiplier(prices), l))
    return prove(
        "the best multiplier lies in [s, l]", statement, [attained(_BY_MULTIPLE)], [BestMultiplier]
    )


@cache
def best_multiple_earns_maximum() -> Theorem:
    name, chosen = (
        "the best multiple earns the maximum",
        times(s + first_best(_BY_MULTIPLE), prices),
    )
    meaning = expanded(_BEST_MULTIPLE(i), BestMultiple, BestMultiplier)
    by = [same_profit(name, And(), _BEST_MULTIPLE, chosen, meaning), attained(_BY_MULTIPLE)]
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
        "the better of two earns the larger profit",
        vector(MoreProfitable, prices, others),
    )
    first_wins = Profit(prices) >= Profit(others)
    by: Facts = [
        same_profit(name, case, chosen, winner, unfolded(chosen(i)))
        for case, winner in ((first_wins, prices), (~first_wins, others))
    ]
    return prove(name, Profit(chosen) == larger(Profit(prices), Profit(others)), by)


@cache
def derandomized_earns_maximum() -> Theorem:
    name, chosen = "the best seed earns the maximum", vector(Derandomize, coins, candidates)
    best = Max(lambda seed: Profit(lambda i: candidates(seed, i)), seeds(coins))
    seed = first_best(best)
    same = same_profit(name, And(), chosen, lambda i: candidates(seed, i), unfolded(chosen(i)))
    return prove(name, Profit(chosen) == best, [same, attained(best)])
