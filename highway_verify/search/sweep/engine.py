"""The sweep engine: every instance of a space, smallest first."""

import time
from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path

from highway_verify.algorithms.catalogue import Algorithm
from highway_verify.bounds.bound import Bound
from highway_verify.expectation.errors import TooLargeError
from highway_verify.expectation.plan_facts import independent_parts
from highway_verify.model.pricing import COUPON, PriceModel
from highway_verify.search.outcome import Outcome
from highway_verify.search.question import Question
from highway_verify.search.sweep.checkpoint import (
    START,
    Position,
    read_checkpoint,
    write_checkpoint,
)
from highway_verify.search.sweep.settle import settle, tabulated_plan
from highway_verify.search.sweep.shards import Block, shards
from highway_verify.spaces.space import Space, counted
from highway_verify.workers import Progress, WorkerLostError, cluster, processes

_SECONDS_BETWEEN_SAVES = 0.5
_BLOCKS_IN_A_SHARD = 16


def sweep(
    algorithm: Algorithm,
    bound: Bound,
    space: Space,
    model: PriceModel = COUPON,
    *,
    enumerated: bool = False,
    jobs: int = 1,
    scheduler: str | None = None,
    checkpoint: Path | None = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Outcome:
    """Decide the bound on every instance. The worst ratio is the greatest in the whole space.

    With `enumerated`, the algorithm's function runs on every instance and every random choice,
    and no symmetry is used. The outcome is the same for any `jobs` or `scheduler`, and however
    often the sweep was stopped and resumed from its `checkpoint`.
    """
    question = Question(algorithm, bound, space, model, enumerated)
    size = question.space.size
    position = read_checkpoint(checkpoint, question) if checkpoint else START
    started = saved = time.monotonic()
    stopped_by = None

    def save() -> None:
        if checkpoint:
            write_checkpoint(checkpoint, question, position)

    save()
    block_size = _block_size(question)
    few = size <= 4 * block_size * _BLOCKS_IN_A_SHARD
    todo: Iterator[list[Block]] = shards(question, block_size, block_size * _BLOCKS_IN_A_SHARD)
    tasks = (
        partial(settle, question, shard, position.tally.worst_ratio)
        for shard in islice(todo, position.shards, None)
    )
    try:
        with cluster(scheduler) if scheduler else processes(1 if few else jobs) as workers:
            if progress:
                progress(position.tally.covered, size)
            for result in workers.in_order(tasks):
                tally = position.tally.then(result)
                if tally.violation:
                    break
                position = Position(position.shards + 1, tally)
                if progress:
                    progress(tally.covered, size)
                now = time.monotonic()
                if now - saved >= _SECONDS_BETWEEN_SAVES:
                    save()
                    saved = now
                if time_limit is not None and now - started >= time_limit:
                    stopped_by = f"the time limit of {time_limit:g} s was reached"
                    break
            else:
                tally = position.tally
    except KeyboardInterrupt:
        stopped_by, tally = "it was interrupted", position.tally
    except (TooLargeError, WorkerLostError) as error:
        stopped_by, tally = str(error), position.tally
    save()

    if tally.violation:
        return question.refuted(tally.violation, "A sweep found a counterexample", tally.covered)
    everything = f"{counted(size, 'instance')}: {question.space.describe()}"
    if tally.covered < size:
        coverage = (
            f"The sweep stopped because {stopped_by}. There is no counterexample among "
            f"the first {tally.covered:,}, smallest first, of {everything}."
        )
    else:
        coverage = f"No counterexample among all {everything}."
    if tally.undecided:
        coverage += f" On {tally.undecided:,} checked, the ratio is too near the bound to decide."
    complete = tally.covered == size and not tally.undecided
    return question.unrefuted(
        "bounded" if complete else "unknown", coverage, tally.covered, tally.worst
    )


def _block_size(question: Question) -> int:
    """Small enough for the cache, and for a shard to take a second or so."""
    if not (plan := tabulated_plan(question)):
        return 16
    if len(independent_parts(plan)) > 1:
        return 2048
    return max(256, min(2**14, 2**21 >> question.space.items, 2**17 // question.space.customers))
