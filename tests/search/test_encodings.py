"""Every form in which an algorithm is searched, against the algorithm's own function."""

from fractions import Fraction
from math import inf
from random import Random

import numpy as np

from highway_verify.expectation.batch import expectations
from highway_verify.expectation.expected_profit import expected_profit
from highway_verify.expectation.tables import customer_types, tables
from highway_verify.kernel.solver import decide
from highway_verify.search.z3.encoding import Encoding, Slice
from highway_verify.spaces.space import Space, populated


def samples(algorithm, model, count, most_items=4):
    """Seeded instances, each as a slice, its types and its people."""
    rng = Random(f"{algorithm.name} {algorithm.reading} {model.name}")
    space = Space(algorithm.topology)
    while count:
        items, l = rng.randint(1, most_items), rng.choice([1, 2, 3, 4, 5, 7, 19])
        if algorithm.name == "line-combined":
            draws = (2 * l + 2) ** (items + 1)
        else:
            draws = (l + 1) ** (items + 1) if algorithm.name.endswith("-random") else 0
        if draws > 300:
            continue
        frame = rng.choice(list(space.frames(items)))
        chosen = [l] * 5 if algorithm.single_valuation else rng.choices(range(1, l + 1), k=5)
        chosen = chosen[: rng.randint(1, 5)]
        bundles, valuations = space.bundles(frame), sorted(set(chosen))
        types = customer_types(bundles, valuations)
        people = [types.index((*rng.choice(bundles), valuation)) for valuation in chosen]
        yield Slice(frame, bundles, valuations, 5), types, people
        count -= 1


def test_tables_and_batches_give_the_real_expectation(algorithm, model):
    for part, types, people in samples(algorithm, model, 16):
        instance = populated(part.frame, (types[t] for t in people))
        real = expected_profit(algorithm, instance, model, enumerated=True)
        cases = tables(algorithm.plan, part.frame, types, model)
        counts = np.bincount(people, minlength=len(types)).tolist()
        (case,) = (case for case in cases if case.applies(counts))
        assert case.expected(counts) == real, instance
        assert case.expected([10**30 * count for count in counts]) == 10**30 * real
        earned, denominator = expectations(cases, np.array([people, people]).T)
        assert earned.tolist() == [real * denominator] * 2, instance
        assert expected_profit(algorithm, instance, model) == real


def test_z3_sees_exactly_the_real_ratio(algorithm, model, measure):
    for part, types, people in samples(algorithm, model, 3, most_items=3):
        ratio = measure(algorithm, populated(part.frame, (types[t] for t in people)), model).ratio
        counts = np.bincount(people, minlength=len(types))
        encoding = Encoding(part, tables(algorithm.plan, part.frame, types, model), model)
        for row, count in zip(np.eye(len(types), dtype=int), counts, strict=True):
            encoding.lines.append(f"(assert (= {encoding.linear(row)} {count}))")
        just_below = Fraction(10**6) if ratio == inf else ratio - Fraction(1, 10**9)

        assert decide(encoding.script(just_below), 60).status == "sat"
        encoding.complete()
        encoding.tighten(counts.tolist())
        answer = decide(encoding.script(just_below), 60)
        assert encoding.counts(answer.model) == counts.tolist()
        if ratio != inf:
            assert decide(encoding.script(ratio), 60).status == "unsat"
