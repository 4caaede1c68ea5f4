"""The child process of `solver.decide`: one script a line in, one answer a line out."""

import json
import os
import signal
import sys
import threading
from queue import SimpleQueue

import z3


def answer(script: str) -> dict[str, object]:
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
            print(json.dumps(answer(json.loads(waiting.get()))), flush=True)
    except BaseException:  # The parent sees the end of the output, and reports it.
        os._exit(1)
