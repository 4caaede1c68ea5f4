"""The fuzz engine: Hypothesis draws instances, and climbs toward the bound."""

import time
from collections import Counter
from dataclasses import replace
from math import inf, prod

from hypothesis import strategies as st

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.bounds.bound import Bound
from highway_verify.expectation import plan_facts
from highway_verify.expectation.closed_forms import plain_draw
from highway_verify.expectation.errors import TooLargeError
from highway_verify.expectation.measure import Measurement
from highway_verify.model.instance import Instance
from highway_verify.model.pricing import COUPON, PriceModel
from highway_verify.search.outcome import Outcome
from highway_verify.search.question import Question
from highway_verify.spaces.hunt import Trial, hunt
from highway_verify.spaces.space import Space, counted, require_whole, up_to
from highway_verify.spaces.strategies import instances_of
from highway_verify.steps.plan import DrawnSums, Step
from highway_verify.workers import Progress

DEFAULT_CASES = 1000
# The most draws of all the partial sums, in array arithmetic and by running the function.
_TABULATED_DRAWS = 100_000
_ENUMERATED_DRAWS = 2_000


def fuzz(
    algorithm: Algorithm,
    bound: Bound,
    space: Space,
    model: PriceModel = COUPON,
    *,
    enumerated: bool = False,
    cases: int = DEFAULT_CASES,
    max_count: int = 1_000_000,
    seed: int = 0,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Outcome:
    """Check `cases` distinct instances exactly. `space.customers` limits their rows.

    With `enumerated`, every expectation comes from running the algorithm's function on all its
    random choices.
    """
    require_whole("the number of cases", cases, 10**9)
    question = Question(algorithm, bound, space, model, enumerated)
    parts = _affordable_parts(question)
    deadline = inf if time_limit is None else time.monotonic() + time_limit
    results: Counter[str] = Counter()
    worst: Measurement | None = None

    def check(instance: Instance) -> Trial:
        nonlocal worst
        try:
            measured = question.measure(instance)
        except TooLargeError:
            results["skipped"] += 1
            return Trial(0)
        holds = question.holds(measured)
        if holds is False:
            return Trial(inf, failed=True)
        results["passed" if holds else "undecided"] += 1
        if worst is None or measured.ratio > worst.ratio:
            worst = measured
        if progress:
            progress(results.total(), cases)
        allowed = bound.enclosure_on(instance).high
        return Trial(measured.ratio / allowed)

    strategy = st.one_of([instances_of(part, max_count) for part in parts])
    stopped = ""
    try:
        found = hunt(strategy, check, cases, seed, lambda: time.monotonic() > deadline)
        if found.failure:
            return question.refuted(found.failure, "Fuzzing found a counterexample", found.cases)
        if found.cases < cases and time.monotonic() > deadline:
            stopped = f"Fuzzing stopped because the time limit of {time_limit:g} s was reached. "
    except KeyboardInterrupt:
        stopped = "Fuzzing stopped because it was interrupted. "

    rows = f"{up_to(space.customers, 'row')} of {up_to(max_count, 'customer')}"
    coverage = (
        f"{stopped}No counterexample among {counted(results['passed'], 'generated instance')} "
        f"(seed {seed}): {question.space.describe(rows)}."
    )
    if parts != [question.space]:
        limits = ", ".join(f"{p.valuations[-1]} with {up_to(p.items, 'item')}" for p in parts)
        coverage += f" To keep expectations exact, valuations went only to {limits}."
    if results["skipped"]:
        coverage += f" Another {results['skipped']:,} had too many outcomes, and were not checked."
    if results["undecided"]:
        coverage += (
            f" On another {results['undecided']:,} the ratio is too near the bound to decide."
        )
    tested = results["passed"] and not results["undecided"] and not stopped
    return question.unrefuted(
        "tested" if tested else "unknown",
        coverage,
        results["passed"],
        worst.instance if worst else None,
    )


def _affordable_parts(question: Question) -> list[Space]:
    """Where all (l + 1)^(n + 1) draws must be looked at, more items allow lower valuations."""
    space, plan = question.space, plan_facts.exact_plan_if_any(question.algorithm)
    if not plan or not plan_facts.grows_with_l(plan):
        return [space]
    joint: list[set[Step]] = [set(plan.draws)]
    most = _ENUMERATED_DRAWS
    if not question.enumerated:
        if plain_draw(plan, next(space.frames(space.items)), question.model):
            return [space]
        joint = [plan_facts.random_draws(plan, part) for part in plan_facts.independent_parts(plan)]
        most = _TABULATED_DRAWS

    def sides(draws: set[Step], l: int) -> int:
        return prod(plan_facts.top_of(d, l, l) + 1 for d in draws if isinstance(d, DrawnSums))

    widest = {l: max(sides(draws, l) for draws in joint) for l in space.valuations}
    by_top: dict[int, Space] = {}
    for items in range(1 if space.whole_cycle else 2, space.items + 1):
        valuations = [l for l in space.valuations if widest[l] ** (items + 1) <= most]
        if valuations:
            by_top[valuations[-1]] = replace(space, items=items, valuations=valuations)
    return list(by_top.values()) or [space]
