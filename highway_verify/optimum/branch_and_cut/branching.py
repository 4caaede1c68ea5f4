"""Where to split a node: wherever splits like it have lowered the bound most on both sides."""

from typing import NamedTuple

import numpy as np

from highway_verify.model.numbers import Number
from highway_verify.optimum.branch_and_cut.circuits import Floats
from highway_verify.optimum.branch_and_cut.corners import Corners

# How many observations the average over all pieces counts as, in the estimate for one.
_PRIOR = 0.3
_LEAST_SHARE = 1e-3
_TINY = 1e-9


class Branch(NamedTuple):
    """One side of a split after `piece`, which displaces this share of the bundle."""

    piece: int
    upper: int
    displaced: float


class Brancher:
    """Keeps pseudo-costs: the fall in the bound for each share displaced, in units of the stake."""

    def __init__(self, corners: Corners) -> None:
        self._owner = corners.bundle_of_piece
        self._unit, self._stakes = corners.highest_peak, corners.stakes[self._owner]
        self._falls = np.zeros((2, len(self._owner)))
        self._seen = np.zeros_like(self._falls)

    def learn(self, branch: Branch, fall: Number) -> None:
        stake = self._stakes[branch.piece] * max(branch.displaced, _LEAST_SHARE)
        self._falls[branch.upper, branch.piece] += float(max(0, fall) / self._unit) / stake
        self._seen[branch.upper, branch.piece] += 1

    def choose(self, lows: list[int], highs: list[int], below: Floats) -> tuple[Branch, Branch]:
        """The lower and upper side. `below` has the share in each piece or under it."""
        pieces, below = np.arange(len(self._owner)), below.clip(0, 1)
        can_split = (np.array(lows)[self._owner] <= pieces) & (
            pieces < np.array(highs)[self._owner]
        )
        average = (self._falls.sum(1) + _TINY) / (self._seen.sum(1) + _TINY)
        rates = (self._falls + _PRIOR * average[:, None]) / (self._seen + _PRIOR)
        displaced = np.array([1 - below, below])
        scores = ((rates * displaced + _TINY) * self._stakes).prod(0)
        piece = int(np.where(can_split, scores, -1).argmax())
        return Branch(piece, 0, displaced[0, piece]), Branch(piece, 1, displaced[1, piece])
