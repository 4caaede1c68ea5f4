"""Branch and cut: split the range of a bundle's price, and bound each side by cuts.

Two divers share the open nodes. They meet after each turn, and a turn is measured in work, not
time, so the result is the same on any machine.
"""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import count

from highway_verify.optimum.branch_and_cut.corners import Corners
from highway_verify.optimum.branch_and_cut.diver import Diver, Node
from highway_verify.optimum.branch_and_cut.local_search import climb
from highway_verify.optimum.branch_and_cut.pieces import pieces_at, sawteeth
from highway_verify.optimum.branch_and_cut.search_tree import Multipliers, SearchTree
from highway_verify.optimum.incumbent import Incumbent
from highway_verify.optimum.problem import Problem

_DIVERS = 2
# In pivots times rows: a quarter of a second or so.
_WORK_A_TURN = 1_000_000


def search_with_cuts(
    problem: Problem, incumbent: Incumbent, proof: SearchTree | None = None
) -> None:
    """Records every node in `proof`, if given, and then skips the shortcuts that it cannot show."""
    problem = problem if proof is None else replace(problem, step=0)
    corners = Corners(sawteeth(problem))
    if incumbent.best.profit > 0:
        climb(problem, corners.teeth, pieces_at(incumbent.best, corners.teeth), incumbent)
    first = corners.first_piece
    root = Node(-incumbent.bound, 0, first[:-1], [p - 1 for p in first[1:]], Multipliers([], 1))
    divers = [Diver(problem, corners, replace(incumbent), proof, count(1, _DIVERS))]
    divers[0].waiting = [root]
    # HiGHS releases the interpreter while it runs. It also fixes a thread count for the thread
    # that calls it, which must not be the user's.
    with ThreadPoolExecutor(_DIVERS) as threads:
        while True:
            _take_turns(threads, divers, incumbent)
            if not (bounds := [-n.minus_bound for d in divers for n in (*d.waiting, *d.dive)]):
                break
            incumbent.bound = min(incumbent.bound, problem.rounded_down(max(bounds)))
            if len(divers) < _DIVERS:
                numbers = count(1 + len(divers), _DIVERS)
                divers.append(Diver(problem, corners, replace(incumbent), proof, numbers))
                divers[-1].relaxation.add(divers[0].relaxation.cuts)
            _deal(divers)
    incumbent.finished = True


def _take_turns(threads: ThreadPoolExecutor, divers: list[Diver], incumbent: Incumbent) -> None:
    turns = []
    try:
        for diver in divers:
            diver.incumbent.offer(incumbent.best)
            turns.append(threads.submit(diver.take_turn, _WORK_A_TURN))
        for turn in turns:
            turn.result()
    except BaseException:
        for diver in divers:
            diver.halt()
        raise
    finally:
        for diver in divers:
            incumbent.offer(diver.incumbent.best)
            incumbent.bound = min(incumbent.bound, diver.incumbent.bound)


def _deal(divers: list[Diver]) -> None:
    """Each diver keeps the deep end of its dive, and the other nodes go round, the best first."""
    nodes = [node for diver in divers for node in (*diver.waiting, *diver.dive[:-2])]
    nodes.sort()
    for position, diver in enumerate(sorted(divers, key=lambda diver: len(diver.dive))):
        diver.waiting, diver.dive = nodes[position :: len(divers)], diver.dive[-2:]
