"""The audit and `explain`, beside the release 6b51c5c.

Run from the repository's root, on Linux: python benchmarks/audit_speed.py [CHECKOUT] [--rounds N]
Without a checkout of the release, git makes one. Both sides run from compiled copies, in turns, and
each time is the median of the rounds. CPU seconds include every process that a command starts.
The exit code is 1 if a goal is missed, or if any search of the release has become smaller.
"""

import argparse
import compileall
import ctypes
import json
import os
import re
import resource
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple

from against_release import ROOT, check_out

LEAST_GAIN, MOST_AUDIT_SECONDS, MOST_EXPLAIN_SECONDS = 2, 45, 4
SET_CHILD_SUBREAPER = 36
NUMBER = re.compile(r"\d+(?:,\d{3})*")


class Run(NamedTuple):
    wall: float
    cpu: float
    output: str


def compiled_copy(source, folder):
    """Laid out as installed, with the proofs inside the package."""
    ignored, package = shutil.ignore_patterns("__pycache__"), folder / "highway_verify"
    shutil.copytree(source / "highway_verify", package, ignore=ignored)
    shutil.copytree(source / "proofs", package / "proofs", ignore=ignored, dirs_exist_ok=True)
    compileall.compile_dir(folder, quiet=1)
    return folder


def cpu_of_children():
    with suppress(ChildProcessError):
        while True:
            os.wait()  # Solvers whose worker was ended, and which this process has adopted.
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(source, *arguments):
    cpu, started = cpu_of_children(), time.monotonic()
    done = subprocess.run(
        [sys.executable, "-P", "-m", "highway_verify", *arguments],
        env={**os.environ, "PYTHONPATH": str(source)},
        capture_output=True,
        text=True,
    )
    wall = time.monotonic() - started
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}\n{' '.join(arguments)} failed in {source.name}")
    return Run(wall, cpu_of_children() - cpu, done.stdout)


def typical(runs):
    return Run(median(r.wall for r in runs), median(r.cpu for r in runs), runs[0].output)


def searches(audit):
    """Each claim's id, with the summary of each of its searches."""
    return {
        claim["id"]: [e["summary"] for e in claim["evidence"] if e["role"] == "search"]
        for claim in json.loads(audit.output)["claims"]
    }


def covers(now, then):
    """Whether two summaries have the same words, and no number has fallen."""
    if NUMBER.split(now) != NUMBER.split(then):
        return False
    numbers = ([int(n.replace(",", "")) for n in NUMBER.findall(text)] for text in (now, then))
    return all(new >= old for new, old in zip(*numbers, strict=True))


def none_shrank(released, present):
    pairs = [(name, then) for name, summaries in released.items() for then in summaries]
    changed = [(name, then) for name, then in pairs if then not in present[name]]
    print(f"\nOf the release's {len(pairs)} searches, {len(changed)} read differently now:")
    successors = [next((s for s in present[name] if covers(s, t)), None) for name, t in changed]
    for (name, then), now in zip(changed, successors, strict=True):
        print(f"- {name}\n  then: {then}\n  now:  {now or 'SMALLER, OR GONE'}")
    return all(successors)


def row(label, then, now):
    walls = f"{then.wall:.1f} | {now.wall:.1f} | {then.wall / now.wall:.2f}"
    print(f"| {label} | {walls} | {then.cpu:.1f} | {now.cpu:.1f} | {then.cpu / now.cpu:.2f} |")


def main(options, scratch):
    ctypes.CDLL(None).prctl(SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    release = compiled_copy(options.checkout or check_out(scratch / "git"), scratch / "release")
    present = compiled_copy(ROOT, scratch / "present")
    rounds = []
    for _ in range(options.rounds):
        then = timed(release, "audit", "--json")
        same = timed(present, "audit", "--json", *searches(then))
        rounds.append((then, same, timed(present, "audit", "--json")))
    then, same, whole = map(typical, zip(*rounds, strict=True))
    released, names = searches(then), list(searches(whole))
    print("| command | release, s | now, s | gain | release, CPU s | now, CPU s | gain |")
    print("| --- " * 7 + "|")
    row(f"audit, the release's {len(released)} claims", then, same)
    row(f"audit, all {len(names)} claims now", then, whole)
    met = then.wall / same.wall >= LEAST_GAIN and whole.wall <= MOST_AUDIT_SECONDS

    if not options.no_explain:
        explained = {name: timed(present, "explain", name) for name in names}
        slowest = max(released, key=lambda name: explained[name].wall)
        row(f"explain {slowest}", timed(release, "explain", slowest), explained[slowest])
        ranked = sorted(explained.items(), key=lambda pair: -pair[1].wall)
        print("\nexplain, s (CPU s):", end=" ")
        print(", ".join(f"{name} {run.wall:.1f} ({run.cpu:.1f})" for name, run in ranked))
        met &= ranked[0][1].wall <= MOST_EXPLAIN_SECONDS
    return int(not (none_shrank(released, searches(same)) and met))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", nargs="?", type=Path, help="a checkout of the release")
    parser.add_argument("--rounds", type=int, default=3, help="how often to time each audit")
    parser.add_argument("--no-explain", action="store_true", help="time only the audits")
    with TemporaryDirectory() as folder:
        sys.exit(main(parser.parse_args(), Path(folder)))
