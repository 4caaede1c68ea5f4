"""From the program's vectors to a cut: a random threshold test, then single moves that gain."""

from random import Random
from statistics import NormalDist

import numpy as np

from highway_verify.steps.certified_cut.program import Floats, shares
from highway_verify.steps.directed_cut import Weights

# With it, an arc is cut with at least 0.873 of the chance that the program gives it. That figure is
# numerical, and bears only on how many draws are needed.
DAMPING = 0.87
_TINY = 1e-12


def threshold(along: float) -> float:
    """A node whose vector has this product with v_0 joins L if a standard Gaussian is below it."""
    return NormalDist().inv_cdf((1 + DAMPING * along) / 2)


class Rounding:
    """Draws cuts as arrays with 1 for L and 0 for R, an entry for each node but v_0's."""

    def __init__(self, weights: Weights, gram: Floats) -> None:
        along = gram[0, 1:].clip(-1, 1)
        self._thresholds = np.array([threshold(product) for product in along])
        values, basis = np.linalg.eigh(gram[1:, 1:] - np.outer(along, along))
        across = basis * np.sqrt(values.clip(_TINY)) @ basis.T
        self._across = across / np.linalg.norm(across, axis=1, keepdims=True)
        self._arcs = np.zeros_like(across)
        self._arcs[tuple(np.array(list(weights)).T - 1)] = shares(weights)
        self._either_way = self._arcs + self._arcs.T

    def draw(self, rng: Random) -> Floats:
        normal = np.array([rng.gauss() for _ in self._thresholds])
        return np.asarray(self._across @ normal < self._thresholds, dtype=float)

    def improved(self, left: Floats) -> Floats:
        """The damping misplaces one node in 15 even where the program is sure. This moves it."""
        left = left.copy()
        gain_in_left = self._arcs @ (1 - left) - left @ self._arcs
        for _ in left:
            moves = 1 - 2 * left
            node = int((gain_in_left * moves).argmax())
            if gain_in_left[node] * moves[node] <= _TINY:
                break
            left[node] += moves[node]
            gain_in_left -= moves[node] * self._either_way[node]
        return left
