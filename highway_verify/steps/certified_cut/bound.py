"""An upper bound on every cut, proved in integers from an approximate dual solution.

Give each node a sign x, 1 in L and -1 in R, and let x_0 = 1. For the placing (a, b) of an arc,
(1 + a x_tail)(1 + b x_head) is 4 if its ends lie so, and otherwise 0. Adding any multiples of these
products, and any sum of squares, to 4 * scale * (the cut's size) can only raise it. The result is
a constant plus terms c x_i x_j, each at most |c|. The dual makes the c nearly vanish.
"""

from dataclasses import dataclass
from operator import mul

import numpy as np

from highway_verify.steps.certified_cut.program import CUT, PLACINGS, Floats, Relaxed
from highway_verify.steps.directed_cut import Weights

# The heaviest arc counts about this much, so that rounding the dual costs next to nothing.
_RESOLUTION = 2**80
_MARGIN = 1e-11


@dataclass(frozen=True)
class BoundProof:
    """The squares are those of the entries of the sum of x_i * `factor[i]`, a triangular matrix."""

    scale: int
    multipliers: list[list[int]]
    factor: list[list[int]]


def proof_from(weights: Weights, relaxed: Relaxed) -> BoundProof:
    heaviest = max(weights.values())
    scale = max(1, _RESOLUTION // heaviest)
    unit = float(scale * heaviest)
    multipliers = [list(map(int, row)) for row in (relaxed.multipliers * unit).tolist()]
    _, pairs = _expanded(weights, scale, multipliers, len(relaxed.gram))
    coupling = np.array(pairs, dtype=float) / unit
    wanted = np.diag(4 * relaxed.diagonal) - (coupling + coupling.T) / 2
    factor = np.linalg.cholesky(_made_definite(wanted)) * unit**0.5
    rows = [list(map(round, row[: i + 1])) for i, row in enumerate(factor.tolist())]
    return BoundProof(scale, multipliers, rows)


def proved_bound(weights: Weights, proof: BoundProof) -> int:
    """No cut is larger. This holds for any factor, and any multipliers that are not negative."""
    factor = proof.factor
    total, pairs = _expanded(weights, proof.scale, proof.multipliers, len(factor))
    for i, row in enumerate(factor):
        total += sum(map(mul, row, row))
        total += sum(abs(pairs[i][j] + 2 * sum(map(mul, row, factor[j]))) for j in range(i))
    return min(total // (4 * proof.scale), sum(weights.values()))


def _expanded(
    weights: Weights, scale: int, multipliers: list[list[int]], size: int
) -> tuple[int, list[list[int]]]:
    """Before the squares are added: the constant, and the coefficient of x_i x_j for j < i."""
    constant, pairs = 0, [[0] * size for _ in range(size)]
    for ((tail, head), weight), row in zip(weights.items(), multipliers, strict=True):
        for (a, b), multiplier in zip(PLACINGS, row, strict=True):
            times = multiplier + scale * weight * ((a, b) == CUT)
            constant += times
            pairs[tail][0] += a * times
            pairs[head][0] += b * times
            pairs[max(tail, head)][min(tail, head)] += a * b * times
    return constant, pairs


def _made_definite(matrix: Floats) -> Floats:
    """Raise the diagonal evenly or by each row's size, whichever adds less to the bound."""
    sizes = np.abs(matrix).sum(axis=1)
    raises = []
    for shape in (np.ones(len(matrix)), sizes + _MARGIN):
        least = np.linalg.eigvalsh(matrix / np.sqrt(np.outer(shape, shape)))[0]
        raises.append(-least * shape + _MARGIN * (1 + sizes.max()))
    return np.asarray(matrix + np.diag(min(raises, key=sum)))
