"""Finding cuts that the relaxation's solution breaks. Floats choose them, integers check them."""

from collections.abc import Iterator
from itertools import islice
from math import gcd
from typing import TypeAlias

import numpy as np

from highway_verify.optimum.branch_and_cut.circuits import Basis, Floats, Integers, short_circuits
from highway_verify.optimum.branch_and_cut.corners import Corners
from highway_verify.optimum.branch_and_cut.cuts import Cut, size_of
from highway_verify.optimum.problem import Problem
from highway_verify.optimum.simplex import Tableau

# Signed bundles (see circuits.py) with positive weights.
Circuit: TypeAlias = list[tuple[int, int]]

_LEAST_VIOLATION = 0.01
_CUTS_A_ROUND = 30
_CONFLICTS_A_ROUND = 20
# A bundle with less of its share than this in an endless piece can be held to a limit.
_SURE = 0.1
# Turns the weights of nearly every circuit into whole numbers.
_DENOMINATORS = 8 * 9 * 5 * 7
_GRID = 2**50


class _Targets:
    """A target price for each signed bundle, and how the shares fall short of it.

    The target is the first corner with `level` of the bundle's share on its short side.
    `near` is the shortfall in the pieces that touch the target, `endless` the share whose shortfall
    has no limit, and `far_share` and `far` describe the pieces between, where clamping may help.
    """

    def __init__(self, corners: Corners, shares: Floats, level: float) -> None:
        bundles = np.arange(len(corners.teeth))
        self.stake = np.concatenate([corners.stakes, corners.stakes, [1]])
        aims = np.searchsorted(np.cumsum(shares), [bundles + level, bundles + 1 - level])
        aims = aims.clip(corners.bundle_starts, corners.bundle_ends)
        self.exact = [corners.exact_price[corner] for corner in aims.ravel().tolist()]

        sign, prices = np.array([[1.0], [-1.0]]), corners.price[aims]
        spread = prices[:, corners.bundle]
        bounded = shares * ~corners.endless
        shortfall = bounded * np.maximum(0, sign * (spread - corners.price))
        is_far = sign * (spread - corners.piece_limits) > 0
        parts = [shortfall * ~is_far, shares - bounded, bounded * is_far, shortfall * is_far]
        table = np.zeros((5, aims.size + 1))
        table[0, :-1] = (sign * prices).ravel()
        table[1:, :-1] = corners.by_bundle(np.array(parts)).reshape(4, -1)
        self.price, self.near, self.endless, self.far_share, self.far = table

    def most_broken(self, signed: Integers, sizes: Floats | None = None) -> Integers:
        """Which of the circuits, one a column, give broken cuts. The best come first."""
        room = 1 - self.endless[signed].sum(0)
        chosen = np.nonzero(room > _LEAST_VIOLATION)[0]
        signed, weights = signed[:, chosen], 1 if sizes is None else sizes[:, chosen]
        size = (weights * self.price[signed]).sum(0)
        missing = room[chosen] * size - (weights * self.near[signed]).sum(0)
        if self.far.any():
            missing -= np.minimum(size * self.far_share[signed], weights * self.far[signed]).sum(0)
        broken = np.nonzero((size > 1e-12) & (missing > _LEAST_VIOLATION * size))[0]
        length = (signed[:, broken] < len(self.exact)).sum(0)
        # The relaxation mends a cut through its cheapest bundle, so that is what the cut can gain.
        stake = self.stake[signed[:, broken]].min(0)
        score = missing[broken] * np.sqrt(stake / (size[broken] * length))
        return chosen[broken[np.argsort(-score)]]


class Separator:
    def __init__(self, problem: Problem, corners: Corners, deadline: float | None) -> None:
        self._corners, self._columns, self._deadline = corners, problem.columns, deadline
        self._rows = [
            [(k, entry) for k, entry in enumerate(row) if entry]
            for row in zip(*problem.columns, strict=True)
        ]
        matrix = np.array(problem.columns, float).T
        self._short = short_circuits(matrix)
        self._basis = Basis(matrix)
        self._most = max(_CUTS_A_ROUND, 3 * len(matrix) // 4)

    def cuts(self, shares: Floats, thorough: bool) -> list[Cut]:
        """Try the cheap sources of circuits first, each only if cuts are still scarce."""
        most = self._most
        plan = [(self._listed, 0.9, most), (self._closed_by_basis, 0.9, most)]
        plan += [(self._listed, 0.4, most // 2)]
        if thorough:
            plan += [(self._conflicts, 0.9, most // 2), (self._conflicts, 1 - 1e-6, 1)]
        found: dict[Cut, None] = {}
        by_level: dict[float, _Targets] = {}
        for source, level, wanted in plan:
            if len(found) < wanted:
                if level not in by_level:
                    by_level[level] = _Targets(self._corners, shares, level)
                for circuit in islice(source(by_level[level]), most - len(found)):
                    if cut := self._checked(circuit, by_level[level]):
                        found[cut] = None
        return list(found)

    def _listed(self, targets: _Targets) -> Iterator[Circuit]:
        padding = len(targets.exact)
        for signed in self._short[:, targets.most_broken(self._short)[: self._most]].T.tolist():
            yield [(bundle, 1) for bundle in signed if bundle != padding]

    def _closed_by_basis(self, targets: _Targets) -> Iterator[Circuit]:
        """The circuits that others close with the bundles that keep nearest their targets."""
        padding = len(targets.exact)
        doubt = (
            targets.endless + targets.far_share + targets.near / (2 * abs(targets.price) + 1e-30)
        )
        signed, sizes = self._basis.circuits(doubt[:-1].reshape(2, -1).sum(0).argsort().tolist())
        for column in targets.most_broken(signed, sizes):
            pairs = zip(signed[:, column].tolist(), sizes[:, column].tolist(), strict=True)
            yield [(b, round(size * _DENOMINATORS)) for b, size in pairs if b != padding]

    def _conflicts(self, targets: _Targets) -> Iterator[Circuit]:
        """Ask for prices that fall no shorter than the shares do. Each refusal is a circuit."""
        m = len(self._rows)
        leeway = targets.near + targets.far + 1e-12 * abs(targets.price)
        limits = ((leeway - targets.price) * _GRID + 1000).astype(int).tolist()
        sure = np.nonzero(targets.endless[:-1] < _SURE)[0].tolist()
        constraints = [(b % m, -1 if b < m else 1, limits[b]) for b in sure]
        tableau = Tableau(self._columns, constraints, self._deadline)
        for _ in range(_CONFLICTS_A_ROUND):
            if tableau.settle():
                return
            conflict = tableau.weighted_constraints()
            yield [(b + m * (sign > 0), weight) for (b, sign, _), weight in conflict]
            tableau.drop_conflict()

    def _checked(self, circuit: Circuit, targets: _Targets) -> Cut | None:
        """The circuit's cut, if its weights really cancel and its size is positive."""
        m, unit = len(self._rows), gcd(*[weight for _, weight in circuit])
        cut = tuple(
            sorted((b % m, (w if b < m else -w) // unit, targets.exact[b]) for b, w in circuit if w)
        )
        totals: dict[int, int] = {}
        for bundle, weight, _ in cut:
            for k, entry in self._rows[bundle]:
                totals[k] = totals.get(k, 0) + weight * entry
        return cut if size_of(cut) > 0 and not any(totals.values()) else None
