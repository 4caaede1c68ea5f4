"""The child process of `solver.decide`: one query a line in, one answer a line out."""

import json
import os
import signal
import sys
import threading
from contextlib import suppress
from functools import lru_cache
from queue import SimpleQueue

import z3

# The first try's budget, in Z3's own count of steps. The full solver is far better at polynomials.
_STEPS, _NONLINEAR_STEPS = 2_000_000, 30_000


@lru_cache(maxsize=1024)  # Claims about one algorithm ask many of the same questions.
def answer(script: str, with_model: bool) -> dict[str, object]:
    """Most queries are easy, and setting up a context and tactics would take longer than they do.

    So a plain solver tries first, in the one context of this process. A model always comes from a
    fresh context, since which one Z3 finds can depend on the terms that it has seen before.
    """
    solver = z3.SimpleSolver()
    solver.set(ctrl_c=False, rlimit=_NONLINEAR_STEPS if "QF_UFNIRA" in script else _STEPS)
    with suppress(z3.Z3Exception):
        solver.set("arith.nl.delay", 0)
        solver.from_string(script)
        status = str(solver.check())
        if status == "unsat" or (status == "sat" and not with_model):
            return {"status": status, "model": {}}
    return answer_afresh(script)


def answer_afresh(script: str) -> dict[str, object]:
    solver = z3.Solver(ctx=z3.Context())
    solver.set(ctrl_c=False)
    try:
        solver.from_string(script)
        status = str(solver.check())
    except z3.Z3Exception as error:
        return {"status": "unknown", "model": {}, "reason": f"Z3 failed: {error}"}
    if status == "sat":
        model = solver.model()
        constants = {d.name(): model[d] for d in model.decls() if d.arity() == 0}
        # A define-fun shows up with its whole body, which is no value and is slow to print.
        values = {name: str(value) for name, value in constants.items() if not value.num_args()}
        return {"status": status, "model": values}
    reason = f"Z3 gave up: {solver.reason_unknown()}" if status == "unknown" else ""
    return {"status": status, "model": {}, "reason": reason}


def listen(scripts: "SimpleQueue[str]") -> None:
    """The input ends when the parent does, on any system, and even in the middle of a query."""
    for line in sys.stdin:
        scripts.put(line)
    os._exit(0)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    waiting: "SimpleQueue[str]" = SimpleQueue()
    threading.Thread(target=listen, args=(waiting,), daemon=True).start()
    try:
        while True:
            print(json.dumps(answer(*json.loads(waiting.get()))), flush=True)
    except BaseException:  # The parent sees the end of the output, and reports it.
        os._exit(1)
