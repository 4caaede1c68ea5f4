"""Good prices for an instance of any size, found without a search where that is possible."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from highway_verify.model.instance import Customer, Instance
from highway_verify.model.numbers import Number
from highway_verify.model.pricing import ForbiddenPriceError, PriceModel, profit
from highway_verify.optimum.solution import Solution
from highway_verify.optimum.solve import exact_optimum

_FEW_ROWS = 8
_FEW_ITEMS = 24


class Planted(NamedTuple):
    """`best` has prices, what they earn, and a bound on the optimum, which they mostly reach."""

    instance: Instance
    best: Solution


def priced(instance: Instance, model: PriceModel, hint: Sequence[Number] = ()) -> Planted:
    """For an instance in whole units. No prices beat the best price for each bundle by itself."""
    targets = _best_by_bundle(instance)
    ceiling = sum(c.valuation * c.count for c in targets)
    floors = model.floors(instance)
    best: tuple[Number, Sequence[Number]] = 0, [0] * instance.items

    def candidates() -> Iterable[Sequence[Number]]:
        if hint:
            yield hint
        wanted = [(c, instance.bundle(c)) for c in targets]
        yield _served(instance, sorted(wanted, key=lambda w: -w[0].valuation * w[0].count), floors)
        yield _served(instance, sorted(wanted, key=lambda w: len(w[1])), floors)

    for prices in candidates():
        with suppress(ForbiddenPriceError):
            best = max(best, (profit(instance, prices, model), prices), key=lambda pair: pair[0])
        if best[0] == ceiling:
            break
    is_quick = len(targets) <= _FEW_ROWS and (floors is None or instance.items <= _FEW_ITEMS)
    if best[0] < ceiling and is_quick and len(instance.customers) <= _FEW_ROWS:
        return Planted(instance, exact_optimum(instance, model))
    return Planted(instance, Solution(tuple(best[1]), best[0], ceiling, "planted"))


def _best_by_bundle(instance: Instance) -> list[Customer]:
    """For each bundle: its best price, as the valuation, and how many would pay that."""
    people: dict[tuple[int, int], Counter[Number]] = defaultdict(Counter)
    for c in instance.customers:
        people[c.first, c.last][c.valuation] += c.count
    targets = []
    for ends, by_valuation in people.items():
        buyers, offers = 0, []
        for valuation in sorted(by_valuation, reverse=True):
            buyers += by_valuation[valuation]
            offers.append((valuation * buyers, valuation, buyers))
        targets.append(Customer(*ends, *max(offers)[1:]))
    return targets


def _served(
    instance: Instance,
    wanted: Iterable[tuple[Customer, tuple[int, ...]]],
    floors: Sequence[Number] | None,
) -> list[Number]:
    """Give each bundle in turn its price, on an item that no earlier one needs."""
    prices: list[Number] = [0] * (instance.items + 1)
    taken: set[int] = set()
    for target, bundle in wanted:
        if free := next((item for item in bundle if item not in taken), None):
            rest = target.valuation - sum(map(prices.__getitem__, bundle))
            if floors is None or rest >= floors[free - 1]:
                prices[free] = rest
                taken.update(bundle)
    return prices[1:]
