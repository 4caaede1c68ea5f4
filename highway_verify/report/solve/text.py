"""What `solve` found, for a terminal."""

from collections.abc import Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR
from fractions import Fraction
from textwrap import wrap
from typing import TYPE_CHECKING

from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from highway_verify.chance.sampling import Estimate
from highway_verify.expectation.run import Run
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, show
from highway_verify.optimum.solution import Solution
from highway_verify.report.counterexample import rounded, show_ratio
from highway_verify.report.solve.guarantee import guarantee_of
from highway_verify.report.solve.priced import Answer

if TYPE_CHECKING:
    from highway_verify.steps.certified_cut.cut import CutReport

MAX_PRICES_SHOWN = 100
_LABEL_WIDTH = 11

_Fact = tuple[str, str]


def print_answer(answer: Answer, console: Console) -> None:
    console.print(_price_table(answer, console.encoding))
    if (hidden := answer.instance.items - MAX_PRICES_SHOWN) > 0:
        console.print(f"... and {hidden:,} more; --json lists every price.")
    console.print()
    for label, text in _facts(answer):
        lines = wrap(
            text,
            max(20, console.width - _LABEL_WIDTH),
            break_long_words=False,
            break_on_hyphens=False,
        )
        body = ("\n" + " " * _LABEL_WIDTH).join(lines)
        console.print(Text.assemble((label.ljust(_LABEL_WIDTH), "bold"), body), soft_wrap=True)


def _price_table(answer: Answer, encoding: str) -> Table:
    instance, selling = answer.instance, answer.selling_prices
    shown = slice(MAX_PRICES_SHOWN)
    columns = {"item": [str(item) for item in range(1, instance.items + 1)[shown]]}
    if answer.places is not None:
        columns["place" if answer.places.are_items else "segment"] = [
            label.encode(encoding, "backslashreplace").decode(encoding)
            for label in answer.places.labels[shown]
        ]
    elif instance.priced == "edges":
        columns["edge"] = [f"{one}-{other}" for one, other in instance.edges[shown]]
    prices = [show(price) for price in answer.priced.prices[shown]]
    if instance.costs is None or selling is None:
        columns["price"] = prices
    else:
        columns["cost"] = [show(cost) for cost in instance.costs[shown]]
        columns["price above cost"] = prices
        columns["selling price"] = [show(price) for price in selling[shown]]
    headers = (
        Column(name, justify="left" if name in ("place", "segment") else "right", overflow="fold")
        for name in columns
    )
    table = Table(*headers, box=None, pad_edge=False)
    for row in zip(*columns.values(), strict=True):
        table.add_row(*map(Text, row))
    return table


def _facts(answer: Answer) -> Iterator[_Fact]:
    yield "Instance", _described(answer.instance)
    yield "Model", _model(answer)
    if isinstance(answer.priced, Run):
        yield from _run_facts(answer.priced, answer)
        yield "Optimum", _optimum_beside(answer.priced, answer)
    else:
        yield "Profit", _amount(answer.priced.profit)
        yield "Optimal", _optimality(answer.priced)
    if answer.best:
        certified = answer.best.rests_on == "certificate"
        yield "Method", answer.best.method
        yield (
            "Rests on",
            (
                "a certificate, which `check` verifies without a solver"
                if certified
                else "exact arithmetic, with no floating-point solver trusted; not certified"
                + " (--certificate writes a proof)" * (answer.priced is answer.best)
            ),
        )


def _described(instance: Instance) -> str:
    people = sum(customer.count for customer in instance.customers)
    rows = len(instance.customers)
    kind = f" ({instance.priced})" if instance.priced else ""
    return (
        f"a {instance.topology} of {_counted(instance.items, 'item')}{kind}, with "
        + _counted(people, "customer")
        + (f" in {_counted(rows, 'row')}" if rows != people else "")
    )


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _model(answer: Answer) -> str:
    model = answer.model
    if model.discount_bound is not None:
        return f"{model.name}: no price below {show(-model.discount_bound)}"
    if model.name != "bounded-discount":
        return model.name
    if answer.instance.costs is None:
        return f"{model.name}: no discount, since there are no costs and no --discount-bound"
    return f"{model.name}: no selling price below 0"


def _run_facts(run: Run, answer: Answer) -> Iterator[_Fact]:
    reading = f", reading {run.algorithm.reading}" if run.algorithm.reading else ""
    seed = "" if run.seed is None else f", seed {run.seed}"
    yield "Algorithm", run.algorithm.name + reading + seed
    if run.valuation is not None:
        amount = show(run.valuation)
        yield (
            "Valuation",
            (
                f"the algorithm treated everybody who would pay {amount} as valuing exactly "
                f"{amount}, and left out the rest; the profit and the optimum are for the "
                "real customers"
            ),
        )
    if run.unit != 1:
        yield "Unit", f"{show(run.unit)}: the algorithm counts valuations in whole multiples of it"
    if run.sdp:
        yield "Cut", _cut(run.sdp)
    yield "Profit", f"0, since {run.forbidden}" if run.forbidden else _amount(run.profit)
    if run.seed is not None:
        floored = answer.model.floors(answer.instance) is not None
        yield "Expected", _expected(run.expected) + "; forbidden prices earn 0" * floored

    guarantee = guarantee_of(run, answer.instance, answer.model)
    if isinstance(guarantee, str):
        yield "Guarantee", f"none: {guarantee}"
    else:
        value = rounded(guarantee.value, 5, ROUND_CEILING)
        source = guarantee.claim
        if value != guarantee.bound:
            source += f": {guarantee.bound}"
        if "r" in guarantee.bound:
            source += f" at r = {show(guarantee.r)}"
        # A cut is certified for this run alone.
        measure = "profit" if run.seed is None or run.sdp else "expected profit"
        caveat = f"; {guarantee.caveat}" if guarantee.caveat else ""
        yield "Guarantee", f"the optimum is at most {value} times the {measure} ({source}){caveat}"


def _cut(cut: "CutReport") -> str:
    share = rounded(cut.ratio, 4, ROUND_FLOOR)
    verdict = "meets" if cut.certified else "falls short of"
    return (
        f"{_counted(cut.size, 'customer')}, and no cut holds more than {cut.bound:,}, as proved in "
        f"exact arithmetic; the certified ratio {share} {verdict} 0.859"
    )


def _expected(expected: Number | Estimate) -> str:
    if not isinstance(expected, Estimate):
        return f"{_amount(expected)}, exactly"
    return (
        f"about {rounded(expected.mean)}, an estimate from {expected.samples:,} runs; between "
        f"{rounded(expected.low, 6, ROUND_FLOOR)} and {rounded(expected.high, 6, ROUND_CEILING)} "
        f"with {expected.confidence:.0%} confidence"
    ) + ("" if expected.rigorous else ", by the normal approximation")


def _optimum_beside(run: Run, answer: Answer) -> str:
    best, optimum = answer.best, answer.optimum
    if optimum is None:
        least, most = _amount(answer.lower_bound), _amount(answer.upper_bound)
        if best is None:
            return (
                f"between {least} and {most}, the sum of the valuations; it is not sought at this "
                "size without --time-limit"
            )
        if best.attained is False:
            return f"none; prices can earn as near to {most} as you like"
        return f"between {least} and {most}; the search stopped early (see --time-limit)"
    exactly = not isinstance(run.expected, Estimate)
    base = run.profit if isinstance(run.expected, Estimate) else run.expected
    if base <= 0:
        return _amount(optimum)
    measure = "expected profit" if exactly and run.seed is not None else "profit"
    ratio = rounded(Fraction(optimum) / base, 5)
    return f"{_amount(optimum)}, which is {ratio} times the {measure}"


def _optimality(best: Solution) -> str:
    if best.optimal:
        return "yes"
    if best.attained is False:
        return f"no prices are: profit can come as near to {_amount(best.upper_bound)} as you like"
    share = float(Fraction(best.gap) / best.upper_bound) if best.upper_bound > 0 else 1
    return (
        f"not known, since the search stopped early: the upper bound is "
        f"{_amount(best.upper_bound)}, and the gap {_amount(best.gap)} ({share:.2%})"
    )


def _amount(value: Number) -> str:
    return show_ratio(value, 8, in_full=True)
