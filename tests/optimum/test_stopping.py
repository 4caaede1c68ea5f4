import json
import signal
import subprocess
import sys
from itertools import count

import pytest

from highway_verify.model.errors import InputError
from highway_verify.model.plain_data import instance_to_json
from highway_verify.model.pricing import PriceModel, profit
from highway_verify.optimum import incumbent, parts
from highway_verify.optimum.branch_and_cut.diver import Diver
from highway_verify.optimum.certificates.writing import certify
from highway_verify.optimum.solve import exact_optimum, optimum


@pytest.mark.parametrize("stop", [incumbent.OutOfTime, KeyboardInterrupt])
def test_a_stop_at_any_moment_leaves_true_bounds(random_instance, monkeypatch, model, stop):
    instance = random_instance("cycle", 7, 30, 3, plain=True)
    if stop is KeyboardInterrupt:
        rows = [(c.first, c.last, c.valuation - 3) for c in instance.customers]
        instance = instance.with_customers(rows)
    supremum = exact_optimum(instance, model).upper_bound
    gaps = []
    for moment in (int(1.6**power) for power in count(4)):
        ticks = count()

        def clock(ticks=ticks, moment=moment):
            if next(ticks) >= moment:
                raise stop
            return 0

        monkeypatch.setattr(incumbent, "monotonic", clock)
        solution = optimum(instance, model, time_limit=1000)
        assert profit(instance, solution.prices, model) == solution.profit
        assert solution.profit <= supremum <= solution.upper_bound
        if solution.attained is not None:
            assert solution.upper_bound == supremum
            break
        assert not solution.optimal
        gaps.append(solution.gap)
    assert 0 < gaps[-1] < gaps[0]


def test_a_time_limit_on_a_hard_instance(random_instance, shape):
    instance = random_instance(shape, 40, 400, 0, plain=True)
    solution = optimum(instance, time_limit=0.3)
    assert (solution.optimal, solution.attained) == (False, None)
    assert solution.profit + solution.gap == solution.upper_bound <= instance.total_valuation
    assert certify(instance, time_limit=0)[1] is None


@pytest.mark.parametrize("limit", [-1, float("nan")])
def test_a_bad_time_limit(random_instance, limit):
    with pytest.raises(InputError, match="time limit"):
        optimum(random_instance("line", 2, 2, 0), time_limit=limit)


def test_exact_optimum_lets_ctrl_c_through(random_instance, monkeypatch):
    monkeypatch.setattr(Diver, "take_turn", lambda *_: signal.default_int_handler(2, None))
    with pytest.raises(KeyboardInterrupt):
        exact_optimum(random_instance("line", 8, 30, 0, plain=True))


@pytest.mark.parametrize("limit", ["MAX_BUNDLES", "MAX_TABLE", "MAX_DEMANDS", "_MAX_WORK"])
@pytest.mark.parametrize("name", ["coupon", "positive"])
def test_beyond_the_limits_there_is_only_a_bound(random_instance, monkeypatch, limit, name):
    monkeypatch.setattr(parts, limit, 20)
    instance, model = random_instance("line", 20, 200, 0, plain=True), PriceModel(name)
    solution = optimum(instance, model)
    assert (solution.method, solution.optimal) == ("local search", False)
    assert solution.upper_bound / 3 < solution.profit == profit(instance, solution.prices, model)
    with pytest.raises(InputError, match="too large"):
        exact_optimum(instance, model)


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGINT")
def test_ctrl_c_prints_the_best_prices(random_instance, tmp_path):
    path = tmp_path / "hard.json"
    path.write_text(json.dumps(instance_to_json(random_instance("line", 30, 300, 0, plain=True))))
    script = """
import sys
from highway_verify.cli.main import main
from highway_verify.optimum.branch_and_cut.diver import Diver
turn = Diver.take_turn
Diver.take_turn = lambda *both: print("searching", file=sys.stderr, flush=True) or turn(*both)
main()
"""
    command = [sys.executable, "-Pc", script, "solve", path, "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        try:
            assert child.stderr.readline() == b"searching\n"
            child.send_signal(signal.SIGINT)
            out, err = child.communicate(timeout=60)
        finally:
            child.kill()
    assert b"Traceback" not in err
    answer = json.loads(out)
    assert (answer["optimal"], len(answer["prices"])) == (False, 30)
    assert 0 < float(answer["profit"]) < float(answer["upper_bound"])
