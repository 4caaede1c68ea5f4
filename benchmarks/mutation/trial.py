"""Runs pytest on a copy of the project, in a forked child that has the libraries loaded already."""

import json
import os
import resource
import signal
import sys
import tempfile
import time
import traceback
from enum import IntEnum
from importlib import import_module
from pathlib import Path

import pytest
from hypothesis import Phase, find, settings, strategies
from hypothesis.configuration import set_hypothesis_home_dir

LIBRARIES = ("cvxpy", "numpy", "pdb", "statistics", "xml.etree.ElementTree")
MEMORY = 3 * 2**30
# A test may take this long, plus its usual time multiplied by SLOWDOWN.
SECONDS = 5
SLOWDOWN = 5


class Outcome(IntEnum):
    """The child's exit code. Any other code is a fault of the run, and kills no mutant."""

    ASSERTION = 10
    EXCEPTION = 11
    IMPORT = 12
    TIMEOUT = -signal.SIGALRM
    SURVIVED = 13


class Trial:
    """A pytest plugin that runs the tests in `seconds`, fastest first, and notes how they end."""

    def __init__(self, seconds):
        self.seconds = seconds
        self.outcome = Outcome.SURVIVED

    def pytest_sessionstart(self):
        set_hypothesis_home_dir(Path.cwd() / ".hypothesis")  # Kept from one mutant to the next.
        unshrunk = settings(phases=[Phase.explicit, Phase.generate], report_multiple_bugs=False)
        settings.register_profile("unshrunk", unshrunk)
        settings.load_profile("unshrunk")

    def pytest_collection(self):
        signal.alarm(4 * SECONDS)

    def pytest_collection_modifyitems(self, items):
        chosen = [item for item in items if item.nodeid in self.seconds]
        items[:] = sorted(chosen, key=lambda item: self.seconds[item.nodeid])

    def pytest_runtest_logstart(self, nodeid):
        signal.alarm(SECONDS + round(SLOWDOWN * self.seconds[nodeid]))

    def pytest_exception_interact(self, call):
        if call.when == "collect":
            self.outcome = Outcome.IMPORT
        elif call.excinfo.errisinstance((AssertionError, pytest.fail.Exception)):
            self.outcome = Outcome.ASSERTION
        else:
            self.outcome = Outcome.EXCEPTION


class Survey:
    """A pytest plugin that writes down the functions each test enters."""

    def __init__(self, record):
        self.record = record
        self.tests = {}

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_protocol(self, item):
        entered = set()
        start = time.perf_counter()
        sys.settrace(lambda frame, *_: entered.add(frame.f_code))
        result = yield
        sys.settrace(None)
        seconds = time.perf_counter() - start
        package = f"{Path.cwd() / 'highway_verify'}/"
        functions = {
            (
                code.co_filename.removeprefix(package),
                code.co_qualname.split(".<locals>")[0].split(".")[-1],
            )
            for code in entered
            if code.co_filename.startswith(package)
        }
        self.tests[item.nodeid] = {"seconds": seconds, "functions": sorted(functions)}
        return result

    def pytest_sessionfinish(self):
        self.record.write_text(json.dumps(self.tests))


def load_libraries(scratch):
    """Do once what each child would otherwise do again."""
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Threads do not survive a fork.
    for library in LIBRARIES:
        import_module(library)
    # At its first draws Hypothesis looks through every module that is loaded.
    set_hypothesis_home_dir(scratch / ".hypothesis")
    find(strategies.integers(), lambda n: n > 1000, settings=settings(database=None))


def start(copy, paths, plugin):
    """Fork a child that tests the copy, and return its process id. Its output goes to `log`."""
    sys.stdout.flush()
    if child := os.fork():
        return child
    code = 1
    try:
        _enter(copy)
        options = "-x -q -s --tb=line --assert=plain --import-mode=importlib -p no:cacheprovider"
        status = pytest.main([*options.split(), "-o", "addopts=", *paths], [plugin])
        outcome = getattr(plugin, "outcome", Outcome.SURVIVED)
        if status == pytest.ExitCode.OK or outcome != Outcome.SURVIVED:
            code = outcome
    except BaseException:
        traceback.print_exc()
    finally:
        sys.stdout.flush()
        os._exit(code)


def _enter(copy):
    os.setsid()  # So that solvers which a mutant leaves behind can be ended with it.
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    os.chdir(copy)
    log = os.open("log", os.O_WRONLY | os.O_CREAT | os.O_TRUNC)
    os.dup2(log, 1)
    os.dup2(log, 2)
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(copy))
    os.environ.update(PYTHONPATH=str(copy), PYTEST_DISABLE_PLUGIN_AUTOLOAD="1")
    tempfile.tempdir = str(copy)
