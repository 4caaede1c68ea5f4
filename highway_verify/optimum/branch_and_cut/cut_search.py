"""Branch and cut: split the range of a bundle's price, and bound each side by cuts."""

from dataclasses import replace
from fractions import Fraction
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

import numpy as np

from highway_verify.model.numbers import Number
from highway_verify.optimum.branch_and_cut.circuits import Floats
from highway_verify.optimum.branch_and_cut.corners import Corners
from highway_verify.optimum.branch_and_cut.cuts import dual_cut, size_of
from highway_verify.optimum.branch_and_cut.local_search import climb
from highway_verify.optimum.branch_and_cut.pieces import best_within, pieces_at, sawteeth
from highway_verify.optimum.branch_and_cut.relaxation import Relaxation, RelaxedBound
from highway_verify.optimum.branch_and_cut.search_tree import (
    Impossible,
    Multipliers,
    SearchTree,
    Split,
)
from highway_verify.optimum.branch_and_cut.separation import Separator
from highway_verify.optimum.incumbent import Incumbent
from highway_verify.optimum.problem import Problem

_DIVE_LENGTH = 50
_NODES_BETWEEN_CLIMBS = 20
_ROUNDS_BETWEEN_CLIMBS = 8
# Rounds of cuts go on while each closes this share of the gap, up to this many.
_AT_A_NODE = (Fraction(1, 50), 2)
_AT_THE_ROOT = (Fraction(1, 1000), 200)
_MAX_ROUNDS_IF_DECIDED = 50
_DOUBTLESS = 1e-6
_NEARLY_DECIDED = 0.1


class _Node(NamedTuple):
    """Bundle b lies in one of the pieces lows[b]..highs[b]. `multipliers` prove the bound."""

    minus_bound: Number
    number: int
    lows: list[int]
    highs: list[int]
    multipliers: Multipliers


class CutSearch:
    """Records every node in `proof`, if given, and then skips the shortcuts that it cannot show."""

    def __init__(
        self, problem: Problem, incumbent: Incumbent, proof: SearchTree | None = None
    ) -> None:
        self._problem = problem if proof is None else replace(problem, step=0)
        self._incumbent, self._proof = incumbent, proof
        self._corners = corners = Corners(sawteeth(problem))
        self._relaxation = Relaxation(corners, incumbent.deadline)
        self._separator = Separator(problem, corners, incumbent.deadline)
        self._numbers = count(1)
        self._tried: set[tuple[int, ...]] = set()
        self._visited = 0
        highest = max(1, *corners.peaks)
        self._stakes = np.array([peak / highest + 1e-20 for peak in corners.peaks])

    def run(self) -> None:
        """Dive depth first, which suits warm starts, from the node with the highest bound."""
        problem, incumbent, teeth = self._problem, self._incumbent, self._corners.teeth
        if incumbent.best.profit > 0:
            climb(problem, teeth, pieces_at(incumbent.best, teeth), incumbent)
        first = self._corners.first_piece
        last = [piece - 1 for piece in first[1:]]
        waiting = [_Node(-incumbent.bound, 0, first[:-1], last, Multipliers([], 1))]
        while waiting:
            dive = [heappop(waiting)]
            incumbent.bound = problem.rounded_down(-dive[0].minus_bound)
            for _ in range(_DIVE_LENGTH):
                dive += self._visit(dive.pop())
                if not dive:
                    break
            for node in dive:
                heappush(waiting, node)
        incumbent.finished = True

    @property
    def _worth_finding(self) -> Number:
        return self._problem.least_above(self._incumbent.best.value)

    def _is_hopeless(self, bound: Number) -> bool:
        return bound <= self._incumbent.best.value or bound < self._worth_finding

    def _record(self, node: _Node, reason: Split | Multipliers | Impossible) -> None:
        if self._proof is not None:
            self._proof[node.number] = reason

    def _visit(self, node: _Node) -> list[_Node]:
        """Settle a node, or return its children with the more promising one last."""
        if self._is_hopeless(-node.minus_bound):
            self._record(node, node.multipliers)
            return []
        if node.lows == node.highs:
            self._solve_exactly(node)
            return []
        self._visited += 1
        estimate = self._tighten(node)
        if self._is_hopeless(estimate.bound):
            self._record(node, estimate.multipliers)
            return []
        if estimate.bound < -node.minus_bound:
            # A long search has many waiting nodes, so they keep multipliers only for a proof.
            kept = node.multipliers if self._proof is None else estimate.multipliers
            node = node._replace(minus_bound=-estimate.bound, multipliers=kept)
        if self._proof is None:
            node = self._narrowed(node, estimate)
        return [node] if node.lows == node.highs else self._split(node, estimate)

    def _tighten(self, node: _Node) -> RelaxedBound:
        """Add cuts while they pay, and look for better prices near the relaxation's."""
        relaxation, incumbent, is_root = self._relaxation, self._incumbent, node.number == 0
        least_share, max_rounds = _AT_THE_ROOT if is_root else _AT_A_NODE
        relaxation.restrict(node.lows, node.highs)
        previous, rounds = None, 0
        while True:
            estimate = relaxation.solve(self._worth_finding)
            bound, shares = estimate.bound, estimate.shares
            if is_root and bound < incumbent.bound:
                incumbent.bound = self._problem.rounded_down(bound)
            if shares is None or self._is_hopeless(bound):
                return estimate
            cumulative = self._corners.cumulative(shares)
            doubt = np.minimum(cumulative, 1 - cumulative).max()
            gap = bound - self._worth_finding
            paying = previous is None or previous - bound > least_share * gap
            previous, rounds = bound, rounds + 1
            go_on = paying and rounds <= max_rounds
            go_on |= doubt < _DOUBTLESS and rounds <= _MAX_ROUNDS_IF_DECIDED
            thorough = is_root or doubt < _NEARLY_DECIDED
            if not (go_on and relaxation.add(self._separator.cuts(shares, thorough))):
                break
            if rounds % _ROUNDS_BETWEEN_CLIMBS == 0:
                self._climb_from(cumulative)
        if doubt < _DOUBTLESS or self._visited < 5 or self._visited % _NODES_BETWEEN_CLIMBS == 0:
            self._climb_from(cumulative)
        return estimate

    def _climb_from(self, cumulative: Floats) -> None:
        corners = self._corners
        medians = corners.medians(cumulative)
        if medians not in self._tried:
            self._tried.add(medians)
            pieces = [corners.pieces[piece] for piece in medians]
            climb(self._problem, corners.teeth, pieces, self._incumbent)

    def _solve_exactly(self, node: _Node) -> None:
        """With one piece a bundle, what is left is a linear program."""
        pieces = [self._corners.pieces[piece] for piece in node.lows]
        tableau = best_within(self._problem, pieces, deadline=self._incumbent.deadline)
        cut = dual_cut(tableau, pieces)
        if tableau.feasible:
            self._incumbent.offer(self._problem.point(tableau.prices, tableau.scale))
            self._record(node, Multipliers([(cut, 1)] if size_of(cut) else [], tableau.scale))
        else:
            self._record(node, Impossible(cut))

    def _narrowed(self, node: _Node, estimate: RelaxedBound) -> _Node:
        """Drop the outer pieces in which the same multipliers already leave no hope."""
        first, values = self._corners.first_corner, estimate.values
        lead = int((estimate.bound - self._worth_finding) * estimate.multipliers.denominator)
        lows, highs = node.lows[:], node.highs[:]
        for bundle, (low, high) in enumerate(zip(node.lows, node.highs, strict=True)):
            if low < high:
                needed = max(values[first[low] : first[high + 1]]) - lead
                while max(values[first[low] : first[low + 1]]) < needed:
                    low += 1
                while max(values[first[high] : first[high + 1]]) < needed:
                    high -= 1
                lows[bundle], highs[bundle] = low, high
        return node._replace(lows=lows, highs=highs)

    def _split(self, node: _Node, estimate: RelaxedBound) -> list[_Node]:
        """Split where the relaxation hedges most over the most money."""
        corners, shares = self._corners, estimate.shares
        pieces, owner = np.arange(len(corners.pieces)), corners.bundle_of_piece
        can_split = (np.array(node.lows)[owner] <= pieces) & (pieces < np.array(node.highs)[owner])
        below = np.full(len(pieces), 0.5) if shares is None else corners.cumulative(shares)
        doubt = np.minimum(below, 1 - below)
        scores = np.where(doubt > _DOUBTLESS, doubt, 1e-30) * self._stakes[owner]
        piece = int(np.where(can_split, scores, -1).argmax())
        bundle, price = int(owner[piece]), corners.pieces[piece].high
        assert price is not None
        highs, lows = node.highs[:], node.lows[:]
        highs[bundle], lows[bundle] = piece, piece + 1
        lower = node._replace(number=next(self._numbers), highs=highs)
        upper = node._replace(number=next(self._numbers), lows=lows)
        self._record(node, Split(bundle, price, lower.number, upper.number))
        return [upper, lower] if below[piece] >= 0.5 else [lower, upper]
