"""An audit's progress: a bar on a terminal, and a line at each quarter anywhere else."""

from collections.abc import Iterator
from contextlib import contextmanager

from rich import progress as bars
from rich.console import Console

from highway_verify.audit.runner import Progress

_QUIET_BELOW = 60


@contextmanager
def showing_progress(console: Console) -> Iterator[Progress]:
    if not console.is_terminal:

        def line(done: int, total: int, _: str) -> None:
            if total >= _QUIET_BELOW and 4 * done // total > 4 * (done - 1) // total:
                console.print(f"{done} of {total} checks done")

        yield line
        return
    label = bars.TextColumn("{task.description:<17}", markup=False)
    columns = (label, bars.BarColumn(), bars.MofNCompleteColumn(), bars.TimeElapsedColumn())
    with bars.Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("starting", total=None)
        yield lambda done, total, claim: bar.update(
            task, completed=done, total=total, description=claim
        )
