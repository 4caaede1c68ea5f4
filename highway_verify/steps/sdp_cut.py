"""The directed cut of Feige and Goemans: a semidefinite program, a rotation, a random hyperplane.

The rotation here is their simple one, whose worst ratio is 0.857, found numerically. The 0.859
that the paper cites needs another rotation.
"""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from highway_verify.model.dag import Arc
from highway_verify.model.errors import InputError, MissingExtraError
from highway_verify.steps.directed_cut import Weights, arc_weights, cut_size

MAX_NODES = 300
# Above this, the accurate solver is too slow.
_FEW_NODES = 40
_INTERIOR_POINT = {"solver": "CLARABEL"}
_FIRST_ORDER = {"solver": "SCS", "eps": 1e-4, "max_iters": 1500}
# Where an arc's tail and head can lie: 1 is L and -1 is R.
_PLACINGS = ((1, 1), (1, -1), (-1, 1), (-1, -1))
_CUT = (1, -1)

Floats: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True)
class CutReport:
    """The customers in a cut, and the program's bound on any cut, in floating point."""

    size: int
    bound: float


class SdpCut:
    """A `DirectedCut` that solves the program once a graph, and rounds afresh at each call."""

    def __init__(self) -> None:
        self.last: CutReport | None = None
        self._solved: tuple[Weights, list[int], Floats, float] | None = None

    def __call__(self, nodes: int, arcs: Sequence[Arc], rng: Random) -> list[int]:
        weights = arc_weights(arcs)
        if self._solved is None or self._solved[0] != weights:
            ends, vectors, bound = relaxation(weights)
            self._solved = weights, ends, rotated(vectors), bound
        _, ends, vectors, bound = self._solved

        normal = np.array([rng.gauss() for _ in vectors])
        left, *others = vectors @ normal >= 0
        sides = [0] * nodes
        for node, sign in zip(ends, others, strict=True):
            sides[node] = int(sign != left)
        self.last = CutReport(cut_size(arcs, sides), bound)
        return sides


def relaxation(weights: Weights) -> tuple[list[int], Floats, float]:
    """The ends of the arcs, the unit vectors (v_0, which means L, then one an end), the bound."""
    ends = sorted({end for arc in weights for end in arc})
    if not ends:
        return ends, np.ones((1, 1)), 0.0
    if len(ends) > MAX_NODES:
        raise InputError(f"the SDP takes at most {MAX_NODES} nodes, and there are {len(ends):,}")
    try:
        import cvxpy
    except ImportError:
        raise MissingExtraError.naming("sdp", "The Feige-Goemans cut") from None

    size = len(ends) + 1
    row = {node: position for position, node in enumerate(ends, 1)}
    tails, heads = ([row[arc[end]] for arc in weights] for end in (0, 1))
    heaviest = max(weights.values())
    shares = np.array([weight / heaviest for weight in weights.values()])
    gram = cvxpy.Variable((size, size), PSD=True)
    tail, head, both = gram[0][tails], gram[0][heads], gram[tails, heads]
    chance = {(a, b): (1 + a * tail + b * head + a * b * both) / 4 for a, b in _PLACINGS}
    # That no placing of an arc's ends has a negative chance is the triangle inequality.
    triangles = {placing: chance[placing] >= 0 for placing in _PLACINGS}
    unit_length = cvxpy.diag(gram) == 1
    problem = cvxpy.Problem(
        cvxpy.Maximize(shares @ chance[_CUT]), [unit_length, *triangles.values()]
    )
    try:
        with warnings.catch_warnings(action="ignore"):
            problem.solve(**(_INTERIOR_POINT if size <= _FEW_NODES else _FIRST_ORDER))
    except cvxpy.SolverError as error:
        raise InputError(f"the SDP solver failed on this instance: {error}") from None
    if problem.status not in (cvxpy.OPTIMAL, cvxpy.OPTIMAL_INACCURATE):
        raise InputError(f"the SDP solver failed on this instance: {problem.status}")

    multipliers = {placing: triangles[placing].dual_value.clip(0) for placing in _PLACINGS}
    multipliers[_CUT] += shares
    bound = heaviest * _dual_bound(tails, heads, multipliers, unit_length.dual_value)
    values, basis = np.linalg.eigh(gram.value)
    root = basis * np.sqrt(values.clip(0)) @ basis.T
    return ends, root / np.linalg.norm(root, axis=1, keepdims=True), bound


def _dual_bound(
    tails: list[int], heads: list[int], multipliers: dict[tuple[int, int], Floats], diagonal: Floats
) -> float:
    """A bound on the program that holds however early the solver stopped: weak duality."""
    matrix = -np.diag(diagonal)
    for (a, b), multiplier in multipliers.items():
        for one, other, sign in ((0, tails, a), (0, heads, b), (tails, heads, a * b)):
            np.add.at(matrix, (one, other), sign * multiplier / 4)
    constant = sum(multiplier.sum() for multiplier in multipliers.values()) / 4 + diagonal.sum()
    return float(constant + len(matrix) * np.linalg.eigvalsh((matrix + matrix.T) / 2)[-1])


def rotation(angle: Floats) -> Floats:
    return np.asarray(angle / 2 + np.pi / 4 * (1 - np.cos(angle)))


def rotated(vectors: Floats) -> Floats:
    """Turn each vector, in its plane with v_0, from the angle t with v_0 to `rotation(t)`."""
    pole = vectors[0]
    along = (vectors @ pole).clip(-1, 1)[:, None]
    across = vectors - along * pole
    across /= np.linalg.norm(across, axis=1, keepdims=True).clip(1e-12)
    angle = rotation(np.arccos(along))
    turned: Floats = np.cos(angle) * pole + np.sin(angle) * across
    return turned
