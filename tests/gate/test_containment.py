"""Whatever the user's code does, the gate survives it and says what happened."""

import ctypes
import json
import os
import random
import time

import numpy as np
import pytest

from highway_verify import InputError, Instance
from highway_verify.algorithms.line_cut import line_cut
from highway_verify.model.plain_data import instance_to_json
from highway_verify.report.gate.text import gate_text

SMALLEST = Instance.line(1, [(1, 1, 1)])


def raises(error):
    raise error


@pytest.mark.parametrize(
    ("function", "kind", "words"),
    [
        (lambda i, rng: {}["key"], "exception", "KeyError: 'key'"),
        (lambda i, rng: raises(SystemExit(0)), "exception", "SystemExit"),
        (lambda i, rng: raises(KeyboardInterrupt), "exception", "KeyboardInterrupt"),
        (lambda i, rng: raises(InputError("mine")), "exception", "InputError: mine"),
        (lambda i, rng: (1 // 0 for _ in "a"), "exception", "ZeroDivisionError"),
        (lambda i, rng: [1 // (rng.random() > 1e-9)], "exception", "ZeroDivisionError"),
        (lambda i, rng: os._exit(0), "crash", "exit code 0"),
        (lambda i, rng: os.kill(os.getpid(), 9), "crash", "signal 9"),
        (lambda i, rng: None, "prices", "got NoneType"),
        (lambda i, rng: [], "prices", "0 prices for 1 items"),
        (lambda i, rng: iter(int, 1), "prices", "more prices than"),
        (lambda i, rng: [float("nan")], "prices", "not a finite number"),
        (lambda i, rng: np.array([np.inf]), "prices", "not a finite number"),
        (lambda i, rng: ["1"], "prices", "not a number"),
    ],
)
def test_a_fault_fails_the_gate(run, function, kind, words):
    result = run(function)
    assert (result.status, result.failure.failure_kind) == ("fail", kind)
    assert words in result.failure.fault.message
    assert result.failure.instance == SMALLEST


def test_a_price_that_the_model_forbids_is_a_fault(run):
    assert "allows nothing below 0" in run(line_cut, model="positive").failure.fault.message


def test_an_exception_is_shrunk_and_located(run):
    def fragile(instance, rng):
        assert instance.items < 4 or instance.valuation_range[1] < 77, "\x1b[31m"
        return line_cut(instance, rng)

    result = run(fragile, items=8)
    assert result.failure.instance.items == 4
    assert [(c.valuation, c.count) for c in result.failure.instance.customers] == [(77, 1)]
    assert "in fragile" in gate_text(result)
    assert "\x1b" not in gate_text(result)


def test_a_failure_that_depends_on_the_order_of_the_rows_is_shrunk(run, project):
    def assumes_sorted(instance, rng):
        firsts = [c.first for c in instance.customers]
        assert instance.items < 3 or firsts == sorted(firsts)
        return line_cut(instance, rng)

    shuffled = Instance.line(6, [(1, 4, 9), (5, 6, 70, 3), (2, 2, 8), (6, 6, 4)])
    project("highway-verify-failures/old.json", json.dumps(instance_to_json(shuffled)))
    smallest = run(assumes_sorted, items=6, customers=4).failure.instance
    assert (smallest.items, len(smallest.customers), smallest.total_valuation) == (3, 2, 2)


def test_a_hang_inside_c_code_is_stopped_and_shrunk(run, tmp_path):
    def hangs(instance, rng):
        if instance.items > 3:
            (tmp_path / "pid").write_text(str(os.getpid()))
            ctypes.PyDLL(None).sleep(1000)  # It keeps the interpreter's lock.
        return line_cut(instance, rng)

    failure = run(hangs, items=5, customers=1, time_limit=2).failure
    assert (failure.failure_kind, failure.instance.items) == ("hang", 4)
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)


def test_the_time_limit_is_for_one_call_and_not_one_instance(run):
    def slow(instance, rng):
        time.sleep(0.1)
        return line_cut(instance, rng)

    assert run(slow, time_limit=1, items=3, replay=Instance.line(3, [(1, 1, 1)])).status == "pass"


OWN = random.Random(5)
OWN_NUMPY = np.random.default_rng(5)


def by(source):
    return lambda instance, rng: line_cut(instance, random.Random(source()))


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda i, rng: line_cut(i, random), "the random module"),
        (lambda i, rng: [i.total_valuation * (random.random() > 1e-9)], "the random module"),
        (lambda i, rng: line_cut(i, OWN), "own generator OWN"),
        (lambda i, rng: line_cut(i, random.Random()), "random.Random()"),
        (lambda i, rng: line_cut(i, random.SystemRandom()), "SystemRandom"),
        (by(lambda: np.random.rand()), "numpy.random"),
        (by(lambda: OWN_NUMPY.random()), "own generator OWN_NUMPY"),
        (by(lambda: np.random.default_rng().random()), "default_rng()"),
        (by(lambda: os.urandom(4)), "os.urandom(4)"),
        (by(time.perf_counter_ns), "the clock"),
    ],
)
def test_randomness_that_bypasses_rng_is_named_and_never_passes(run, function, words):
    result = run(function)
    assert (result.status, result.verdict, result.counterexample) == ("undecided", "unknown", None)
    assert words in result.failure.fault.message


def test_a_global_generator_that_is_seeded_from_rng_is_no_bypass(run):
    def reseeds(instance, rng):
        random.seed(rng.getrandbits(64))
        return line_cut(instance, random)

    assert run(reseeds, replay=SMALLEST).status == "pass"


def test_nothing_that_the_code_prints_or_reads_touches_the_json(gate, project):
    project(
        "noisy.py",
        """
        import os, sys
        from correct import line_by_comparison
        print("importing"); os.write(1, b"{"); os.system("echo shell"); sys.stdin.read()
        def price(instance, rng):
            print("pricing"); os.write(1, b"}"); os.write(2, b"!")
            return line_by_comparison(instance, rng)
        """,
    )
    done = gate("noisy.py:price", "--json")
    assert (done.code, done.json["verdict"]) == (0, "tested")
    assert all(line.startswith("gate: ") for line in done.err.splitlines())

    project(
        "one.json", '{"topology":"line","items":1,"customers":[{"first":1,"last":1,"valuation":2}]}'
    )
    replayed = gate("noisy.py:price", "--json", "--replay", "one.json")
    assert replayed.json["instances"] == 1
    assert "importing" in replayed.err and "pricing" in replayed.err


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("def price(", "SyntaxError"),
        ("import absent", "No module named 'absent'"),
        ("raise SystemExit(0)", "SystemExit"),
        ("import os; os._exit(0)", "exit code 0"),
        ("", "has no function price"),
        ("price = 3", "is not a function"),
        ("def price(instance): pass", r"must take \(instance, rng\)"),
    ],
)
def test_code_that_cannot_be_loaded_is_bad_input(run, project, source, words):
    project("mine.py", source)
    with pytest.raises(InputError, match=words):
        run("mine.py:price")


@pytest.mark.parametrize("target", ["src/shop/mine.py:price", "shop.mine:price", "random.py:price"])
def test_code_finds_its_siblings_and_leaves_no_files(run, project, tmp_path, target):
    project("src/shop/__init__.py", "")
    project("src/shop/core.py", "from correct import line_by_comparison as price")
    project("src/shop/mine.py", "from .core import price")
    project("random.py", "from correct import line_by_comparison as price")
    before = set(tmp_path.rglob("*"))
    assert run(target, replay=SMALLEST).status == "pass"
    assert set(tmp_path.rglob("*")) == before
