"""Run the gate, with default settings, on every variant in the gallery. Exit 1 on a wrong verdict.

Usage: python benchmarks/gate_gallery.py [SEED]
"""

import os
import sys
import tomllib
from pathlib import Path

from highway_verify.gate.run import run_gate
from highway_verify.gate.settings import Gate

GALLERY = Path(__file__).parents[1] / "tests" / "gate" / "gallery"


def cpu_seconds():
    return sum(os.times()[:4])


def main(seed):
    entries = tomllib.loads((GALLERY / "gallery.toml").read_text())
    mistakes = 0
    print(f"{'variant':46} {'verdict':8} {'last stage':10} {'exact':>5} {'sampled':>7} CPU s")
    for group, wanted in (("wrong", "refuted"), ("correct", "tested")):
        right = 0
        for entry in entries[group]:
            start = cpu_seconds()
            result = run_gate(Gate(**entry["gate"], seed=seed, failures=None, folder=GALLERY))
            sampled = result.sampling_reasons.total()
            right += result.verdict == wanted
            print(
                f"{entry['gate']['function']:46} {result.verdict:8} {[*result.cases][-1]:10} "
                f"{len(result.all_cases) - sampled:5} {sampled:7} {cpu_seconds() - start:5.1f}",
                flush=True,
            )
        print(f"{right} of {len(entries[group])} {group} variants were {wanted}\n")
        mistakes += len(entries[group]) - right
    return mistakes > 0


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 0))
