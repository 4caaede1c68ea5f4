"""How an audit spreads its checks over processes, and what stops it."""

import multiprocessing
import os
import time
from functools import partial
from multiprocessing.connection import wait

import pytest

from highway_verify import workers
from highway_verify.algorithms.catalogue import algorithm_named
from highway_verify.audit import searches
from highway_verify.audit.runner import run_check
from highway_verify.search.question import Question
from highway_verify.spaces.space import Space
from highway_verify.workers import WorkerLostError, helped


def wait_for(path):
    deadline = time.monotonic() + 60
    while not path.exists() and time.monotonic() < deadline:
        time.sleep(0.01)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("forking", [False, True])
def test_a_helper_starts_at_once_and_each_task_runs_once(monkeypatch, tmp_path, forking):
    monkeypatch.setattr(workers, "can_fork", lambda: forking)
    # Making a folder twice would fail.
    folders = [partial(os.mkdir, tmp_path / str(k)) for k in range(30)]
    with helped([os.getpid, *folders], 1) as finished:
        wait_for(tmp_path / "0")
        results = sorted(finished, key=lambda pair: pair[0])
    assert [position for position, _ in results] == list(range(31))
    assert results[0][1] != os.getpid()


def test_a_helper_that_dies_is_reported():
    tasks, others = [partial(os._exit, 1)], set(multiprocessing.active_children())
    with pytest.raises(WorkerLostError), helped(tasks, 1) as finished:
        for helper in set(multiprocessing.active_children()) - others:
            wait([helper.sentinel], 60)
        list(finished)


@pytest.mark.parametrize("search", [searches.solver_search, searches.swept, searches.fuzzed])
def test_control_c_in_a_search_stops_the_audit(monkeypatch, search):
    presses = [KeyboardInterrupt()]

    def interrupted(function):
        def once(*arguments):
            if presses:
                raise presses.pop()
            return function(*arguments)

        return once

    check = search(algorithm_named("line-cut"), "1", Space("line", 2, 2, [1, 2]))
    monkeypatch.setattr(Question, "measure", interrupted(Question.measure))
    monkeypatch.setattr("highway_verify.search.sweep.engine.settle", interrupted(None))
    with pytest.raises(KeyboardInterrupt):
        run_check(check)
