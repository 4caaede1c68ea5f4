"""Draw by draw: a run's draws must be the plan's, and its prices those of the terms on them."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import product
from math import prod
from random import Random

from highway_verify.audit.evaluate import Values
from highway_verify.audit.evidence import Evidence, Method
from highway_verify.audit.tie import KNOWN_MODELS, Model
from highway_verify.kernel.notation import as_term
from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance
from highway_verify.model.plain_data import instance_to_json
from highway_verify.model.pricing import profit
from highway_verify.steps.plan import CutSums
from highway_verify.theories.draws import Draws

from ..definitions.market import Profit, prices
from ..definitions.plans import Meaning
from ..definitions.traced import Traced
from .binding import BoundMarket, bind_cut, bind_market, values_on
from .instances import NARROW, WIDE, seeded, small_space
from .recording import Recording, record
from .shortcuts import shortcuts

_MOST_OUTCOMES = 9
_PROFIT = Profit(prices)


def difference(
    meaning: Meaning, instance: Instance, market: BoundMarket, run: Recording
) -> str | None:
    """How one run parts from the plan's meaning, if it does."""
    if not market.values:
        return "it sets a price where nobody can pay" if any(run.prices) or run.draws else None
    values, value, draws, cuts = market.values, market.value, list(run.draws), list(run.cuts)
    for source in meaning.sources:
        taken = value(source.items) > 0
        if not isinstance(chance := source.chance, Draws):
            if taken and not cuts:
                return "it makes fewer cuts than the plan"
            values |= {source.point: 0, **bind_cut(chance, cuts.pop(0) if taken else [])}
            continue
        if source.top is not None:
            values[source.top] = draws[0][0] - 1 if taken and draws else 1
        count, choices = value(as_term(chance.count)) * taken, value(as_term(chance.choices))
        own, draws = draws[:count], draws[count:]
        if [among for among, _ in own] != [choices] * count:
            ranges = " or ".join(map(str, sorted({among for among, _ in own})))
            made = f"{len(own)} among {ranges}" if own else "none"
            return f"the plan has {count} draws among {choices} values, and it makes {made}"
        values[source.point] = sum(drawn * choices**u for u, (_, drawn) in enumerate(own))
    if draws or cuts:
        return "it makes more draws or cuts than the plan"
    if not all(value(each) for source in meaning.sources for each in source.hypotheses):
        return "its cut or its top is not what the plan promises"
    values[prices] = meant = value(meaning.output)
    for item, (number, real) in enumerate(zip(market.numbers, run.prices, strict=True), 1):
        if (price := meant(number) * market.unit) != real:
            return f"the terms price item {item} at {price}, and the code at {real}"
    if (earned := value(_PROFIT) * market.unit) != (real := profit(instance, run.prices)):
        return f"the terms give the profit {earned}, and the code {real}"
    return None


def _runs(
    run: Callable[[Callable[[int], int]], Recording], most: int, rng: Random
) -> Iterator[Recording]:
    """Every outcome of the draws, or `most` seeded ones where there are more."""
    first = run(rng.randrange)
    ranges = [among for among, _ in first.draws + first.in_cuts]
    if most > 1 and 1 < prod(ranges) <= most:
        for outcome in map(iter, product(*map(range, ranges))):
            yield run(partial(_scripted, outcome))
    else:
        yield first
        yield from (run(rng.randrange) for _ in range(most - 1) if prod(ranges) != 1)


def _scripted(outcome: Iterator[int], choices: int) -> int:
    return next(outcome, 0) % choices


def _tie(
    algorithm: Traced,
    method: Method,
    cases: Iterable[tuple[Instance, tuple[bool, ...], int]],
    scope: str,
) -> Evidence:
    """A case is an instance, whether to evaluate it by rows (or both ways), and the most runs."""
    meaning = algorithm.meaning
    assert isinstance(meaning, Meaning)
    cuts, rng, count = any(isinstance(each, CutSums) for each in meaning.plan.draws), Random(0), 0
    for instance, ways, most in cases:
        runs = list(_runs(partial(record, algorithm.function, instance, cuts=cuts), most, rng))
        count += len(runs)
        for by_rows in ways:
            market = bind_market(instance, by_rows)
            if market.values and by_rows:
                market.values.update(shortcuts())
            faults = (difference(meaning, instance, market, run) for run in runs)
            fits = not market.values or market.value(meaning.market)
            if fault := next(filter(None, faults), None) if fits else "the setting does not hold":
                rows = len(instance.customers)
                large = f"a seeded {instance.topology} with {instance.items} items and {rows} rows"
                place = instance_to_json(instance) if rows + instance.items <= 10 else large
                summary = f"{algorithm.name} parts from its plan's meaning on {place}: {fault}."
                return Evidence(method, "tie", "failed", summary)
    agrees = "makes its plan's draws, and sets the prices that its terms give on them"
    return Evidence(
        method, "tie", "passed", f"{algorithm.name} {agrees}, in {count:,} runs on {scope}."
    )


def exhaustive_tie(algorithm: Traced) -> Evidence:
    assert isinstance(algorithm.meaning, Meaning)
    space = small_space(algorithm.meaning.plan)
    scope = (
        f"all {space.size} {space.describe()}, each under every outcome of its draws, or "
        f"{_MOST_OUTCOMES} seeded ones where there are more"
    )
    return _tie(
        algorithm, "exhaustive", ((each, (False,), _MOST_OUTCOMES) for each in space), scope
    )


def seeded_tie(algorithm: Traced) -> Evidence:
    assert isinstance(algorithm.meaning, Meaning)
    narrow, wide = (list(seeded(algorithm.meaning.plan, shapes)) for shapes in (NARROW, WIDE))
    cases: list[tuple[Instance, tuple[bool, ...], int]] = [
        (each, (False, True), 2) for each in narrow
    ]
    cases += [
        (each, (True,), 4 if each.items * len(each.customers) < 1_000 else 1) for each in wide
    ]
    largest, fullest = (
        max(wide, key=key) for key in (lambda i: i.items, lambda i: len(i.customers))
    )
    scope = (
        f"{len(cases)} seeded instances with up to {largest.items} items, up to "
        f"{len(fullest.customers)} rows, valuations and counts up to 10^9, repeated bundles, "
        "decimals and costs"
    )
    return _tie(algorithm, "hypothesis", cases, scope)


@cache
def model_of(algorithm: Traced) -> Model:
    """One model a function, so that its ties run once however many claims are about it."""
    meaning, terms = algorithm.meaning, (algorithm.setting, algorithm.expected)

    def values(instance: Instance) -> Values:
        if isinstance(meaning, str):
            raise InputError(meaning)
        return values_on(meaning, instance)

    if isinstance(meaning, str):
        model = Model(algorithm.name, algorithm.topology, *terms, {}, values, (), meaning)
    else:
        ties: dict[Method, Callable[[], Evidence]] = {
            "exhaustive": partial(exhaustive_tie, algorithm),
            "hypothesis": partial(seeded_tie, algorithm),
        }
        model = Model(
            algorithm.name, algorithm.topology, *terms, ties, values, small_space(meaning.plan)
        )
    KNOWN_MODELS.append(model)
    return model
