"""How near each algorithm comes to its guarantee: the tables of docs/worst-cases.md.

Run from the repository's root: python benchmarks/tightness.py
Each cell is the exact worst case to three decimals, and its share of the guarantee.
"""

from math import inf

from highway_verify.algorithms.catalogue import ALGORITHMS, algorithm_named
from highway_verify.algorithms.cycle_as_printed import READINGS
from highway_verify.bounds.bound import parse_bound
from highway_verify.proofs.guarantees import guarantee
from highway_verify.spaces.space import Space, describe_valuations
from highway_verify.steps.sums import best_top_for
from highway_verify.worst_case.any_size.certificate import certify
from highway_verify.worst_case.any_size.subject import Subject
from highway_verify.worst_case.fixed_items import worst_case

ANY_SIZE = [[1], [1, 2], range(1, 9), range(50, 101), range(10, 101), range(1, 101)]
EXACT = "line-random line-cut line-combined line-levels cycle-cut tree-random tree-cut"
SETTINGS = [(3, [1]), (3, [8]), (3, [1, 2]), (3, range(1, 7)), (4, [1, 2]), (4, [1, 2, 3])]
SINGLE_VALUATION_SETTINGS = [(items, [1]) for items in range(2, 6)]
PRINTED_CYCLE_BOUND = "4*(1 - ln(r))"


def cell(algorithm, items, valuations):
    if items == "any":
        found = certify(Subject(algorithm.name, algorithm.plan), valuations)
        assert found.low == found.high
        ratio = found.high
    else:
        space = Space(algorithm.topology, items, 1, valuations, whole_cycle=not algorithm.reading)
        ratio = worst_case(algorithm, space).ratio
    if ratio == inf:
        return "infinite"
    s, l = valuations[0], valuations[-1]
    bound = parse_bound(guarantee(algorithm, best_top_for(s, l)) or PRINTED_CYCLE_BOUND)
    allowed = bound.enclosure(s, l, 1).low
    return f"{float(ratio):.3f} ({float(ratio / allowed):.0%})"


def print_table(algorithms, settings):
    headings = [f"{items} items; {describe_valuations(values)}" for items, values in settings]
    headings = [heading.removeprefix("any items; ") for heading in headings]
    print(f"| | {' | '.join(headings)} |\n|{' --- |' * (len(settings) + 1)}")
    for algorithm in algorithms:
        cells = " | ".join(cell(algorithm, *setting) for setting in settings)
        print(f"| `{algorithm.reading or algorithm.name}` | {cells} |", flush=True)
    print()


if __name__ == "__main__":
    print_table(map(algorithm_named, EXACT.split()), [("any", values) for values in ANY_SIZE])
    guaranteed = [algorithm for algorithm in ALGORITHMS.values() if guarantee(algorithm)]
    print_table([a for a in guaranteed if not a.single_valuation], SETTINGS)
    print_table([a for a in guaranteed if a.single_valuation], SINGLE_VALUATION_SETTINGS)
    print_table([algorithm_named("cycle-as-printed", name) for name in READINGS], SETTINGS)
