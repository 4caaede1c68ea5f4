"""The child process of `solver.decide`: one script a line in, one answer a line out."""

import json
import os
import signal
import sys
import threading
import time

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


def leave_with_parent(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=leave_with_parent, args=(os.getppid(),), daemon=True).start()
    try:
        for line in sys.stdin:
            print(json.dumps(answer(json.loads(line))), flush=True)
    except BrokenPipeError:  # The parent no longer wants the answer.
        os._exit(1)
