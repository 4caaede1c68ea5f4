"""The ratios that a plan inherits from its parts, since it earns at least what each one does."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from highway_verify.kernel.notation import as_term
from highway_verify.kernel.terms import abstract
from highway_verify.steps import plan as node
from highway_verify.theories.expectation import expectation_below_maximum

from ..definitions.line_statements import RANDOM_RATIO
from ..definitions.plans import Meaning, source_of
from ..definitions.tree_statements import TREE_RATIO
from ..lemmas.coins import pairwise_coins
from ..lemmas.market import same_profit
from ..lemmas.steps import derandomized_earns_maximum, more_profitable_earns_larger
from ..line.random_ratio import theorem_3_1
from ..vocabulary import *
from .chances import Drawing
from .instances import Ratio, multiple_ratio, scale_ratio
from .scales import best_scale_beats_best_multiple, no_scale_beats_best


def _tree_random() -> Theorem:
    from ..tree.random_sums import repaired_tree  # Only here, since it loads SymPy.

    return repaired_tree()


_RANDOM = {"line": Ratio(RANDOM_RATIO, theorem_3_1), "tree": Ratio(TREE_RATIO, _tree_random)}
_RANGE = between(1, s, l)


@dataclass(frozen=True, eq=False)
class Inherited:
    """The `ratio` is about the mean of `low`, and the `facts` put `low` below a step's profit."""

    ratio: Ratio
    low: Term
    facts: Callable[[], Facts] = tuple

    def since(self, more: Callable[[], Facts]) -> "Inherited":
        return replace(self, facts=lambda: [self.facts(), more()])


def inherited(meaning: Meaning, step: node.Prices) -> Iterator[Inherited | str]:
    """Each ratio that the step has, and for each part that gives none, the reason."""
    match step:
        case node.PricesFromSums(node.DrawnSums(top="l")) if meaning.plan.topology in _RANDOM:
            yield Inherited(_RANDOM[meaning.plan.topology], Profit(meaning.prices(step)))
        case node.BestMultiple(node.PricesFromSums(node.DrawnSums() as sums)):
            yield _own(multiple_ratio(drawing_of(meaning, sums)), meaning, step)
        case node.BestScale(pattern):
            prices = meaning.prices(pattern)
            if isinstance(pattern, node.PricesFromSums) and isinstance(
                pattern.sums, node.DrawnSums
            ):
                yield _own(scale_ratio(drawing_of(meaning, pattern.sums)), meaning, step)
                beats = best_scale_beats_best_multiple
                yield from _from(
                    meaning, node.BestMultiple(pattern), lambda: [beats().at(prices=prices)]
                )
            yield from _from(meaning, pattern, partial(_unscaled, prices))
        case node.MostProfitable(candidates):
            for candidate in candidates:
                yield from _from(meaning, candidate, partial(_each_comparison, meaning, step))
        case node.Derandomize(sums, each):
            seed, coins = _seed(sums), pairwise_coins(meaning.coins(step))
            seeded = replace(meaning, seeded=(*meaning.seeded, (sums, coins.sides(seed))))
            for part in inherited(seeded, each):
                yield part if isinstance(part, str) else _best_seed(seeded, step, part)
        case _:
            yield "the theorems need best_multiple or best_scale on prices from draw_sums"


def drawing_of(meaning: Meaning, sums: node.DrawnSums) -> Drawing:
    source = source_of(sums, {})
    if sums not in dict(meaning.seeded):
        return Drawing(meaning, sums, source.point)
    assert isinstance(source.chance, Draws)
    return Drawing(meaning, sums, _seed(sums), pairwise_coins(as_term(source.chance.count)))


def _seed(sums: node.Sums) -> Term:
    return Int(f"seed{sums.number}")


def _own(ratio: Ratio | str, meaning: Meaning, step: node.Prices) -> Inherited | str:
    return ratio if isinstance(ratio, str) else Inherited(ratio, Profit(meaning.prices(step)))


def _from(
    meaning: Meaning, part: node.Prices, beaten: Callable[[], Facts]
) -> Iterator[Inherited | str]:
    return (
        each if isinstance(each, str) else each.since(beaten) for each in inherited(meaning, part)
    )


def _unscaled(prices: Term) -> Facts:
    same = same_profit("the scale 1", And(), prices, times(1, prices))
    return [same, no_scale_beats_best().at(prices=prices, scale=1)]


def _each_comparison(meaning: Meaning, step: node.MostProfitable) -> Iterator[Theorem]:
    for count, candidate in enumerate(step.candidates[1:], 1):
        earlier = meaning.prices(node.MostProfitable(step.candidates[:count]))
        yield more_profitable_earns_larger().at(prices=earlier, others=meaning.prices(candidate))


def _best_seed(seeded: Meaning, step: node.Derandomize, part: Inherited) -> Inherited:
    seed, count, prices = _seed(step.coins), seeded.coins(step), seeded.prices(step.prices)
    coins = pairwise_coins(count)

    def facts() -> Facts:
        law = derandomized_earns_maximum().at(
            coins=count, candidates=abstract([seed, i], prices(i))
        )
        each = _below(part, Profit(prices), _RANGE)
        return [
            _on_average(each, seed, coins.space),
            coins.space.under(expectation_below_maximum()).at(f=summand_of(right_of(law))),
            [law, coins.form_a_distribution()],
        ]

    return Inherited(part.ratio, _mean(part.low, seed, coins.space), facts)


def mean_is_below(meaning: Meaning, part: Inherited) -> Theorem:
    """The mean profit that the ratio is about is at most the whole plan's."""
    profit = Profit(meaning.output)
    given = And(_RANGE, *(each for source in meaning.sources for each in source.hypotheses))
    if part.low is profit:
        return prove("its own profit", Implies(given, meaning.expected <= meaning.expected))
    below = _below(part, profit, given)
    for source in reversed(meaning.sources):
        if source.point in profit.variables:
            below = _on_average(below, source.point, source.space)
    return below


def _below(part: Inherited, profit: Term, given: Term) -> Theorem:
    return prove("it earns what its part does", Implies(given, part.low <= profit), part.facts())


def _mean(quantity: Term, point: Term, space: SampleSpace) -> Term:
    return space.mean(quantity, point) if point in quantity.variables else quantity


def _on_average(below: Theorem, point: Term, space: SampleSpace) -> Theorem:
    low, high = sides_of(below)
    chain = calc("and so it does on average", hypothesis_of(below), _mean(low, point, space))
    if point not in low.variables:
        chain = chain.eq(space.mean(low, point), "it ignores these draws", linearity)
    return chain.le(space.mean(high, point), "outcome by outcome", below, each=point).qed()
