"""Sparse square linear systems, solved in fractions."""

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from heapq import heapify, heappop, heappush


class Factors:
    """Gaussian elimination on the shortest row first, kept so as to solve on both sides."""

    def __init__(self, matrix: Mapping[int, Mapping[int, Fraction]]) -> None:
        rows = {i: dict(row) for i, row in matrix.items()}
        holders: dict[int, set[int]] = defaultdict(set)
        for i, row in rows.items():
            for j in row:
                holders[j].add(i)
        # Each pivot's row and column, the row as it was then, and its multiples taken from others.
        self._pivots: list[tuple[int, int, dict[int, Fraction], dict[int, Fraction]]] = []
        waiting = [(len(row), i) for i, row in rows.items()]
        heapify(waiting)
        while waiting:
            length, i = heappop(waiting)
            if i not in rows or length != len(rows[i]):
                continue
            if not (row := rows.pop(i)):
                raise ZeroDivisionError("the matrix is singular")
            for j in row:
                holders[j].remove(i)
            column = min(row, key=lambda j: len(holders[j]))
            multiples = {other: rows[other][column] / row[column] for other in holders[column]}
            for other, multiple in multiples.items():
                changed = rows[other]
                for j, value in row.items():
                    if left := changed.get(j, 0) - multiple * value:
                        changed[j] = left
                        holders[j].add(other)
                    else:
                        del changed[j]
                        holders[j].remove(other)
                heappush(waiting, (len(changed), other))
            self._pivots.append((i, column, row, multiples))

    def solve(self, sides: Mapping[int, Fraction]) -> dict[int, Fraction]:
        """The value of each column that gives each row its side."""
        left = dict(sides)
        for i, _, _, multiples in self._pivots:
            for other, multiple in multiples.items():
                left[other] -= multiple * left[i]
        values: dict[int, Fraction] = {}
        for i, column, row, _ in reversed(self._pivots):
            known = sum(value * values[j] for j, value in row.items() if j != column)
            values[column] = (left[i] - known) / row[column]
        return values

    def solve_transposed(self, sides: Mapping[int, Fraction]) -> dict[int, Fraction]:
        """The weight of each row that gives each column its side."""
        left = dict(sides)
        weights: dict[int, Fraction] = {}
        for i, column, row, _ in self._pivots:
            weights[i] = left[column] / row[column]
            for j, value in row.items():
                left[j] -= weights[i] * value
        for i, _, _, multiples in reversed(self._pivots):
            weights[i] -= sum(multiple * weights[other] for other, multiple in multiples.items())
        return weights
