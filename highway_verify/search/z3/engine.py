"""The Z3 engine: the solver chooses the customers and the better prices.

Python fixes only the items, s and l, on which the bound and the algorithm's draws depend.
"""

import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import product, tee
from math import floor

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.bounds.bound import Bound
from highway_verify.expectation.errors import DisagreementError, TooLargeError
from highway_verify.expectation.plan_facts import exact_plan
from highway_verify.expectation.symmetry import distinct_frames
from highway_verify.expectation.tables import customer_types, tables_by_type, with_counts
from highway_verify.kernel.solver import decide
from highway_verify.model.instance import Instance
from highway_verify.model.pricing import COUPON, PriceModel
from highway_verify.search.outcome import Outcome
from highway_verify.search.question import Question
from highway_verify.search.sweep.engine import sweep
from highway_verify.search.z3.encoding import Encoding, Slice
from highway_verify.spaces.space import Space, counted, lengths_of, up_to
from highway_verify.workers import Progress, threads

DEFAULT_SECONDS = 60.0
_GRID = 1000
_MAX_SAMPLE = 200_000
_MAX_SAMPLE_VALUATIONS = 24


class _UndecidedError(Exception):
    """A slice was left open, for the reason given."""


@dataclass(frozen=True)
class _Search:
    question: Question
    seconds: float
    deadline: float

    def slices(self, items: int, customers: int) -> Iterator[Slice]:
        space = self.question.space
        frames = distinct_frames(self.question.symmetric_plan, space, items)
        for s, l in space.ranges(customers):
            for frame, copies in frames.items():
                yield Slice(frame, space.bundles(frame), space.between(s, l), customers, copies)

    def violation(self, part: Slice) -> Instance | None:
        """An instance of the slice that breaks the bound, or None if Z3 shows there is none."""
        question = self.question
        types = customer_types(part.bundles, part.valuations)
        cases = tables_by_type(question.algorithm.plan, part.frame, types, question.model)
        s, l, uses = part.valuations[0], part.valuations[-1], question.bound.uses
        # The bound must be a constant in each query, so each m and k that it uses gets its own.
        people = range(1 + (s < l), part.customers + 1) if "m" in uses else [None]
        lengths = sorted(set(lengths_of(part.frame, part.bundles))) if "k" in uses else [None]
        for m, k in product(people, lengths):
            encoding = Encoding(part, cases, question.model)
            encoding.fix(m, k)
            allowed = question.bound.enclosure(s, l, part.frame.items, m, k).low
            if found := self._above(encoding, allowed):
                return found
        return None

    def _above(self, encoding: Encoding, allowed: Fraction) -> Instance | None:
        question, part = self.question, encoding.part
        types = customer_types(part.bundles, part.valuations)
        # Z3 gets a short rational that is certainly no more than the bound.
        ratio = allowed if allowed.denominator <= _GRID else Fraction(floor(allowed * _GRID), _GRID)
        proposed = set()
        while True:
            left = self.deadline - time.monotonic()
            script = encoding.script(max(ratio, Fraction(0)))
            answer = decide(script, left, not encoding.relaxed) if left > 0 else None
            if answer and answer.status == "unsat":
                return None
            if not answer or answer.status == "unknown":
                late = f"the time limit of {self.seconds:g} s was reached"
                raise _UndecidedError(
                    answer.reason if answer and time.monotonic() < self.deadline else late
                )
            if encoding.relaxed:
                encoding.complete()
                continue
            counts = encoding.counts(answer.model)
            instance = with_counts(part.frame, types, counts)
            measured = question.measure(instance)
            holds = question.holds(measured)
            if holds is False:
                return instance
            if holds is None:
                raise _UndecidedError("a ratio is too near the bound to decide")
            if instance in proposed:
                raise DisagreementError(instance)
            # The bound is at least this ratio, so asking for more rules out nothing that matters.
            proposed.add(instance)
            ratio = max(ratio, Fraction(measured.ratio))
            encoding.tighten(counts)

    def with_fewest_customers(self, found: Instance) -> Instance:
        for customers in range(1, sum(c.count for c in found.customers)):
            try:
                smaller = map(self.violation, self.slices(found.items, customers))
                if instance := next(filter(None, smaller), None):
                    return instance
            except (_UndecidedError, TooLargeError):
                break
        return found


def z3_search(
    algorithm: Algorithm,
    bound: Bound,
    space: Space,
    model: PriceModel = COUPON,
    *,
    jobs: int = 1,
    time_limit: float = DEFAULT_SECONDS,
    progress: Progress | None = None,
) -> Outcome:
    """Ask Z3 for a counterexample with the fewest items, and then the fewest customers.

    `bounded` needs `unsat` on every slice of the space. The algorithm is searched in symbolic
    form; its function only replays what is found.
    """
    question = Question(algorithm, bound, space, model)
    space = question.space
    exact_plan(algorithm)
    search = _Search(question, time_limit, time.monotonic() + time_limit)
    size, settled = space.size, 0
    covered: Space | None = None
    stop = None
    try:
        with threads(jobs) as workers:
            for items in range(1 if space.whole_cycle else 2, space.items + 1):
                parts, same_parts = tee(search.slices(items, space.customers))
                answers = workers.in_order(partial(search.violation, part) for part in same_parts)
                for part, found in zip(parts, answers, strict=True):
                    if found:
                        smallest = search.with_fewest_customers(found)
                        return question.refuted(smallest, "Z3 found a counterexample", settled)
                    settled += part.size
                    if progress:
                        progress(settled, size)
                covered = replace(space, items=items)
    except KeyboardInterrupt:
        stop = "it was interrupted"
    except (_UndecidedError, TooLargeError, DisagreementError) as error:
        stop = str(error)
    return _without_violation(question, settled, covered, stop)


def _without_violation(
    question: Question, settled: int, covered: Space | None, stop: str | None
) -> Outcome:
    everything = f"{counted(question.space.size, 'instance')}: {question.space.describe()}"
    coverage = f"Z3 shows that there is no counterexample among all {everything}."
    if stop:
        whole = f" That includes all with {up_to(covered.items, 'item')}." if covered else ""
        coverage = (
            f"The search stopped because {stop}. Z3 shows that there is no counterexample "
            f"among the first {settled:,}, smallest first, of {everything}.{whole}"
        )
    if covered is None:
        return question.unrefuted("unknown", coverage, settled, None)
    # `unsat` comes with no instance. A small sweep supplies a ratio, and is a second opinion.
    few = replace(covered, customers=min(2, covered.customers))
    while few.size > _MAX_SAMPLE and (few.customers > 1 or few.items > 2):
        few = replace(few, items=few.items - 1) if few.items > 2 else replace(few, customers=1)
    few = replace(few, valuations=few.valuations[:_MAX_SAMPLE_VALUATIONS])
    sample = sweep(question.algorithm, question.bound, few, question.model)
    if sample.verdict != "bounded":
        doubt = f"No verdict: Z3 found nothing, and a sweep disagrees. {sample.coverage}"
        return question.unrefuted("unknown", doubt, 0, None)
    note = f"The worst ratio is the greatest among {few.describe()}."
    return replace(
        sample,
        verdict="unknown" if stop else "bounded",
        coverage=coverage,
        instances=settled,
        notes=(*sample.notes, note),
    )
