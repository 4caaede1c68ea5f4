"""Run tasks side by side, on threads, processes or Dask, and take the results in order."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from multiprocessing.pool import ThreadPool
from typing import Any, TypeAlias, TypeVar

from highway_verify.model.errors import InputError, MissingExtraError

Result = TypeVar("Result")
Task: TypeAlias = Callable[[], Any]
# Called with the work done and the whole of it.
Progress: TypeAlias = Callable[[int, int], None]

_CONNECT_SECONDS = 10
# Windows can wait on only so many processes, and Python refuses a larger pool there.
_MOST_ON_WINDOWS = 61


class WorkerLostError(Exception):
    """A task could not be finished because its worker, or the cluster, went away."""


@dataclass(frozen=True)
class Workers:
    """`start` begins a task and returns what waits for it. `window` tasks run ahead at most."""

    start: Callable[[Task], Task]
    window: Callable[[], int]

    def in_order(self, tasks: Iterable[Callable[[], Result]]) -> Iterator[Result]:
        """Tasks are taken only as they are needed, so memory does not grow with their number."""
        running: deque[Task] = deque()
        for task in tasks:
            running.append(self.start(task))
            if len(running) >= self.window():
                yield running.popleft()()
        while running:
            yield running.popleft()()


SERIAL = Workers(lambda task: task, lambda: 1)


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def threads(jobs: int) -> Iterator[Workers]:
    if jobs == 1:
        yield SERIAL
        return
    with ThreadPool(jobs) as pool:
        yield Workers(lambda task: pool.apply_async(task).get, lambda: 2 * jobs)


@contextmanager
def processes(jobs: int) -> Iterator[Workers]:
    if jobs == 1:
        yield SERIAL
        return
    with _pool(jobs, multiprocessing.get_context("spawn"), _follow_parent) as start:
        yield Workers(lambda task: start(task).result, lambda: 3 * jobs)


def can_fork() -> bool:
    """A fork needs no imports of its own, but is safe only on Linux and with no other thread."""
    return sys.platform == "linux" and threading.active_count() == 1


@dataclass(frozen=True)
class _Pile:
    """Tasks that several processes take from, each task once."""

    tasks: Sequence[Task]
    taken: Any

    def run_next(self) -> tuple[int, Any] | None:
        with self.taken.get_lock():
            position = self.taken.value
            self.taken.value += 1
        return (position, self.tasks[position]()) if position < len(self.tasks) else None


_piles: list[_Pile] = []


def _help_with(pile: _Pile) -> None:
    _follow_parent()
    _piles.append(pile)


def _run_next() -> tuple[int, Any] | None:
    return _piles[-1].run_next()


@contextmanager
def helped(
    tasks: Sequence[Callable[[], Result]], helpers: int
) -> Iterator[Iterator[tuple[int, Result]]]:
    """Other processes start on the tasks at once, and this one joins in when it asks for results.

    The results come in no fixed order, each with the position of its task.
    """
    if not helpers:
        yield enumerate(task() for task in tasks)
        return
    context = multiprocessing.get_context("fork" if can_fork() else "spawn")
    pile = _Pile(tasks, context.Value("q", 0))

    def results(running: "deque[Future[Any]]") -> Iterator[tuple[int, Result]]:
        for own in iter(pile.run_next, None):
            yield own
            while running and running[0].done():
                yield from filter(None, [running.popleft().result()])
        yield from filter(None, (future.result() for future in running))

    with _pool(helpers, context, partial(_help_with, pile)) as start:
        yield results(deque(start(_run_next) for _ in tasks))


@contextmanager
def _pool(jobs: int, context: Any, prepare: Task) -> Iterator[Callable[[Task], "Future[Any]"]]:
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(
        min(jobs, _MOST_ON_WINDOWS) if sys.platform == "win32" else jobs, context, prepare
    )

    def start(task: Task) -> "Future[Any]":
        # A child inherits the blocked signal, so Ctrl-C cannot catch it half started.
        with _interrupts_held():
            return pool.submit(task)

    try:
        yield start
    except BrokenExecutor:
        raise WorkerLostError("a worker process died") from None
    finally:
        for child in set(multiprocessing.active_children()) - others:
            child.kill()
        pool.shutdown()


@contextmanager
def _interrupts_held() -> Iterator[None]:
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and end when it does, even if it was killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = multiprocessing.parent_process()
    assert parent is not None

    def leave() -> None:
        parent.join()
        os._exit(1)

    threading.Thread(target=leave, daemon=True).start()


@contextmanager
def cluster(address: str) -> Iterator[Workers]:
    """The workers of a Dask scheduler, which runs again the tasks of any worker that it loses."""
    try:
        import distributed
    except ImportError:
        raise MissingExtraError.naming("dask", "--scheduler") from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address!r}: {error}") from None
    lost = (distributed.KilledWorker, distributed.CancelledError, OSError)

    def wait(future: Any) -> Any:
        try:
            return future.result()
        except ImportError as error:
            raise InputError(f"each Dask worker needs highway-verify installed: {error}") from None
        except lost as error:
            raise WorkerLostError(f"the Dask cluster lost a task ({error})") from None

    with client:
        if not client.nthreads():
            raise InputError(f"the Dask scheduler at {address!r} has no workers")
        yield Workers(
            lambda task: partial(wait, client.submit(task, key=f"sweep-{os.urandom(8).hex()}")),
            lambda: 3 * max(1, sum(client.nthreads().values())),
        )
