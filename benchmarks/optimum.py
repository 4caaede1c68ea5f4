"""Our optimum beside three stock models, in CPU time over all threads.

    python benchmarks/optimum.py [FAMILY ...]

It needs benchmarks/requirements.txt, in this environment or in the one named by --ortools-python.
A figure is the median over a rung's instances, from building the model to the answer, after imports
and a warm-up. A peer sits out a family's larger rungs once its median is over the limit, or is over
a second and 30 times the best peer's. A run of all families ends with the table of fares.
"""

import argparse
import json
import math
import os
import random
import signal
import statistics
import subprocess
import sys
from pathlib import Path

import optimum_on_fares

from highway_verify.model.dag import prices_from_sums
from highway_verify.model.instance import Instance
from highway_verify.model.plain_data import instance_to_json

PEERS = ("Z3 Optimize", "CP-SAT", "HiGHS")
INSTANCES = 5
RUNGS = ((6, 12), (8, 20), (10, 30), (12, 40), (16, 60))
# Topology, greatest valuation, price model, rungs.
FAMILIES = {
    "line": ("line", 10, "coupon", RUNGS),
    "cycle": ("cycle", 10, "coupon", RUNGS[:4]),
    "tree": ("tree", 10, "coupon", RUNGS[:4]),
    "wide": ("line", 1000, "coupon", RUNGS[:4]),
    "positive": ("line", 10, "positive", RUNGS),
}


def random_instance(topology, items, customers, greatest, rng):
    """Bundles are uniform among all there are. A tree hangs each vertex from an earlier one."""

    def customer():
        if topology == "cycle":
            return rng.randint(1, items), rng.randint(1, items), rng.randint(1, greatest)
        low, high = sorted(rng.sample(range(1, items + 2), 2))
        return low, high - (topology == "line"), rng.randint(1, greatest)

    rows = [customer() for _ in range(customers)]
    if topology == "tree":
        return Instance.tree([(rng.randint(1, v - 1), v) for v in range(2, items + 2)], rows)
    return Instance.line(items, rows) if topology == "line" else Instance.cycle(items, rows)


def task(instance, model, limit):
    """For the peers, a price is a list of partial sums with their coefficients."""
    nodes = range(instance.items + 1)
    by_sum = [prices_from_sums(instance, [int(k == node) for k in nodes]) for node in nodes[1:]]

    def form(bundle):
        coefficients = (sum(prices[item - 1] for item in bundle) for prices in by_sum)
        return [pair for pair in enumerate(coefficients) if pair[1]]

    bundles = map(instance.bundle, instance.customers)
    customers = [
        (form(bundle), len(bundle), customer.valuation)
        for bundle, customer in zip(bundles, instance.customers, strict=True)
    ]
    items = [form([item]) for item in nodes[1:]]
    fields = {"items": items, "customers": customers, "model": model, "limit": limit}
    return json.dumps({"instance": instance_to_json(instance), **fields})


def measure(python, solver, warm_up, tasks):
    """Each task's result, or None past the limit. Stops once the median must be past it."""
    command = [python, "-P", str(Path(__file__).with_name("optimum_solvers.py")), solver]
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    results, worker = [], None
    for each in tasks:
        lines = [each] if worker else [warm_up, each]
        worker = worker or subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=environment
        )
        for line in lines:
            print(line, file=worker.stdin, flush=True)
            reply = worker.stdout.readline()
        results.append(json.loads(reply) if reply else None)
        if not reply:
            if worker.wait() != -signal.SIGPROF:
                sys.exit(f"{solver} failed")
            worker = None
        if results.count(None) > len(tasks) // 2:
            break
    if worker:
        worker.communicate()
    return results + [None] * (len(tasks) - len(results))


def median(results):
    return statistics.median(result["seconds"] if result else math.inf for result in results)


def shown(seconds, limit):
    if seconds is None:
        return "not run"
    if seconds == math.inf:
        return f"over {limit:g} s"
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def compare(results):
    """Check the peers' profits against ours, and return each peer once for each that is lower."""
    lower = []
    for peer in PEERS:
        for ours, theirs in zip(results["ours"], results.get(peer, ()), strict=False):
            if ours and theirs:
                difference = (theirs["profit"] - ours["profit"]) / max(1, ours["profit"])
                if difference > 1e-5:
                    sys.exit(f"{peer} found {theirs['profit']}, and we found {ours['profit']}")
                lower += [peer] * (difference < -1e-5)
    return lower


def run_family(name, options):
    """Yields each rung's speed-up over the best peer, and its peers with a lower profit."""
    topology, greatest, model, rungs = FAMILIES[name]
    limit, peers = options.limit, list(PEERS)
    for items, customers in rungs:
        rng = random.Random(f"{name} {items} {customers}")
        tasks = [
            task(random_instance(topology, items, customers, greatest, rng), model, limit)
            for _ in range(INSTANCES)
        ]
        results = {}
        for solver in ("ours", *peers):
            # Ours imports NumPy and HiGHS only past 20 customers, so its warm-up has more.
            size = 30 if solver == "ours" else 4
            warm_up = task(random_instance("line", 4, size, 100, random.Random(0)), model, 60)
            python = options.ortools_python if solver == "CP-SAT" else sys.executable
            results[solver] = measure(python, solver, warm_up, tasks)
        times = {solver: median(each) for solver, each in results.items()}
        best = min((times[peer] for peer in peers), default=math.inf)
        speed_up = min(best, limit) / min(times["ours"], limit)
        cells = [shown(times.get(solver), limit) for solver in (*PEERS, "ours")]
        ratio = f"{'over ' * (best == math.inf)}{speed_up:.1f}"
        print("|", " | ".join([name, f"{items}, {customers}", *cells, ratio]), "|", flush=True)
        yield speed_up, compare(results)
        peers = [p for p in peers if times[p] < max(1, 30 * best)]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("families", nargs="*", metavar="FAMILY", help=", ".join(FAMILIES))
    parser.add_argument("--limit", type=float, default=10, help="CPU seconds an instance")
    parser.add_argument("--ortools-python", default=sys.executable, help="a Python with OR-Tools")
    options = parser.parse_args()
    if unknown := set(options.families) - set(FAMILIES):
        parser.error(f"there is no family {unknown.pop()!r}")
    print("| family | items, customers |", " | ".join(PEERS), "| ours | best peer / ours |")
    print("| --- " * 7 + "|")
    rungs = [rung for name in options.families or FAMILIES for rung in run_family(name, options)]
    speed_ups = [speed_up for speed_up, _ in rungs]
    mean, least = statistics.geometric_mean(speed_ups), min(speed_ups)
    print(f"\nGeometric mean {mean:.1f}, least {least:.1f}; a time-out counts as the limit.")
    lower = [peer for _, peers in rungs for peer in peers]
    print("Answers below the optimum:", ", ".join(f"{p} {lower.count(p)}" for p in PEERS))
    if not options.families:
        print()
        optimum_on_fares.print_table()


if __name__ == "__main__":
    main()
