"""Whatever a file holds, reading it gives an instance or an `InputError`."""

import re
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest

from highway_verify import InputError
from highway_verify.files.limits import MAX_BYTES
from highway_verify.files.tables import trip_rows

EXAMPLES = Path(__file__).parents[2] / "examples"
HEADER = "first,last,valuation\n"
LINE = '{"topology": "line", "items": %s, "customers": [{"first": 1, "last": 1, "valuation": %s}]}'
PIECES = [
    *'[]{}",;\t\n\r\0-./e€٣²',
    *("", "null", "true", "[]", "{}", "[[]]", '""', "0", "-1", "1/0", "1.5", "1,234", "NaN"),
    *("1e999999999", "9" * 5000, '"\\ud800"', '"tree"', '"instance"', '"counterexample"', "from"),
]
BEYOND = {
    "exponent in a table": HEADER + "1,1,1e999999999",
    "exponent in JSON": LINE % (1, "1e999999999"),
    "negative exponent": LINE % (1, "1e-999999999"),
    "item": HEADER + "1,99999999999,1",
    "items": LINE % (99999999999, 1),
    "digits in a table": HEADER + "1,1," + "9" * 101,
    "digits in JSON": LINE % (1, "9" * 100_000),
    "nesting": '{"customers": ' + "[" * 1_000_000,
    "columns": HEADER + "," * 1_000_000,
    "matrix": "," + ",".join(map(str, range(1, 2000))),
    "unit": HEADER + "".join(f"1,1,1/{k}\n" for k in range(1, 20_000)),
}


def solve_in_300_mb(path):
    capped = (
        "import resource; resource.setrlimit(resource.RLIMIT_AS, (300 << 20,) * 2);"
        "from highway_verify.cli.main import main; main()"
    )
    command = [sys.executable, "-c", capped, "solve", path]
    return subprocess.run(command, capture_output=True, text=True, timeout=60)


@pytest.mark.parametrize("content", BEYOND.values(), ids=BEYOND)
def test_beyond_a_limit(read, content):
    with pytest.raises(InputError, match="over the limit") as refusal:
        read(content)
    assert len(str(refusal.value)) < 300


@pytest.mark.parametrize("case", ["exponent in JSON", "item", "size"])
def test_a_refusal_needs_little_memory(tmp_path, case):
    with (tmp_path / "input").open("w") as file:
        file.truncate(MAX_BYTES + 1) if case == "size" else file.write(BEYOND[case])
    done = solve_in_300_mb(tmp_path / "input")
    assert (done.returncode, "over the limit" in done.stderr) == (2, True), done.stderr


def test_too_many_rows(read, monkeypatch):
    monkeypatch.setattr(trip_rows, "MAX_CUSTOMERS", 2)
    with pytest.raises(InputError, match="over the limit of 2"):
        read(HEADER + "1,1,1\n" * 3)


def mutants(text, count):
    rng = Random(0)
    tokens = re.findall(r'"\w+"|[\w.]+|\s+|.', text)
    for _ in range(count):
        mutant = list(tokens)
        for _ in range(rng.choice([1, 1, 2, 4])):
            start = rng.randrange(len(mutant))
            mutant[start : start + rng.choice([0, 1, 1, 1, 5])] = [rng.choice(PIECES + tokens)]
        yield "".join(mutant)


@pytest.mark.parametrize(
    "name",
    [
        "road.csv",
        "road_spreadsheet.csv",
        "road_fares.csv",
        "coast_traffic.csv",
        "tree.json",
        "counterexample.json",
    ],
)
def test_fuzzed_instances(read, name):
    rng, refused = Random(1), 0
    for mutant in mutants((EXAMPLES / name).read_text("utf-8"), 400):
        data = mutant.encode(rng.choice(["utf-8"] * 6 + ["utf-16", "cp1252"]), "replace")
        try:
            read(data[: rng.randrange(8 * len(data))])
        except InputError:
            refused += 1
    assert 0 < refused < 400
