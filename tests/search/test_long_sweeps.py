import json
import os
import shutil
import signal
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest

from highway_verify.algorithms.catalogue import ALGORITHMS
from highway_verify.bounds.bound import parse_bound
from highway_verify.model.errors import InputError
from highway_verify.search.sweep.engine import sweep
from highway_verify.spaces.space import Space

QUESTION = (ALGORITHMS["line-cut"], parse_bound("6"), Space("line"))
SMALL = (*QUESTION[:2], Space("line", 3, 3, range(1, 12)))
# Without the pause, a fast machine ends the sweep before a signal can reach it.
PAUSE_AFTER_ONE_SHARD = """
import time
from highway_verify.cli.main import main
from highway_verify.search.sweep import engine

def write_and_pause(path, question, position):
    write(path, question, position)
    if position.shards:
        engine.write_checkpoint = write
        time.sleep(60)

write, engine.write_checkpoint = engine.write_checkpoint, write_and_pause
engine._SECONDS_BETWEEN_SAVES = 0
main()
"""


@pytest.fixture(scope="module")
def serial():
    return sweep(*QUESTION)


def test_a_sweep_interrupted_after_every_shard_ends_the_same(tmp_path):
    def interrupt(done, total):
        calls.append(done)
        if len(calls) % 2 == 0:
            raise KeyboardInterrupt

    calls, outcomes = [], []
    while not outcomes or outcomes[-1].verdict == "unknown":
        outcomes.append(sweep(*SMALL, checkpoint=tmp_path / "at.json", progress=interrupt))
    assert len(outcomes) > 2 and "interrupted" in outcomes[0].coverage
    assert outcomes[-1] == sweep(*SMALL) == sweep(*SMALL, checkpoint=tmp_path / "at.json")


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_the_program_resumes_after_a_signal(stop, tmp_path, serial):
    saved = tmp_path / "at.json"
    arguments = ["search", "line-cut", "--bound", "6", "--jobs", "2", "--checkpoint", saved]
    with subprocess.Popen(
        [sys.executable, "-Pc", PAUSE_AFTER_ONE_SHARD, *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
    ) as program:
        while program.poll() is None and not (
            saved.exists() and json.loads(saved.read_text())["covered"]
        ):
            time.sleep(0.01)
        # Ctrl-C reaches the workers too. After a kill they must leave, or the pipes stay open.
        (os.killpg if stop == signal.SIGINT else os.kill)(program.pid, stop)
        _, errors = program.communicate(timeout=60)
    assert b"Traceback" not in errors
    assert program.returncode == (3 if stop == signal.SIGINT else -stop)
    assert 0 < json.loads(saved.read_text())["covered"] < serial.instances
    assert sweep(*QUESTION, checkpoint=saved) == serial


def test_a_checkpoint_of_the_first_release_resumes_with_its_own_plan_only(tmp_path):
    saved = Path(shutil.copy(Path(__file__).parent / "format-1" / "checkpoint.json", tmp_path))
    algorithm, asked = ALGORITHMS["tree-cut"], (parse_bound("9"), Space("tree", 3, 3, range(1, 10)))
    changed = replace(algorithm, function=ALGORITHMS["tree-random"].function)
    with pytest.raises(InputError, match="has changed"):
        sweep(changed, *asked, checkpoint=saved)
    done = []
    resumed = sweep(algorithm, *asked, checkpoint=saved, progress=lambda n, _: done.append(n))
    assert done[0] == 148 and resumed == sweep(algorithm, *asked)


def test_a_checkpoint_serves_only_its_own_question(tmp_path):
    saved = tmp_path / "at.json"
    sweep(*SMALL, checkpoint=saved, time_limit=1e-6)
    with pytest.raises(InputError, match="checkpoint's bound is '6'"):
        sweep(SMALL[0], parse_bound("5"), SMALL[2], checkpoint=saved)

    fields = json.loads(saved.read_text())
    for content, message in [
        ({**fields, "shards": 99}, "altered"),
        ({**fields, "format": 2}, "format"),
        ({"topology": "line"}, "not a sweep's checkpoint"),
    ]:
        saved.write_text(json.dumps(content))
        with pytest.raises(InputError, match=message):
            sweep(*SMALL, checkpoint=saved)
        assert json.loads(saved.read_text()) == content


def test_dask_with_a_worker_killed_midway_gives_the_serial_result(serial, tmp_path):
    distributed = pytest.importorskip("distributed")
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
            local_directory=tmp_path,
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        alive = list(client.run(os.getpid).values())

        def kill_one(done, total):
            if len(alive) == 2 and done > total // 4:
                os.kill(alive.pop(), signal.SIGKILL)

        outcome = sweep(*QUESTION, scheduler=cluster.scheduler_address, progress=kill_one)
    assert len(alive) == 1
    assert outcome == serial
