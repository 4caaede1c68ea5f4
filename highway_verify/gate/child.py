"""Start and end the process in which a user's function runs."""

import os
import signal
import sys
import warnings
from contextlib import suppress
from contextvars import copy_context
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from pathlib import Path
from threading import Thread
from typing import NoReturn
from weakref import finalize

from highway_verify.gate import worker
from highway_verify.gate.loading import Target
from highway_verify.model.errors import InputError
from highway_verify.model.pricing import PriceModel


class Child:
    """A function given as an object is inherited through a fork. Any other is loaded in a fresh
    interpreter, whose `hash_seed` fixes the order of its sets of strings.
    """

    def __init__(
        self, setup: tuple[Target, PriceModel, float], folder: Path, echo: bool, hash_seed: int
    ) -> None:
        self._setup, self._folder, self._echo, self._hash_seed = setup, folder, echo, hash_seed
        self.pipe, theirs = Pipe()
        self._pid: int | OSError = 0
        # HiGHS and OpenMP keep a pool for each thread that used them. A fork of such a thread
        # would wait for ever on a pool whose threads it has lost, so a new thread forks.
        forker = Thread(target=copy_context().run, args=(self._fork, theirs))
        forker.start()
        forker.join()
        theirs.close()
        if isinstance(self._pid, OSError):
            raise InputError(f"cannot start a process for the function: {self._pid.strerror}")
        # A sandbox that is only dropped, as a worker's copy is, leaves no process behind.
        self._ending = finalize(self, _end, self._pid, self.pipe, os.getpid())
        if not callable(setup[0]):
            self.pipe.send(setup)

    def _fork(self, theirs: Connection) -> None:
        try:
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                self._pid = os.fork()
        except OSError as error:
            self._pid = error
        if self._pid == 0:
            self.pipe.close()
            self._become_worker(theirs)

    def _become_worker(self, pipe: Connection) -> NoReturn:
        try:
            os.setsid()
            os.chdir(self._folder)
            nothing = os.open(os.devnull, os.O_RDWR)
            os.dup2(nothing, 0)
            if not self._echo:
                os.dup2(nothing, 2)
            os.dup2(2, 1)
            if not callable(self._setup[0]):
                os.set_inheritable(pipe.fileno(), True)
                flags = ["-P", "-B", *["-u"] * self._echo, "-m", worker.__name__]
                environment = {**os.environ, "PYTHONHASHSEED": str(self._hash_seed)}
                os.execve(sys.executable, [sys.executable, *flags, str(pipe.fileno())], environment)
            sys.stdout = sys.stderr = os.fdopen(2, "w", buffering=1, errors="backslashreplace")
            worker.serve(pipe, *self._setup)
        finally:
            os._exit(1)

    def end(self) -> str:
        """Kill it and whatever it started, and say how it ended."""
        return self._ending() or ""


def _end(pid: int, pipe: Connection, owner: int) -> str:
    if os.getpid() != owner:
        return ""
    for kill in (os.killpg, os.kill):
        with suppress(ProcessLookupError, PermissionError):
            kill(pid, signal.SIGKILL)
    pipe.close()
    try:
        code = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
    except ChildProcessError:  # The host ignores SIGCHLD, or reaps every child itself.
        return "unexpectedly"
    if code >= 0:
        return f"with exit code {code}"
    return f"by signal {-code} ({signal.strsignal(-code)})"
