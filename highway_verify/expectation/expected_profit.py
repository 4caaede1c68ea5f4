"""The one way to ask for an algorithm's exact expected profit on an instance."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from fractions import Fraction
from functools import cache, partial
from typing import TypeAlias

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.chance.exact import NotEnumerableError, distribution, expectation
from highway_verify.expectation.closed_forms import plain_draw, plain_draw_expectation
from highway_verify.expectation.errors import TooLargeError
from highway_verify.expectation.interpreter import follows_its_plan
from highway_verify.expectation.plan_facts import exact_plan_if_any, random_draws, top_of
from highway_verify.model.instance import Instance
from highway_verify.model.numbers import Number, exact
from highway_verify.model.pricing import COUPON, ForbiddenPriceError, PriceModel, profit
from highway_verify.steps import plan as p
from highway_verify.steps.assumptions import in_whole_units

Outcomes: TypeAlias = Mapping[tuple[Number, ...], Fraction]
MAX_RUNS = 50_000
# Items plus rows. Beyond it, the function is not spot-checked, and no table is made.
_SMALL = 6_000


def expected_profit(
    algorithm: Algorithm,
    instance: Instance,
    model: PriceModel = COUPON,
    enumerated: bool = False,
    runs: int = MAX_RUNS,
) -> Number:
    """E[profit], or `TooLargeError`. An outcome that the price model forbids earns 0.

    It comes from the plan if that has a short cut and the function is seen to follow it. Otherwise,
    or if `enumerated`, the function runs on each of at most `runs` sequences of random choices.
    """
    if enumerated:
        # Many runs give the same prices.
        profit_of = cache(partial(earned, instance, model=model))
        with _enumerating():
            return expectation(
                lambda rng: profit_of(tuple(algorithm.function(instance, rng))), runs
            )
    plan = exact_plan_if_any(algorithm)
    if plan and plan.topology == instance.topology and random_draws(plan, *plan.draws):
        small = instance.items + len(instance.customers) <= _SMALL
        expected = _from_plan(plan, instance, model, small)
        if expected is not None and (not small or follows_its_plan(algorithm, instance)):
            return expected
    with _enumerating():
        return expectation(
            lambda rng: earned(instance, algorithm.function(instance, rng), model), runs
        )


def _from_plan(plan: p.Plan, instance: Instance, model: PriceModel, small: bool) -> Number | None:
    whole, unit = in_whole_units(instance)
    if not whole.customers or (plan.single_valuation and len(set(whole.valuation_range)) > 1):
        return None
    if (draw := plain_draw(plan, instance, model)) is not None:
        return plain_draw_expectation(
            draw, instance, model, top_of(draw, *whole.valuation_range), unit
        )
    match plan.prices:
        case p.BestMultiple(p.PricesFromSums(p.DrawnSums(_, 1, None, turn))) if model == COUPON:
            from highway_verify.expectation.vectorised import cut_expectation

            if (expected := cut_expectation(whole, turn)) is not None:
                return exact(unit * expected)
    # The discount models also count customers, and floors, that whole units leave out.
    if small and (instance.is_whole or model.name in ("coupon", "positive")):
        from highway_verify.expectation.tables import tables

        types = [(c.first, c.last, int(c.valuation)) for c in whole.customers]
        counts = [c.count for c in whole.customers]
        with suppress(TooLargeError):
            (table,) = tables(plan, whole.with_customers(()), types, model, counts)
            return exact(unit * table.expected(counts))
    return None


def outcomes_of(algorithm: Algorithm, instance: Instance, runs: int = MAX_RUNS) -> Outcomes:
    """The chance of each price vector, by running the algorithm's own function."""
    with _enumerating():
        return distribution(lambda rng: tuple(algorithm.function(instance, rng)), runs)


@contextmanager
def _enumerating() -> Iterator[None]:
    try:
        yield
    except NotEnumerableError as error:
        raise TooLargeError(f"the algorithm cannot be enumerated: {error}") from error


def mean_profit(instance: Instance, outcomes: Outcomes, model: PriceModel) -> Number:
    return exact(sum(outcomes[prices] * earned(instance, prices, model) for prices in outcomes))


def earned(instance: Instance, prices: Iterable[object], model: PriceModel) -> Number:
    try:
        return profit(instance, prices, model)
    except ForbiddenPriceError:
        return 0
