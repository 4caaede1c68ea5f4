"""Circuits: weights on bundles that cancel item by item. On a line they are the DAG's cycles.

These are only candidates, found by hashing and in floating point. Cuts check them exactly.
A signed bundle is b for weight +1 or b + m for weight -1, where m is the number of bundles.
"""

from collections.abc import Iterable
from math import comb
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]

_MAX_HALVES = 150_000
_MAX_CIRCUITS = 40_000
_ZERO = 1e-9
_LONGEST = 5


def short_circuits(matrix: Floats) -> Integers:
    """Circuits with weights of 1 and -1, one a column, in both directions and padded with 2m.

    A circuit is two halves whose signed sums cancel. Lengths grow while the halves stay few.
    """
    m = len(matrix)
    noise = np.random.default_rng(0).integers(1, 2**40, matrix.shape[1])
    hashes = matrix.astype(np.int64) @ noise
    hashes = np.concatenate([hashes, -hashes])
    halves = [np.arange(m)[:, None]]
    while (
        len(halves) < (_LONGEST + 1) // 2 and comb(m, len(halves) + 1) << len(halves) <= _MAX_HALVES
    ):
        shorter, added = np.nonzero(halves[-1][:, -1:] % m < np.arange(2 * m) % m)
        halves.append(np.column_stack([halves[-1][shorter], added]))
    longest = min(_LONGEST, 2 * len(halves))
    found = np.empty((0, longest), np.int64)
    for length in range(3, longest + 1):
        circuits = _join(halves[length // 2 - 1], halves[(length - 1) // 2], hashes)
        if len(found) + 2 * len(circuits) > _MAX_CIRCUITS:
            break
        both = np.vstack([circuits, (circuits + m) % (2 * m)])
        padding = np.full((len(both), longest - length), 2 * m)
        found = np.vstack([found, np.hstack([both, padding])])
    return np.ascontiguousarray(found.T)


def _join(lefts: Integers, rights: Integers, hashes: Integers) -> Integers:
    """Each pair of halves with equal or opposite sums, the left one's bundles coming first."""
    m = len(hashes) // 2
    left_sums, right_sums = hashes[lefts].sum(1), hashes[rights].sum(1)
    order = np.argsort(abs(right_sums))
    sizes = abs(right_sums)[order]
    starts = np.searchsorted(sizes, abs(left_sums))
    matches = np.searchsorted(sizes, abs(left_sums), "right") - starts
    left = np.repeat(np.arange(len(lefts)), matches)
    right = order[np.arange(len(left)) + (starts + matches - np.cumsum(matches))[left]]
    ordered = lefts[left, -1] % m < rights[right, 0] % m
    left, right = left[ordered], right[ordered]
    turn = m * (left_sums[left] == right_sums[right])
    return np.hstack([lefts[left], (rights[right] + turn[:, None]) % (2 * m)])


class Basis:
    """Independent bundles in terms of which every other is written. On a line: a spanning tree."""

    def __init__(self, matrix: Floats) -> None:
        self._table = matrix.copy()
        self._members = [-1] * matrix.shape[1]

    def circuits(self, preferred: Iterable[int]) -> tuple[Integers, Floats]:
        """Choose the basis greedily. Returns the signed bundles and the sizes of their weights in
        the circuit that each other bundle closes: one a column, in both directions.
        """
        table, members = self._table, self._members
        open_places = list(range(len(members)))
        for bundle in preferred:
            row = table[bundle].tolist()
            place = next((k for k in open_places if abs(row[k]) > _ZERO), None)
            if place is None:
                continue
            if members[place] != bundle:
                pivot = table[:, place] / row[place]
                table -= pivot[:, None] * table[bundle]
                table[:, place], members[place] = pivot, bundle
            open_places.remove(place)
            if not open_places:
                break
        m = len(table)
        outside = np.ones(m, bool)
        outside[members] = False
        weights = np.ones((len(members) + 1, m - len(members)))
        weights[1:] = -table[outside].T
        bundles = np.empty(weights.shape, np.int64)
        bundles[0], bundles[1:] = outside.nonzero()[0], np.array(members)[:, None]
        signed = np.hstack([bundles + m * (weights < 0), bundles + m * (weights > 0)])
        sizes = abs(np.hstack([weights, weights]))
        return np.where(sizes > _ZERO, signed, 2 * m), sizes
