"""The two families as real instances, and their ratios as numbers, apart from the kernel."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count, product
from math import comb

from highway_verify.audit.claim import Check
from highway_verify.audit.evaluate import Evaluator, evaluate
from highway_verify.audit.evidence import Evidence
from highway_verify.chance.exact import expectation
from highway_verify.kernel.terms import Term
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, show
from highway_verify.model.pricing import profit
from highway_verify.steps.assumptions import Pricing

from ..definitions.market import OPTIMUM, better
from ..definitions.notions import first, l, m, n, s, w
from ..definitions.tight_statements import N, SingleItems, c


@dataclass(frozen=True)
class Member:
    """One member of a family: its instance and its better prices."""

    instance: Instance
    prices: Sequence[Number]

    @property
    def earned(self) -> Number:
        return profit(self.instance, self.prices)


def member(family: SingleItems, least: int, greatest: int, size: int) -> Member:
    value, market = Evaluator({s: least, l: greatest, N: size}), family.market
    items, wanted, valuation, price = (value(market[name]) for name in (n, first, w, better))
    rows = Counter((wanted(j), valuation(j)) for j in range(value(market[m])))
    instance = Instance.line(items, [(i, i, v, people) for (i, v), people in rows.items()])
    return Member(instance, [price(i + 1) for i in range(items)])


def enumerated(function: Pricing, instance: Instance) -> Number:
    return expectation(lambda rng: profit(instance, function(instance, rng)))


def convolved_cut(instance: Instance) -> Number:
    """Line_Cut's exact expectation, if no two customers share a node.

    The number cut of each valuation is then binomial. Going down the valuations, it is enough to
    remember how many are cut so far, and the best profit so far.
    """
    people = Counter(row.valuation for row in instance.customers for _ in range(row.count))
    ways: dict[tuple[int, Number], int] = {(0, 0): 1}
    for price, size in sorted(people.items(), reverse=True):
        binomial = [comb(size, more) * 3 ** (size - more) for more in range(size + 1)]
        earlier, ways = ways, defaultdict(int)
        for ((cut, best), before), (more, now) in product(earlier.items(), enumerate(binomial)):
            ways[cut + more, max(best, price * (cut + more))] += before * now
    return Fraction(sum(best * each for (_, best), each in ways.items()), 4 ** people.total())


@dataclass(frozen=True, eq=False)
class LowerBound:
    """The parts of a statement, and a way to the `exact` expectation on large members."""

    function: Pricing
    family: SingleItems
    expected: Term
    large_enough: Term
    exact: Callable[[Instance], Number]

    def agrees_with_code(self, sizes: Sequence[tuple[int, int, int]]) -> Check:
        """On the members with these s, l and N, which are small enough to run on every outcome."""

        def faults() -> Iterator[str]:
            for least, greatest, size in sizes:
                real = member(self.family, least, greatest, size)
                value = Evaluator({s: least, l: greatest, N: size})
                mean = enumerated(self.function, real.instance)
                stated = [value(self.family.of(term)) for term in (self.expected, OPTIMUM)]
                if stated != [mean, real.earned] or self.exact(real.instance) != mean:
                    yield f"at s = {least}, l = {greatest} and N = {size}"

        def evidence() -> Evidence:
            if place := next(faults(), None):
                summary = f"The family's terms part from the code {place}."
                return Evidence("exhaustive", "tie", "failed", summary)
            listed = ", ".join(map(str, sizes))
            summary = f"The family's terms agree with the code for (s, l, N) in {listed}."
            return Evidence("exhaustive", "tie", "passed", summary)

        return Check("exhaustive", "tie", evidence)

    def least_size(self, least: int, greatest: int, target: Number) -> int:
        def will_do(size: int) -> bool:
            return bool(evaluate(self.large_enough, {s: least, l: greatest, c: target, N: size}))

        return next(filter(will_do, count(1)))

    def beats(self, least: int, greatest: int, target: Number) -> Check:
        """The first member that the statement calls large enough has a ratio above `target`."""

        def evidence() -> Evidence:
            size = self.least_size(least, greatest, target)
            real = member(self.family, least, greatest, size)
            reached = Fraction(real.earned) / self.exact(real.instance)
            holds = reached > target and real.instance.valuation_range == (least, greatest)
            summary = (
                f"For s = {least}, l = {greatest} and c = {show(target)}, the statement asks for "
                f"N = {size:,}. That instance has valuations from "
                f"{' to '.join(map(show, real.instance.valuation_range))}, and in exact "
                f"arithmetic a ratio of about {float(reached):.4f}."
            )
            return Evidence("exhaustive", "search", "passed" if holds else "failed", summary)

        return Check("exhaustive", "search", evidence)
