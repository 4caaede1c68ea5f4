"""The optimum of a larger instance, part by part, in a form that can be read off at any moment."""

from dataclasses import dataclass
from fractions import Fraction

from highway_verify.model.dag import prices_from_sums
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, exact
from highway_verify.model.pricing import PriceModel, profit
from highway_verify.optimum.branch_and_bound.buyer_search import search_buyers
from highway_verify.optimum.branch_and_cut.infinitesimal import approach, magnified
from highway_verify.optimum.branch_and_cut.search_tree import SearchTree
from highway_verify.optimum.bundles import Bundles, bundles_of
from highway_verify.optimum.incumbent import Incumbent, check_clock
from highway_verify.optimum.parts import Elimination, Part
from highway_verify.optimum.problem import Problem, ratio, sum_of_peaks
from highway_verify.optimum.rough import improve_sums, resolution
from highway_verify.optimum.solution import Solution

_MAX_DEMANDS_FOR_BUYER_SEARCH = 20
_MIN_DEMANDS_FOR_ROUGH_START = 100


@dataclass(frozen=True)
class PartSearch:
    """`problem` is the part's, with all money multiplied by `zoom`."""

    members: list[int]
    problem: Problem
    zoom: int
    incumbent: Incumbent
    proof: SearchTree | None


class SearchInParts:
    """Call `run`, and then `solution`, even if `run` raised."""

    def __init__(
        self, instance: Instance, model: PriceModel, deadline: float | None, proving: bool = False
    ) -> None:
        self._instance, self._model = instance, model
        self._deadline, self._proving = deadline, proving
        self._rough_sums = [0] * (instance.items + 1)
        self._method = "local search"
        self._elimination: Elimination | None = None
        self.bundles: Bundles | None = None
        self.parts: list[PartSearch] = []

    def run(self) -> None:
        """May raise `OutOfTime`, `TooLarge` or `KeyboardInterrupt`."""
        instance, forgives_losses = self._instance, self._model.forgives_losses
        self.bundles = bundles = bundles_of(instance, self._model, self._deadline)
        if len(bundles.demands) >= _MIN_DEMANDS_FOR_ROUGH_START:
            improve_sums(instance, bundles, forgives_losses, self._rough_sums, self._deadline)
        elimination = Elimination(bundles, self._deadline)
        searches = [self._start(part, bundles) for part in elimination.parts(forgives_losses)]
        self.parts = sorted(searches, key=lambda search: len(search.problem.demands))
        self._elimination = elimination
        self._method = "branch and bound"
        for part in self.parts:
            if part.proof is None and len(part.problem.demands) <= _MAX_DEMANDS_FOR_BUYER_SEARCH:
                search_buyers(part.problem, part.incumbent)
            else:
                from highway_verify.optimum.branch_and_cut.cut_search import search_with_cuts

                self._method = "branch and cut"
                search_with_cuts(part.problem, part.incumbent, part.proof)

    def _start(self, part: Part, bundles: Bundles) -> PartSearch:
        check_clock(self._deadline)
        problem, zoom = magnified(part.problem)
        sums = self._rough_sums
        prices = [sum([sums[n] * a for n, a in bundles.forms[b]]) * zoom for b in part.members]
        start = problem.point(prices, resolution(self._instance))
        incumbent = Incumbent(start, sum_of_peaks(problem.demands), self._deadline)
        return PartSearch(part.members, problem, zoom, incumbent, {} if self._proving else None)

    @property
    def finished(self) -> bool:
        return self._elimination is not None and all(p.incumbent.finished for p in self.parts)

    def solution(self) -> Solution:
        instance, bundles = self._instance, self.bundles
        scale = bundles.scale if bundles else 1
        if self._elimination is None:
            sums = [ratio(each, resolution(instance)) for each in self._rough_sums]
            bound = sum_of_peaks(bundles.demands) if bundles else instance.reduced().total_valuation
        else:
            bundle_prices, bound = self._best_of_parts()
            sums = self._elimination.sums(bundle_prices, instance.items + 1)
        prices = tuple([_divided(price, scale) for price in prices_from_sums(instance, sums)])
        earned, upper_bound = profit(instance, prices, self._model), _divided(bound, scale)
        assert earned <= upper_bound, "the optimum's upper bound is wrong"
        attained = True if earned == upper_bound else False if self.finished else None
        assert attained is not False or any(part.zoom > 1 for part in self.parts)
        return Solution(prices, earned, upper_bound, self._method, attained)

    def _best_of_parts(self) -> tuple[dict[int, Number], Number]:
        prices: dict[int, Number] = {}
        bound: Number = 0
        for part in self.parts:
            incumbent = part.incumbent
            best, reached = incumbent.best, incumbent.best.value
            if part.zoom > 1 and incumbent.finished:
                best, reached = approach(part.problem, part.zoom, best)
            elif part.zoom > 1:
                # The parts of the search that are done may hide a supremum just above `best`.
                reached += part.zoom // (2 * part.problem.determinant)
            highest = _divided(reached, part.zoom)
            if not incumbent.finished and incumbent.bound > reached:
                # Rounded up, since a leaf's exact bound has a long denominator that says nothing.
                highest = ratio(-(-incumbent.bound * 100 // part.zoom), 100)
            bound += highest
            for bundle, price in zip(part.members, best.prices, strict=True):
                prices[bundle] = ratio(price, best.denominator * part.zoom)
        return prices, bound


def _divided(value: Number, divisor: int) -> Number:
    return exact(value if divisor == 1 else Fraction(value, divisor))
