from random import Random

import pytest

from highway_verify import Instance


@pytest.fixture(scope="session")
def instances():
    """Small instances that, unlike those of Hypothesis, stay the same when the source changes."""

    def draw(topology, rng, items, valuations):
        n = rng.randint(1, items)
        priced = rng.choice(["edges", "vertices"]) if topology == "tree" else None
        ends = range(1, n + 1 + (priced == "edges"))
        rows = []
        for _ in range(rng.randint(1, 6)):
            pair = rng.sample(ends, 2) if priced == "edges" else rng.choices(ends, k=2)
            pair = sorted(pair) if topology == "line" else pair
            rows.append((*pair, rng.choice(valuations), rng.randint(1, 3)))
        if topology == "tree":
            return Instance.tree([(rng.randrange(1, v), v) for v in ends[1:]], rows, priced)
        return getattr(Instance, topology)(n, rows)

    def some(topology, count, items=5, valuations=range(1, 8)):
        return [draw(topology, Random(seed), items, valuations) for seed in range(count)]

    return some
