"""The best corner of a sparse linear program. HiGHS proposes a basis, and fractions decide.

maximise gains . t  subject to  row . t <= limit for each row,  t >= 0
"""

from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from typing import TypeAlias

from highway_verify.worst_case.any_size.elimination import Factors

Row: TypeAlias = Mapping[int, Fraction]

_MOST_PIVOTS = 200
_MOST_RUNS = 1000
_ZERO = Fraction(0)


def best_corner(
    rows: Sequence[Row], limits: Sequence[int], gains: Sequence[int], units: Sequence[float]
) -> tuple[Row, Row]:
    """A value for each variable and a multiplier for each row, optimal unless the pivots run out.

    `units` are the variables' rough sizes. Where rounding misled HiGHS, the criss-cross rule
    goes on from its basis.
    """
    loose, tight = _proposed(rows, limits, gains, units)
    for _ in range(_MOST_PIVOTS):
        try:
            factors = Factors({i: {j: a for j, a in rows[i].items() if j in loose} for i in tight})
        except ZeroDivisionError:
            loose, tight, factors = set(), set(), Factors({})
        values = factors.solve({i: Fraction(limits[i]) for i in tight})
        multipliers = factors.solve_transposed({j: Fraction(gains[j]) for j in loose})
        # Variable j has the index j, and the slack of row i the index ~i.
        basic = _with_slacks(rows, tight, values, limits)
        costs = _with_costs(rows, loose, multipliers, dict(enumerate(gains)))
        wrong = [index for index, value in (basic | costs).items() if value < 0]
        if not wrong:
            break
        if (index := max(wrong)) in basic:
            target = (
                {index: Fraction(1)} if index >= 0 else {j: -a for j, a in rows[~index].items()}
            )
            weights = factors.solve_transposed({j: target.get(j, _ZERO) for j in loose})
            rates = _with_costs(rows, loose, weights, target)
        else:
            column = [row.get(index, _ZERO) if index >= 0 else _ZERO for row in rows]
            if index < 0:
                column[~index] = Fraction(1)
            falls = factors.solve({i: column[i] for i in tight})
            rates = {k: -fall for k, fall in _with_slacks(rows, tight, falls, column).items()}
        for swapped in (index, max(k for k, rate in rates.items() if rate < 0)):
            loose ^= {swapped} if swapped >= 0 else set()
            tight ^= {~swapped} if swapped < 0 else set()
    return values, multipliers


def _with_slacks(
    rows: Sequence[Row], tight: set[int], values: Row, limits: Sequence[int | Fraction]
) -> dict[int, Fraction]:
    return dict(values) | {
        ~i: limits[i] - sum((a * values[j] for j, a in row.items() if j in values), _ZERO)
        for i, row in enumerate(rows)
        if i not in tight
    }


def _with_costs(
    rows: Sequence[Row], loose: set[int], weights: Row, gains: Mapping[int, int | Fraction]
) -> dict[int, Fraction]:
    """How fast gains . t falls as each index outside the basis rises."""
    costs = {j: -Fraction(gain) for j, gain in gains.items() if j not in loose}
    for i, weight in weights.items():
        costs[~i] = weight
        for j in rows[i].keys() - loose:
            costs[j] = costs.get(j, _ZERO) + weight * rows[i][j]
    return costs


def _proposed(
    rows: Sequence[Row], limits: Sequence[int], gains: Sequence[int], units: Sequence[float]
) -> tuple[set[int], set[int]]:
    """The variables that may be positive, and the rows that are tight."""
    import highspy
    import numpy as np

    highs, count = highspy.Highs(), len(gains)
    for option, value in {
        "output_flag": False,
        "threads": 1,
        "primal_feasibility_tolerance": 1e-10,
        "dual_feasibility_tolerance": 1e-10,
        "small_matrix_value": 1e-12,
        # Short runs keep Ctrl-C prompt, and without presolve each goes on from the last.
        "simplex_iteration_limit": 1000,
        "presolve": "off",
        "simplex_strategy": 4,  # Primal, since t = 0 is a corner to start from.
    }.items():
        highs.setOptionValue(option, value)
    costs = np.array(gains, float) * units
    highs.addCols(
        count, -costs / costs.max(), np.zeros(count), np.full(count, np.inf), 0, [], [], []
    )
    starts = np.cumsum([0, *map(len, rows)])
    columns = np.array([j for row in rows for j in row])
    entries = np.array([float(a) * units[j] for row in rows for j, a in row.items()])
    lows, highest = np.full(len(rows), -np.inf), np.array(limits, float)
    highs.addRows(len(rows), lows, highest, len(entries), starts[:-1], columns, entries)
    # HiGHS fixes its thread count for the thread that runs it, which must not be the caller's.
    with ThreadPoolExecutor(1) as pool:
        for _ in range(_MOST_RUNS):
            pool.submit(highs.run).result()
            if highs.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
                break
    basis, basic = highs.getBasis(), highspy.HighsBasisStatus.kBasic
    loose = {j for j, status in enumerate(basis.col_status) if status == basic}
    tight = {i for i, status in enumerate(basis.row_status) if status != basic}
    return (loose, tight) if basis.valid and len(loose) == len(tight) else (set(), set())
