"""Runs SMT-LIB scripts on Z3 in a child process, which is killed if it overruns its time."""

import atexit
import json
import os
import subprocess
import sys
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

_WORKER = Path(__file__).with_name("solver_worker.py")


@dataclass(frozen=True)
class SolverAnswer:
    """`model` gives each constant's value in a `sat` answer, as Z3 prints it."""

    status: Literal["sat", "unsat", "unknown"]
    model: dict[str, str]
    reason: str = ""


# Idle workers, by the process that started them: a forked child must not share its parent's.
_idle: dict[int, list["subprocess.Popen[str]"]] = {}


def decide(script: str, seconds: float, with_model: bool = True) -> SolverAnswer:
    """Whether the script's assertions are satisfiable. A time-out or a crash is `unknown`."""
    idle = _idle.setdefault(os.getpid(), [])
    try:
        worker = idle.pop()
    except IndexError:
        command = [sys.executable, "-P", str(_WORKER)]
        # In a group of its own, so that Ctrl-C cannot catch it half started.
        worker = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, process_group=0
        )
    assert worker.stdin and worker.stdout
    deadline = time.monotonic() + seconds
    watchdog = threading.Timer(seconds, worker.kill)
    watchdog.daemon = True  # Or Ctrl-C just as it starts would leave the exit waiting for it.
    watchdog.start()
    reply = ""
    try:
        print(json.dumps([script, with_model]), file=worker.stdin, flush=True)
        reply = worker.stdout.readline()
    except BrokenPipeError:
        pass
    finally:
        in_time = watchdog.is_alive()
        watchdog.cancel()
        watchdog.join()
        if reply.endswith("\n") and in_time and worker.poll() is None:
            idle.append(worker)
        else:
            _stop(worker)
    if not reply.endswith("\n"):
        late = f"Z3 gave no answer within {seconds:g} s"
        return SolverAnswer("unknown", {}, late if time.monotonic() >= deadline else "Z3 crashed")
    return SolverAnswer(**json.loads(reply))


def _stop(worker: "subprocess.Popen[str]") -> None:
    worker.kill()
    worker.communicate()


@atexit.register
def _stop_idle_workers() -> None:
    for worker in _idle.pop(os.getpid(), []):
        _stop(worker)
