"""The semidefinite program of Feige and Goemans, solved in floating point.

Nothing here is trusted. A poor solution gives a poor cut or a loose bound, and never a wrong one.
"""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from highway_verify.model.errors import InputError, MissingExtraError
from highway_verify.steps.directed_cut import Weights

# Where an arc's tail and head can lie: 1 is L and -1 is R.
PLACINGS = ((1, 1), (1, -1), (-1, 1), (-1, -1))
CUT = (1, -1)
# The solver's tolerance and iterations, from the first attempt to the last.
ATTEMPTS = ((1e-5, 200), (1e-6, 1_000), (1e-7, 5_000), (1e-8, 25_000))

Floats: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True)
class Relaxed:
    """A solution and its dual, with the heaviest arc weighing 1.

    `gram` holds the products of unit vectors: v_0, which means L, and then one a node. The dual
    has a row of `multipliers` for each arc, one a placing, and an entry of `diagonal` a vector.
    """

    gram: Floats
    multipliers: Floats
    diagonal: Floats


def solutions(weights: Weights, size: int) -> Iterator[Relaxed]:
    """Ever more accurate solutions, for arcs among the nodes 1..size - 1."""
    try:
        import cvxpy
    except ImportError:
        raise MissingExtraError.naming("sdp", "The certified cut") from None

    tails, heads = ([arc[end] for arc in weights] for end in (0, 1))
    gram = cvxpy.Variable((size, size), PSD=True)
    tail, head, both = gram[0][tails], gram[0][heads], gram[tails, heads]
    chance = {(a, b): (1 + a * tail + b * head + a * b * both) / 4 for a, b in PLACINGS}
    # That no placing of an arc's ends has a negative chance is the triangle inequality.
    triangles = [chance[placing] >= 0 for placing in PLACINGS]
    unit_length = cvxpy.diag(gram) == 1
    objective = cvxpy.Maximize(shares(weights) @ chance[CUT])
    problem = cvxpy.Problem(objective, [unit_length, *triangles])

    solved, failure = False, ""
    for tolerance, iterations in ATTEMPTS:
        try:
            with warnings.catch_warnings(action="ignore"):
                problem.solve(solver="SCS", eps=tolerance, max_iters=iterations)
        except cvxpy.SolverError as error:
            failure = str(error)
            continue
        failure = str(problem.status)
        if problem.status in (cvxpy.OPTIMAL, cvxpy.OPTIMAL_INACCURATE):
            solved = True
            multipliers = np.column_stack([each.dual_value for each in triangles]).clip(0)
            yield Relaxed(gram.value, multipliers, unit_length.dual_value)
    if not solved:
        raise InputError(f"the SDP solver failed on this instance: {failure}")


def shares(weights: Weights) -> Floats:
    heaviest = max(weights.values())
    return np.array([weight / heaviest for weight in weights.values()])
