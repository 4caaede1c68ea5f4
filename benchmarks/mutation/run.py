"""Mutation testing of kernel/, steps/ and algorithms/, on a copy.

Exit 1 if a mutant survives that survivors.toml does not explain, or if an entry there is stale.
"""

import argparse
import compileall
import gc
import json
import os
import shutil
import signal
import sys
import tempfile
import tomllib
from collections import Counter, defaultdict
from contextlib import suppress
from pathlib import Path
from py_compile import PycInvalidationMode

from mutants import mutants_of
from trial import Outcome, Survey, Trial, load_libraries, start

ROOT = Path(__file__).resolve().parents[2]
# Each place, and the folders of tests that its mutants meet.
_PRICING_TESTS = ("tests/steps", "tests/algorithms")
PLACES = {"kernel": ("tests/kernel",), "steps": _PRICING_TESTS, "algorithms": _PRICING_TESTS}
KINDS = ("equivalent", "tuning", "free-choice")


def explained_survivors():
    groups = tomllib.loads(Path(__file__).with_name("survivors.toml").read_text())
    return {key: kind for kind in KINDS for g in groups.get(kind, []) for key in g["mutants"]}


def copy_project(copy):
    for folder in ("highway_verify", *set().union(*PLACES.values())):
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for file in ("pyproject.toml", "tests/conftest.py"):
        shutil.copy(ROOT / file, copy / file)
    # By default Python trusts a cache of the same size and second, which a mutant can be.
    compileall.compile_dir(copy, quiet=2, invalidation_mode=PycInvalidationMode.CHECKED_HASH)


def wait():
    child, status = os.wait()
    with suppress(ProcessLookupError):
        os.killpg(child, signal.SIGKILL)
    return child, os.waitstatus_to_exitcode(status)


def survey(copy, place):
    """Run the unmutated copy: once to see what each test enters, and once as a mutant is run."""

    def must_pass(plugin):
        start(copy, PLACES[place], plugin)
        if wait()[1] != Outcome.SURVIVED:
            sys.exit(
                f"{(copy / 'log').read_text()}\nthe tests of {place} fail without any mutation"
            )

    must_pass(Survey(copy / "survey.json"))
    tests = json.loads((copy / "survey.json").read_text())
    if not any(test["functions"] for test in tests.values()):
        sys.exit(f"the tests of {place} do not run the copy")
    must_pass(Trial({name: test["seconds"] for name, test in tests.items()}))
    return tests


def rounds(tests, mutant, explained):
    """First the tests that enter the mutated function, or for a constant its file. Then the rest.

    The rest can catch a mutant through an import or a cache. A listed survivor is spared them.
    """
    wanted = [mutant.path, mutant.function] if mutant.function else [mutant.path]
    near, far = {}, {}
    for name, test in tests.items():
        enters = any(entered[: len(wanted)] == wanted for entered in test["functions"])
        (near if enters else far)[name] = test["seconds"]
    chosen = [seconds for seconds in (near, far) if seconds]
    return chosen[:1] if mutant.key in explained else chosen


def outcomes(work, copies):
    """The outcome of each mutant, given with its rounds of tests. A copy holds one at a time."""
    waiting, free, running = work[::-1], list(copies), {}
    try:
        while waiting or running:
            while waiting and free:
                (mutant, (seconds, *later)), copy = waiting.pop(), free.pop()
                file = copy / "highway_verify" / mutant.path
                original = file.read_text()
                file.write_text(mutant.source)
                paths = sorted({name.partition("::")[0] for name in seconds})
                running[start(copy, paths, Trial(seconds))] = mutant, later, copy, file, original
            child, code = wait()
            mutant, later, copy, file, original = running.pop(child)
            if code not in list(Outcome):
                sys.exit(f"{(copy / 'log').read_text()}\npytest ended with {code} on {mutant.key}")
            file.write_text(original)
            free.append(copy)
            if code == Outcome.SURVIVED and later:
                waiting.append((mutant, later))
            else:
                yield mutant, Outcome(code)
    finally:
        for child in running:
            os.killpg(child, signal.SIGKILL)


def print_table(counts):
    killed = [outcome.name.lower() for outcome in Outcome if outcome != Outcome.SURVIVED]
    columns = ["mutants", *killed, *KINDS, "unexplained"]
    print(f"\n{'':12}", *(f"{place:>10}" for place in counts))
    for column in columns:
        print(f"{column:12}", *(f"{count[column]:10}" for count in counts.values()))


def mutants_in(copy, place, only):
    package = copy / "highway_verify"
    return [
        mutant
        for file in sorted((package / place).rglob("*.py"))
        for mutant in mutants_of(file.relative_to(package).as_posix(), file.read_text())
        if any(text in mutant.key for text in only)
    ]


def main(only, jobs, scratch):
    load_libraries(scratch)
    explained = explained_survivors()
    copies = [scratch / str(job) for job in range(jobs)]
    copy_project(copies[0])
    for copy in copies[1:]:
        shutil.copytree(copies[0], copy)
    stale = {key for key in explained if any(text in key for text in only)}
    counts = defaultdict(Counter)
    for place in PLACES:
        if not (mutants := mutants_in(copies[0], place, only)):
            continue
        print(f"{place}: {len(mutants)} mutants")
        gc.freeze()  # Or every child would copy the libraries' pages to collect its garbage.
        tests = survey(copies[0], place)
        work = [(mutant, rounds(tests, mutant, explained)) for mutant in mutants]
        for mutant, outcome in outcomes(work, copies):
            label = outcome.name.lower()
            if outcome == Outcome.SURVIVED:
                label = explained.get(mutant.key, "unexplained")
                stale.discard(mutant.key)
            if label in ("unexplained", "timeout"):
                print(f"{label}: {mutant.key}")
            counts[place].update(["mutants", label])
    if not counts:
        sys.exit("no mutant matches")
    for key in sorted(stale):
        print(f"listed, but killed or gone: {key}")
    print_table(counts)
    return 1 if stale or any(count["unexplained"] for count in counts.values()) else 0


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", default=[""], help="text in the keys of mutants to run")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="mutants at a time")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(main(arguments.only, max(1, arguments.jobs), Path(folder).resolve()))
