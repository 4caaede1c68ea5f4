"""One thread's share of a branch and cut: it bounds nodes, and settles or splits them."""

from collections.abc import Iterator
from fractions import Fraction
from heapq import heappop, heappush
from math import inf
from typing import NamedTuple

import numpy as np

from highway_verify.model.numbers import Number
from highway_verify.optimum.branch_and_cut.branching import Branch, Brancher
from highway_verify.optimum.branch_and_cut.circuits import Floats
from highway_verify.optimum.branch_and_cut.corners import Corners
from highway_verify.optimum.branch_and_cut.cuts import dual_cut, size_of
from highway_verify.optimum.branch_and_cut.local_search import climb
from highway_verify.optimum.branch_and_cut.pieces import best_within
from highway_verify.optimum.branch_and_cut.relaxation import Relaxation, RelaxedBound
from highway_verify.optimum.branch_and_cut.search_tree import (
    Impossible,
    Multipliers,
    SearchTree,
    Split,
)
from highway_verify.optimum.branch_and_cut.separation import Separator
from highway_verify.optimum.incumbent import Incumbent, check_clock
from highway_verify.optimum.problem import Problem

_DIVE_LENGTH = 50
_NODES_BETWEEN_CLIMBS = 20
_ROUNDS_BETWEEN_CLIMBS = 8
# Rounds of cuts go on while each closes this share of the gap, up to this many.
_AT_A_NODE = (Fraction(1, 50), 1)
_AT_THE_ROOT = (Fraction(1, 200), 200)
_MAX_ROUNDS_IF_DECIDED = 50
_DOUBTLESS = 1e-6
_NEARLY_DECIDED = 0.1


class Node(NamedTuple):
    """Bundle b lies in one of the pieces lows[b]..highs[b]. `multipliers` prove the bound."""

    minus_bound: Number
    number: int
    lows: list[int]
    highs: list[int]
    multipliers: Multipliers
    branch: Branch | None = None


class Diver:
    """`waiting` is a heap of open nodes, and `dive` the stack of those on the present way down."""

    def __init__(
        self,
        problem: Problem,
        corners: Corners,
        incumbent: Incumbent,
        proof: SearchTree | None,
        numbers: Iterator[int],
    ) -> None:
        self._problem, self._corners, self._proof, self._numbers = problem, corners, proof, numbers
        self.incumbent = incumbent
        self.relaxation = Relaxation(corners, incumbent.deadline)
        self.waiting: list[Node] = []
        self.dive: list[Node] = []
        self._separator = Separator(problem, corners, incumbent.deadline)
        self._brancher = Brancher(corners)
        self._tried: set[tuple[int, ...]] = set()
        self._visited = self._dived = 0

    def take_turn(self, work: int) -> None:
        """Dive depth first, which suits warm starts, from the node with the highest bound."""
        end = self.relaxation.work + work
        while (self.dive or self.waiting) and self.relaxation.work < end:
            check_clock(self.incumbent.deadline)
            if self._dived >= _DIVE_LENGTH or not self.dive:
                for node in self.dive:
                    heappush(self.waiting, node)
                self.dive, self._dived = [heappop(self.waiting)], 0
            self._dived += 1
            self.dive += self._visit(self.dive.pop())

    def halt(self) -> None:
        """Make a turn that another thread is taking end soon, with `OutOfTime`."""
        self.incumbent.deadline = self.relaxation.deadline = -inf

    @property
    def _worth_finding(self) -> Number:
        return self._problem.least_above(self.incumbent.best.value)

    def _is_hopeless(self, bound: Number) -> bool:
        return bound <= self.incumbent.best.value or bound < self._worth_finding

    def _record(self, node: Node, reason: Split | Multipliers | Impossible) -> None:
        if self._proof is not None:
            self._proof[node.number] = reason

    def _visit(self, node: Node) -> list[Node]:
        """Settle a node, or return its children with the more promising one last."""
        if self._is_hopeless(-node.minus_bound):
            self._record(node, node.multipliers)
            return []
        if node.lows == node.highs:
            self._solve_exactly(node)
            return []
        self._visited += 1
        estimate = self._tighten(node)
        if node.branch:
            fall = -node.minus_bound - max(estimate.bound, self._worth_finding)
            self._brancher.learn(node.branch, fall)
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

    def _tighten(self, node: Node) -> RelaxedBound:
        """Add cuts while they pay, and look for better prices near the relaxation's."""
        relaxation, incumbent, is_root = self.relaxation, self.incumbent, node.number == 0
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
            climb(self._problem, corners.teeth, pieces, self.incumbent)

    def _solve_exactly(self, node: Node) -> None:
        """With one piece a bundle, what is left is a linear program."""
        pieces = [self._corners.pieces[piece] for piece in node.lows]
        tableau = best_within(self._problem, pieces, deadline=self.incumbent.deadline)
        cut = dual_cut(tableau, pieces)
        if tableau.feasible:
            self.incumbent.offer(self._problem.point(tableau.prices, tableau.scale))
            self._record(node, Multipliers([(cut, 1)] if size_of(cut) else [], tableau.scale))
        else:
            self._record(node, Impossible(cut))

    def _narrowed(self, node: Node, estimate: RelaxedBound) -> Node:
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

    def _split(self, node: Node, estimate: RelaxedBound) -> list[Node]:
        corners, shares = self._corners, estimate.shares
        below = np.full(len(corners.pieces), 0.5) if shares is None else corners.cumulative(shares)
        down, up = self._brancher.choose(node.lows, node.highs, below)
        bundle, price = int(corners.bundle_of_piece[up.piece]), corners.pieces[up.piece].high
        assert price is not None
        highs, lows = node.highs[:], node.lows[:]
        highs[bundle], lows[bundle] = up.piece, up.piece + 1
        lower = node._replace(number=next(self._numbers), highs=highs, branch=down)
        upper = node._replace(number=next(self._numbers), lows=lows, branch=up)
        self._record(node, Split(bundle, price, lower.number, upper.number))
        return [upper, lower] if down.displaced <= up.displaced else [lower, upper]
