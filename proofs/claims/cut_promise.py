"""The real certified cut keeps the promise that its theorems assume, whatever its solver says."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations
from random import Random

import numpy as np

from highway_verify.audit.claim import Check
from highway_verify.audit.evidence import Evidence
from highway_verify.model.dag import Arc
from highway_verify.model.errors import InputError
from highway_verify.steps.certified_cut.cut import CertifiedCut
from highway_verify.steps.certified_cut.program import PLACINGS, Relaxed
from highway_verify.steps.directed_cut import Weights, cut_size, exact_cut, routine_of

from ..definitions.cuts import PROMISED_A

_GRAPHS, _MOST_NODES = 24, 6


def _guessing(rng: Random, weights: Weights, size: int) -> Iterator[Relaxed]:
    """In place of the SDP solver, which is optional and which nothing trusts."""
    noise = rng.choice((0, 0.1))
    multipliers = [[noise * rng.random() for _ in PLACINGS] for _ in weights]
    yield Relaxed(np.eye(size), np.array(multipliers), np.zeros(size))


def _fault(cut: CertifiedCut, nodes: int, arcs: list[Arc], sides: list[int]) -> str | None:
    size, most = cut_size(arcs, sides), cut_size(arcs, exact_cut(nodes, arcs, Random(0)))
    if cut.last.size != size or cut.last.bound < most:
        return f"it reports {cut.last.size} of at most {cut.last.bound}, and has {size} of {most}"
    if 2 * cut.last.bound > PROMISED_A[routine_of(cut)] * size:
        return f"it accepts a cut of {size} under the bound {cut.last.bound}"
    return None


def _evidence() -> Evidence:
    rng, returned = Random(0), 0
    for _ in range(_GRAPHS):
        nodes = rng.randint(3, _MOST_NODES)
        pairs = rng.choices(list(combinations(range(nodes), 2)), k=rng.randint(2, nodes))
        arcs = [Arc(tail, head, 1, rng.randint(1, 9)) for tail, head in pairs]
        cut = CertifiedCut(solver=partial(_guessing, rng))
        try:
            sides = cut(nodes, arcs, rng)
        except InputError:
            continue
        returned += 1
        if fault := _fault(cut, nodes, arcs, sides):
            summary = f"The certified cut breaks its promise on {arcs}: {fault}."
            return Evidence("hypothesis", "tie", "failed", summary)
    summary = (
        f"With guesses in place of its SDP solver, the certified cut gave up on "
        f"{_GRAPHS - returned} of {_GRAPHS} seeded graphs with up to {_MOST_NODES} nodes. On each "
        "of the others, its bound is at least the maximum and its cut at least 0.859 of the bound."
    )
    return Evidence("hypothesis", "tie", "passed" if returned else "failed", summary)


KEEPS_ITS_PROMISE = Check("hypothesis", "tie", _evidence)
