import copy
import math
import random
from collections import Counter
from contextlib import suppress
from fractions import Fraction as F
from itertools import count, permutations

import numpy as np
import pytest

from highway_verify.chance.exact import (
    NotEnumerableError,
    NotRepeatableError,
    distribution,
    expectation,
)


def uniform(values):
    values = list(values)
    return dict.fromkeys(values, F(1, len(values)))


def coin(chance):
    return {True: chance, False: 1 - chance}


def shuffled(rng):
    cards = [0, 1, 2]
    rng.shuffle(cards)
    return tuple(cards)


def one_draw_compared_twice(rng):
    u = rng.random()
    return "low" if u < 0.2 else "middle" if u < 0.7 else "high"


ENUMERABLE = {
    "no draw": (lambda rng: 7, {7: 1}),
    "randrange": (lambda rng: rng.randrange(2, 11, 3), uniform([2, 5, 8])),
    "randint": (lambda rng: rng.randint(-1, 1), uniform([-1, 0, 1])),
    "choice": (lambda rng: rng.choice("aab"), {"a": F(2, 3), "b": F(1, 3)}),
    "getrandbits": (lambda rng: rng.getrandbits(3), uniform(range(8))),
    "getrandbits(0)": (lambda rng: rng.getrandbits(0), {0: 1}),
    "randbytes": (lambda rng: rng.randbytes(1)[0] < 64, coin(F(1, 4))),
    "shuffle": (shuffled, uniform(permutations(range(3)))),
    "sample": (lambda rng: tuple(rng.sample(range(4), 3)), uniform(permutations(range(4), 3))),
    "sample of many": (lambda rng: 0 in rng.sample(range(40), 2), coin(F(1, 20))),
    "sample, counts": (lambda rng: "b" in rng.sample("ab", 2, counts=[3, 1]), coin(F(1, 2))),
    "choices": (lambda rng: "".join(rng.choices("ab", k=2)), uniform(["aa", "ab", "ba", "bb"])),
    "weights": (lambda rng: rng.choices("abc", [0.1, 0, 0.3])[0], {"a": F(1, 4), "c": F(3, 4)}),
    "lazy weights": (lambda rng: rng.choices([True, False], iter([1, 2]))[0], coin(F(1, 3))),
    "cum_weights": (lambda rng: rng.choices([True, False], cum_weights=[1, 5])[0], coin(F(1, 5))),
    "uneven depth": (lambda rng: rng.randrange(2) == 0 or rng.randrange(3) == 0, coin(F(2, 3))),
    "u < p": (lambda rng: rng.random() < 0.49, coin(F(49, 100))),
    "u >= p": (lambda rng: rng.random() >= 0.49, coin(F(51, 100))),
    "p > u": (lambda rng: 1 / 3 > rng.random(), coin(F(1, 3))),  # noqa: SIM300
    "Fraction > u": (lambda rng: F(2, 7) > rng.random(), coin(F(2, 7))),
    "NumPy > u": (lambda rng: bool(np.float64(0.25) > rng.random()), coin(F(1, 4))),
    "between": (lambda rng: 0.25 < rng.random() <= 0.5, coin(F(1, 4))),
    "certain": (lambda rng: (rng.random() < 1, rng.random() < 0), {(True, False): 1}),
    "infinite": (lambda rng: (rng.random() < math.inf, rng.random() > math.nan), {(1, 0): 1}),
    "twice": (one_draw_compared_twice, {"low": F(1, 5), "middle": F(1, 2), "high": F(3, 10)}),
    "1 - u": (lambda rng: 1 - rng.random() < 0.1, coin(F(1, 10))),
    "uniform": (lambda rng: rng.uniform(-1, 3) < 0, coin(F(1, 4))),
    "int": (lambda rng: int(rng.random() * 3), uniform(range(3))),
    "int below 0": (lambda rng: int(rng.uniform(-2, 2)), {-1: F(1, 4), 0: F(1, 2), 1: F(1, 4)}),
    "round": (lambda rng: round(2 * rng.random()), {0: F(1, 4), 1: F(1, 2), 2: F(1, 4)}),
    "ceil": (lambda rng: math.ceil(rng.random() * 1.5), {1: F(2, 3), 2: F(1, 3)}),
    "floor division": (lambda rng: rng.random() // 0.5, uniform([0, 1])),
}


@pytest.mark.parametrize("name", ENUMERABLE)
def test_distribution_is_exact_and_is_that_of_a_real_rng(name):
    f, expected = ENUMERABLE[name]
    assert distribution(f) == expected
    rng, runs = random.Random(1), 3000
    seen = Counter(f(rng) for _ in range(runs))
    assert set(seen) == set(expected)
    assert all(abs(seen[value] / runs - chance) < 0.04 for value, chance in expected.items())


def swallows_everything(rng):
    with suppress(BaseException):
        return math.sqrt(rng.random()) < 0.5
    return None


def redraws(rng):
    while (value := rng.randrange(3)) == 2:
        pass
    return value


def insists_on_a_float(rng):
    assert type(rng.random()) is float


NOT_ENUMERABLE = {
    "returned": lambda rng: rng.random(),
    "returned in a tuple": lambda rng: (1, rng.random()),
    "float": lambda rng: float(rng.random()) < 0.5,
    "square": lambda rng: rng.random() ** 2 < 0.5,
    "sum": lambda rng: rng.random() + rng.random() < 0.5,
    "two compared": lambda rng: rng.random() < rng.random(),
    "digits": lambda rng: round(rng.random(), 1),
    "text": lambda rng: f"{rng.random():.1f}",
    "method": lambda rng: rng.random().is_integer(),
    "isinstance": lambda rng: isinstance(rng.random(), float),
    "type": lambda rng: type(rng.random()) is float,
    "array": lambda rng: bool(np.array([rng.random()])[0] < 0.5),
    "lost to rounding": lambda rng: rng.random() + 1e20 > 1e20,
    "gauss": lambda rng: rng.gauss(0, 1) > 0,
    "seed": lambda rng: rng.seed(1) or rng.randrange(2),
    "copy": lambda rng: copy.deepcopy(rng).randrange(2),
    "base class": lambda rng: random.Random.getrandbits(rng, 1),
    "negative weight": lambda rng: rng.choices("abc", [2, -1, 2])[0],
    "wide": lambda rng: rng.getrandbits(64) % 2,
    "swallowed": swallows_everything,
    "redraws": redraws,
    "insists": insists_on_a_float,
}


@pytest.mark.parametrize("name", NOT_ENUMERABLE)
def test_what_cannot_be_exact_is_refused(name):
    with pytest.raises(NotEnumerableError):
        distribution(NOT_ENUMERABLE[name])


def test_the_limit_counts_runs():
    def dice(rng):
        return rng.randint(1, 6) + rng.randint(1, 6)

    assert expectation(dice, limit=36) == 7
    with pytest.raises(NotEnumerableError, match="more than 35"):
        expectation(dice, limit=35)


def test_a_huge_tree_is_given_up_early():
    runs = count()
    with pytest.raises(NotEnumerableError):
        distribution(lambda rng: (next(runs), rng.randrange(1000), rng.randrange(1000)))
    assert next(runs) < 100


def test_draws_that_depend_on_something_else_are_noticed():
    widths = count(2)
    with pytest.raises(NotRepeatableError):
        distribution(lambda rng: rng.randrange(next(widths)))


@pytest.mark.parametrize(
    ("f", "error"),
    [
        (lambda rng: 1 // rng.randrange(5), ZeroDivisionError),
        (lambda rng: 1 // (rng.random() > 1e-9), ZeroDivisionError),
        (lambda rng: rng.randrange(0), ValueError),
        (lambda rng: rng.choice([]), IndexError),
        (lambda rng: rng.sample("ab", 3), ValueError),
        (lambda rng: rng.choices("ab", [1]), ValueError),
    ],
)
def test_the_functions_own_errors_come_through(f, error):
    with pytest.raises(error):
        distribution(f)
