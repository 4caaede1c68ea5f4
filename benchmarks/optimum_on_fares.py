"""The optimum on tables shaped like rail fares, beside the release 6b51c5c, in wall time.

    python benchmarks/optimum_on_fares.py

Every pair of stations has one trip. Its fare is concave in the distance, and its passengers follow
a gravity model. Each side runs `solve` once on each instance, and may use every core.
"""

import json
import os
import statistics
import subprocess
import sys
import time
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from against_release import ROOT, check_out

from highway_verify.model.instance import Instance
from highway_verify.model.plain_data import instance_to_json

LIMIT = 20
# Segments, and how many instances.
RUNGS = ((15, 2), (18, 2), (30, 1), (45, 1))
CHANCE_OF_A_BRANCH = 0.15


def fare_table(topology, segments, rng):
    def parent(station):
        branches = topology == "tree" and rng.random() < CHANCE_OF_A_BRANCH
        return rng.randint(1, station - 1) if branches else station - 1

    stations = range(1, segments + 2)
    edges = [(parent(station), station) for station in stations[1:]]
    size = {station: rng.lognormvariate(0, 0.8) for station in stations}
    pairs = list(combinations(stations, 2))
    network = Instance.tree(edges, [(*pair, 1) for pair in pairs])
    rows = []
    distances = network.bundle_prices([rng.uniform(1, 8) for _ in edges])
    for (a, b), km in zip(pairs, distances, strict=True):
        cents = 10 * round(15 + 3.5 * km**0.8)
        passengers = 1 + round(300 * size[a] * size[b] / (5 + km))
        rows.append((a, b - (topology == "line"), cents, passengers))
    return Instance.line(segments, rows) if topology == "line" else Instance.tree(edges, rows)


def solved(source, path):
    """The seconds taken, the profit and the upper bound."""
    command = [sys.executable, "-P", "-m", "highway_verify", "solve", path, "--json"]
    started = time.monotonic()
    done = subprocess.run(
        [*command, "--time-limit", str(LIMIT)],
        env={**os.environ, "PYTHONPATH": str(source)},
        capture_output=True,
    )
    result = json.loads(done.stdout)
    return time.monotonic() - started, Fraction(result["profit"]), Fraction(result["upper_bound"])


def shown(seconds, profit, bound):
    return f"{seconds:.1f} s" if profit == bound else f"gap {float(bound / profit - 1):.1%}"


def print_table():
    print("| fares | segments, trips | 6b51c5c | now | speed-up |\n" + "| --- " * 5 + "|")
    speed_ups = []
    with TemporaryDirectory() as folder:
        release, path = check_out(Path(folder, "release")), Path(folder, "fares.json")
        for topology in ("line", "tree"):
            for segments, seed in ((n, seed) for n, count in RUNGS for seed in range(count)):
                instance = fare_table(topology, segments, Random(f"{topology} {segments} {seed}"))
                path.write_text(json.dumps(instance_to_json(instance)))
                then, now = solved(release, path), solved(ROOT, path)
                assert max(then[1], now[1]) <= min(then[2], now[2]), "the two sides disagree"
                ratio = "neither finished"
                if then[1] == then[2] or now[1] == now[2]:
                    speed_ups.append(then[0] / now[0])
                    side = "over " * (then[1] < then[2]) + "under " * (now[1] < now[2])
                    ratio = f"{side}{speed_ups[-1]:.1f}"
                size = f"{segments}, {len(instance.customers):,}"
                cells = [topology, size, shown(*then), shown(*now), ratio]
                print("|", " | ".join(cells), "|", flush=True)
    print(f"\nGeometric mean {statistics.geometric_mean(speed_ups):.1f} where a side finished.")


if __name__ == "__main__":
    print_table()
