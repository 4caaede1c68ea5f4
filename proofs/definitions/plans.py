"""From any plan to its terms: the prices at given draws, their expected profit, and the setting."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import accumulate

from highway_verify.kernel.notation import Value, as_term
from highway_verify.kernel.terms import Term, abstract, substitute
from highway_verify.steps import plan as node
from highway_verify.steps.plan import Plan, steps_in
from highway_verify.theories.draws import Draws
from highway_verify.theories.expectation import SampleSpace
from highway_verify.theories.syntax import And, Family, If, Int, indicator, real

from . import cuts, cycles, steps
from .market import SINGLE_VALUATION, TOPOLOGY, VALUATIONS, Profit, i, prices
from .notions import first, l, last, n
from .steps import vector


@dataclass(frozen=True, eq=False)
class Source:
    """The chance that one step uses, on so many `items`. The variable `point` is its outcome."""

    step: node.Sums
    point: Term
    items: Term
    chance: Draws | cuts.Routine
    hypotheses: tuple[Term, ...] = ()
    # The variable that stands for whatever `best_top` chooses.
    top: Term | None = None

    @property
    def space(self) -> SampleSpace:
        return self.chance.space


def source_of(step: node.Sums, market: Mapping[Term, Term]) -> Source:
    """`market` replaces the variables of the instance, where the step is taken on a part of it."""
    suffix = str(step.number or "")
    point, items = Int(f"point{suffix}"), substitute(n, market)
    if isinstance(step, node.MarkedEnds):
        return Source(step, point, items, Draws(2, cycles.CountUpTo(cycles.is_end(step), n)))
    if isinstance(step, node.DrawnSums):
        count = items + 1 if step.turn is None else items
        if step.top == "best":
            top = Int(f"top{suffix}")
            return Source(step, point, items, Draws(top + 1, count), (top >= 1,), top)
        levels = substitute(l, market) + 1 if step.top == "l" else step.top + 1
        return Source(step, point, items, Draws(sum(step.weights or ()) or levels, count))
    tails, heads = (
        substitute(as_term(end, first.sort), market)
        for end in (lambda j: first(j) - 1, lambda j: last(j))
    )
    if step.routine == cuts.CITED_ROUTINE:
        return Source(step, point, items, cuts.feige_goemans((tails, heads, items + 1)))
    routine = cuts.any_routine((tails, heads, items + 1), suffix)
    a = cuts.PROMISED_A.get(step.routine)
    promise = () if a is None else (routine.meets_ratio(a),)
    return Source(step, point, items, routine, (routine.space.is_distribution, *promise))


def level(weights: tuple[int, ...], drawn: Term) -> Term:
    """The level of a draw from 0..sum - 1, where level t takes the next `weights[t]` values."""
    ends = list(accumulate(weights))

    def among(low: int, high: int) -> Term:
        if low == high:
            return real(low)
        middle = (low + high) // 2
        return If(drawn < ends[middle], among(low, middle), among(middle + 1, high))

    return among(0, len(weights) - 1)


@dataclass(frozen=True, eq=False)
class Meaning:
    """A plan's terms. `seeded` has the coins that come from a seed, and not from their source."""

    plan: Plan
    seeded: tuple[tuple[node.Sums, Family], ...] = ()

    def source(self, step: node.Sums, within: node.Step) -> Source:
        opened = (part for part in steps_in(within) if isinstance(part, node.PriceOutsideLastItem))
        outside = any(step in steps_in(part) for part in opened)
        return source_of(step, cycles.outside_line(self.plan.single_valuation) if outside else {})

    @cached_property
    def sources(self) -> list[Source]:
        return [self.source(step, self.plan.prices) for step in self.plan.draws]

    def sums(self, step: node.Sums) -> Family:
        source = source_of(step, {})
        chance, point = source.chance, source.point
        if isinstance(chance, cuts.Routine):
            return vector(cuts.CutSums, lambda u: chance.sides(point, u))
        coin = dict(self.seeded).get(step, lambda u: chance(point, u) == 1)
        if isinstance(step, node.MarkedEnds):
            return cycles.marked_sums(step, coin)
        assert isinstance(step, node.DrawnSums)

        def drawn(u: Term) -> Term:
            if step.weights:
                return level(step.weights, chance(point, u))
            return indicator(coin(u)) if step.top == 1 else real(chance(point, u))

        return drawn if step.turn is None else with_turn(drawn, step.turn)

    def coins(self, step: node.Derandomize) -> Term:
        """How many coins a seed stands for."""
        chance = self.source(step.coins, step.prices).chance
        assert isinstance(chance, Draws)
        return as_term(chance.count)

    def prices(self, step: node.Prices) -> Term:
        """The price vector that a step returns, at the `point` of each source."""
        return as_term(self._prices(step), prices.sort)

    def _prices(self, step: node.Prices) -> Family:
        match step:
            case node.PricesFromSums(sums):
                on_tree = self.plan.topology == "tree"
                step_meant = steps.TreePricesFromSums if on_tree else steps.PricesFromSums
                return vector(step_meant, self.sums(sums))
            case node.BestMultiple(pattern):
                return vector(steps.BestMultiple, self.prices(pattern))
            case node.BestScale(pattern):
                return vector(steps.BestScale, self.prices(pattern))
            case node.MostProfitable(candidates):
                return reduce(
                    lambda best, other: vector(steps.MoreProfitable, best, other),
                    map(self._prices, candidates),
                )
            case node.PriceLastItem(multiple, others):
                rest = self.prices(others) if others else lambda _: 0
                return vector(steps.PriceLastItem, multiple, rest)
            case node.PriceOutsideLastItem(on_line):
                line = cycles.outside_line(self.plan.single_valuation)
                return vector(cycles.PriceOutsideLastItem, substitute(self.prices(on_line), line))
            case node.Derandomize(coins, each):
                # The count stays a variable until the end, since it may be about another market.
                seed, count = Int(f"seed{coins.number}"), Int(f"coins{coins.number}")
                seeded = (*self.seeded, (coins, steps.seeded_coins(count, seed)))
                at_seed = replace(self, seeded=seeded).prices(each)
                table = substitute(abstract([seed, i], at_seed(i)), {count: self.coins(step)})
                return vector(steps.Derandomize, self.coins(step), table)

    def expect(self, quantity: Term) -> Term:
        """The mean of a term over every source that it depends on."""
        for source in reversed(self.sources):
            if source.point in quantity.variables:
                quantity = source.space.expect(abstract([source.point], quantity))
        return quantity

    @cached_property
    def output(self) -> Term:
        return self.prices(self.plan.prices)

    @cached_property
    def expected(self) -> Term:
        return self.expect(Profit(self.output))

    @cached_property
    def market(self) -> Term:
        """What `assumes` checks, and the form in which it hands an instance on."""
        market = TOPOLOGY[self.plan.topology] & VALUATIONS
        return market & SINGLE_VALUATION if self.plan.single_valuation else market

    @cached_property
    def setting(self) -> Term:
        """The market, and what is known of the choices that the plan leaves open."""
        return And(self.market, *(each for source in self.sources for each in source.hypotheses))


def with_turn(sums: Family, turn: Value) -> Family:
    """On a cycle, the last sum is the first plus `turn`."""
    return lambda u: If(u == n, sums(as_term(0)) + turn, sums(u))
