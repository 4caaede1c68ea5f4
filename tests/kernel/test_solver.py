"""The life of the solver's child process, and what it answers."""

import os
import select
import signal
import subprocess
import sys
import threading
import time
from dataclasses import FrozenInstanceError
from unittest.mock import Mock

import pytest

from highway_verify.kernel import solver, solver_worker
from highway_verify.kernel.solver import SolverAnswer, decide

FALSE = "(assert false)"
UNSAT = SolverAnswer("unsat", {})
ENDLESS = (
    "(declare-const a Int)(declare-const b Int)(declare-const c Int)"
    "(assert (= 33 (+ (* a a a) (* b b b) (* c c c))))"
)


@pytest.fixture
def workers(monkeypatch):
    """The workers that this test starts."""
    started, start = [], subprocess.Popen

    def noting(*args, **options):
        started.append(start(*args, **options))
        return started[-1]

    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    monkeypatch.setattr(solver, "_idle", {})
    monkeypatch.setattr(subprocess, "Popen", noting)
    yield started
    for worker in started:
        worker.kill()
        worker.wait()


@pytest.fixture
def stand_in(workers, monkeypatch, tmp_path):
    def use(source):
        (tmp_path / "worker.py").write_text(source)
        monkeypatch.setattr(solver, "_WORKER", tmp_path / "worker.py")

    return use


def test_one_worker_gives_every_kind_of_answer(workers):
    assert decide(FALSE, 30) == UNSAT
    assert decide("(assert (nonsense))", 30).reason.startswith("Z3 failed")
    power = "(declare-const x Real)(assert (= (^ 2.0 x) 3.0))"
    assert decide(power, 30).reason.startswith("Z3 gave up")
    negative = "(declare-const n Int)(assert (= (+ n 3) 0))"
    assert decide(negative, 30) == SolverAnswer("sat", {"n": "-3"})
    assert len(workers) == 1


def test_an_answer_cannot_be_changed():
    with pytest.raises(FrozenInstanceError):
        SolverAnswer("unknown", {}).status = "unsat"


def test_a_worker_that_died_while_idle_is_unknown_and_then_replaced(workers):
    decide(FALSE, 30)
    workers[0].kill()
    workers[0].wait()
    assert decide(FALSE, 30) == SolverAnswer("unknown", {}, "Z3 crashed")
    assert decide(FALSE, 30) == UNSAT


def test_half_an_answer_is_unknown_and_its_worker_is_ended(stand_in, workers):
    stand_in("""import os, time; input(); os.write(1, b'{"status": "unsat", "model": {}}')
os.close(1); time.sleep(20)""")
    assert decide(FALSE, 30).status == "unknown"
    assert workers[0].returncode == -signal.SIGKILL


def test_a_worker_that_answers_as_time_runs_out_is_not_used_again(workers, monkeypatch):
    monkeypatch.setattr(threading.Timer, "is_alive", lambda timer: False)
    assert decide(FALSE, 30) == UNSAT
    assert workers[0].returncode == -signal.SIGKILL


def test_control_c_is_left_to_the_parent(workers):
    decide(FALSE, 30)

    def interrupt():
        while workers[0].returncode is None:
            workers[0].send_signal(signal.SIGINT)
            time.sleep(0.02)

    threading.Thread(target=interrupt, daemon=True).start()
    assert decide(ENDLESS, 0.5).reason == "Z3 gave no answer within 0.5 s"
    assert workers[0].returncode == -signal.SIGKILL


def test_control_c_as_the_watchdog_starts_does_not_hold_up_the_exit(workers, monkeypatch):
    def interrupted(timer):
        raise KeyboardInterrupt(timer.daemon)

    monkeypatch.setattr(threading.Timer, "start", interrupted)
    with pytest.raises(KeyboardInterrupt, match="True"):
        decide(FALSE, 30)
    assert os.getpgid(workers[0].pid) != os.getpgid(0)


def test_no_watchdog_outlives_its_question(monkeypatch):
    finished = []

    class Lingering(threading.Timer):
        def run(self):
            super().run()
            time.sleep(0.1)
            finished.append(self)

    monkeypatch.setattr(threading, "Timer", Lingering)
    assert decide(FALSE, 30) == UNSAT
    assert finished


def test_a_worker_ends_with_its_input(workers):
    decide(FALSE, 30)
    workers[0].stdin.close()
    assert workers[0].wait(4) == 0


def parent_running(code):
    start = f"from highway_verify.kernel import solver; solver.decide({FALSE!r}, 30)\n"
    first = "import atexit, os; atexit.register(lambda: print(worker.returncode))\n"
    find = "(worker,) = solver._idle[os.getpid()]\n"
    command = [sys.executable, "-c", first + start + find + code]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def test_idle_workers_are_ended_at_exit():
    assert parent_running("").communicate() == (f"{-signal.SIGKILL}\n", "")


def test_a_busy_worker_leaves_when_its_parent_is_killed():
    with parent_running(
        f"import json; print(json.dumps({ENDLESS!r}), file=worker.stdin, flush=True)\n"
        "print(worker.pid, flush=True); os._exit(0)"
    ) as parent:
        worker = int(parent.stdout.readline())
        # The worker holds the last copy of its parent's standard error.
        if not (left := select.select([parent.stderr], [], [], 4)[0]):
            os.kill(worker, signal.SIGKILL)
        assert left
        assert parent.stderr.read() == ""


def test_a_query_sees_nothing_of_the_one_before():
    assert decide("(declare-const a Int)(assert (< a a))", 30) == UNSAT
    assert decide("(declare-const a Bool)(assert a)", 30, with_model=False).status == "sat"
    assert decide("(assert a)", 30, with_model=False).status == "unknown"


def test_a_query_beyond_the_first_try_goes_to_the_full_solver(monkeypatch):
    monkeypatch.setattr(solver_worker, "_STEPS", 1)
    afresh = Mock(wraps=solver_worker.answer_afresh)
    monkeypatch.setattr(solver_worker, "answer_afresh", afresh)
    script = "(declare-const a Int)(declare-const b Int)(assert (< b a (+ b 1)))"
    assert solver_worker.answer(script, False)["status"] == "unsat"
    afresh.assert_called_once()
