"""Awkward but ordinary code, slow code, and the processes that the gate is run from."""

import runpy
import signal
import subprocess
import sys
import time
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from highway_verify import Instance, assert_bound
from highway_verify.algorithms.line_cut import line_cut
from highway_verify.checker.dispatch import check_path
from highway_verify.cli import main
from highway_verify.gate.run import run_gate
from highway_verify.gate.settings import Gate
from highway_verify.report.gate.text import gate_text

ONE = Instance.line(1, [(1, 1, 1)])
TINY = {"items": 1, "customers": 1, "valuations": [1], "cases": 1}


def words(result):
    return " ".join(gate_text(result).split())


def per_item(instance, rng):
    return [instance.customers[0].valuation / instance.items] * instance.items


@pytest.mark.parametrize(
    ("valuation", "shown", "cause"),
    [
        (5, "1.6666666666666667", "overshoot its valuation of 5"),
        (1, "0.3333", "miss a tight bound"),
    ],
)
def test_a_rounding_error_is_named_beside_the_prices(run, valuation, shown, cause):
    text = words(run(per_item, bound="1", items=3, replay=Instance.line(3, [(1, 3, valuation)])))
    assert f"always {shown}" in text and cause in text and "fractions.Fraction" in text


def test_an_exact_overshoot_is_not_put_down_to_rounding(run):
    result = run(lambda i, rng: [1 + Fraction(1, 10**9)], replay=ONE)
    assert result.status == "fail" and "rounding error" not in words(result)


def test_set_order_gets_one_verdict_by_name_and_as_an_object(run, project, tmp_path):
    project("moody.py", "def price(i, rng): return [int(next(iter({'a', 'b'})) == 'a')]")
    price = runpy.run_path(str(tmp_path / "moody.py"))["price"]
    for target in ("moody.py:price", price):
        result = run(target, bound="1", **TINY, failures=None)
        assert result.status == "fail" and "depend on set order" in words(result)


def test_set_order_that_does_no_harm_passes(run):
    result = run(
        lambda i, rng: [1, len(next(iter({"a", "bb"})))],
        items=2,
        replay=Instance.line(2, [(1, 1, 1)]),
    )
    assert result.status == "pass" and "depend on set order" in words(result)


def test_no_message_names_a_class_of_ours(run):
    def rarely_numpy(instance, rng):
        return [1 if rng.randrange(200) else rng.integers(2)]

    text = words(run(rarely_numpy, replay=ONE))
    assert "'Random' object has no attribute 'integers'" in text and "default_rng" in text


def test_numbers_of_any_length_print_and_are_checked(tmp_path):
    tiny = Fraction(1, 7**6000)
    with pytest.raises(AssertionError, match="breaks"):
        assert_bound(lambda i, rng: [1 - tiny], "line", "1", **TINY, failures=tmp_path)
    assert sys.get_int_max_str_digits() == 4300
    assert check_path(next(tmp_path.iterdir())).status == "accepted"


HIGHS = """
import highspy
from highway_verify import assert_bound

def price(instance, rng):
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("threads", 3)
    xs = [model.addBinary() for _ in range(14)]
    for step in (17, 29, 41):
        model.addConstr(sum((10 + step * j % 89) * x for j, x in enumerate(xs)) <= 300)
    model.maximize(sum((10 + 53 * j % 89) * x for j, x in enumerate(xs)))
    return [1]

price(None, None)
from highway_verify.gate import sandbox, set_order
set_order.HASH_SEEDS, sandbox.shipped = (), None
assert_bound(price, "line", "1", items=1, customers=1, valuations=[1], cases=1, small_only=True)
"""


def test_a_fork_survives_the_threads_of_highs():
    done = subprocess.run([sys.executable, "-c", HIGHS], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_a_function_that_waits_for_a_thread_of_the_test_is_run_afresh(
    run, project, monkeypatch, tmp_path
):
    project(
        "pooled.py",
        """
        from concurrent.futures import ThreadPoolExecutor
        POOL = ThreadPoolExecutor(1)
        def price(instance, rng): return POOL.submit(lambda: [1]).result()
        """,
    )
    monkeypatch.syspath_prepend(tmp_path)
    import pooled

    with pooled.POOL:
        pooled.price(None, None)
        result = run(pooled.price, replay=ONE, time_limit=1)
    del sys.modules["pooled"]
    assert result.status == "pass" and "fresh interpreter" in words(result)


def test_a_budget_reaches_every_stage_and_says_what_it_cut():
    def slow(instance, rng):
        time.sleep(0.002)
        return line_cut(instance, rng)

    reports = []
    gate = Gate(slow, "line", "4*(1 - ln(r))", budget=6, failures=None)
    result = run_gate(gate, lambda done, total: reports.append(done / total))
    assert result.status == "pass" and {"sweep", "fuzz"} <= result.cut_short
    assert result.cases["extremes"] and result.growth.stops
    assert "The budget of 6 s cut these stages short" in words(result)
    assert reports == sorted(reports) and reports[-1] > 0.5


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_gate_reports_what_it_covered(cli, project, tmp_path, sent):
    project(
        "stops.py",
        f"""
        import os, time
        calls = []
        def price(instance, rng):
            calls.append(1)
            if len(calls) > 3 * 12:
                os.kill(os.getppid(), {int(sent)})
                time.sleep(5)
            return [instance.valuation_range[1]]
        """,
    )
    family = ["--topology", "line", "--bound", "1", "--items", 1, "--customers", 1]
    done = cli("gate", "stops.py:price", *family, "--junit", "gate.xml", cwd=tmp_path)
    assert done.code == 3 and "INTERRUPTED" in done.out and "Checked 12 instances" in done.out
    assert "Checked 12 instances" in ElementTree.parse(tmp_path / "gate.xml").find(".//error").text


def test_a_crash_of_ours_is_no_violation(monkeypatch, capsys):
    monkeypatch.setattr(main, "app", lambda **_: 1 / 0)
    monkeypatch.setattr(sys, "set_int_max_str_digits", lambda _: None)
    with pytest.raises(SystemExit) as ended:
        main.main()
    assert ended.value.code == 3 and "internal error: ZeroDivisionError" in capsys.readouterr().err


def test_output_survives_a_cp1252_pipe(cli, project, tmp_path):
    project("greek.py", "def price(instance, rng): raise ValueError('\\u03c3')")
    asked = ["gate", "greek.py:price", "--topology", "line", "--bound", "4"]
    done = cli(*asked, cwd=tmp_path, env={"PYTHONIOENCODING": "cp1252"})
    assert done.code == 1 and "ValueError: \\u03c3" in done.out
