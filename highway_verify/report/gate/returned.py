"""The prices that a failed function returned, and what they suggest went wrong."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby

from highway_verify.gate.result import GateResult
from highway_verify.model.numbers import Number, show
from highway_verify.report.counterexample import show_ratio

_VECTORS_SHOWN = 4
_RUNS_OF_PRICES_SHOWN = 10
_VECTORS_EXAMINED = 256
# Wide enough for 32-bit floats.
_ROUNDING = Fraction(1, 10**6)
_REMEDY = "Compute prices with fractions.Fraction or whole numbers"


def written(result: GateResult, price: Number) -> str:
    """A price that came as a float is written as that float."""
    is_float = (
        result.returns_floats and -1e300 < price < 1e300 and Fraction(repr(float(price))) == price
    )
    return repr(float(price)) if is_float else show(price)


def listed(prices: Sequence[str]) -> str:
    """Long lists have their repeats counted, and are cut off."""
    if len(prices) <= 12:
        return ", ".join(prices)
    runs = [(price, len(list(same))) for price, same in groupby(prices)]
    parts = [f"{price} ({times} times)" if times > 1 else price for price, times in runs]
    return ", ".join(parts[:_RUNS_OF_PRICES_SHOWN] + ["..."] * (len(parts) > _RUNS_OF_PRICES_SHOWN))


def returned_lines(result: GateResult) -> Iterator[str]:
    if result.returned:
        yield "\nIt returned these prices:"
    for run, (prices, chance) in enumerate(result.returned[:_VECTORS_SHOWN], 1):
        when = "always" if chance == 1 else f"chance {chance}" if chance else f"run {run}"
        if chance and len(when) > 24:
            when = f"chance {float(chance):.3g}"
        yield f"  {when:16} {listed([written(result, price)[:60] for price in prices])}"
    if (more := len(result.returned) - _VECTORS_SHOWN) > 0 and result.returned[0][1]:
        yield f"  and {more:,} more, none of them likelier"
    for explanation in explanations(result):
        yield f"\n{explanation}"


def explanations(result: GateResult) -> Iterator[str]:
    if result.returns_floats and (rounding := _overshoot(result) or _undershoot(result)):
        yield rounding
    if result.hash_seeds:
        yield (
            f"This failure shows under PYTHONHASHSEED={result.hash_seed}. The prices depend on "
            "set order: Python orders a set of strings differently in each process. Iterate over "
            "sorted(the_set), a list or a dict."
        )


def _overshoot(result: GateResult) -> str | None:
    assert result.failure
    instance = result.failure.instance.reduced()
    for prices, _ in result.returned[:_VECTORS_EXAMINED]:
        costs = zip(instance.customers, instance.bundle_prices(prices), strict=True)
        for row, (customer, cost) in enumerate(costs, 1):
            if 0 < (excess := cost - customer.valuation) < _ROUNDING * customer.valuation:
                return (
                    f"This looks like a rounding error. The float prices for row {row} "
                    f"overshoot its valuation of {show_ratio(customer.valuation)} by "
                    f"{float(excess):.1g}, so that customer buys nothing. {_REMEDY}, or round them "
                    "down."
                )
    return None


def _undershoot(result: GateResult) -> str | None:
    case = result.failure
    assert case
    allowed = result.gate.parsed_bound.enclosure_on(case.instance).high
    if case.expected is None or case.share * allowed < 1 - _ROUNDING:
        return None
    return (
        "This looks like a rounding error. The float prices miss a tight bound by less than one "
        f"part in a million. {_REMEDY}."
    )
