"""The price of a path, when each item costs its partial sum less its parent's."""

from ..definitions.market import Ancestor, is_path, start, top
from ..definitions.notions import down, up
from ..definitions.steps import TreePricesFromSums, sums
from ..lemmas.market import item_prices
from ..vocabulary import *


def path_price(sums: Family, j: Term) -> Term:
    return sums(first(j)) + sums(last(j)) - sums(top(j)) - sums(start(j))


@cache
def _path_telescopes() -> Theorem:
    name, prices = "a path costs its end sums less its top sums", vector(TreePricesFromSums, sums)

    def reached(k: Term) -> Term:
        second_leg = sums(last(j)) - sums(top(j)) - sums(Ancestor(last(j), k - up(j)))
        return If(k <= up(j), -sums(Ancestor(first(j), k)), second_leg)

    def climbs(k: Term) -> Facts:
        legs = ((first(j), k), (last(j), k - up(j)))
        return [unfolded(Ancestor(end, steps)) for end, steps in legs]

    next_item: Facts = [climbs(k + 1), unfolded(Ancestor(last(j), 0)), unfolded(prices(item(j, k)))]
    closed = telescoping(name, is_path(j), item_prices(prices, j), reached, next_item, each=k)
    ends = [unfolded(Ancestor(end, 0)) for end in (first(j), last(j))]
    statement = Implies(is_path(j), BundlePrice(prices, j) == path_price(sums, j))
    return prove(name, statement, [closed, ends, climbs(up(j) + down(j) + 1)], [BundlePrice])


def tree_bundle(sums: Family, j: Term) -> Facts:
    """Under the prices from these sums, customer j's path costs `path_price`."""
    return [_path_telescopes().at(sums=sums, j=j), specialised(TREE, j)]


def far_end(j: Term) -> Term:
    """On a straight path, the end that is not the top."""
    return If(first(j) == top(j), last(j), first(j))
