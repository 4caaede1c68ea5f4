"""The ends of all pieces, as arrays. The relaxation spreads each bundle over its corners."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from highway_verify.optimum.branch_and_cut.circuits import Floats
from highway_verify.optimum.branch_and_cut.pieces import Piece


class Corners:
    """`revenue`, and each bundle's highest in `peaks`, are exact. `price` is at most 1 in size."""

    def __init__(self, teeth: Sequence[Sequence[Piece]]) -> None:
        self.teeth = teeth
        self.pieces = [piece for pieces in teeth for piece in pieces]
        self.revenue = [end * piece.buyers for piece in self.pieces for end in piece.ends]
        self.exact_price = [end for piece in self.pieces for end in piece.ends]
        self.peaks = [max(end * p.buyers for p in pieces for end in p.ends) for pieces in teeth]
        self.highest_peak = max(1, *self.peaks)
        self.stakes = np.array([peak / self.highest_peak for peak in self.peaks]).clip(1e-20)
        largest = max(1, *map(abs, self.exact_price))
        self.price = np.array([price / largest for price in self.exact_price])

        # The first piece of each bundle and the first corner of each piece, with one past the end.
        self.first_piece = list(accumulate(map(len, teeth), initial=0))
        self.first_corner = list(accumulate((len(p.ends) for p in self.pieces), initial=0))
        self.piece_starts = np.array(self.first_corner[:-1])
        self.bundle_starts = self.piece_starts[self.first_piece[:-1]]
        self.bundle_of_piece = np.repeat(np.arange(len(teeth)), np.diff(self.first_piece))
        self.piece = np.repeat(np.arange(len(self.pieces)), np.diff(self.first_corner))
        self.bundle = self.bundle_of_piece[self.piece]
        self.bundle_ends = np.append(self.bundle_starts[1:], len(self.revenue)) - 1

        # Two rows each: for shortfalls below a target, and for those above one.
        piece_ends = np.array(self.first_corner[1:]) - 1
        self.piece_limits = self.price[[piece_ends, self.piece_starts]][:, self.piece]
        endless = [(piece.low is None, piece.high is None) for piece in self.pieces]
        self.endless = np.array(endless).T[:, self.piece]

    def by_bundle(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.bundle_starts, axis=-1)

    def cumulative(self, shares: Floats) -> Floats:
        """For each piece, the share of its bundle that lies in it or below it."""
        running: Floats = np.cumsum(np.add.reduceat(shares, self.piece_starts))
        return running - self.bundle_of_piece

    def medians(self, cumulative: Floats) -> tuple[int, ...]:
        """For each bundle, the piece in which the cumulative share reaches a half."""
        halves = np.arange(len(self.teeth)) + 0.5
        pieces = np.searchsorted(cumulative + self.bundle_of_piece, halves)
        return tuple(pieces.clip(self.first_piece[:-1], self.piece[self.bundle_ends]).tolist())
