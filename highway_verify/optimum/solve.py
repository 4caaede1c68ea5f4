"""The optimum of any instance under any price model. docs/optimum.md describes the methods."""

from contextlib import suppress
from time import monotonic

from highway_verify.model.errors import InputError
from highway_verify.model.instance import Instance, require_instance
from highway_verify.model.pricing import COUPON, PriceModel
from highway_verify.optimum.branch_and_bound.tiny import tiny_optimum
from highway_verify.optimum.in_parts import SearchInParts
from highway_verify.optimum.incumbent import OutOfTime
from highway_verify.optimum.parts import TooLarge
from highway_verify.optimum.solution import Solution


def optimum(
    instance: Instance, model: PriceModel = COUPON, time_limit: float | None = None
) -> Solution:
    """The best prices.

    After `time_limit` seconds or Ctrl-C, or on an instance far too large for an exact search, the
    result is the best prices found, with an upper bound.
    """
    _check_floors(instance, model)
    deadline = _deadline(time_limit)
    return tiny_optimum(instance, model) or _run(SearchInParts(instance, model, deadline))


def exact_optimum(instance: Instance, model: PriceModel = COUPON) -> Solution:
    """The optimum, however long it takes: `upper_bound` is always the supremum of profit."""
    _check_floors(instance, model)
    if solution := tiny_optimum(instance, model):
        return solution
    search = SearchInParts(instance, model, None)
    search.run()
    return search.solution()


def proved_optimum(
    instance: Instance, model: PriceModel, time_limit: float | None
) -> tuple[Solution, SearchInParts]:
    """As `optimum`, with the search, whose finished parts hold their proofs."""
    _check_floors(instance, model)
    search = SearchInParts(instance, model, _deadline(time_limit), proving=True)
    return _run(search), search


def _run(search: SearchInParts) -> Solution:
    with suppress(OutOfTime, TooLarge, KeyboardInterrupt):
        search.run()
    return search.solution()


def _deadline(time_limit: float | None) -> float | None:
    if time_limit is None:
        return None
    if not time_limit >= 0:
        raise InputError(f"the time limit must be a number of seconds, not {time_limit}")
    return monotonic() + time_limit


def _check_floors(instance: Instance, model: PriceModel) -> None:
    if require_instance(instance).costs and max(model.floors(instance) or [0]) > 0:
        raise InputError("a negative cost cannot bound a discount: give a discount bound")
