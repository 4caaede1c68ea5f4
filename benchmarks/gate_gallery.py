"""Run the gate, with default settings, on every variant in a gallery. Exit 1 on a wrong verdict.

Usage: python benchmarks/gate_gallery.py [SEED] [FOLDER]

Each TOML file in the folder lists `[[wrong]]` and `[[correct]]` variants, each with a table `gate`
of the gate's options. Functions are named relative to the folder.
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


def summary(result):
    if not (failure := result.failure):
        return "growth stopped early" if result.growth and result.growth.stops else ""
    how = failure.fault.kind if failure.fault else "sampled" if failure.samples else "exact"
    return f"{how}, {failure.instance.items} items, {len(failure.instance.customers)} rows"


def main(seed, folder):
    files = [tomllib.loads(path.read_text()) for path in sorted(folder.glob("*.toml"))]
    if not files:
        sys.exit(f"there is no TOML file in {folder}")
    mistakes = 0
    print(f"{'variant':50} {'verdict':8} CPU s")
    for group, wanted in (("wrong", "refuted"), ("correct", "tested")):
        entries = [entry for file in files for entry in file.get(group, ())]
        right = 0
        for entry in entries:
            start = cpu_seconds()
            result = run_gate(Gate(**entry["gate"], seed=seed, failures=None, folder=folder))
            right += result.verdict == wanted
            print(
                f"{entry['gate']['function']:50} {result.verdict:8} "
                f"{cpu_seconds() - start:5.1f}  {summary(result)}",
                flush=True,
            )
        print(f"{right} of {len(entries)} {group} variants were {wanted}\n")
        mistakes += len(entries) - right
    return mistakes > 0


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    seeds = [int(argument) for argument in sys.argv[1:] if argument.isdigit()]
    folders = [Path(argument).resolve() for argument in sys.argv[1:] if not argument.isdigit()]
    sys.exit(main((*seeds, 0)[0], (*folders, GALLERY)[0]))
