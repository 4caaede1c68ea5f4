import pickle
from random import Random

import pytest

from highway_verify import InputError, Instance
from highway_verify.algorithms.catalogue import ALGORITHMS
from highway_verify.algorithms.line_cut import line_cut
from highway_verify.chance.exact import NotEnumerableError, distribution
from highway_verify.gate.contained import contained
from highway_verify.steps.symbolic import NoPlanError

ROAD = Instance.line(3, [(1, 2, 3), (2, 3, 5, 2)])


def outcomes(function, limit=1000):
    return distribution(lambda rng: tuple(function(ROAD, rng)), limit)


def test_a_contained_function_acts_as_the_function_itself():
    with contained("highway_verify.algorithms.line_cut:line_cut") as algorithm:
        assert algorithm.plan == ALGORITHMS["line-cut"].plan
        assert outcomes(algorithm.function) == outcomes(line_cut)
        copy, ours, theirs = pickle.loads(pickle.dumps(algorithm)), Random(5), Random(5)
        for function in (algorithm.function, copy.function) * 3:
            assert function(ROAD, ours) == line_cut(ROAD, theirs)


def test_plain_code_has_no_plan_and_may_have_too_many_outcomes():
    with contained(lambda instance, rng: [rng.randrange(99)] * instance.items, "line") as plain:
        with pytest.raises(NoPlanError, match=r"test_contained.py, line \d+, draws from rng"):
            _ = plain.plan
        with pytest.raises(NotEnumerableError, match="more than 50 random outcomes"):
            outcomes(plain.function, 50)


@pytest.mark.parametrize(
    ("function", "topology", "words"),
    [
        (lambda instance, rng: [1], "line", "1 prices for 3 items"),
        (lambda instance, rng: __import__("os")._exit(4), "line", "exit code 4"),
        (lambda instance, rng: [1], None, "needs --topology"),
        (line_cut, "tree", "assumes a line, not a tree"),
    ],
)
def test_what_goes_wrong_is_bad_input(function, topology, words):
    with pytest.raises(InputError, match=words), contained(function, topology) as algorithm:
        algorithm.function(ROAD, Random(0))
