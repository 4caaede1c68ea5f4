"""Draw cuts until one holds 0.859 of a proved bound on every cut."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import islice
from random import Random
from typing import TypeAlias

from highway_verify.model.dag import Arc
from highway_verify.model.errors import InputError
from highway_verify.steps.certified_cut.bound import BoundProof, proof_from, proved_bound
from highway_verify.steps.certified_cut.program import Relaxed, solutions
from highway_verify.steps.certified_cut.rounding import Rounding
from highway_verify.steps.directed_cut import Weights, arc_weights

TARGET = Fraction(859, 1000)
MAX_NODES = 400
MAX_DRAWS = 1_000
# With the program solved in full, a tenth of the draws or more reach the target.
_TRIALS, _ENOUGH_HITS = 100, 5

# Ever better guesses at the program's solution. Wrong ones cost time, and never soundness.
Solver: TypeAlias = Callable[[Weights, int], Iterable[Relaxed]]


@dataclass(frozen=True)
class CutReport:
    """A cut of `size` customers, which has the nodes `left` in L. No cut is above `bound`.

    The `proof` numbers the ends of the arcs from 1, in increasing order.
    """

    size: int = 0
    bound: int = 0
    left: tuple[int, ...] = ()
    weights: Weights = field(default_factory=dict, repr=False)
    proof: BoundProof = field(default_factory=lambda: BoundProof(1, [], [[0]]), repr=False)

    @property
    def ratio(self) -> Fraction:
        """The cut is at least this share of the largest."""
        return Fraction(self.size, self.bound) if self.bound else Fraction(1)

    @property
    def certified(self) -> bool:
        return self.ratio >= TARGET


class CertifiedCut:
    """A `DirectedCut` that solves the program once a graph, and draws afresh at each call.

    If no draw reaches the target it raises, or if not `strict` returns the best. `last` describes
    the latest cut, and is that of the empty graph before the first.
    """

    routine = "certified"

    def __init__(self, strict: bool = True, solver: Solver | None = None) -> None:
        self.last = CutReport()
        self._strict, self._solver = strict, solver or solutions
        self._source: _CutSource | None = None

    def __call__(self, nodes: int, arcs: Sequence[Arc], rng: Random) -> list[int]:
        if not (weights := arc_weights(arcs)):
            self.last = CutReport()
            return [0] * nodes
        if self._source is None or self._source.weights != weights:
            self._source = _accurate_enough(weights, self._solver)
        self.last = CutReport(bound=self._source.bound)
        for cut in islice(self._source.cuts(rng), MAX_DRAWS):
            self.last = max(cut, self.last, key=lambda each: each.size)
            if cut.certified:
                break
        if self._strict and not self.last.certified:
            raise InputError(
                f"the best cut found holds {self.last.size:,} customers, which is under "
                f"{float(TARGET)} of the bound {self.last.bound:,}"
            )
        left = set(self.last.left)
        return [int(node not in left) for node in range(nodes)]


@dataclass(frozen=True)
class _CutSource:
    weights: Weights
    ends: list[int]
    rounding: Rounding
    bound: int
    proof: BoundProof

    def cuts(self, rng: Random) -> Iterator[CutReport]:
        while True:
            drawn = self.rounding.improved(self.rounding.draw(rng))
            left = {end for end, is_left in zip(self.ends, drawn, strict=True) if is_left}
            arcs = self.weights.items()
            size = sum(weight for (tail, head), weight in arcs if tail in left and head not in left)
            yield CutReport(size, self.bound, tuple(sorted(left)), self.weights, self.proof)


def _accurate_enough(weights: Weights, solver: Solver) -> _CutSource:
    """Solve more accurately until trial draws, from a seed of their own, often reach the target."""
    ends = sorted({end for arc in weights for end in arc})
    if len(ends) > MAX_NODES:
        raise InputError(f"the SDP takes at most {MAX_NODES} nodes, and there are {len(ends):,}")
    number = {end: position for position, end in enumerate(ends, 1)}
    renumbered = {(number[tail], number[head]): weight for (tail, head), weight in weights.items()}
    proofs = []
    for relaxed in solver(renumbered, len(ends) + 1):
        proof = proof_from(renumbered, relaxed)
        proofs.append((proved_bound(renumbered, proof), proof))
        tightest = min(proofs, key=lambda pair: pair[0])
        source = _CutSource(weights, ends, Rounding(renumbered, relaxed.gram), *tightest)
        hits = (cut for cut in islice(source.cuts(Random(0)), _TRIALS) if cut.certified)
        if len(list(islice(hits, _ENOUGH_HITS))) == _ENOUGH_HITS:
            break
    return source
