"""Where the claims about Line_Cut fail once a hypothesis is dropped."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from highway_verify.algorithms.line_cut import line_cut
from highway_verify.audit.evidence import Witness
from highway_verify.model.dag import line_arcs, prices_from_sums
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, show
from highway_verify.model.pricing import profit

from . import variants
from .variants import all_splits, expected


def cut_value(instance: Instance, sides: Sequence[int]) -> Number:
    return sum(a.count * a.valuation for a in line_arcs(instance) if sides[a.tail] < sides[a.head])


def layered_profits(instance: Instance, sides: Sequence[int], model: str) -> Number:
    """The right side of Claim 3.4."""
    s, l = map(int, instance.valuation_range)

    def earned(x: int) -> Number:
        return profit(instance, prices_from_sums(instance, [x * bit for bit in sides]), model)

    return earned(s) + sum(Fraction(earned(x), x) for x in range(s + 1, l + 1))


def dependent_marks_differ(instance: Instance) -> Iterator[Witness]:
    splits = [variants.alternating_sides(instance.items + 1, seed) for seed in (0, 1)]
    mean = Fraction(sum(cut_value(instance, sides) for sides in splits), 2)
    if 4 * mean < instance.total_valuation:
        arithmetic = (
            f"The sides are {splits[0]} or {splits[1]}, each with chance 1/2, so every node is "
            "fair.",
            f"E[Val(K)] = {show(mean)}, and the valuations add up to {instance.total_valuation}.",
        )
        yield Witness(instance, arithmetic, {})


def differs_under_discount(instance: Instance) -> Iterator[Witness]:
    for sides in all_splits(instance.items + 1):
        value, layers = cut_value(instance, sides), layered_profits(instance, sides, "discount")
        if value != layers:
            arithmetic = (
                f"With the sides {list(sides)}, Val(K) = {value}, and the profits give "
                f"{show(layers)}."
            )
            yield Witness(instance, (arithmetic,), {})


def falls_short(model: str, instance: Instance) -> Iterator[Witness]:
    s, l = map(int, instance.valuation_range)
    ratio = 4 * (1 + sum(Fraction(1, k) for k in range(s + 1, l + 1)))
    mean = expected(line_cut, instance, model)
    if instance.total_valuation > ratio * mean:
        arithmetic = (
            f"The valuations add up to {instance.total_valuation}, more than {show(ratio)} times "
            f"E = {show(mean)}."
        )
        yield Witness(instance, (arithmetic,), {})
