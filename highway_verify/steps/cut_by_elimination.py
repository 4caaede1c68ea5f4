"""An exact maximum directed cut by eliminating one node at a time, in integers.

Eliminating a node records its better side for every split of its remaining neighbours, who become
neighbours of one another. So a long road with short trips is easy, however many items it has.
"""

from collections import defaultdict
from collections.abc import Mapping
from heapq import heapify, heappop, heappush
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from highway_verify.model.errors import InputError

MAX_WIDTH = 24
# Entries in all tables together: a few seconds' worth.
_MAX_ENTRIES = 2**29
# Counts beyond 64 bits are held as Python integers, which cost about 2**5 times as much.
_BIG_INTEGER_PENALTY = 5

_Weights: TypeAlias = Mapping[tuple[int, int], int]
# The nodes in order of elimination, each with its neighbours at that time.
_Plan: TypeAlias = dict[int, set[int]]


def cut_by_elimination(nodes: int, weights: _Weights) -> list[int]:
    """Going from the last node to the first gives the lexicographically first maximum.

    Where that order needs too large a table, nodes with the fewest neighbours go first.
    """
    total = sum(weights.values())
    dtype = np.int32 if total < 2**31 else np.int64 if total < 2**63 else object
    penalty = _BIG_INTEGER_PENALTY if dtype is object else 0
    for fewest_first in (False, True):
        plan = _plan(weights, fewest_first, penalty)
        if plan is not None:
            return _eliminate(nodes, weights, plan, dtype)
    raise InputError(
        f"an exact maximum cut of {nodes:,} nodes and {len(weights):,} arcs is out of reach, "
        "since too many bundles overlap; the approximate cut (--cut sdp) goes further"
    )


def _plan(weights: _Weights, fewest_first: bool, penalty: int) -> _Plan | None:
    neighbours: dict[int, set[int]] = defaultdict(set)
    for tail, head in weights:
        neighbours[tail].add(head)
        neighbours[head].add(tail)

    def rank(node: int) -> tuple[int, int]:
        return len(neighbours[node]) if fewest_first else 0, -node

    waiting = [rank(node) for node in neighbours]
    heapify(waiting)
    plan: _Plan = {}
    entries = 0
    while waiting:
        key = heappop(waiting)
        node = -key[1]
        if node in plan or key != rank(node):
            continue
        plan[node] = around = neighbours[node]
        width = len(around) + penalty
        if width > MAX_WIDTH or (entries := entries + 2**width) > _MAX_ENTRIES:
            return None
        for other in around:
            neighbours[other] |= around
            neighbours[other] -= {other, node}
            heappush(waiting, rank(other))
    return plan


def _eliminate(nodes: int, weights: _Weights, plan: _Plan, dtype: Any) -> list[int]:
    turn = {node: position for position, node in enumerate(plan)}
    # A table has one axis a node, in order of elimination, and waits for its first node's turn.
    tables: dict[int, list[tuple[set[int], NDArray[Any]]]] = defaultdict(list)
    for (tail, head), weight in weights.items():
        table = np.array([[0, weight], [0, 0]], dtype)
        if turn[tail] < turn[head]:
            tables[tail].append(({tail, head}, table))
        else:
            tables[head].append(({tail, head}, table.T))

    prefers_right = []
    for node, around in plan.items():
        axes = sorted(around, key=turn.__getitem__)
        size = np.zeros((2,) + (1,) * len(axes), dtype)
        for scope, table in sorted(tables.pop(node, []), key=lambda entry: len(entry[0])):
            size = size + table.reshape([2, *(2 if other in scope else 1 for other in axes)])
        prefers_right.append((node, axes, np.packbits(size[1:] > size[:1], bitorder="little")))
        if axes:
            tables[axes[0]].append((around, np.maximum(size[0], size[1])))

    sides = [0] * nodes
    for node, axes, packed in reversed(prefers_right):
        index = sum(sides[other] << place for place, other in enumerate(reversed(axes)))
        sides[node] = int(packed[index // 8]) >> index % 8 & 1
    return sides
