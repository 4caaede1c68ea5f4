"""A finite list of price vectors that holds a coupon optimum for any counts of customers.

With the buyers fixed, profit is linear over a polyhedron. So some optimum prices n independent
bundles at valuations; single items fill up the n where the buyers' bundles are too few.
"""

from collections.abc import Sequence
from itertools import combinations, islice, product
from math import lcm

import numpy as np

from highway_verify.expectation.arrays import Array

_ENTRIES_AT_A_TIME = 2**22


def vertex_payments(incidence: Array, valuations: Sequence[int]) -> tuple[Array, int]:
    """One row a price vector, with what each bundle earns from a customer who can afford it.

    Returns the distinct rows, greatest first, in whole units, and how many units make 1.
    """
    items = incidence.shape[1]
    targets = np.array(list(product(valuations, repeat=items)))
    bases = combinations(np.unique(incidence, axis=0), items)
    at_a_time = max(1, _ENTRIES_AT_A_TIME // (max(len(targets), 2 * items) * len(incidence)))
    found: dict[int, list[Array]] = {}
    while chunk := list(islice(bases, at_a_time)):
        inverses, scales = _inverses(np.array(chunk))
        for scale in np.unique(scales).tolist():
            prices = targets @ (incidence @ inverses[scales == scale]).transpose(0, 2, 1)
            prices = prices.reshape(-1, len(incidence))
            paid = np.where((prices > 0) & (prices <= scale * valuations[-1]), prices, 0)
            found.setdefault(scale, []).append(_distinct(paid))
    unit = lcm(*found)
    rows = [paid * (unit // scale) for scale, parts in found.items() for paid in parts]
    distinct = _distinct(np.concatenate(rows))
    return distinct[np.argsort(-distinct.sum(axis=1), kind="stable")], unit


def _distinct(rows: Array) -> Array:
    rows = rows[np.lexsort(rows.T)]
    return np.asarray(rows[np.concatenate(([True], (rows[1:] != rows[:-1]).any(axis=1)))])


def _inverses(matrices: Array) -> tuple[Array, Array]:
    """Each regular matrix's inverse, as integers and a positive divisor, by Bareiss elimination."""
    size = matrices.shape[1]
    identity = np.broadcast_to(np.eye(size, dtype=np.int64), matrices.shape)
    work = np.concatenate((matrices, identity), axis=2)
    scales = np.ones(len(work), np.int64)
    for k in range(size):
        regular = work[:, k:, k].any(axis=1)
        work, scales = work[regular], scales[regular]
        each, source = np.arange(len(work)), k + (work[:, k:, k] != 0).argmax(axis=1)
        pivot = work[each, source]
        work[each, source] = work[:, k]
        eliminated = work * pivot[:, k, None, None] - work[:, :, k, None] * pivot[:, None, :]
        work = eliminated // scales[:, None, None]
        work[:, k], scales = pivot, pivot[:, k]
    return work[:, :, size:] * np.sign(scales)[:, None, None], abs(scales)
