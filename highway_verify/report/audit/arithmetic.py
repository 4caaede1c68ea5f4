"""The steps by which a reader can recompute a counterexample with a pencil."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from highway_verify.audit.evidence import Witness
from highway_verify.bounds.bound import parse_bound
from highway_verify.files.counterexample import Counterexample
from highway_verify.model.numbers import Number, show
from highway_verify.model.pricing import profit

_MOST_LISTED_VECTORS = 8
_MOST_TERMS = 24


def arithmetic(found: Counterexample | Witness) -> list[str]:
    if isinstance(found, Witness):
        return list(found.arithmetic)
    instance, expected = found.instance, found.expected_profit
    better = profit(instance, found.better_prices, found.model)
    s, l = instance.valuation_range
    low, high = parse_bound(found.bound).enclosure(s, l, instance.items)
    bound = show(low) if low == high else f"about {float(low):.4f}"
    comparison = (
        f"Their ratio to E is {Fraction(better) / expected}, which is more."
        if expected > 0
        else "No multiple of E reaches their profit."
    )
    return [
        *_expectation(found),
        f"The prices {_vector(found.better_prices)} earn {show(better)}.",
        f"At r = {Fraction(s) / l}, the bound {found.bound} is {bound}. {comparison}",
    ]


def _vector(prices: Sequence[Number]) -> str:
    return f"({', '.join(map(show, prices))})"


def _expectation(found: Counterexample) -> list[str]:
    result = f"E = {found.expected_profit}."
    if found.outcomes is None:
        return [f"The algorithm has too many outcomes to list. {result}"]
    lines = []
    denominator = lcm(*(chance.denominator for chance in found.outcomes.values()))
    ways: dict[Number, int] = defaultdict(int)
    for prices, chance in sorted(found.outcomes.items()):
        earned = profit(found.instance, prices, found.model)
        ways[earned] += int(chance * denominator)
        lines.append(
            f"With chance {chance} the prices are {_vector(prices)}, and earn {show(earned)}."
        )
    earning = sorted((earned, count) for earned, count in ways.items() if earned)
    if len(lines) > _MOST_LISTED_VECTORS:
        if len(earning) > _MOST_TERMS:
            return [f"Over the algorithm's {len(lines):,} price vectors, {result}"]
        counted = ", ".join(
            f"{count} earn{'s' * (count == 1)} {show(earned)}" for earned, count in earning
        )
        rest = ", and the rest nothing" if earning else "none earns anything"
        lines = [f"Of {denominator} equally likely cases, {counted}{rest}."]
    if not earning:
        return [*lines, f"So {result}"]
    total = " + ".join(f"{show(earned)}*{count}" for earned, count in earning)
    return [*lines, f"So E = ({total})/{denominator} = {found.expected_profit}."]
