"""Asks cvc5 or Z3 whether a script is satisfiable, in a child process with a time limit."""

import multiprocessing
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from importlib.util import find_spec
from multiprocessing.pool import Pool

SECONDS = 60
_PACKAGES = {"cvc5": "cvc5", "z3": "z3-solver"}
# Cylindrical coverings decide real algebra, and the default tactic is better beside integers.
_COVERINGS = {"nl-cov": "true", "nl-ext": "light"}


def installed(solver: str) -> bool:
    return find_spec(solver) is not None


def described(solver: str) -> str:
    return f"{'Z3' if solver == 'z3' else solver} {version(_PACKAGES[solver])}"


def _ask_cvc5(script: str, seconds: float) -> str:
    import cvc5

    for options in ({}, _COVERINGS) if " Int" in script else (_COVERINGS, {}):
        solver = cvc5.Solver(cvc5.TermManager())
        for name, value in {**options, "tlimit-per": str(int(450 * seconds))}.items():
            solver.setOption(name, value)
        parser = cvc5.InputParser(solver)
        parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "step")
        printed = ""
        while not (command := parser.nextCommand()).isNull():
            printed += command.invoke(solver, parser.getSymbolManager())
        if printed.strip() in ("sat", "unsat"):
            return printed.strip()
    return "unknown"


def _ask_z3(script: str) -> str:
    import z3

    solver = z3.Solver(ctx=z3.Context())
    solver.from_string(script)
    return str(solver.check())


def _ask(solver: str, script: str, seconds: float) -> str:
    try:
        return _ask_cvc5(script, seconds) if solver == "cvc5" else _ask_z3(script)
    except Exception:  # Each solver has its own error types, and none of them is an answer.
        return "unknown"


class Solvers:
    def __init__(self) -> None:
        self._pool: Pool | None = None

    def ask(self, solver: str, script: str) -> str:
        """sat, unsat or unknown."""
        if self._pool is None:
            ignore_interrupts = (signal.SIGINT, signal.SIG_IGN)
            self._pool = multiprocessing.get_context("spawn").Pool(
                1, signal.signal, ignore_interrupts
            )
        try:
            return self._pool.apply_async(_ask, (solver, script, SECONDS)).get(SECONDS)
        except multiprocessing.TimeoutError:
            self.stop()
            return "unknown"

    def stop(self) -> None:
        if self._pool:
            self._pool.terminate()
        self._pool = None


@contextmanager
def running_solvers() -> Iterator[Solvers]:
    solvers = Solvers()
    try:
        yield solvers
    finally:
        solvers.stop()
