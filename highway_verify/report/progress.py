"""Progress and time left on standard error: a bar on a terminal, otherwise a line now and then."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from rich import progress as bars
from rich.console import Console

from highway_verify.workers import Progress

_QUIET_SECONDS = 2.0
_LONGEST_GAP_SECONDS = 60.0
_YEAR_SECONDS = 365 * 24 * 3600


class _Clock:
    """Forecasts from this run's own pace, which leaves out work done before a resume."""

    def __init__(self) -> None:
        self.started = time.monotonic()
        self.first: int | None = None

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    def status(self, done: int, total: int) -> str:
        if self.first is None or done < self.first:
            self.started, self.first = time.monotonic(), done
        text = f"{1000 * done // total / 10:.1f}% done"
        if done == self.first or self.elapsed < _QUIET_SECONDS / 2:
            return text
        seconds = (total - done) * int(self.elapsed * 1000) // (done - self.first) // 1000
        left = "over a year" if seconds > _YEAR_SECONDS else f"about {timedelta(seconds=seconds)}"
        return f"{text}, {left} left"


@contextmanager
def showing_progress(console: Console, label: str) -> Iterator[Progress]:
    clock = _Clock()
    if console.is_terminal:
        columns = (bars.TextColumn(label), bars.BarColumn(), bars.TextColumn("{task.description}"))
        bar = bars.Progress(*columns, console=console, transient=True, redirect_stdout=False)
        task = bar.add_task("", total=1)

        def update(done: int, total: int) -> None:
            bar.update(task, completed=done / total, description=clock.status(done, total))
            if not bar.live.is_started:  # Not sooner, since its thread would rule out a fork.
                bar.start()

        try:
            yield update
        finally:
            bar.stop()
        return

    due = _QUIET_SECONDS

    def print_line(done: int, total: int) -> None:
        nonlocal due
        status = clock.status(done, total)
        if clock.elapsed >= due:
            console.print(f"{label}: {status}")
            due = clock.elapsed + min(clock.elapsed, _LONGEST_GAP_SECONDS)

    yield print_line
