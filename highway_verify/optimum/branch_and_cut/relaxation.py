"""The linear relaxation. HiGHS suggests multipliers for the cuts; integers make them a bound."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import NamedTuple

import highspy
import numpy as np

from highway_verify.model.numbers import Number
from highway_verify.optimum.branch_and_cut.circuits import Floats
from highway_verify.optimum.branch_and_cut.corners import Corners
from highway_verify.optimum.branch_and_cut.cuts import Cut, shortfalls, size_of
from highway_verify.optimum.branch_and_cut.search_tree import Multipliers
from highway_verify.optimum.incumbent import check_clock
from highway_verify.optimum.problem import ratio

_IDLE_RUNS = 8
_IDLE_ROWS = 30
_MAX_RESTARTS = 200
# What a run costs beside its pivots, counted in pivots.
_OVERHEAD_OF_A_RUN = 60
_PRECISION = 10**15
_LARGEST_ENTRY = 10**10


@dataclass(slots=True)
class _Row:
    cut: Cut
    size: int
    entries: list[tuple[int, int]]
    last_used: int


class RelaxedBound(NamedTuple):
    """No prices in the ranges earn more than `bound`, for the reason that `multipliers` gives.

    `values` are the corners' parts in that bound, times the multipliers' denominator.
    """

    bound: Number
    multipliers: Multipliers
    values: list[int]
    shares: Floats | None


class Relaxation:
    """Minimise lost revenue over shares of corners that add up to 1 a bundle and obey the cuts."""

    def __init__(self, corners: Corners, deadline: float | None) -> None:
        self._corners, self.deadline = corners, deadline
        self._rows: dict[Cut, _Row] = {}
        self._runs = 0
        # Pivots times rows, a measure of the time spent that is the same on every machine.
        self.work = 0
        # HiGHS's tolerances are absolute, so a typical bundle sets the unit, and not an outlier.
        peaks = sorted(peak for peak in corners.peaks if peak > 0) or [1]
        self._unit = max(peaks[len(peaks) // 2], peaks[-1] // _LARGEST_ENTRY)
        self._spans: list[slice] = []
        self._starts = corners.bundle_starts.tolist()
        count, bundles = len(corners.revenue), len(corners.teeth)
        self._allowed = np.ones(count, bool)
        self._highs = highs = highspy.Highs()
        for option, value in {
            "output_flag": False,
            "threads": 1,
            "presolve": "off",
            "simplex_scale_strategy": 0,
            "simplex_dual_edge_weight_strategy": 1,  # Devex
            "dual_simplex_cost_perturbation_multiplier": 0.0,
            # Short runs keep the time limit and Ctrl-C prompt.
            "simplex_iteration_limit": 500,
        }.items():
            highs.setOptionValue(option, value)
        owners, dearest = corners.bundle.tolist(), _LARGEST_ENTRY * self._unit
        losses = [corners.peaks[b] - r for b, r in zip(owners, corners.revenue, strict=True)]
        costs = np.array([min(loss, dearest) / self._unit for loss in losses])
        highs.addCols(count, costs, np.zeros(count), np.ones(count), 0, [], [], [])
        ones = np.ones(bundles)
        highs.addRows(
            bundles, ones, ones, count, corners.bundle_starts, np.arange(count), np.ones(count)
        )

    @property
    def cuts(self) -> list[Cut]:
        return list(self._rows)

    def restrict(self, lows: Sequence[int], highs: Sequence[int]) -> None:
        """Allow bundle b only the pieces from lows[b] to highs[b]."""
        corners = self._corners
        first = corners.first_corner
        self._spans = [
            slice(first[low], first[high + 1]) for low, high in zip(lows, highs, strict=True)
        ]
        allowed = (np.array(lows)[corners.bundle] <= corners.piece) & (
            corners.piece <= np.array(highs)[corners.bundle]
        )
        changed = np.nonzero(allowed != self._allowed)[0]
        self._highs.changeColsBounds(
            len(changed), changed, np.zeros(len(changed)), allowed[changed]
        )
        self._allowed = allowed

    def add(self, cuts: Iterable[Cut]) -> bool:
        """Whether any of the cuts is new."""
        rows = [self._row(cut) for cut in cuts if cut not in self._rows]
        if not rows:
            return False
        self._drop_idle_rows()
        starts: list[int] = []
        columns: list[int] = []
        values: list[float] = []
        for row in rows:
            self._rows[row.cut] = row
            starts.append(len(columns))
            largest = _LARGEST_ENTRY * row.size
            columns += [column for column, _ in row.entries]
            values += [min(entry, largest) / row.size for _, entry in row.entries]
        # Arrays, because a Ctrl-C that lands while highspy converts a list becomes a TypeError.
        matrix = np.array(starts, np.int32), np.array(columns, np.int32), np.array(values)
        count = len(rows)
        self._highs.addRows(count, np.ones(count), np.full(count, np.inf), len(columns), *matrix)
        return True

    def _row(self, cut: Cut) -> _Row:
        size = size_of(cut)
        entries: dict[int, int] = {}
        for bundle, weight, target in cut:
            values = shortfalls(self._corners.teeth[bundle], weight, target, size)
            for corner, value in enumerate(values, self._starts[bundle]):
                if value:
                    entries[corner] = entries.get(corner, 0) + value
        return _Row(cut, size, list(entries.items()), self._runs)

    def _drop_idle_rows(self) -> None:
        rows = list(self._rows.values())
        idle = [k for k, row in enumerate(rows) if row.last_used < self._runs - _IDLE_RUNS]
        if len(idle) > _IDLE_ROWS:
            offset = len(self._starts)
            # Dropping a tight row would cost HiGHS its basis.
            activity = self._highs.getSolution().row_value
            idle = [k for k in idle if activity[k + offset] > 1.001]
            self._highs.deleteRows(len(idle), np.array(idle, np.int32) + offset)
            for k in idle:
                del self._rows[rows[k].cut]

    def solve(self, needed: Number) -> RelaxedBound:
        """HiGHS may stop once the bound is safely below `needed`.

        Any multipliers give a valid bound, so nothing that HiGHS does can make it wrong.
        """
        duals, shares = self._run(float((sum(self._corners.peaks) - needed) / self._unit))
        rows = list(self._rows.values())
        active = np.nonzero((duals > 1e-13) & (duals < 1e100))[0]
        weights = []
        for k, dual in zip(active.tolist(), duals[active].tolist(), strict=True):
            row = rows[k]
            row.last_used = self._runs
            top, bottom = dual.as_integer_ratio()
            weights.append((row, top * self._unit * _PRECISION // (bottom * row.size)))
        estimate = self._estimate(weights, _PRECISION, shares)
        if 0 < (estimate.bound - needed) * 10**9 < self._unit:
            # A tie needs the multipliers exactly, and they are often simple fractions.
            simple = [(row, Fraction(w, _PRECISION).limit_denominator(10**4)) for row, w in weights]
            denominator = lcm(*[fraction.denominator for _, fraction in simple])
            weights = [(row, int(fraction * denominator)) for row, fraction in simple]
            rounded = self._estimate(weights, denominator, shares)
            if rounded.bound <= estimate.bound:
                return rounded
        return estimate

    def _run(self, bearable_loss: float) -> tuple[Floats, Floats | None]:
        """The cuts' duals, and the optimal shares if HiGHS found them."""
        highs, statuses = self._highs, highspy.HighsModelStatus
        highs.setOptionValue("objective_bound", bearable_loss + 1e-7)
        self._runs += 1
        for _ in range(_MAX_RESTARTS):
            check_clock(self.deadline)
            highs.run()
            pivots = highs.getInfo().simplex_iteration_count + _OVERHEAD_OF_A_RUN
            self.work += pivots * highs.getNumRow()
            if (status := highs.getModelStatus()) != statuses.kIterationLimit:
                break
        offset, solution = len(self._starts), highs.getSolution()
        if status == statuses.kInfeasible:
            return abs(highs.getDualRay()[2][offset:]) * _LARGEST_ENTRY, None
        shares = np.array(solution.col_value) if status == statuses.kOptimal else None
        return np.array(solution.row_dual[offset:]), shares

    def _estimate(
        self, weights: list[tuple[_Row, int]], denominator: int, shares: Floats | None
    ) -> RelaxedBound:
        values = [revenue * denominator for revenue in self._corners.revenue]
        total = 0
        for row, weight in weights:
            total -= weight * row.size
            for corner, entry in row.entries:
                values[corner] += weight * entry
        total += sum([max(values[span]) for span in self._spans])
        multipliers = Multipliers(
            [(row.cut, weight) for row, weight in weights if weight], denominator
        )
        return RelaxedBound(ratio(total, denominator), multipliers, values, shares)
