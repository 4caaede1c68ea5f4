"""How the algorithms' time grows from 100,000 to 1,000,000 customers, and what short cuts gain.

Times are CPU seconds. The peer is `profit`, one plain pass over the same customers.
"""

import tempfile
import time
from functools import partial
from itertools import combinations
from math import floor
from pathlib import Path
from random import Random

from highway_verify import Instance, profit
from highway_verify.algorithms.catalogue import ALGORITHMS
from highway_verify.chance.exact import expectation
from highway_verify.checker.cut_certificate import check_cut_certificate
from highway_verify.expectation.vectorised import cut_expectation
from highway_verify.files.cut_certificate import cut_certificate
from highway_verify.files.reading import read_instance
from highway_verify.steps.certified_cut.cut import CertifiedCut

ROWS = (100_000, 1_000_000)
MAX_VALUATION = 1_000
# The exact cut is exponential in how many bundles overlap, so it gets short trips.
SHORT_TRIP = 8
# Nodes, arcs, and the digits of the greatest count.
CUT_GRAPHS = [
    (nodes, arcs, digits)
    for nodes in (100, 300)
    for arcs in (3 * nodes, nodes * (nodes - 1) // 2)
    for digits in (0, 9)
]


def seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start


def random_instance(topology, items, rows, single_valuation=False):
    rng = Random(0)
    customers = []
    for _ in range(rows):
        first, last = rng.randint(1, items), rng.randint(1, items)
        if single_valuation:
            last = min(items, first + rng.randrange(SHORT_TRIP))
        elif topology == "line":
            first, last = sorted((first, last))
        customers.append((first, last, 1 if single_valuation else rng.randint(1, MAX_VALUATION)))
    if topology == "tree":
        edges = [(rng.randint(1, vertex - 1), vertex) for vertex in range(2, items + 1)]
        return Instance.tree(edges, customers, "vertices")
    return getattr(Instance, topology)(items, customers)


def report(name, small, large, peer):
    print(f"| {name} | {small:.2f} | {large:.2f} | {large / small:.1f} | {large / peer:.1f} |")


def growth():
    """Items grow with the rows, 1 to 100, except where the time is their product."""
    print("| step | 100,000 rows | 1,000,000 rows | growth | times `profit` |")
    print("| --- | --- | --- | --- | --- |")
    for topology in ("line", "cycle", "tree"):
        for single_valuation in (False, True):
            chosen = [
                algorithm
                for algorithm in ALGORITHMS.values()
                if (algorithm.topology, algorithm.single_valuation) == (topology, single_valuation)
                and "derandomized" not in algorithm.name
            ]
            if not chosen:
                continue
            instances = [random_instance(topology, m // 100, m, single_valuation) for m in ROWS]
            # On a tree this first pass also finds each path's top, which the algorithms then reuse.
            peers = [seconds(partial(profit, i, [1] * i.items)) for i in instances]
            if not single_valuation:
                report(f"`profit` on a {topology}", *peers, peers[1])
            for algorithm in chosen:
                times = (seconds(partial(algorithm.function, i, Random(0))) for i in instances)
                report(algorithm.name, *times, peers[1])
            if topology == "line" and not single_valuation:
                report("reading the CSV", *map(reading_time, instances), peers[1])


def reading_time(instance):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "trips.csv")
        rows = (f"{c.first},{c.last},{c.valuation}\n" for c in instance.customers)
        path.write_text("first,last,valuation\n" + "".join(rows))
        return seconds(partial(read_instance, path))


def derandomisation():
    print("\n| items, with 100,000 rows | line-cut | line-cut-derandomized | ratio |")
    print("| --- | --- | --- | --- |")
    for items in (14, 126):
        instance = random_instance("line", items, ROWS[0])
        once, every = (
            seconds(partial(ALGORITHMS[name].function, instance, Random(0)))
            for name in ("line-cut", "line-cut-derandomized")
        )
        print(f"| {items} | {once:.2f} | {every:.2f} | {every / once:.0f} |")


def vectorisation():
    instance = random_instance("line", 15, 100)
    line_cut = ALGORITHMS["line-cut"].function
    slow = seconds(lambda: expectation(lambda rng: profit(instance, line_cut(instance, rng))))
    fast = seconds(partial(cut_expectation, instance))
    print(
        f"\nThe expectation of line-cut on 15 items and 100 rows: enumerated {slow:.2f}, "
        f"vectorised {fast:.3f}, ratio {slow / fast:.0f}"
    )


def certified_cut():
    """Each trip is a random pair of nodes, with a count whose logarithm is uniform."""
    import cvxpy  # noqa: F401 (its import is no part of the time)

    print("\n| nodes | arcs | counts up to | certified ratio | cut | check | times the check |")
    print("| --- | --- | --- | --- | --- | --- | --- |")
    for nodes, trips, digits in CUT_GRAPHS:
        rng, cut = Random(0), CertifiedCut(strict=False)
        pairs = rng.sample(list(combinations(range(nodes), 2)), trips)
        customers = [(u + 1, v, 1, int(10 ** rng.uniform(0, digits))) for u, v in pairs]
        line = Instance.line(nodes - 1, customers)
        finding = seconds(partial(ALGORITHMS["line-single-val"].function, line, rng, cut))
        checking = seconds(partial(check_cut_certificate, cut_certificate(line, None, cut.last)))
        print(
            f"| {nodes} | {trips:,} | {10**digits:,} | {floor(1000 * cut.last.ratio) / 1000} "
            f"| {finding:.1f} | {checking:.2f} | {finding / checking:.0f} |"
        )


if __name__ == "__main__":
    growth()
    derandomisation()
    vectorisation()
    certified_cut()
