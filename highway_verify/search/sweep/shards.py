"""A space cut into numbered pieces, in an order that depends only on the question."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from math import comb

import numpy as np

from highway_verify.expectation.arrays import Array
from highway_verify.expectation.symmetry import distinct_frames
from highway_verify.model.instance import Instance
from highway_verify.search.question import Question

# No sweep gets this far into a block, and sums of clipped numbers stay within 64 bits.
_FAR = 2**50


@dataclass(frozen=True)
class Block:
    """Instances `start` to `stop` of those on a frame with exactly these people, s and l.

    Each stands for `copies` instances, on frames of the same shape.
    """

    frame: Instance
    copies: int
    people: int
    s: int
    l: int
    start: int
    stop: int

    @property
    def size(self) -> int:
        return self.copies * (self.stop - self.start)


def shards(question: Question, block_size: int, shard_size: int) -> Iterator[list[Block]]:
    """The whole space, smallest instances first, in lists of about `shard_size` instances."""
    shard: list[Block] = []
    load = 0
    for block in _blocks(question, block_size):
        shard.append(block)
        load += max(block.stop - block.start, block_size // 8)
        if load >= shard_size:
            yield shard
            shard, load = [], 0
    if shard:
        yield shard


def _blocks(question: Question, block_size: int) -> Iterator[Block]:
    space = question.space
    for items in range(1, space.items + 1):
        for people in range(1, space.customers + 1):
            for s, l in space.ranges(people):
                levels = len(space.between(s, l))
                for frame, copies in _frames(question, items):
                    size = block_total(len(space.bundles(frame)), levels, people)
                    for start in range(0, size, block_size):
                        yield Block(
                            frame, copies, people, s, l, start, min(size, start + block_size)
                        )


@lru_cache(maxsize=1)
def _frames(question: Question, items: int) -> list[tuple[Instance, int]]:
    return list(distinct_frames(question.symmetric_plan, question.space, items).items())


def block_total(bundles: int, levels: int, people: int) -> int:
    """How many multisets of types have somebody at the lowest and at the highest level."""

    def within(span: int) -> int:
        return comb(max(span, 0) * bundles + people - 1, people)

    return within(levels) - 2 * within(levels - 1) + within(levels - 2)


def customers_of(block: Block, bundles: int, levels: int) -> Array:
    """The block's instances, one a column, as each person's type number in rising order."""
    ranks = np.arange(block.start, block.stop)
    if block.people == 1:
        return ranks[None, :]
    lows, highs, starts, binomials = _numbering(bundles, levels, block.people)
    pair = starts.searchsorted(ranks, "right") - 1
    ranks -= starts[pair]
    people = np.empty((block.people, len(ranks)), np.intp)
    people[0], people[-1] = lows[pair], highs[pair]
    for k in range(block.people - 2, 0, -1):  # The combinatorial number system.
        offset = binomials[k].searchsorted(ranks, "right") - 1
        ranks -= binomials[k][offset]
        people[k] = people[0] + offset
    return people


def comes_before(one: Array, other: Array) -> Array:
    """For two arrays as from `customers_of`: which columns of `one` have the lower number."""
    before = np.zeros(one.shape[1], bool)
    for k in (*range(1, len(one)), 0):  # From the least significant person to the most.
        before = (one[k] < other[k]) | ((one[k] == other[k]) & before)
    return before


@lru_cache(maxsize=64)
def _numbering(bundles: int, levels: int, people: int) -> tuple[Array, Array, Array, Array]:
    """Instances are numbered by the first person's type, then the last's, then those between."""
    types = bundles * levels
    pairs = [(a, b) for a, b in product(range(bundles), range(types - bundles, types)) if a <= b]
    sizes = [0] + [comb(b - a + people - 2, people - 2) for a, b in pairs[:-1]]
    starts = np.minimum(np.cumsum(np.array(sizes, object)), _FAR).astype(np.int64)
    binomials = [
        [min(comb(t + k - 1, k), _FAR) if k else 0 for t in range(types)] for k in range(people - 1)
    ]
    lows, highs = np.array(pairs).T
    return lows, highs, starts, np.array(binomials)
