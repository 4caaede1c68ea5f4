import json
import shutil
import subprocess
import sys
from copy import deepcopy
from pathlib import Path
from random import Random

import pytest

from highway_verify import checker
from highway_verify.checker.counterexample import check_counterexample
from highway_verify.checker.errors import Rejected, Undecided, Unreadable
from highway_verify.checker.released_plans import RELEASED

EXAMPLE = Path(__file__).parents[2] / "examples" / "counterexample.json"
TREE = json.loads(EXAMPLE.read_text())


def line(items, *customers):
    rows = [dict(zip(("first", "last", "valuation"), c, strict=True)) for c in customers]
    return {"topology": "line", "items": items, "customers": rows}


def outcomes(*pairs):
    return [{"prices": [price], "probability": chance} for price, chance in pairs]


CUT = TREE | {
    "algorithm": "line-cut",
    "bound": "3.9",
    "instance": line(1, (1, 1, 4)),
    "better_prices": ["4"],
    "expected_profit": "1",
    "outcomes": outcomes((-4, "1/4"), (0, "1/2"), (4, "1/4")),
}
OWN = CUT | {"algorithm": "mine.py:price"}
PLAN = RELEASED["line-cut"][None]
PLANNED = OWN | {"plan": PLAN, "outcomes": None}
FIGURE_4 = PLANNED | {
    "plan": RELEASED["cycle-single-val"][None],
    "instance": line(2, (1, 1, 4), (2, 2, 4)) | {"topology": "cycle"},
    "better_prices": [4, 4],
    "expected_profit": 8,
    "bound": "0.9",
}


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (TREE, "a ratio of 27/5, above 16/(3*r) = 16/3"),
        (CUT, "line-cut earns 1 in expectation and the better prices earn 4"),
        (CUT | {"model": "positive"}, "in the positive model, line-cut earns 1 "),
        (CUT | {"model": "discount", "expected_profit": 0}, "every other bound"),
        (CUT | {"bound": "4 - ln(1 + 10^-60)"}, "holds"),
        (OWN, "has not checked that these are its outcomes"),
        (CUT | {"plan": PLAN}, "The counterexample holds: "),
        (PLANNED, "holds for the plan in the file"),
        (PLANNED | {"algorithm": "line-new"}, "holds for the plan in the file"),
        (FIGURE_4, "holds for the plan in the file"),
    ],
)
def test_a_true_counterexample_is_accepted(data, words):
    assert words in check_counterexample(data)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (TREE | {"expected_profit": "1"}, "is 40/27, not 1"),
        (TREE | {"better_prices": ["7"]}, "does not exceed"),
        (TREE | {"better_prices": ["9"]}, "earn 0"),
        (TREE | {"bound": "27/5"}, "does not exceed"),
        (TREE | {"algorithm": "tree-cut"}, "is 2, not 40/27"),
        (TREE | {"algorithm": "line-random"}, "does not price a tree"),
        (TREE | {"model": "discount"}, "is 0, not"),
        (CUT | {"bound": "4*(1 - ln(r))"}, "does not exceed"),
        (CUT | {"bound": "4 + ln(1 + 10^-60)"}, "does not exceed"),
        (CUT | {"instance": line(1, (1, 1, 5))}, "with probability 0"),
        (CUT | {"outcomes": outcomes((0, "3/4"), (4, "1/4"))}, "probability 1/2, not 3/4"),
        (CUT | {"outcomes": outcomes((4, "1/4"))}, "add up to 1/4"),
        (CUT | {"model": "positive", "better_prices": [-1]}, "allows nothing below 0"),
        (
            CUT | {"algorithm": "line-single-val", "instance": line(1, (1, 1, 4), (1, 1, 1))},
            "single valuation",
        ),
        (CUT | {"plan": RELEASED["line-random"][None]}, "not that of line-cut"),
        (PLANNED | {"plan": RELEASED["line-random"][None]}, "is 4/5, not 1"),
        (PLANNED | {"outcomes": outcomes((0, "3/4"), (4, "1/4"))}, "probability 1/2, not 3/4"),
        (OWN | {"expected_profit": "1/2"}, "is 1, not 1/2"),
        (OWN | {"outcomes": outcomes((4, "1/2"), (2, "-1/2"), (0, 1))}, "not positive"),
        (OWN | {"outcomes": outcomes((4, "1/4"), (4, "1/4"), (0, "3/4"))}, "repeats"),
    ],
)
def test_an_altered_counterexample_is_rejected(data, words):
    with pytest.raises(Rejected, match=words):
        check_counterexample(data)


@pytest.mark.parametrize(
    "data",
    [
        OWN | {"outcomes": None},
        CUT | {"bound": "sqrt(2)*sqrt(8)"},
        CUT | {"instance": line(60, (1, 1, 4)), "better_prices": [4] * 60, "outcomes": None},
    ],
)
def test_what_cannot_be_checked_is_not_accepted(data):
    with pytest.raises(Undecided):
        check_counterexample(data)


@pytest.mark.parametrize(
    "change",
    [
        {"format": 2},
        {"outcome": []},
        {"algorithm": "line-cutt"},
        {"reading": "zero-outside"},
        {"better_prices": [1, 2]},
        {"expected_profit": "1e999999999"},
        {"instance": line(99999999999)},
        {"discount_bound": 1},
        {"plan": PLAN | {"draws": []}},
        {"plan": PLAN | {"prices": {"step": "Guess"}}},
        {"plan": PLAN, "reading": "zero-outside"},
    ],
)
def test_a_malformed_file_is_unreadable(change):
    with pytest.raises(Unreadable):
        check_counterexample(CUT | change)


def places(value):
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def test_fuzzed_evidence_raises_only_the_checker_s_errors():
    rng, seen = Random(0), set()
    odd = [None, True, 0, -1, 2, 3, 10**99, 1.5, "", "1/0", "1e1999", "1e-1999", "\ud800", [], {}]
    odd += [[[]], [1, 1], "cycle", "vertices", "discount", "cycle-as-printed", "line-combined"]
    for _ in range(4000):
        data = deepcopy(rng.choice([TREE, CUT, OWN, PLANNED, FIGURE_4]))
        for _ in range(rng.randint(1, 2)):
            holder, key = rng.choice(list(places(data)))
            holder[key] = deepcopy(rng.choice(odd))
            if rng.random() < 0.1:
                del holder[key]
        try:
            seen.add(type(check_counterexample(data)))
        except (Rejected, Undecided, Unreadable) as error:
            seen.add(type(error))
    assert seen == {str, Rejected, Undecided, Unreadable}


@pytest.mark.parametrize(
    ("data", "code", "status"),
    [
        (CUT, 0, "accepted"),
        ({"format": 1, "counterexample": CUT}, 0, "accepted"),
        (CUT | {"bound": "4"}, 1, "rejected"),
        (OWN | {"outcomes": None}, 3, "undecided"),
    ],
)
def test_the_command(cli, tmp_path, data, code, status):
    (tmp_path / "saved.json").write_text(json.dumps(data))
    run = cli("check", tmp_path / "saved.json", "--json")
    assert (run.code, run.json["format"], run.json["status"]) == (code, 1, status)


@pytest.mark.parametrize("content", [None, b"\xff", b"[" * 10**5, b'{"format": 1}'], ids=range(4))
def test_the_command_on_what_is_no_evidence(cli, tmp_path, content):
    if content:
        (tmp_path / "file").write_bytes(content)
    run = cli("check", tmp_path / "file")
    assert (run.code, run.out, run.err[:6]) == (2, "", "error:")


def test_the_folder_works_when_copied_out_with_no_packages(tmp_path):
    shutil.copytree(Path(checker.__file__).parent, tmp_path / "checker")
    command = [sys.executable, "-S", "-E", "-m", "checker", EXAMPLE]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stdout[:24]) == (0, "The counterexample holds"), done.stderr
