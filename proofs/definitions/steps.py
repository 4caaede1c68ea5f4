"""What each step that makes prices means. A price vector is a function of the item."""

from highway_verify.kernel.notation import Argument, Value
from highway_verify.kernel.terms import Term
from highway_verify.theories.foundations import Power
from highway_verify.theories.sums import FirstBest, Max
from highway_verify.theories.syntax import Family, If, Int, Real, real

from .market import BundlePrice, Profit, i, j, prices
from .notions import Notion, l, m, n, notion, parent, s, w

sums, others, candidates = Real("sums", 1), Real("others", 1), Real("candidates", 2)
seed, mask, digits, coins = Int("seed"), Int("mask"), Int("digits"), Int("coins")


def vector(step: Notion, *arguments: Argument) -> Family:
    """The result of a step, whose definition has the item as its last parameter."""
    return lambda i: step(*arguments, i)


def times(x: Value, prices: Family) -> Family:
    return lambda i: real(x) * prices(i)


PricesFromSums = notion(
    "prices_from_sums",
    [sums, i],
    sums(i) - sums(i - 1),
    "the price of item i is its partial sum less the one before it",
)
TreePricesFromSums = notion(
    "tree_prices_from_sums",
    [sums, i],
    sums(i) - sums(parent(i)),
    "the price of item i is its partial sum less the one above it",
)
BestMultiplier = notion(
    "best_multiplier",
    [prices],
    s + FirstBest(lambda k: Profit(times(s + k, prices)), l - s + 1),
    "the least integer x from s to l at which x times the prices earns the most",
)
BestMultiple = notion(
    "best_multiple",
    [prices, i],
    BestMultiplier(prices) * prices(i),
    "the prices times their best multiplier",
)
LastScale = notion(
    "last_scale",
    [prices, j],
    If(BundlePrice(prices, j) > 0, w(j) / BundlePrice(prices, j), 1),
    "the x at which customer j pays the whole valuation under x times the prices, or else 1",
)


def _earned(j: Term) -> Term:
    return Profit(times(LastScale(prices, j), prices))


def _if_best(j: Term) -> Term:
    return If(_earned(j) == Max(_earned, m), j, FirstBest(_earned, m))


BestScaling = notion(
    "best_scaling",
    [prices],
    -Max(lambda j: -LastScale(prices, _if_best(j)), m),
    "the least of the customers' last scales at which the scaled prices earn the most",
)
BestScale = notion(
    "best_scale",
    [prices, i],
    BestScaling(prices) * prices(i),
    "the prices times their best scaling",
)
MoreProfitable = notion(
    "more_profitable",
    [prices, others, i],
    If(Profit(prices) >= Profit(others), prices(i), others(i)),
    "the one of two price vectors that earns more, and the first if they earn the same",
)
PriceLastItem = notion(
    "price_last_item",
    [Int("multiple"), others, i],
    If(i == n, Int("multiple") * l, others(i)),
    "item n at a multiple of l, and the other items as they were",
)


def without(top: Term, number: Term) -> Term:
    """The number without its top binary digit, which is worth `top`."""
    return If(number >= top, number - top, number)


_top = Power(2, digits - 1)
Parity = notion(
    "parity",
    [seed, mask, digits],
    False,
    "whether two numbers of so many binary digits share an odd number of ones",
    lambda lower: (
        lower(without(_top, seed), without(_top, mask)) != ((seed >= _top) & (mask >= _top))
    ),
    varying=[seed, mask],
)
Digits = notion(
    "digits",
    [coins],
    0,
    "how many binary digits a number has",
    lambda fewer: If(coins >= Power(2, fewer), fewer + 1, fewer),
)


def seeds(coins: Term) -> Term:
    """The number of points in the small sample space that stands in for so many coins."""
    return Power(2, Digits(coins))


def seeded_coins(coins: Term, seed: Term) -> Family:
    return lambda u: Parity(seed, u + 1, Digits(coins))


Derandomize = notion(
    "derandomize",
    [coins, candidates, i],
    candidates(FirstBest(lambda seed: Profit(lambda i: candidates(seed, i)), seeds(coins)), i),
    "the first best of the price vectors that the seeds for so many coins give",
)
