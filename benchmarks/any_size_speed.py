"""The exact worst case over all sizes, beside HiGHS alone on the dense program in floating point.

Run from the repository's root: python benchmarks/any_size_speed.py
It prints a table of docs/worst-cases.md. Times are CPU seconds, and leave out imports.
"""

from time import process_time

import highspy
import numpy as np

from highway_verify.algorithms.catalogue import algorithm_named
from highway_verify.worst_case.any_size.certificate import certify
from highway_verify.worst_case.any_size.kinds import STRAIGHT
from highway_verify.worst_case.any_size.payments import Payments
from highway_verify.worst_case.any_size.subject import Subject

PEER_SECONDS = 60


def dense_value(subject, valuations):
    """One column a valuation, scaled to a worth of 1, and one row an entry."""
    payments = Payments(subject.menu(valuations[0]).kept, valuations[0], valuations[-1])
    highs, count = highspy.Highs(), len(valuations)
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("time_limit", float(PEER_SECONDS))
    highs.addCols(count, -np.ones(count), np.zeros(count), np.full(count, np.inf), 0, [], [], [])
    for entry in payments.entries({STRAIGHT: valuations}):
        row = np.zeros(count)
        for run in payments.runs(entry, STRAIGHT, valuations):
            row[run.start : run.end] = float(entry.scale * run.mean)
        (paying,) = row.nonzero()
        highs.addRow(-np.inf, 1, len(paying), paying, (row / valuations)[paying])
    highs.run()
    solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return -highs.getObjectiveValue() if solved else None


def exact_value(subject, valuations):
    found = certify(subject, valuations)
    assert found.low == found.high and found.witness.ratio <= found.high
    return found.high


def timed(function, *arguments):
    start = process_time()
    return function(*arguments), process_time() - start


if __name__ == "__main__":
    print("| algorithm | valuations | exact, with a sample | dense, floating point | ratio |")
    print("| --- | --- | --- | --- | --- |")
    for name in ("line-cut", "line-combined", "line-levels"):
        # For line-levels to 1,000 the dense program overruns its limit by minutes.
        for l in (100,) if name == "line-levels" else (100, 1000):
            asked = Subject(name, algorithm_named(name).plan), range(1, l + 1)
            (exact, ours), (rough, peer) = timed(exact_value, *asked), timed(dense_value, *asked)
            assert rough is None or abs(rough / exact - 1) < 1e-5
            stopped, below = ("", "") if rough else ("stopped at ", "under ")
            cells = f"{ours:.2f} s | {stopped}{peer:.2f} s | {below}{ours / peer:.2f}"
            print(f"| `{name}` | 1 to {l:,} | {cells} |", flush=True)
