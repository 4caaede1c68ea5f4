import json
from itertools import count
from random import Random

import pytest

from highway_verify.algorithms.catalogue import algorithm_named
from highway_verify.checker.dispatch import check_path
from highway_verify.steps import plan as p
from highway_verify.worst_case.any_size.subject import Subject


@pytest.fixture(scope="session")
def built_in():
    return lambda name, **options: Subject(name, algorithm_named(name).plan, **options)


@pytest.fixture(scope="session")
def drawing():
    """The subject that takes one step on the prices of each draw, and keeps the best."""

    def subject(topology, *parts, **options):
        draws = tuple(p.DrawnSums(number, *fields) for number, (_, *fields) in enumerate(parts))
        prices = [p.PricesFromSums(draw) for draw in draws]
        steps = (step(own) if step else own for (step, *_), own in zip(parts, prices, strict=True))
        return Subject(
            "a.py:f", p.Plan(topology, False, draws, p.MostProfitable((*steps,))), **options
        )

    return subject


@pytest.fixture(scope="session")
def random_subject():
    """Any plan of the class: shared draws, nested choices, turns, weights, derandomised coins."""

    def subject(seed):
        rng, numbers = Random(seed), count()
        topology = rng.choice(["line", "cycle", "cycle", "tree"])

        def turn():
            return rng.choice([None, None, 1, 1, 1, 2, 3, -1]) if topology == "cycle" else None

        def draw():
            top, weights = rng.choice(
                [(1, None), (1, (2, 1)), (2, None), (2, (1, 0, 3)), ("l", None), ("best", None)]
            )
            return p.DrawnSums(next(numbers), top, weights, turn())

        def prices(depth):
            step = rng.choice(
                ["plain", "scaled", "scaled", "best", "best", "coins"][: 1 + 5 * depth]
            )
            if step == "plain":
                return p.PricesFromSums(rng.choice(draws))
            if step == "scaled":
                return rng.choice([p.BestMultiple, p.BestScale])(prices(depth - 1))
            if step == "best":
                return p.MostProfitable((prices(depth - 1), prices(depth - 1)))
            coins = p.DrawnSums(next(numbers), 1, None, turn())
            return p.Derandomize(coins, p.BestMultiple(p.PricesFromSums(coins)))

        draws = tuple(draw() for _ in range(rng.choice([1, 1, 2])))
        return Subject(f"random.py:plan_{seed}", p.Plan(topology, False, draws, prices(2)))

    return subject


@pytest.fixture
def check(tmp_path):
    def checked(data):
        (tmp_path / "evidence.json").write_text(json.dumps(data))
        return check_path(tmp_path / "evidence.json")

    return checked
