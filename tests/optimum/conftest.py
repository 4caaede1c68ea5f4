from fractions import Fraction
from random import Random

import pytest
import z3

from highway_verify.model.instance import Instance
from highway_verify.model.pricing import MODEL_NAMES, PriceModel

MODELS = [*map(PriceModel, MODEL_NAMES), PriceModel("bounded-discount", Fraction(3, 2))]


@pytest.fixture(params=MODELS, ids=lambda m: m.name + "-by-B" * (m.discount_bound is not None))
def model(request):
    return request.param


@pytest.fixture(params=["line", "cycle", "edges", "vertices"])
def shape(request):
    return request.param


def _random_instance(shape, items, rows, seed, plain=False):
    """Unless `plain`: with fractions, lopsided counts, costs and negative valuations."""
    rng = Random(f"{shape} {items} {rows} {seed}")
    low, high = (1, 10) if plain else rng.choice([(1, 1), (1, 5), (1, 300), (-3, 5), (-3, 5)])
    costs = None if plain or rng.random() < 0.7 else [rng.randint(0, 2) for _ in range(items)]
    customers = []
    for _ in range(rows):
        ends = [rng.randint(1, items), rng.randint(1, items)]
        if shape == "edges":
            ends = rng.sample(range(1, items + 2), 2)
        valuation = Fraction(rng.randint(low, high), 1 if plain else rng.choice([1, 1, 1, 1, 2, 3]))
        count = 1 if plain else rng.choice([1, 1, 2, 9, 1000])
        customers.append((*(sorted(ends) if shape == "line" else ends), valuation, count))
    if shape in ("line", "cycle"):
        return getattr(Instance, shape)(items, customers, costs)
    vertices = items + (shape == "edges")
    edges = [rng.sample([rng.randint(1, v - 1), v], 2) for v in range(2, vertices + 1)]
    return Instance.tree(rng.sample(edges, len(edges)), customers, shape, costs)


@pytest.fixture(scope="session")
def random_instance():
    return _random_instance


@pytest.fixture(scope="session")
def z3_can_earn():
    """Whether some prices have a profit that meets a condition, by the paper's definitions."""

    def can_earn(instance, model, condition):
        prices = z3.RealVector("p", instance.items)
        costs = instance.costs or [0] * instance.items
        solver = z3.Solver()
        for price, cost in zip(prices, costs, strict=True):
            if model.name == "positive":
                solver.add(price >= 0)
            elif model.name == "bounded-discount":
                bound = cost if model.discount_bound is None else model.discount_bound
                solver.add(price >= z3.RealVal(-bound))
        total = z3.RealVal(0)
        for customer in instance.customers:
            bundle = [item - 1 for item in instance.bundle(customer)]
            margin = z3.Sum([prices[item] for item in bundle])
            cost = z3.RealVal(sum(costs[item] for item in bundle))
            earned = z3.If(margin > 0, margin, 0) if model.name == "coupon" else margin
            buys = margin + cost <= z3.RealVal(customer.valuation)
            total += customer.count * z3.If(buys, earned, 0)
        solver.add(condition(total))
        answer = solver.check()
        assert answer != z3.unknown
        return answer == z3.sat

    return can_earn
