"""Instances settled per second by `sweep`, beside a plain loop over Z3 Optimize; and its memory.

Run from the repository's root: python benchmarks/sweep_speed.py
Both sides use one core and are timed in CPU seconds. The loop gets a uniform sample of the
instances with the most items and customers, and may use closed forms for the expectation.
"""

import resource
import time
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from multiprocessing import get_context
from random import Random

from highway_verify.algorithms.catalogue import ALGORITHMS
from highway_verify.bounds.bound import parse_bound
from highway_verify.expectation.expected_profit import expected_profit
from highway_verify.expectation.tables import customer_types
from highway_verify.model.pricing import COUPON
from highway_verify.proofs.guarantees import guarantee
from highway_verify.search.sweep.engine import sweep
from highway_verify.spaces.space import Space, populated

SAMPLE = 200
GROWING_VALUATIONS = (7, 12, 22)


def z3_optimum(instance):
    import z3

    prices = z3.RealVector("price", instance.items)
    payments = []
    for customer in instance.customers:
        price = z3.Sum([prices[item - 1] for item in instance.bundle(customer)])
        buys = z3.And(price > 0, price <= customer.valuation)
        payments.append(z3.If(buys, customer.count * price, 0))
    optimize = z3.Optimize()
    objective = optimize.maximize(z3.Sum(payments))
    assert optimize.check() == z3.sat
    return Fraction(str(objective.value()))


def sample(space, rng):
    frame = rng.choice(list(space.frames(space.items)))
    types = customer_types(space.bundles(frame), space.valuations)
    # Stars and bars: a uniform set of positions is a uniform multiset of types.
    stars = sorted(rng.sample(range(len(types) + space.customers - 1), space.customers))
    return populated(frame, (types[star - before] for before, star in enumerate(stars)))


def loop_rate(algorithm, space):
    bound, rng = parse_bound(guarantee(algorithm)), Random(0)
    instances = [sample(space, rng) for _ in range(SAMPLE)]
    z3_optimum(instances[0])  # The import is not timed.
    started = time.process_time()
    for instance in instances:
        expected = expected_profit(algorithm, instance, COUPON)
        assert bound.holds_on(instance, z3_optimum(instance), expected)
    return SAMPLE / (time.process_time() - started)


def sweep_rate(algorithm, space):
    started = time.process_time()
    assert sweep(algorithm, parse_bound(guarantee(algorithm)), space).verdict == "bounded"
    return space.size / (time.process_time() - started)


def peak_megabytes(space):
    sweep_rate(ALGORITHMS["line-cut"], space)
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def main():
    print("| line-cut, valuations to | instances | peak memory |\n| --- | --- | --- |")
    for l in GROWING_VALUATIONS:
        space = Space("line", valuations=range(1, l + 1))
        with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
            peak = fresh.submit(peak_megabytes, space).result()
        print(f"| {l} | {space.size:,} | {peak:.0f} MB |", flush=True)

    print("\n| algorithm | instances | sweep, a second | Z3 loop, a second | ratio |")
    print("| --- | --- | --- | --- | --- |")
    for algorithm in ALGORITHMS.values():
        if guarantee(algorithm):
            # With one valuation, more customers are needed for a space of some size.
            customers, top = (12, 1) if algorithm.single_valuation else (4, 12)
            space = Space(algorithm.topology, 3, customers, range(1, top + 1))
            ours, theirs = sweep_rate(algorithm, space), loop_rate(algorithm, space)
            print(
                f"| {algorithm.name} | {space.size:,} | {ours:,.0f} | {theirs:,.0f} "
                f"| {ours / theirs:,.0f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
