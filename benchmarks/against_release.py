"""Sweeps, and `solve` on a million rows, beside the release 6b51c5c.

Run from the repository's root: python benchmarks/against_release.py [CHECKOUT]
Without a checkout of the release, git makes one. Each command runs once on each side, on one core,
and is timed in CPU seconds. The exit code is 1 if any loses more than 20%.
"""

import json
import os
import resource
import subprocess
import sys
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

RELEASE = "6b51c5c"
ROOT = Path(__file__).resolve().parents[1]
ROWS, ITEMS, MAX_VALUATION = 1_000_000, 1_000, 1_000
MOST_LOST = 1.2
SWEEPS = {
    "line-random": "--valuations 1..24",
    "line-cut": "--valuations 1..20",
    "line-cut-derandomized": "--valuations 1..20",
    "line-combined": "--valuations 1..8",
    "cycle-cut": "--valuations 1..14",
    "cycle-single-val": "--items 4 --customers 7 --valuations 1..3",
    "tree-cut": "",
}
SOLVED = ("line-random", "line-cut")


def check_out(folder):
    folder.mkdir()
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True)
    subprocess.run(["tar", "x"], cwd=folder, input=archive.stdout, check=True)
    return folder


def write_table(path):
    rng = Random(0)
    with path.open("w") as table:
        table.write("first,last,valuation\n")
        for _ in range(ROWS):
            first, last = sorted(rng.choices(range(1, ITEMS + 1), k=2))
            table.write(f"{first},{last},{rng.randint(1, MAX_VALUATION)}\n")


def timed(source, arguments):
    """The CPU seconds of one command, and what it found."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(
        [sys.executable, "-P", "-m", "highway_verify", *arguments, "--json"],
        env={**os.environ, "PYTHONPATH": str(source)},
        capture_output=True,
        check=True,
    )
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    result = json.loads(done.stdout)
    found = [result.get(key) for key in ("verdict", "worst_ratio", "prices", "expected_profit")]
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, found


def main(scratch):
    release = Path(sys.argv[1]).resolve() if sys.argv[1:] else check_out(scratch / "release")
    write_table(table := scratch / "rows.csv")
    commands = {
        f"sweep {name}": ["search", name, "--bound", "10^6", "--jobs", "1", *space.split()]
        for name, space in SWEEPS.items()
    } | {f"solve {name}": ["solve", str(table), "--algorithm", name] for name in SOLVED}
    print("| command | release, s | now, s | ratio |\n| --- | --- | --- | --- |")
    worst = 0
    for label, arguments in commands.items():
        (then, released), (now, found) = timed(release, arguments), timed(ROOT, arguments)
        assert found == released, f"{label} gives another result than the release"
        print(f"| {label} | {then:.1f} | {now:.1f} | {now / then:.2f} |", flush=True)
        worst = max(worst, now / then)
    return int(worst > MOST_LOST)


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        sys.exit(main(Path(folder)))
